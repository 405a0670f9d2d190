"""One layer of a 3D drawing → its closed surface, united with manifold3d. Lengths are millimetres."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace

import numpy as np
from manifold3d import Manifold

from cpipe.common.arrays import Floats
from cpipe.geometry.affine import Affine
from cpipe.geometry.solid.face_colours import FaceColours
from cpipe.geometry.solid.hidden_ends import Cover
from cpipe.geometry.solid.manifolds import united
from cpipe.geometry.solid.mesh import Mesh
from cpipe.geometry.solid.tubes import tubes
from cpipe.geometry.width import Width
from cpipe.layouts.model import Cell, Colour, Drawing, Layer
from cpipe.thicken.skins import skin_solids, web_solids

SIMPLIFY_SHARE = 0.25  # of the tolerance, for merging the slivers that a union leaves


def layer_body(layer: Layer, drawing: Drawing, tolerance: float) -> Mesh:
    """The layer's cells and convex parts, less its cavities and whatever would lie under the print bed."""
    if not layer.plant:
        return _body(layer, drawing, tolerance)
    # manifold3d compares triangles by upright boxes, which fit a tilted head so loosely that it takes twice as long.
    turn = _onto_own_axes(layer.plant.head)
    body = _body(layer.moved(turn), drawing, tolerance)
    return replace(body, vertices=turn.inverse()(body.vertices))


def _onto_own_axes(points: Floats) -> Affine:
    """The turn that lays the principal axes of the points, shape (n, 3), along x, y and z."""
    _, axes = np.linalg.eigh(np.cov(points.T))
    first, second, _ = axes.T
    return Affine.of(np.array([first, second, np.cross(first, second)]))


def _body(layer: Layer, drawing: Drawing, tolerance: float) -> Mesh:
    painter = FaceColours()
    by_colour = _solids_by_colour(layer, drawing, tolerance)
    if layer.pose:  # each colour is cut alone, so that its cut face keeps it
        by_colour = {colour: [_above_bed(united(solids), layer.pose)] for colour, solids in by_colour.items()}

    # One union of everything lets manifold3d leave the largest pieces to the last.
    pieces = []
    for colour, solids in by_colour.items():
        pieces += [painter.painted(solid, colour or layer.colour) for solid in solids]
    body = united(pieces)

    if layer.cavities:
        cavities = united([Manifold.hull_points(cavity.points) for cavity in layer.cavities])
        body -= painter.painted(cavities, layer.cavities[0].colour)
    return painter.mesh_of(body.simplify(SIMPLIFY_SHARE * tolerance))


def _solids_by_colour(layer: Layer, drawing: Drawing, tolerance: float) -> dict[Colour, list[Manifold]]:
    """Overlapping solids, whose union is the layer's cells and convex parts."""
    by_colour: dict[Colour, list[Manifold]] = defaultdict(list)
    tube_paths: dict[tuple[Colour, Width], list[Floats]] = defaultdict(list)
    for cell in layer.cells:
        paths = drawing.paths(cell)
        by_colour[cell.colour] += _sheets(cell, paths, tolerance)
        if not cell.skin:
            tube_paths[cell.colour, cell.width] += paths

    # Together, so that cells which start at one point share one ball there.
    cover = Cover([part.points for part in layer.convex_parts])
    for (colour, width), paths in tube_paths.items():
        by_colour[colour] += tubes(paths, width, tolerance, cover=cover)
    for part in layer.convex_parts:
        by_colour[part.colour].append(Manifold.hull_points(part.points))
    return by_colour


def _sheets(cell: Cell, paths: list[Floats], tolerance: float) -> list[Manifold]:
    """The cell's skin and webs, if it has any."""
    solids = []
    if cell.skin:
        solids += skin_solids(paths, cell.skin, thickness=cell.width.centre, tolerance=tolerance)
    if cell.web:
        solids += web_solids(paths, normal=cell.placement.matrix[:, 2], thickness=cell.web)
    return solids


def _above_bed(solid: Manifold, pose: Affine) -> Manifold:
    """Without whatever `pose` would put below z = 0."""
    up = tuple(pose.matrix[2])
    return solid.trim_by_plane(normal=up, origin_offset=-pose.shift[2])
