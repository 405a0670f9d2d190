"""Covering an area with triangles, and raising it into a prism."""

from __future__ import annotations

from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple, cast

import numpy as np
import pythoncdt

from cpipe.arrays import Bools, Floats, Ints
from cpipe.errors import GeometryError
from cpipe.geometry.areas import Area
from cpipe.geometry.rings import Corners, corners_of
from cpipe.geometry.tidy import DECIMALS
from cpipe.threads import in_parallel

if TYPE_CHECKING:
    from typing_extensions import Buffer

POINTS_IN_A_STRIP = 30_000  # about as many as the cache holds
SCAFFOLD_VERTICES = 3


class _Strip(NamedTuple):
    """The triangles that lie wholly in a strip, and its points that still lack some. Both number all the corners."""

    triangles: Ints
    unfinished: Ints


def prism_over(shape: Area) -> tuple[Floats, Ints]:
    """A tidy outline's points, shape (n, 2), and the faces of a closed prism, shape (m, 3).

    The faces number two copies of the points: the floor's from 0, and the top's from n. They
    are anticlockwise seen from outside.
    """
    corners = corners_of(shape)
    count = len(corners.points)
    cover = _cover(corners._replace(points=np.round(corners.points * 10**DECIMALS)))
    # Euler's formula fixes how many triangles cover an area with these rings.
    if len(cover) != count + 2 * corners.rings - 4 * corners.polygons:
        raise GeometryError("the triangles do not cover the outline; change stroke.min_gap or the tolerance a little")

    faces = np.empty((2 * len(cover) + 2 * count, 3), dtype=np.int64)
    floor, top, lower_walls, upper_walls = np.split(faces, np.cumsum([len(cover), len(cover), count]))
    here = np.arange(count)
    after = corners.after
    floor[:] = cover[:, ::-1]
    np.add(cover, count, out=top)
    np.stack([here, after, after + count], axis=1, out=lower_walls)
    np.stack([here, after + count, here + count], axis=1, out=upper_walls)
    return corners.points, faces


def triangles_between(points: Floats, edges: Ints) -> Ints:
    """Anticlockwise triangles, shape (m, 3), that fill all that `edges` enclose, voids included.

    `points` has shape (n, 2), and `edges` holds pairs of their numbers. Bays in the outline may
    be filled too. This is constrained Delaunay, as ear clipping is quadratic with thousands of holes.
    """
    triangles = _with_scaffold(points, edges) - SCAFFOLD_VERTICES
    return np.asarray(triangles[~_has_any(triangles < 0)])


def _cover(corners: Corners) -> Ints:
    """Triangles over the material of an outline whose points are whole numbers.

    Strips are covered side by side, and then the seams that are left between them.
    """
    along = max(corners.points.T, key=np.ptp).copy()
    count = -(-len(along) // POINTS_IN_A_STRIP)
    inner_borders = np.sort(along)[np.arange(1, count) * len(along) // count]
    borders = [-np.inf, *sorted(set(inner_borders)), np.inf]
    ahead = along[corners.after]

    def cover_strip(limits: tuple[float, float]) -> _Strip:
        low, high = limits
        starts = np.flatnonzero(((along >= low) | (ahead >= low)) & ((along < high) | (ahead < high)))
        return _strip(corners, starts, is_inside=(along >= low) & (along < high))

    strips = in_parallel(cover_strip, pairwise(borders))
    triangles = [strip.triangles for strip in strips]
    if len(strips) > 1:
        triangles.append(_seams(corners, strips))
    return np.concatenate(triangles)


def _strip(corners: Corners, starts: Ints, is_inside: Bools) -> _Strip:
    """`starts` are the first points of all the edges that reach the strip, so no triangle in it can cross one."""
    if not len(starts):
        return _Strip(triangles=np.empty((0, 3), dtype=np.int64), unfinished=starts)
    numbers, edges = _renumbered(starts, corners.after[starts], total=len(corners.points))
    triangles = _with_scaffold(corners.points.take(numbers, axis=0), edges)

    scaffold = np.zeros(SCAFFOLD_VERTICES, dtype=np.int64)
    is_outside = np.concatenate([scaffold == 0, ~is_inside[numbers]]).take(triangles)
    triangles = np.concatenate([scaffold, numbers]).take(triangles)
    leaves_strip = _has_any(is_outside)
    within = np.compress(~leaves_strip, triangles, axis=0)
    return _Strip(
        triangles=np.compress(_is_in_material(within, corners), within, axis=0),
        unfinished=triangles[leaves_strip][~is_outside[leaves_strip]],
    )


def _seams(corners: Corners, strips: list[_Strip]) -> Ints:
    """Triangles over whatever material the strips' own leave bare."""
    total = len(corners.points)
    is_unfinished = np.zeros(total, dtype=bool)
    for strip in strips:
        is_unfinished[strip.unfinished] = True

    # The bare material's edges are those that the outline and the triangles have only once between them.
    starts = np.flatnonzero(is_unfinished)
    candidates = [np.column_stack([starts, corners.after[starts]])]
    for strip in strips:
        beside_seam = strip.triangles[_has_any(is_unfinished.take(strip.triangles))]
        candidates.append(np.column_stack([beside_seam.ravel(), np.roll(beside_seam, 1, axis=1).ravel()]))
    edges = np.concatenate(candidates)
    edges = np.sort(edges[is_unfinished[edges].all(axis=1)], axis=1)
    keys, uses = np.unique(edges[:, 0] * total + edges[:, 1], return_counts=True)
    if not (uses == 1).any():  # the strips part only between polygons
        return np.empty((0, 3), dtype=np.int64)

    numbers, edges = _renumbered(*np.divmod(keys[uses == 1], total), total=total)
    triangulation = _triangulation(corners.points[numbers], edges)
    triangulation.erase_outer_triangles_and_holes()
    return numbers[triangulation.triangles_array()["vertices"]]


def _renumbered(starts: Ints, ends: Ints, total: int) -> tuple[Ints, Ints]:
    """Those of `total` points that some edges use, and the edges as pairs of places in that list."""
    is_used = np.zeros(total, dtype=bool)
    is_used[starts] = True
    is_used[ends] = True
    numbers = np.flatnonzero(is_used)
    place = np.empty(total, dtype=np.int64)
    place[numbers] = np.arange(len(numbers))
    return numbers, np.column_stack([place[starts], place[ends]])


def _has_any(flags: Bools) -> Bools:
    """For each triangle, whether any of its three flags is set. Far quicker than `any` along so short an axis."""
    return flags[:, 0] | flags[:, 1] | flags[:, 2]


def _triangulation(points: Floats, edges: Ints) -> pythoncdt.Triangulation:
    triangulation = pythoncdt.Triangulation(
        pythoncdt.VertexInsertionOrder.AUTO,
        pythoncdt.IntersectingConstraintEdges.NOT_ALLOWED,
        0.0,  # how near an edge a point must be to count as on it
    )
    try:
        # Arrays are buffers, but NumPy's stubs say so only from Python 3.12.
        triangulation.insert_vertices(cast("Buffer", points))
        triangulation.insert_edges(cast("Buffer", edges.astype(np.uint32)))
    except RuntimeError as error:
        raise GeometryError(f"the outline cannot be triangulated; change stroke.min_gap a little ({error})") from error
    return triangulation


def _with_scaffold(points: Floats, edges: Ints) -> Ints:
    """Triangles over one large one round everything, whose vertices are numbered ahead of the points.

    This leans on a pythoncdt internal, to spare the time of its erase methods.
    tests/geometry/test_triangulation.py fails if that changes.
    """
    triangulation = _triangulation(points, edges)
    return np.asarray(triangulation.triangles_array(copy=False)["vertices"].astype(np.int64))


def _is_in_material(triangles: Ints, corners: Corners) -> Bools:
    """Whether each one's first edge leaves its vertex on the material's side, judged exactly in integers.

    CDT's own flood fill takes longer than the triangulation itself.
    """
    start = triangles[:, 0].copy()
    end = triangles[:, 1].copy()
    after = corners.after.take(start)
    origin = corners.points.take(start, axis=0)

    def way_to(numbers: Ints) -> Ints:
        return np.asarray((corners.points.take(numbers, axis=0) - origin).T.astype(np.int64, order="C"))

    # At each point, the material is the wedge anticlockwise from the way out to the way back.
    out_x, out_y = way_to(after)
    back_x, back_y = way_to(corners.before.take(start))
    edge_x, edge_y = way_to(end)
    is_convex = out_x * back_y >= out_y * back_x
    past_way_out = out_x * edge_y > out_y * edge_x
    short_of_way_back = edge_x * back_y > edge_y * back_x
    in_wedge = np.where(is_convex, past_way_out & short_of_way_back, past_way_out | short_of_way_back)
    return np.asarray(in_wedge | (end == after))
