"""A 3D drawing → the closed solids to print. Lengths are millimetres, with z upwards."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
import shapely
from manifold3d import Manifold

from cpipe.common.arrays import Bools, Floats, arc_step
from cpipe.geometry.affine import Affine
from cpipe.geometry.plane.areas import centroid_of
from cpipe.geometry.solid.face_colours import FaceColours
from cpipe.geometry.solid.faces import with_faces
from cpipe.geometry.solid.manifolds import Surfaces, connected_surfaces, manifold_of, united
from cpipe.geometry.solid.mesh import Mesh
from cpipe.geometry.solid.union import united_at_base, united_where_touching
from cpipe.layouts.base import Base
from cpipe.layouts.model import Drawing, Layer
from cpipe.parallel.pool import in_processes
from cpipe.processes.base import SolidProcess
from cpipe.thicken.bodies import layer_body
from cpipe.thicken.model import Solid
from cpipe.thicken.resting import FLOOR_SHARE, UPRIGHT, feet_of, on_base, resting_turn
from cpipe.thicken.sockets import hollows

BASE_COLOUR = "#8c7358"
BASE_TAPER = 0.3  # of a base's height, by which its top is narrower in radius than its bottom
LEAST_VOLUME = 0.02  # mm³; a smaller shell is an artefact of a boolean operation
SECONDS_PER_LAYER = 0.4  # roughly, for a flower on one core


def thicken_solid(
    drawing: Drawing,
    process: SolidProcess,
    *,
    base: Base | None,
    min_gap: float,
    tolerance: float,
    begun: Callable[[int], None] = lambda number: None,
) -> tuple[Solid, ...]:
    """The prints: one for everything or, if the process keeps them separate, one for each layer and the base.

    Sealed voids thinner than `min_gap` are filled. `begun` is for progress, and is given the numbers of layers.
    """
    drawing = on_base(drawing, base)
    layers = drawing.layers
    body_of = partial(layer_body, drawing=drawing, tolerance=tolerance)
    bodies = in_processes(body_of, layers, seconds=SECONDS_PER_LAYER * len(layers), begun=begun)
    finished = partial(_finished, min_gap=min_gap, tolerance=tolerance)

    stands_alone = len(bodies) == 1 and not base
    if process.separate or stands_alone:
        solids = []
        for body, layer in zip(bodies, layers, strict=True):
            solid = finished(body, pose=layer.pose)
            solids.append(solid if layer.plant else _laid_down(solid, process))
        if base:
            plate = _plate(base, drawing, tolerance)
            socketed = _with_sockets(plate, layers, bodies, clearance=process.socket_clearance, tolerance=tolerance)
            solids.append(finished(_in_base_colour(socketed)))
        return tuple(solids)

    together = united_where_touching(bodies)
    if base:
        plate = _plate(base, drawing, tolerance)
        return (finished(united_at_base(together, _in_base_colour(plate))),)

    # Without a base, the members of a group are meant to be apart.
    group = finished(together)
    if not group.loose and not any(layer.plant for layer in layers):
        group = _laid_down(group, process)
    if len(group.loose) < len(bodies):
        group = replace(group, loose=())
    return (group,)


def _laid_down(solid: Solid, process: SolidProcess) -> Solid:
    """Posed on its steadiest side, if it would fall over on the bed. Powder holds a print in any pose."""
    if process.overhang is None:
        return solid
    turn = resting_turn(solid.mesh.vertices)
    return replace(solid, pose=turn, may_print_upright=True) if turn else solid


def _plate(base: Base, drawing: Drawing, tolerance: float) -> Manifold:
    """A round, tapering plate that holds the start of every layer, and the feet of those with no stem."""
    taper = BASE_TAPER * base.height
    starts = np.array([layer.cells[0].placement.shift[:2] for layer in drawing.layers])
    middle, spread = _circle_round(starts)
    radius = spread + base.margin
    feet = feet_of(drawing, top=(1 - FLOOR_SHARE) * base.height)
    if (np.linalg.norm(feet - middle, axis=1) > radius - taper).any():
        middle, spread = _circle_round(np.vstack([starts, feet]))
        widest = max(layer.width for layer in drawing.layers)
        radius = spread + max(base.margin, taper + widest)

    top_radius = max(radius - taper, radius / 2)
    quarter_segments = int(np.pi / 2 / arc_step(radius, sag=tolerance) + 1)
    plate = Manifold.cylinder(base.height, radius, top_radius, 4 * quarter_segments)
    underside = -FLOOR_SHARE * base.height
    return plate.translate((*middle, underside))


def _circle_round(points: Floats) -> tuple[Floats, float]:
    """The centre and radius of the least circle round the (n, 2) points."""
    spread = shapely.MultiPoint(points)
    radius = float(shapely.minimum_bounding_radius(spread))
    if not radius:  # a circle of no size has no centroid
        return points[0], 0.0
    return centroid_of(shapely.minimum_bounding_circle(spread)), radius


def _with_sockets(
    plate: Manifold, layers: tuple[Layer, ...], bodies: list[Mesh], *, clearance: float, tolerance: float
) -> Manifold:
    """The plate with a hollow for each layer's body to be pushed into, with `clearance` all round."""
    sockets = []
    for layer, body in zip(layers, bodies, strict=True):
        solid = manifold_of(body.vertices, body.faces)
        sockets += hollows(layer, solid, plate, clearance=clearance, tolerance=tolerance)
    if not sockets:
        return plate
    return plate - united(sockets)


def _in_base_colour(plate: Manifold) -> Mesh:
    painter = FaceColours()
    return painter.mesh_of(painter.painted(plate, BASE_COLOUR))


def _finished(mesh: Mesh, *, min_gap: float, tolerance: float, pose: Affine | None = None) -> Solid:
    """Drop tiny shells, fill sealed voids thinner than `min_gap`, and record the loose pieces and other voids."""
    if pose:
        mesh = _flat_on_bed(mesh, pose, tolerance)

    surfaces = connected_surfaces(mesh)
    volumes = surfaces.volumes
    is_material = volumes > min(LEAST_VOLUME, volumes.max() / 2)  # the largest stays, however small
    is_loose = is_material.copy()
    is_loose[volumes.argmax()] = False

    # A flat void's thickness is twice its volume over its area.
    thinnest = max(min_gap, tolerance)
    is_void = (volumes < -LEAST_VOLUME) & (-2 * volumes >= thinnest * surfaces.areas)

    is_kept = is_material | is_void
    return Solid(
        mesh=mesh if is_kept.all() else with_faces(mesh, is_kept[surfaces.of_face]),
        pose=pose or UPRIGHT,
        volume=float(volumes[is_kept].sum()),
        loose=_middles(mesh, surfaces, chosen=is_loose),
        voids=_middles(mesh, surfaces, chosen=is_void),
    )


def _flat_on_bed(mesh: Mesh, pose: Affine, tolerance: float) -> Mesh:
    """Move vertices within `tolerance` of the bed onto it, since simplifying may leave the bottom face uneven."""
    up = pose.matrix[2]
    heights = pose(mesh.vertices)[:, 2]
    offsets = heights * (heights < tolerance)
    return replace(mesh, vertices=mesh.vertices - np.outer(offsets, up))


def _middles(mesh: Mesh, surfaces: Surfaces, chosen: Bools) -> tuple[Floats, ...]:
    """The mean (x, y, z) of the triangles of each chosen surface."""
    middles = []
    for number in np.flatnonzero(chosen):
        faces = mesh.faces[surfaces.of_face == number]
        middles.append(mesh.vertices[faces].mean(axis=(0, 1)))
    return tuple(middles)
