"""Covering a large outline with triangles: patches side by side, and then the seams that are left between them."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from cpipe.common.arrays import Bools, Floats, Ints, cross
from cpipe.errors import GeometryError
from cpipe.geometry.plane.areas import Area
from cpipe.geometry.plane.rings import Corners, corners_of
from cpipe.geometry.plane.snapping import DECIMALS
from cpipe.geometry.plane.triangulation import SCAFFOLD_VERTICES, has_any, triangles_inside, triangles_with_scaffold
from cpipe.geometry.solid.extrusion_blocks import Block, patches_of, renumbered
from cpipe.parallel.threads import in_parallel

SAME_WITHIN = 3  # steps of the grid; rounding alone makes two copies of a patch differ by less


class _Covered(NamedTuple):
    """The triangles that lie wholly in a patch, and its points that still lack some. Both number all the corners."""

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
    patches = patches_of(corners)
    alike: dict[bytes, list[Block]] = {}
    for patch in patches:
        alike.setdefault(patch.edges.tobytes(), []).append(patch)
    firsts = [group[0] for group in alike.values()]
    templates = in_parallel(lambda patch: triangles_with_scaffold(patch.points, patch.edges), firsts)

    def cover_patch(patch: Block, first: Block, triangles: Ints) -> _Covered:
        if patch is not first and not _suit(triangles, made_for=first, patch=patch):
            triangles = triangles_with_scaffold(patch.points, patch.edges)
        return _covered(patch, triangles, corners)

    tasks = [(patch, group[0], own) for group, own in zip(alike.values(), templates, strict=True) for patch in group]
    covered = in_parallel(lambda task: cover_patch(*task), tasks)
    triangles = [each.triangles for each in covered]
    if len(covered) > 1:
        triangles.append(_seams(corners, covered))
    return np.concatenate(triangles)


def _suit(triangles: Ints, *, made_for: Block, patch: Block) -> bool:
    """Whether triangles with a scaffold serve another patch that has the same edges: a copy, in which none flips."""
    if any(np.ptp(shifts) > SAME_WITHIN for shifts in (patch.points - made_for.points).T):
        return False
    own = np.compress(~has_any(triangles < SCAFFOLD_VERTICES), triangles, axis=0) - SCAFFOLD_VERTICES
    first, second, third = patch.points.astype(np.int64).take(own.T, axis=0)
    return bool((cross(second - first, third - first) > 0).all())


def _covered(patch: Block, with_scaffold: Ints, corners: Corners) -> _Covered:
    scaffold = np.zeros(SCAFFOLD_VERTICES, dtype=np.int64)
    is_outside = np.concatenate([scaffold == 0, ~patch.is_inside]).take(with_scaffold)
    triangles = np.concatenate([scaffold, patch.numbers]).take(with_scaffold)
    leaves_patch = has_any(is_outside)
    within = np.compress(~leaves_patch, triangles, axis=0)
    return _Covered(
        triangles=np.compress(_is_in_material(within, corners), within, axis=0),
        unfinished=triangles[leaves_patch][~is_outside[leaves_patch]],
    )


def _seams(corners: Corners, patches: list[_Covered]) -> Ints:
    """Triangles over whatever material the patches' own leave bare."""
    total = len(corners.points)
    is_unfinished = np.zeros(total, dtype=bool)
    for patch in patches:
        is_unfinished[patch.unfinished] = True

    # The bare material's edges are those that the outline and the triangles have only once between them.
    starts = np.flatnonzero(is_unfinished)
    candidates = [np.column_stack([starts, corners.after[starts]])]
    for patch in patches:
        beside_seam = patch.triangles[has_any(is_unfinished.take(patch.triangles))]
        candidates.append(np.column_stack([beside_seam.ravel(), np.roll(beside_seam, 1, axis=1).ravel()]))
    edges = np.concatenate(candidates)
    edges = np.sort(edges[is_unfinished[edges].all(axis=1)], axis=1)
    keys, uses = np.unique(edges[:, 0] * total + edges[:, 1], return_counts=True)
    if not (uses == 1).any():  # the patches part only between polygons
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
