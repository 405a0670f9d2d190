"""Extruding an outline. A large one is triangulated in rectangular blocks, and then in the gaps between those."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from cpipe.common.arrays import Bools, Floats, Ints, cross
from cpipe.geometry.failures import Failure, OperationError
from cpipe.geometry.plane.areas import Area
from cpipe.geometry.plane.rings import Corners, corners_of
from cpipe.geometry.plane.snapping import DECIMALS
from cpipe.geometry.plane.triangulation import SUPER_VERTICES, has_any, triangles_inside, with_super_triangle
from cpipe.geometry.solid.extrusion_blocks import Block, blocks_of, renumbered
from cpipe.parallel.threads import in_parallel

SAME_WITHIN = 3  # steps of the grid; rounding alone makes two copies of a block differ by less


class _BlockTriangles(NamedTuple):
    """The triangles that lie wholly in a block, and its points that still lack some. Both number all the corners."""

    triangles: Ints
    unfinished: Ints


def prism_over(shape: Area) -> tuple[Floats, Ints]:
    """A tidy outline's points, shape (n, 2), and the faces of a closed prism, shape (m, 3).

    The faces number two copies of the points: the floor's from 0, and the top's from n. They
    are anticlockwise seen from outside.
    """
    corners = corners_of(shape)
    count = len(corners.points)
    cover = _triangulated(corners._replace(points=np.round(corners.points * 10**DECIMALS)))
    # Euler's formula fixes how many triangles cover an area with these rings.
    if len(cover) != count + 2 * len(corners.firsts) - 4 * corners.polygons:
        raise OperationError(Failure.NOT_COVERED)

    faces = np.empty((2 * len(cover) + 2 * count, 3), dtype=np.int64)
    floor, top, lower_walls, upper_walls = np.split(faces, np.cumsum([len(cover), len(cover), count]))
    here = np.arange(count)
    after = corners.after
    floor[:] = cover[:, ::-1]
    np.add(cover, count, out=top)
    np.stack([here, after, after + count], axis=1, out=lower_walls)
    np.stack([here, after + count, here + count], axis=1, out=upper_walls)
    return corners.points, faces


def _triangulated(corners: Corners) -> Ints:
    """Triangles over the material of an outline whose points are whole numbers."""
    blocks = blocks_of(corners)
    alike: dict[bytes, list[Block]] = {}
    for block in blocks:
        alike.setdefault(block.edges.tobytes(), []).append(block)
    firsts = [group[0] for group in alike.values()]
    templates = in_parallel(lambda block: with_super_triangle(block.points, block.edges), firsts)

    def triangulate_block(block: Block, first: Block, triangles: Ints) -> _BlockTriangles:
        if block is not first and not _can_reuse(triangles, made_for=first, block=block):
            triangles = with_super_triangle(block.points, block.edges)
        return _within_block(block, triangles, corners)

    tasks = [(block, group[0], own) for group, own in zip(alike.values(), templates, strict=True) for block in group]
    covered = in_parallel(lambda task: triangulate_block(*task), tasks)
    triangles = [each.triangles for each in covered]
    if len(covered) > 1:
        triangles.append(_between_blocks(corners, covered))
    return np.concatenate(triangles)


def _can_reuse(triangles: Ints, *, made_for: Block, block: Block) -> bool:
    """Whether one block's triangles fit another with the same edges: a translated copy, in which none flips."""
    if any(np.ptp(shifts) > SAME_WITHIN for shifts in (block.points - made_for.points).T):
        return False
    own = np.compress(~has_any(triangles < SUPER_VERTICES), triangles, axis=0) - SUPER_VERTICES
    first, second, third = block.points.astype(np.int64).take(own.T, axis=0)
    return bool((cross(second - first, third - first) > 0).all())


def _within_block(block: Block, all_triangles: Ints, corners: Corners) -> _BlockTriangles:
    super_vertices = np.zeros(SUPER_VERTICES, dtype=np.int64)
    is_outside = np.concatenate([super_vertices == 0, ~block.is_inside]).take(all_triangles)
    triangles = np.concatenate([super_vertices, block.numbers]).take(all_triangles)
    leaves_block = has_any(is_outside)
    within = np.compress(~leaves_block, triangles, axis=0)
    return _BlockTriangles(
        triangles=np.compress(_is_in_material(within, corners), within, axis=0),
        unfinished=triangles[leaves_block][~is_outside[leaves_block]],
    )


def _between_blocks(corners: Corners, blocks: list[_BlockTriangles]) -> Ints:
    """Triangles, shape (m, 3), over the material that no block's own triangles cover."""
    total = len(corners.points)
    is_unfinished = np.zeros(total, dtype=bool)
    for block in blocks:
        is_unfinished[block.unfinished] = True

    # The uncovered material's edges are those that the outline and the triangles have only once between them.
    starts = np.flatnonzero(is_unfinished)
    candidates = [np.column_stack([starts, corners.after[starts]])]
    for block in blocks:
        beside_gap = block.triangles[has_any(is_unfinished.take(block.triangles))]
        candidates.append(np.column_stack([beside_gap.ravel(), np.roll(beside_gap, 1, axis=1).ravel()]))
    edges = np.concatenate(candidates)
    edges = np.sort(edges[is_unfinished[edges].all(axis=1)], axis=1)
    keys, uses = np.unique(edges[:, 0] * total + edges[:, 1], return_counts=True)
    if not (uses == 1).any():  # the blocks divide only between polygons
        return np.empty((0, 3), dtype=np.int64)

    starts, ends = np.divmod(keys[uses == 1], total)
    numbers, edges = renumbered(starts, ends, total=total)
    return numbers[triangles_inside(corners.points[numbers], edges)]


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
