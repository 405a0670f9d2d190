"""Covering a large outline with triangles: strips side by side, and then the seams that are left between them."""

from __future__ import annotations

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from cpipe.arrays import Bools, Floats, Ints, cross
from cpipe.errors import GeometryError
from cpipe.geometry.areas import Area
from cpipe.geometry.periods import OFF_THE_PATTERN, period_of, portion_length
from cpipe.geometry.rings import Corners, corners_of
from cpipe.geometry.tidy import DECIMALS, GRID
from cpipe.geometry.triangulation import SCAFFOLD_VERTICES, has_any, triangles_inside, triangles_with_scaffold
from cpipe.threads import in_parallel

POINTS_IN_A_STRIP = 30_000  # about as many as the cache holds
OVERHANG = 10_000  # steps of the grid by which an edge that is cut short still passes out of its strip
SAME_WITHIN = 3  # steps of the grid; rounding alone makes two copies of a strip differ by less


class _Strip(NamedTuple):
    """All the edges that reach a strip, so that no triangle within it can cross an edge that is left out."""

    numbers: Ints  # of their ends, among all the corners
    points: Floats  # of those
    edges: Ints  # pairs of places in `numbers`
    is_inside: Bools  # for each point


class _Covered(NamedTuple):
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
    if len(cover) != count + 2 * len(corners.firsts) - 4 * corners.polygons:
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


def _cover(corners: Corners) -> Ints:
    """Triangles over the material of an outline whose points are whole numbers."""
    strips = _strips(corners)
    alike: dict[bytes, list[_Strip]] = {}
    for strip in strips:
        alike.setdefault(strip.edges.tobytes(), []).append(strip)
    firsts = [group[0] for group in alike.values()]
    templates = in_parallel(lambda strip: triangles_with_scaffold(strip.points, strip.edges), firsts)

    def cover_strip(strip: _Strip, first: _Strip, triangles: Ints) -> _Covered:
        if strip is not first and not _suit(triangles, made_for=first, strip=strip):
            triangles = triangles_with_scaffold(strip.points, strip.edges)
        return _covered(strip, triangles, corners)

    tasks = [(strip, group[0], own) for group, own in zip(alike.values(), templates, strict=True) for strip in group]
    covered = in_parallel(lambda task: cover_strip(*task), tasks)
    triangles = [each.triangles for each in covered]
    if len(covered) > 1:
        triangles.append(_seams(corners, covered))
    return np.concatenate(triangles)


def _strips(corners: Corners) -> list[_Strip]:
    """Those that hold any point. Each has its lower border, but not its upper."""
    axis, borders = _borders(corners)
    along = corners.points[:, axis].copy()
    ahead = along[corners.after]
    lowest = np.minimum(along, ahead)
    highest = np.maximum(along, ahead)

    def strip_between(limits: tuple[float, float]) -> _Strip:
        low, high = limits
        starts = np.flatnonzero((highest >= low) & (lowest < high))
        numbers, edges = _renumbered(starts, corners.after[starts], total=len(along))
        points = corners.points.take(numbers, axis=0)
        is_inside = (points[:, axis] >= low) & (points[:, axis] < high)

        # The sides of a frame are cut short, or their far ends would make every strip differ.
        is_side = np.equal(*points[:, 1 - axis][edges.T])
        far_ends = edges[is_side][np.bincount(edges.ravel())[edges[is_side]] == 1]
        points[far_ends, axis] = np.clip(points[far_ends, axis], np.floor(low - OVERHANG), np.ceil(high + OVERHANG))
        return _Strip(numbers, points, edges, is_inside)

    strips = in_parallel(strip_between, pairwise([-np.inf, *borders, np.inf]))
    return [strip for strip in strips if strip.is_inside.any()]


def _borders(corners: Corners) -> tuple[int, Floats]:
    """An axis, and the places along it at which strips meet. They follow any period, so as to be alike."""
    count = len(corners.points) // POINTS_IN_A_STRIP + 1
    if count == 1:
        return 0, np.empty(0)
    periods = [period_of(places) for places in corners.points[corners.firsts].T * GRID]
    if any(periods):
        axis = int(np.argmax([period or 0 for period in periods]))  # a staggered pattern's rows
    else:
        axis = int(np.argmax([np.ptp(places) for places in corners.points.T]))
    along = corners.points[:, axis]
    width = portion_length(GRID * np.ptp(along) / count, periods[axis]) / GRID
    return axis, np.arange(along.min() + OFF_THE_PATTERN / GRID + width, along.max(), width)


def _suit(triangles: Ints, *, made_for: _Strip, strip: _Strip) -> bool:
    """Whether triangles with a scaffold serve another strip that has the same edges: a copy, in which none flips."""
    if any(np.ptp(shifts) > SAME_WITHIN for shifts in (strip.points - made_for.points).T):
        return False
    own = np.compress(~has_any(triangles < SCAFFOLD_VERTICES), triangles, axis=0) - SCAFFOLD_VERTICES
    first, second, third = strip.points.astype(np.int64).take(own.T, axis=0)
    return bool((cross(second - first, third - first) > 0).all())


def _covered(strip: _Strip, with_scaffold: Ints, corners: Corners) -> _Covered:
    scaffold = np.zeros(SCAFFOLD_VERTICES, dtype=np.int64)
    is_outside = np.concatenate([scaffold == 0, ~strip.is_inside]).take(with_scaffold)
    triangles = np.concatenate([scaffold, strip.numbers]).take(with_scaffold)
    leaves_strip = has_any(is_outside)
    within = np.compress(~leaves_strip, triangles, axis=0)
    return _Covered(
        triangles=np.compress(_is_in_material(within, corners), within, axis=0),
        unfinished=triangles[leaves_strip][~is_outside[leaves_strip]],
    )


def _seams(corners: Corners, strips: list[_Covered]) -> Ints:
    """Triangles over whatever material the strips' own leave bare."""
    total = len(corners.points)
    is_unfinished = np.zeros(total, dtype=bool)
    for strip in strips:
        is_unfinished[strip.unfinished] = True

    # The bare material's edges are those that the outline and the triangles have only once between them.
    starts = np.flatnonzero(is_unfinished)
    candidates = [np.column_stack([starts, corners.after[starts]])]
    for strip in strips:
        beside_seam = strip.triangles[has_any(is_unfinished.take(strip.triangles))]
        candidates.append(np.column_stack([beside_seam.ravel(), np.roll(beside_seam, 1, axis=1).ravel()]))
    edges = np.concatenate(candidates)
    edges = np.sort(edges[is_unfinished[edges].all(axis=1)], axis=1)
    keys, uses = np.unique(edges[:, 0] * total + edges[:, 1], return_counts=True)
    if not (uses == 1).any():  # the strips part only between polygons
        return np.empty((0, 3), dtype=np.int64)

    numbers, edges = _renumbered(*np.divmod(keys[uses == 1], total), total=total)
    return numbers[triangles_inside(corners.points[numbers], edges)]


def _renumbered(starts: Ints, ends: Ints, total: int) -> tuple[Ints, Ints]:
    """Those of `total` points that some edges use, and the edges as pairs of places in that list."""
    is_used = np.zeros(total, dtype=bool)
    is_used[starts] = True
    is_used[ends] = True
    numbers = np.flatnonzero(is_used)
    place = np.empty(total, dtype=np.int64)
    place[numbers] = np.arange(len(numbers))
    return numbers, np.column_stack([place[starts], place[ends]])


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
