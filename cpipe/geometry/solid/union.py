"""Uniting closed meshes only where they may touch. Lengths are millimetres, with z upwards.

A boolean costs time for every face that goes in, however far it lies from the other solid.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from cpipe.common.arrays import Bools, Floats, Ints, directions
from cpipe.geometry.solid.face_colours import union_of
from cpipe.geometry.solid.faces import in_one_mesh, tints_of, with_faces
from cpipe.geometry.solid.mesh import Mesh
from cpipe.parallel.threads import in_parallel

SLABS = 64  # level slices, in each of which a mesh is bounded by an octagon
DIRECTIONS = directions(np.radians([0.0, 45, 90, 135]))  # across the octagon's pairs of sides
LEAST_GAP = 1e-3  # solids that are nearer count as touching
CAP_CLEARANCE = 1.0  # from the top of a plate up to the lowest cap
CAP = "cap"  # in place of a colour


def united_where_touching(meshes: list[Mesh]) -> Mesh:
    """The same solid as `union_of` gives. Meshes that are surely apart go through no boolean."""
    clusters = _clusters(meshes)
    return in_one_mesh(in_parallel(union_of, clusters))


def united_at_base(mesh: Mesh, plate: Mesh) -> Mesh:
    """The same solid as `union_of` gives, for a tall mesh that stands in a low plate.

    Only its base, the faces near the plate, goes through the boolean, closed by temporary caps above the plate.
    """
    is_low = mesh.vertices[:, 2] < plate.vertices[:, 2].max() + CAP_CLEARANCE
    in_base = is_low.take(mesh.faces.T).any(axis=0)
    if not in_base.any():
        return in_one_mesh([mesh, plate])

    boundary = _open_edges(mesh.faces[in_base])
    if len(boundary):
        on_plate = union_of([_capped(mesh, in_base, boundary), plate])
        rejoined = _rejoined(mesh, in_base, boundary, on_plate)
        if rejoined:
            return rejoined
    return union_of([mesh, plate])


def _clusters(meshes: list[Mesh]) -> list[list[Mesh]]:
    """Groups of the meshes. None touches or holds a mesh of another group."""
    bottom = min(mesh.vertices[:, 2].min() for mesh in meshes)
    top = max(mesh.vertices[:, 2].max() for mesh in meshes)
    levels = np.linspace(bottom, top, SLABS + 1)[1:-1]
    lows, highs = np.stack(in_parallel(lambda mesh: _octagons(mesh, levels), meshes), axis=1)

    may_touch = []
    for low, high in zip(lows, highs, strict=True):
        overlaps = (low < highs + LEAST_GAP) & (lows < high + LEAST_GAP)  # (meshes, directions, slabs)
        may_touch.append(overlaps.all(axis=1).any(axis=1))
    count, cluster_of = connected_components(np.array(may_touch), directed=False)

    clusters: list[list[Mesh]] = [[] for _ in range(count)]
    for mesh, cluster in zip(meshes, cluster_of, strict=True):
        clusters[cluster].append(mesh)
    return clusters


def _octagons(mesh: Mesh, levels: Floats) -> Floats:
    """The least and most that the solid reaches along each direction, in the slabs that `levels` divide.

    The shape is (2, directions, slabs). In a slab that it does not enter, the least is above the most.
    """
    corners = np.ascontiguousarray(mesh.faces.T)
    heights = mesh.vertices[:, 2]
    first_slab = np.searchsorted(levels, heights - LEAST_GAP).take(corners).min(axis=0)
    last_slab = np.searchsorted(levels, heights + LEAST_GAP).take(corners).max(axis=0)
    reaches = (DIRECTIONS @ mesh.vertices[:, :2].T).take(corners, axis=1)  # (directions, 3 corners, faces)
    least = reaches.min(axis=1)
    most = reaches.max(axis=1)

    lows = np.full((len(DIRECTIONS), SLABS), np.inf)
    highs = np.full((len(DIRECTIONS), SLABS), -np.inf)
    for slab in range(first_slab.min(), last_slab.max() + 1):
        faces = np.flatnonzero((first_slab <= slab) & (slab <= last_slab))
        lows[:, slab] = least.take(faces, axis=1).min(axis=1, initial=np.inf)
        highs[:, slab] = most.take(faces, axis=1).max(axis=1, initial=-np.inf)
    return np.array([lows, highs])


def _open_edges(faces: Ints) -> Ints:
    """The edges, shape (n, 2), that only one of the faces has, each running as it does in that face."""
    starts = faces.ravel()
    ends = np.roll(faces, -1, axis=1).ravel()
    count = faces.max() + 1
    is_open = ~np.isin(starts * count + ends, ends * count + starts)
    return np.column_stack([starts[is_open], ends[is_open]])


def _capped(mesh: Mesh, in_base: Bools, boundary: Ints) -> Mesh:
    """The faces that `in_base` marks, closed by a cone over each loop of `boundary`, their open edges."""
    count = len(mesh.vertices)
    starts, ends = boundary.T
    links = coo_array((np.ones(len(boundary), dtype=bool), (starts, ends)), shape=(count, count))
    _, group_of_vertex = connected_components(links, directed=False)
    _, loop_of_edge = np.unique(group_of_vertex[starts], return_inverse=True)

    apexes = []
    for loop in range(loop_of_edge.max() + 1):
        rim = mesh.vertices[starts[loop_of_edge == loop]]
        apexes.append([*rim[:, :2].mean(axis=0), rim[:, 2].max() + CAP_CLEARANCE])
    caps = np.column_stack([ends, starts, count + loop_of_edge])

    closed = Mesh(
        vertices=np.vstack([mesh.vertices, apexes]),
        faces=np.vstack([mesh.faces[in_base], caps]),
        tints=np.append(tints_of(mesh)[in_base], np.full(len(caps), len(mesh.palette))),
        palette=(*mesh.palette, CAP),
    )
    return with_faces(closed, np.ones(len(closed.faces), dtype=bool))


def _rejoined(mesh: Mesh, in_base: Bools, boundary: Ints, on_plate: Mesh) -> Mesh | None:
    """`mesh` with `on_plate`, less its caps, in place of its base. None if the boolean has altered the boundary."""
    is_cap = tints_of(on_plate) == on_plate.palette.index(CAP)
    opened = with_faces(on_plate, ~is_cap)
    first_new = len(mesh.vertices)

    # A boolean numbers the vertices afresh, but does not move them.
    on_boundary = np.unique(boundary)
    distances, nearest = KDTree(mesh.vertices[on_boundary]).query(opened.vertices)
    new_number = np.where(distances == 0, on_boundary[nearest], first_new + np.arange(len(opened.vertices)))
    new_boundary = new_number[_open_edges(opened.faces)]
    if sorted(new_boundary.tolist()) != sorted(boundary.tolist()):
        return None

    without_cap_colour = tuple(None if colour == CAP else colour for colour in opened.palette)
    both = in_one_mesh([mesh, replace(opened, palette=without_cap_colour)])
    both.faces[len(mesh.faces) :] = new_number[opened.faces]
    return with_faces(both, np.append(~in_base, np.ones(len(opened.faces), dtype=bool)))
