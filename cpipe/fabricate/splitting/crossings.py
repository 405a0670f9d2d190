"""Turning borders into cuts that leave no thin material and no slivers. Lengths are millimetres."""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

import numpy as np
import shapely
from shapely import LineString, Polygon

from cpipe.common.arrays import Floats, Shapes, unit
from cpipe.fabricate.splitting.constraints import SplitConstraints
from cpipe.fabricate.splitting.seams import OVERSHOOT, IndexedBody, route
from cpipe.geometry.plane.areas import lines_of, polygons_of, punched, union
from cpipe.geometry.plane.gaps import open_holes

DETOUR_STROKES = 3  # how far a seam may leave a border, to go round a place where it would leave thin material
SPARE_WIDTH = 2  # tolerances more than the least bridge, beside a widened seam
STRAIGHT = 1e-6  # a point this near its neighbours' chord is no corner


class _Crossing(NamedTuple):
    """A stretch of border inside the material. Each end is on a void, or at a corner where pieces meet."""

    line: LineString
    on_void: tuple[bool, bool]


def widened_beside(borders: Shapes, material: IndexedBody, constraints: SplitConstraints) -> Polygon:
    """The body with its holes trimmed near the borders, so that both sides of a seam are `constraints.least` wide.

    Where two strokes have fused along a border, each side gets only half of them. The body itself is
    returned if that is enough everywhere.
    """
    near = material.tree.query(borders, "dwithin", constraints.least + OVERSHOOT)[1]
    crossed = material.tree.query(borders, "intersects")[1]
    too_near = np.setdiff1d(near, crossed)
    if not len(too_near):
        return material.body

    bands = shapely.buffer(borders, constraints.least + OVERSHOOT + SPARE_WIDTH * constraints.tolerance)
    tree = shapely.STRtree(bands)
    trimmed = [hole.difference(union(bands[np.sort(tree.query(hole))])) for hole in material.holes[too_near]]
    rounded = open_holes(polygons_of(trimmed), constraints.gap, constraints.tolerance)
    (widened,) = polygons_of(punched(material.filled, np.concatenate([np.delete(material.holes, too_near), rounded])))
    return widened


def cuts_along(borders: Shapes, material: IndexedBody, constraints: SplitConstraints) -> list[LineString]:
    """The borders clipped to the material. One that would leave thin material is bent at its ends, or rerouted."""
    crossings = _crossings(borders, material)
    lines = np.array([crossing.line for crossing in crossings], dtype=object)
    tree = shapely.STRtree(lines)
    cuts = []
    for crossing in crossings:
        if not any(crossing.on_void) or material.leaves_enough(crossing.line, constraints.least):
            cuts.append(_overshooting(crossing))
            continue
        corridor = crossing.line.buffer(DETOUR_STROKES * constraints.stroke + constraints.least, quad_segs=3)
        squared = _with_square_ends(crossing, material.voids_in(corridor), constraints)
        if squared:
            cuts.append(squared)
        elif all(crossing.on_void):
            others = [line for line in lines[np.sort(tree.query(corridor))] if line is not crossing.line]
            ends = shapely.get_coordinates(crossing.line)[[0, -1]]
            cuts += route(material, corridor, ends, constraints, other_cuts=others)
        else:
            cuts.append(_overshooting(crossing))
    return cuts


def _crossings(borders: Shapes, material: IndexedBody) -> list[_Crossing]:
    network = lines_of(borders)
    simple, _ = material.simplified_round(network)
    lines = shapely.get_parts(shapely.line_merge(lines_of(network.intersection(simple))))
    ends = [(line.coords[0], line.coords[-1]) for line in lines]
    uses = Counter(end for both in ends for end in both)
    return [
        _Crossing(line, (uses[first] == 1, uses[last] == 1)) for line, (first, last) in zip(lines, ends, strict=True)
    ]


def _overshooting(crossing: _Crossing) -> LineString:
    points = shapely.get_coordinates(crossing.line)
    before = OVERSHOOT * unit(points[0] - points[1])
    after = OVERSHOOT * unit(points[-1] - points[-2])
    points[0] += before * crossing.on_void[0]
    points[-1] += after * crossing.on_void[1]
    return LineString(points)


def _with_square_ends(crossing: _Crossing, voids: Shapes, constraints: SplitConstraints) -> LineString | None:
    """The crossing with its ends bent to meet the voids squarely, since a glancing cut leaves slivers.

    None if that is not enough to avoid thin material.
    """
    if not len(voids):
        return None
    clearance = constraints.least + OVERSHOOT  # as the voids are offset inwards
    points = shapely.get_coordinates(shapely.segmentize(crossing.line, constraints.least))
    is_an_end = np.zeros(len(voids), dtype=bool)
    end_points: list[list[Floats]] = [[], []]
    for end, on_void in enumerate(crossing.on_void):
        if on_void:
            nearest = int(shapely.distance(voids, shapely.Point(crossing.line.coords[-end])).argmin())
            is_clear = shapely.distance(voids[nearest], shapely.points(points)) >= clearance
            is_clear[-1] |= not all(crossing.on_void)  # the corner where pieces meet stays put
            if is_an_end[nearest] or not is_clear.any():
                return None
            is_an_end[nearest] = True
            points = points[is_clear.argmax() :]
            to_void = shapely.shortest_line(voids[nearest], shapely.Point(points[0]))
            end_points[end].append(shapely.get_coordinates(to_void)[0])
        points = points[::-1]

    cut = LineString([*end_points[0], *points, *end_points[1]])
    if all(crossing.on_void) and shapely.dwithin(voids[~is_an_end], cut, clearance).any():
        return None
    return shapely.simplify(cut, STRAIGHT)
