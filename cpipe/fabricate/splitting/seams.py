"""Routing a seam across material, and splitting the material along it. Lengths are millimetres.

A seam is a chain of straight cuts. Each is the shortest line between two voids (holes, or the outside), so it meets
both sides of a stroke squarely. The shortest chain is chosen that has no thin cut: one that leaves thin material.
"""

from __future__ import annotations

import heapq
import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import shapely
from shapely import LineString, MultiLineString, Polygon

from cpipe.common.arrays import Floats, Shapes, distances_along
from cpipe.errors import GeometryError
from cpipe.fabricate.splitting.constraints import SplitConstraints
from cpipe.geometry.plane.areas import Area, holes_of, padded_bounds, polygons_of, punched, without_holes

CUT_COST = 0.5  # in stroke widths, on top of a cut's length: one joint is better than two
THIN_COST = 1000  # in stroke widths, for a thin cut
FIRST_REACH = 2.5  # stroke widths: the longest cut that is tried at first
LAST_REACH = 20  # and the longest that is tried to avoid a thin one
MOST_DETOURS = 80  # times that a route is sought again, round the cuts that proved thin
OVERSHOOT = 0.04  # into the voids: a cut surely crosses their outlines, and two never meet on one
END_SHARE = 0.4  # of the least bridge, left off each end of a cut, so that it may slant by about 20°
COST_DECIMALS = 4
LOST_SHARE = 1e-6  # of a body's area; more than rounding


class IndexedBody:
    """A body, indexed for quick questions about a small part of it."""

    def __init__(self, body: Polygon) -> None:
        self.body = body
        self.filled = without_holes(body)
        self.holes = holes_of(body)
        self.tree = shapely.STRtree(self.holes)

    def holes_meeting(self, geometry: shapely.Geometry) -> np.ndarray:
        """The numbers of the holes that the geometry touches, in order."""
        # Part by part, since the box round a network of seams holds every hole.
        return np.unique(self.tree.query(shapely.get_parts(geometry), "intersects")[1])

    def simplified_round(self, geometry: shapely.Geometry) -> tuple[Polygon, Shapes]:
        """The body with only the holes that the geometry touches, and the holes that were left out."""
        touched = self.holes_meeting(geometry)
        (simple,) = polygons_of(punched(self.filled, self.holes[touched]))
        return simple, np.delete(self.holes, touched)

    def voids_in(self, corridor: Polygon) -> Shapes:
        """Each connected stretch of the corridor that has no material, offset inwards by `OVERSHOOT`."""
        outside = polygons_of(corridor.difference(self.filled))
        inside = polygons_of(shapely.intersection(self.holes[self.holes_meeting(corridor)], corridor))
        voids = shapely.buffer(np.concatenate([outside, inside]), -OVERSHOOT, quad_segs=1)
        return np.asarray(voids[~shapely.is_empty(voids)])

    def leaves_enough(self, cut: LineString, least: float, other_cuts: Sequence[LineString] = ()) -> bool:
        """Whether a cut from void to void has `least` of material on both sides, all the way."""
        trim = min(END_SHARE * least + OVERSHOOT, 0.45 * cut.length)
        middle = _trimmed(cut, trim)
        if len(other_cuts) and shapely.dwithin(other_cuts, middle, least).any():
            return False
        band = middle.buffer(least, cap_style="flat")
        # Asking the body itself would visit every one of its holes.
        shapely.prepare(self.filled)
        if not self.filled.contains(band):
            return False
        return bool(shapely.touches(band, self.holes[self.tree.query(band, "intersects")]).all())


def _trimmed(line: LineString, trim: float) -> LineString:
    """Without `trim` of each end. Shapely's `substring` does the same, a point at a time."""
    points = shapely.get_coordinates(line)
    along = distances_along(points)
    stop = along[-1] - trim
    kept = np.concatenate([[trim], along[(along > trim) & (along < stop)], [stop]])
    return LineString(np.column_stack([np.interp(kept, along, values) for values in points.T]))


def route(
    material: IndexedBody,
    corridor: Polygon,
    ends: Floats,
    constraints: SplitConstraints,
    other_cuts: Sequence[LineString] = (),
) -> list[LineString]:
    """Straight cuts inside the corridor, from the void nearest one of the two `ends` to the void nearest the other.

    If every way has a thin cut, the way with the fewest is taken, and the checks report it.
    """
    voids = material.voids_in(corridor)
    if len(voids) < 2:
        return []
    start, goal = (int(shapely.distance(voids, shapely.Point(end)).argmin()) for end in ends)
    graph = _VoidGraph(voids, constraints.stroke)
    is_wide: dict[tuple[int, int], bool] = {}
    for _ in range(MOST_DETOURS):
        way = graph.cheapest_way(start, goal)
        pairs = [(min(pair), max(pair)) for pair in pairwise(way)]
        cuts = [shapely.shortest_line(voids[first], voids[second]) for first, second in pairs]
        newly_thin = []
        for pair, cut in zip(pairs, cuts, strict=True):
            if pair not in is_wide:
                is_wide[pair] = material.leaves_enough(cut, constraints.least, other_cuts)
                if not is_wide[pair]:
                    newly_thin.append(pair)
        if newly_thin:
            graph.avoid(newly_thin)
        elif all(is_wide[pair] for pair in pairs) or graph.reach >= LAST_REACH * constraints.stroke:
            break
        else:
            graph.reach_further()
    return cuts


class _VoidGraph:
    """Voids, and the cost of a cut between those that are near each other."""

    def __init__(self, voids: Shapes, stroke: float) -> None:
        self.voids = voids
        self.outlines = shapely.boundary(voids)
        shapely.prepare(self.outlines)
        self.stroke = stroke
        self.reach = FIRST_REACH * stroke
        self.thin: list[tuple[int, int]] = []
        self._connect()

    def reach_further(self) -> None:
        self.reach *= 2
        self._connect()
        self._penalise(self.thin)

    def _connect(self) -> None:
        pairs = shapely.STRtree(self.voids).query(shapely.box(*padded_bounds(self.voids, self.reach)))
        first, second = pairs[:, pairs[0] < pairs[1]]
        # Voids never overlap, so their outlines are as far apart as they are. A prepared outline has an index.
        is_near = shapely.dwithin(self.outlines[first], self.outlines[second], self.reach)
        self.first = first[is_near]
        self.second = second[is_near]
        lengths = shapely.length(shapely.shortest_line(self.outlines[self.first], self.outlines[self.second]))
        self.costs = np.round(lengths + CUT_COST * self.stroke, COST_DECIMALS)

    def avoid(self, pairs: list[tuple[int, int]]) -> None:
        self.thin += pairs
        self._penalise(pairs)

    def _penalise(self, pairs: list[tuple[int, int]]) -> None:
        for first, second in pairs:
            self.costs[(self.first == first) & (self.second == second)] += THIN_COST * self.stroke

    def cheapest_way(self, start: int, goal: int) -> list[int]:
        """The numbers of the voids on the way. Longer cuts are tried only when short ones do not get there."""
        while True:
            spent = self._costs_from(start)
            if np.isfinite(spent[goal]):
                break
            self.reach_further()

        # Among equal ways, walk back by the lowest numbers.
        tails = np.concatenate([self.first, self.second])
        heads = np.concatenate([self.second, self.first])
        is_on_a_best_way = spent[tails] + np.tile(self.costs, 2) == spent[heads]
        way = [goal]
        while way[-1] != start:
            way.append(int(tails[is_on_a_best_way & (heads == way[-1])].min()))
        return way[::-1]

    def _costs_from(self, start: int) -> Floats:
        """The least cost of reaching each void, by Dijkstra's method. SciPy's takes longer to load than this to run."""
        cuts: list[list[tuple[int, float]]] = [[] for _ in self.voids]
        for first, second, cost in zip(self.first.tolist(), self.second.tolist(), self.costs.tolist(), strict=True):
            cuts[first].append((second, cost))
            cuts[second].append((first, cost))

        spent = [math.inf] * len(self.voids)
        waiting = [(0.0, start)]
        while waiting:
            so_far, void = heapq.heappop(waiting)
            if so_far < spent[void]:
                spent[void] = so_far
                for other, cost in cuts[void]:
                    heapq.heappush(waiting, (so_far + cost, other))
        return np.array(spent)


def part_along(material: IndexedBody, cuts: Sequence[LineString]) -> list[Polygon]:
    """The pieces that the cuts leave; together they are exactly the body."""
    if not cuts:
        return [material.body]
    lines = MultiLineString(list(cuts))
    simple, other_holes = material.simplified_round(lines)
    shapely.prepare(simple)
    faces = polygons_of(shapely.polygonize([simple.boundary.union(lines)]))
    is_material = shapely.contains(simple, shapely.point_on_surface(faces))
    pieces = _each_punched(faces[is_material], other_holes)

    lost = abs(sum(piece.area for piece in pieces) - material.body.area)
    if lost > LOST_SHARE * material.body.area:
        raise no_clean_seam()
    return list(polygons_of(pieces))


def _each_punched(faces: Shapes, holes: Shapes) -> list[Area]:
    """Each face with those of the holes that lie in it. No hole crosses a face's outline."""
    tree = shapely.STRtree(holes)
    return [punched(face, holes[np.sort(tree.query(face))]) for face in faces]


def no_clean_seam() -> GeometryError:
    """The error for a seam that fails to split a body."""
    return GeometryError("no clean seam was found to split the piece; try a slightly different bed or margin")
