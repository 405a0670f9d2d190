"""The union of thousands of small areas, each of which reaches only its neighbours."""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple

import numpy as np
import shapely

from cpipe.common.arrays import Bools, Ints, Shapes
from cpipe.geometry.affine import Affine
from cpipe.geometry.plane.areas import NO_SHAPES, Area, copies, holes_of, polygons_of, punched, union, without_holes
from cpipe.geometry.repeats.fingerprints import fingerprints
from cpipe.geometry.repeats.periods import OFF_THE_PATTERN, period_of, portion_length
from cpipe.parallel.threads import in_parallel

SHAPES_IN_A_BLOCK = 24  # about so many in each of the first blocks
SAME_WITHIN = 1e-6  # mm; blocks that agree this closely count as the same


class _Block(NamedTuple):
    """The shapes that start in one square of a grid."""

    members: Ints
    polygons: Shapes  # these cover what the members do, and the settled holes too
    settled_holes: Shapes  # which no shape of another block reaches


_Grid = dict[tuple[int, int], _Block]  # by column and row


def union_of_many(shapes: Shapes) -> Area:
    """The same area as `union`, but faster for hundreds of shapes.

    Small blocks are united side by side, and then blocks of four of those, and so on. Blocks that differ only
    by a shift are united once, and a hole that no other block reaches skips all later unions.
    """
    shapes = shapes[~shapely.is_empty(shapes)]
    if len(shapes) <= 2 * SHAPES_IN_A_BLOCK:
        return union(shapes)
    tree = shapely.STRtree(shapes)
    grid = _first_blocks(shapes)
    while len(grid) > 1:
        unions = _unions([block.polygons for block in grid.values()])
        settled = [_settled(block, polygons, tree) for block, polygons in zip(grid.values(), unions, strict=True)]
        grid = _in_fours(dict(zip(grid, settled, strict=True)))
    (whole,) = grid.values()
    return punched(union(whole.polygons), whole.settled_holes)


def _first_blocks(shapes: Shapes) -> _Grid:
    """The grid follows any period of the shapes, so that blocks are alike."""
    boxes = shapely.bounds(shapes)
    places = boxes[:, :2]
    whole_box = boxes[:, 2:].max(axis=0) - places.min(axis=0)
    side = np.sqrt(whole_box.prod() * SHAPES_IN_A_BLOCK / len(shapes))
    sides = np.array([portion_length(side, period_of(axis)) for axis in places.T])
    squares = (places - places.min(axis=0) + OFF_THE_PATTERN) // sides

    members = defaultdict(list)
    for number, (column, row) in enumerate(squares.astype(int).tolist()):
        members[column, row].append(number)
    return {square: _Block(np.array(own), shapes[own], settled_holes=NO_SHAPES) for square, own in members.items()}


def _in_fours(grid: _Grid) -> _Grid:
    """The blocks of a grid that is twice as coarse."""
    fours = defaultdict(list)
    for (column, row), block in grid.items():
        fours[column // 2, row // 2].append(block)
    return {square: _Block(*map(np.concatenate, zip(*four, strict=True))) for square, four in fours.items()}


def _unions(groups: list[Shapes]) -> list[Shapes]:
    """The polygons of each group's union."""
    origins = np.array([shapely.total_bounds(group)[:2] for group in groups])
    hashes = [fingerprints(group, origin, SAME_WITHIN).sum() for group, origin in zip(groups, origins, strict=True)]
    _, first_of_kind, kinds = np.unique(hashes, return_index=True, return_inverse=True)
    united = in_parallel(lambda first: polygons_of(union(groups[first])), first_of_kind)
    shifts = origins - origins[first_of_kind[kinds]]
    return [copies(united[kind], [Affine.moving(shift)]) for kind, shift in zip(kinds, shifts, strict=True)]


def _settled(block: _Block, polygons: Shapes, tree: shapely.STRtree) -> _Block:
    """The block with the `polygons` of its union. `tree` holds the shapes of all the blocks."""
    own_tree = shapely.STRtree(polygons)
    filled = polygons.copy()
    settled_holes = [block.settled_holes]
    for number in np.flatnonzero(shapely.get_num_interior_rings(polygons)):
        holes = holes_of(polygons[number])
        is_settled = ~_is_reached(holes, tree, but_not_by=block.members)
        is_settled &= ~_is_reached(holes, own_tree, but_not_by=np.array([number]))  # filling would lose an island
        filled[number] = punched(without_holes(polygons[number]), holes[~is_settled])
        settled_holes.append(holes[is_settled])
    return _Block(block.members, filled, settled_holes=np.concatenate(settled_holes))


def _is_reached(holes: Shapes, tree: shapely.STRtree, *, but_not_by: Ints) -> Bools:
    """Whether any of the tree's shapes meets each hole, leaving out the numbered ones."""
    hole, shape = tree.query(holes)
    counts = ~np.isin(shape, but_not_by)
    hole = hole[counts]
    meets = shapely.intersects(holes[hole], tree.geometries[shape[counts]])
    return np.isin(np.arange(len(holes)), hole[meets])
