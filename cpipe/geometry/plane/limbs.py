"""Finding limbs: material that is in no loop, and is held at one end only. Lengths are millimetres.

The material is covered with triangles whose corners are on its outline. Taking away every triangle
that has one neighbour, over and over, leaves the loops. What was taken away are trees, and a way
through a tree goes by the middles of the edges that its triangles share.
"""

from __future__ import annotations

import heapq
import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from cpipe.common.arrays import Floats, Ints, Shapes, cross, distances_along
from cpipe.errors import GeometryError
from cpipe.geometry.plane.necks import END_SHARE
from cpipe.geometry.plane.snapping import GRID
from cpipe.geometry.plane.triangulation import triangles_between

LONGEST_LIMB = 20  # widths; a longer one bends in the hand, and is hard to line up with its other half
SEAM_REACH = 0.01  # from a seam to an outline that was rounded after it was cut
LONGEST_EDGE = 2  # mean widths of the material; along longer edges a way would zigzag
LOOP_WIDTH = 2  # strokes; material that has a hole so near, straight across it, is part of a loop
WALKS = (6, -6, 12, -12)  # strokes along the outline from a seam; all are well short of `LONGEST_LIMB`
HELD = -1  # in place of a triangle's parent


class Limb(NamedTuple):
    """From a free `tip` to the `root` that holds it, both (x, y). `length` follows its bends; `width` is its mean."""

    tip: Floats
    root: Floats
    length: float
    width: float


def long_limbs(polygon: Polygon, stroke: float, seams: BaseGeometry) -> list[Limb]:
    """The limbs that end on the lines `seams`, and are over `LONGEST_LIMB` times as long as they are wide.

    None counts as narrower than `stroke`. One that grows from a solid hub is measured only as far as it is slender.
    """
    if seams.is_empty or _is_beside_loops(polygon, stroke, seams):
        return []
    trees = _trees_of(polygon)
    far_out = np.flatnonzero(trees.depth > LONGEST_LIMB * stroke)
    shapely.prepare(seams)
    on_seam = shapely.dwithin(seams, shapely.polygons(trees.corners[far_out]), SEAM_REACH)

    limbs = []
    for tip in trees.farthest(far_out[on_seam]):
        way = trees.way_from(tip)
        widths = np.maximum(way.areas / way.lengths, stroke)
        too_long = np.flatnonzero(way.lengths > LONGEST_LIMB * widths)
        if len(too_long):
            limbs.append(way.up_to(int(too_long[-1])))
    return limbs


def _is_beside_loops(polygon: Polygon, stroke: float, seams: BaseGeometry) -> bool:
    """Whether a short walk along the outline leads to a loop from everywhere on the seams.

    That is so for most seams between tiles, and it is far quicker to see than the trees are.
    """
    rings = shapely.get_rings(polygon)
    exterior = rings[0]
    along_seams = shapely.get_coordinates(shapely.segmentize(seams, LOOP_WIDTH * stroke))
    starts = np.asarray(shapely.points(np.unique(along_seams, axis=0)))
    shapely.prepare(exterior)
    if len(rings) == 1 or not shapely.dwithin(exterior, starts, SEAM_REACH).all():
        return False

    holes = shapely.multilinestrings(rings[1:])
    shapely.prepare(holes)

    def is_on_a_loop(places: Shapes) -> np.ndarray:
        chords = shapely.get_coordinates(shapely.shortest_line(holes, places)).reshape(-1, 2, 2)
        is_short = np.linalg.norm(chords[:, 1] - chords[:, 0], axis=1) <= LOOP_WIDTH * stroke
        trimmed = chords + END_SHARE * (chords[:, ::-1] - chords)
        # The way to the nearest hole crosses no other, so only the exterior can part it from the material.
        return np.asarray(is_short & ~shapely.intersects(exterior, shapely.linestrings(trimmed)))

    unsure = np.asarray(shapely.line_locate_point(exterior, starts[~is_on_a_loop(starts)]))
    for walk in WALKS:
        if len(unsure):
            places = shapely.line_interpolate_point(exterior, (unsure + walk * stroke) % exterior.length)
            unsure = unsure[~is_on_a_loop(places)]
    return not len(unsure)


class _Way(NamedTuple):
    """From a tip through n triangles: where it leaves each, (n, 2), and its length and area by then, (n,)."""

    tip: Floats
    exits: Floats
    lengths: Floats
    areas: Floats

    def up_to(self, last: int) -> Limb:
        length = float(self.lengths[last])
        return Limb(self.tip, root=self.exits[last], length=length, width=float(self.areas[last]) / length)


@dataclass(frozen=True)
class _Trees:
    """Each array has a row for each triangle."""

    corners: Floats  # (n, 3, 2)
    parent: Ints  # the next triangle towards the root
    exits: Floats  # the middle of the edge shared with the parent
    tips: Floats  # the point across from the exit, where a way that starts here begins
    tree: Ints  # the last triangle before the root, which names the tree
    depth: Floats  # from the tip to the root; 0 if held

    def farthest(self, triangles: Ints) -> list[int]:
        """For each tree among these triangles, the one farthest from its root."""
        deepest_first = triangles[np.argsort(-self.depth[triangles], kind="stable")]
        _, firsts = np.unique(self.tree[deepest_first], return_index=True)
        return [int(triangle) for triangle in deepest_first[firsts]]

    def way_from(self, start: int) -> _Way:
        passed = [start]
        while passed[-1] != self.tree[start]:
            passed.append(self.parent[passed[-1]])
        corners = self.corners[passed]
        areas = cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]) / 2
        exits = self.exits[passed]
        lengths = distances_along(np.vstack([self.tips[start], exits]))[1:]
        return _Way(self.tips[start], exits, lengths, np.cumsum(areas))


def _trees_of(polygon: Polygon) -> _Trees:
    points, triangles, outline = _triangles(polygon)
    corners = points[triangles]
    neighbours, midpoints = _shared_edges(points, triangles, outline)
    order, edge_of = _pruned(corners.mean(axis=1), neighbours, midpoints)

    pruned = np.array(order, dtype=np.int64)
    parent = np.full(len(triangles), HELD)
    parent[pruned] = neighbours[edge_of].sum(axis=1) - pruned
    exits = corners.mean(axis=1)
    exits[pruned] = midpoints[edge_of]
    tips = corners.sum(axis=1) - 2 * exits  # the corner that is not on the exit's edge

    steps = np.linalg.norm(exits - exits[parent], axis=1).tolist()
    parents = parent.tolist()
    tree = list(range(len(triangles)))
    to_root = [0.0] * len(triangles)
    for triangle in reversed(order):  # parents first
        above = parents[triangle]
        if parents[above] != HELD:
            tree[triangle] = tree[above]
            to_root[triangle] = to_root[above] + steps[triangle]
    depth = np.where(parent == HELD, 0, to_root + np.linalg.norm(tips - exits, axis=1))
    return _Trees(corners, parent, exits, tips, np.array(tree), depth)


def _triangles(polygon: Polygon) -> tuple[Floats, Ints, Ints]:
    """Points on the outline, (n, 2); anticlockwise triangles that cover the material, (m, 3); the outline's edges."""
    mean_width = 2 * polygon.area / polygon.length
    rings = shapely.segmentize(shapely.get_rings(polygon), LONGEST_EDGE * mean_width)
    try:
        points, edges = _points_and_edges(rings)
        triangles = triangles_between(points, edges)
    except GeometryError:
        # Where an outline all but touches itself, the new points can make it cross. Rounding it
        # to a grid puts a point at every crossing, and in whole steps of the grid nothing else rounds.
        uncrossed = shapely.union_all(rings, grid_size=GRID)
        points, edges = _points_and_edges(shapely.get_parts(uncrossed))
        triangles = triangles_between(np.round(points / GRID), edges)
    shapely.prepare(polygon)
    middles = points[triangles].mean(axis=1)
    return points, triangles[shapely.contains_xy(polygon, middles[:, 0], middles[:, 1])], edges


def _points_and_edges(rings: Shapes) -> tuple[Floats, Ints]:
    """The distinct points of some lines, (n, 2), and each edge as a pair of their numbers."""
    outline, ring_of_point = shapely.get_coordinates(rings, return_index=True)
    distinct, numbers = np.unique(outline[:, 0] + 1j * outline[:, 1], return_inverse=True)
    points = np.column_stack([distinct.real, distinct.imag])

    is_edge = (ring_of_point[:-1] == ring_of_point[1:]) & (numbers[:-1] != numbers[1:])
    return points, np.column_stack([numbers[:-1], numbers[1:]])[is_edge]


def _shared_edges(points: Floats, triangles: Ints, outline: Ints) -> tuple[Ints, Floats]:
    """For each edge inside the material, the numbers of its two triangles, and its (x, y) midpoint."""
    starts = triangles.ravel()
    ends = triangles[:, [1, 2, 0]].ravel()
    names = np.minimum(starts, ends) * len(points) + np.maximum(starts, ends)
    order = np.argsort(names, kind="stable")
    twice = np.flatnonzero(np.diff(names[order]) == 0)
    # Along a straight stretch, rounding can let in a flat triangle that lies outside. It must close no loop.
    outline_names = outline.min(axis=1) * len(points) + outline.max(axis=1)
    twice = twice[~np.isin(names[order[twice]], outline_names)]
    one = order[twice]
    other = order[twice + 1]
    return np.column_stack([one // 3, other // 3]), (points[starts[one]] + points[ends[one]]) / 2


def _pruned(middles: Floats, neighbours: Ints, midpoints: Floats) -> tuple[list[int], list[int]]:
    """The triangles in no loop, each before its parent, and the number of the edge between the two.

    The shortest way so far always goes on first, so the ways through a piece with no hole meet at its middle.
    """
    sides = neighbours.ravel()
    counts = np.bincount(sides, minlength=len(middles))
    # Once a triangle has one shared edge left, the sum of its edges' numbers is that edge's number.
    sums = np.bincount(sides, weights=np.arange(len(sides)) // 2, minlength=len(middles)).astype(np.int64)
    ends = np.flatnonzero(counts == 1)
    first_steps = np.linalg.norm(midpoints[sums[ends]] - middles[ends], axis=1)
    waiting = sorted(zip(first_steps.tolist(), ends.tolist(), strict=True))

    edges_left = counts.tolist()
    edge_sum = sums.tolist()
    both_sides = neighbours.sum(axis=1).tolist()
    places = midpoints.tolist()
    order = []
    exits = []
    while waiting:
        length, triangle = heapq.heappop(waiting)
        if not edges_left[triangle]:
            continue  # the middle
        edge = edge_sum[triangle]
        order.append(triangle)
        exits.append(edge)
        parent = both_sides[edge] - triangle
        edges_left[parent] -= 1
        edge_sum[parent] -= edge
        if edges_left[parent] == 1:
            step = math.dist(places[edge], places[edge_sum[parent]])
            heapq.heappush(waiting, (length + step, parent))
    return order, exits
