"""The union of thousands of small areas, each of which reaches only its neighbours."""

from __future__ import annotations

from functools import partial
from typing import NamedTuple

import numpy as np
import shapely

from cpipe.arrays import Bools, Floats, Ints, Shapes
from cpipe.geometry.areas import NO_SHAPES, Area, holes_of, polygons_of, punched, union, without_holes
from cpipe.threads import in_parallel

LARGEST_BLOCK = 32  # shapes in the first blocks
BLOCKS_JOINED = 4  # into one, from each round to the next


class _Block(NamedTuple):
    """Some shapes that lie together."""

    members: Ints
    polygons: Shapes  # these cover what the members do, and the settled holes too
    settled_holes: Shapes  # which no shape of another block reaches


def union_of_many(shapes: Shapes) -> Area:
    """The same area as `union`, but faster for hundreds of shapes.

    Small blocks are united side by side, and then larger ones. A hole that is settled skips all later unions.
    """
    if len(shapes) <= LARGEST_BLOCK:
        return union(shapes)
    tree = shapely.STRtree(shapes)
    groups = _compact_groups(np.arange(len(shapes)), places=shapely.bounds(shapes)[:, :2])
    blocks = [_Block(members, shapes[members], settled_holes=NO_SHAPES) for members in groups]
    while len(blocks) > 1:
        united = in_parallel(partial(_united, tree=tree), blocks)
        blocks = [_together(united[first : first + BLOCKS_JOINED]) for first in range(0, len(united), BLOCKS_JOINED)]
    return punched(union(blocks[0].polygons), blocks[0].settled_holes)


def _compact_groups(members: Ints, places: Floats) -> list[Ints]:
    """Halve the members along their longer side until each group is small. Neighbours follow each other."""
    if len(members) <= LARGEST_BLOCK:
        return [members]
    along = max(places[members].T, key=np.ptp)
    first, second = np.array_split(members[np.argsort(along, kind="stable")], 2)
    return _compact_groups(first, places) + _compact_groups(second, places)


def _together(blocks: list[_Block]) -> _Block:
    return _Block(*(np.concatenate(field) for field in zip(*blocks, strict=True)))


def _united(block: _Block, tree: shapely.STRtree) -> _Block:
    """`tree` holds the shapes of all the blocks."""
    polygons = polygons_of(union(block.polygons))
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
