"""Straight ties that hold loose material: a letter's dot, or the counter of a stencil's O. Lengths are millimetres."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
import shapely
from shapely import LineString, Polygon

from cpipe.common.arrays import Floats, directions
from cpipe.geometry.plane.areas import Area, disc, grown, only_area, polygons_of, union
from cpipe.geometry.plane.gaps import close_gaps
from cpipe.geometry.plane.necks import necks_of

UPRIGHT = math.pi / 2
SIDEWAYS_COST = 2.5  # a level tie must be this many times shorter than an upright one to be preferred
OFF_CENTRE_COST = 0.5  # for each millimetre between a tie and the middle of what it holds
SHIFTS = (0.0, -0.12, 0.12, -0.25, 0.25, -0.38, 0.38)  # of a part's width, at which ties are tried
SECOND_TIE_SIZE = 3.5  # tie widths across a counter, from which on it is held at both ends
SECOND_TIE_LENGTH = 1.6  # times the first one's, at most
MOST_ROUNDS = 4  # of widening necks, since closing the gaps beside one can make another
NECK_PATCH = 1.1  # times the least width, across the disc that widens a neck


class _Span(NamedTuple):
    """A way across a void, from a loose part to other material."""

    cost: float
    start: Floats
    end: Floats
    heading: Floats  # a unit vector

    @property
    def length(self) -> float:
        return float(np.linalg.norm(self.end - self.start))


def tied(material: Area, *, width: float, up: float = UPRIGHT, both_ends: bool = False) -> Area:
    """The material as one piece: each lesser part is tied to its nearest neighbour, by a tie `width` wide.

    Ties run along `up`, in radians from +x, where they can. With `both_ends`, a large part gets two opposite ones.
    """
    parts = list(polygons_of(material))
    bars: list[Polygon] = []
    while len(parts) > 1:
        parts.sort(key=lambda part: (-round(part.envelope.area, 3), part.bounds))
        loose = parts.pop()
        others = union(parts)
        spans = _spans_to_use(loose, others, width, up, both_ends)
        inner = [_bar(span, width, loose, others) for span in spans]
        bars += inner
        parts = list(polygons_of(union([others, loose, *inner])))
    return union([material, *bars]) if bars else material


def bridged(voids: Area, *, width: float, up: float = UPRIGHT) -> Area:
    """What is left of voids that are to be cut from a sheet, once every island in them is held by bridges."""
    if not any(part.interiors for part in polygons_of(voids)):
        return voids
    sheet = only_area(grown(voids.envelope, 4 * width, width).difference(voids))
    return only_area(voids.difference(tied(sheet, width=width, up=up, both_ends=True)))


def without_necks(material: Area, *, least: float, gap: float, tolerance: float) -> Area:
    """The material with gaps under `gap` closed, and widened wherever it is narrower than `least`."""
    material = close_gaps(material, gap, tolerance)
    for _ in range(MOST_ROUNDS):
        necks = necks_of(material, least)
        if not necks:
            break
        patches = [disc(neck.place, NECK_PATCH * least, tolerance) for neck in necks]
        material = close_gaps(union([material, *patches]), gap, tolerance)
    return material


def _spans_to_use(loose: Polygon, others: Area, width: float, up: float, both_ends: bool) -> list[_Span]:
    spans = _spans(loose, others, width, up)
    if not spans:  # nothing lies straight above, below or beside it
        start, end = shapely.get_coordinates(shapely.shortest_line(loose, others))
        length = float(np.linalg.norm(end - start))
        return [_Span(length, start, end, (end - start) / length if length else directions(up))]
    best = min(spans, key=lambda span: span.cost)
    if not both_ends or loose.area < (SECOND_TIE_SIZE * width) ** 2:
        return [best]
    opposite = [span for span in spans if span.heading @ best.heading < -0.5]
    short = [span for span in opposite if span.length <= SECOND_TIE_LENGTH * best.length]
    return [best, min(short, key=lambda span: span.cost)] if short else [best]


def _spans(loose: Polygon, others: Area, width: float, up: float) -> list[_Span]:
    """The ways from the part to other material: down, up, and to either side."""
    points = shapely.get_coordinates(loose.exterior)
    middle = shapely.get_coordinates(loose.centroid)[0]
    reach = float(np.ptp(np.reshape(shapely.total_bounds([loose, others]), (2, 2)), axis=0).sum())
    spans = []
    for quarter, weight in ((2, 1.0), (0, 1.01), (1, SIDEWAYS_COST), (3, SIDEWAYS_COST)):
        heading = directions(up + quarter * math.pi / 2)
        across = np.array([-heading[1], heading[0]])
        breadth = float(np.ptp(points @ across))
        for shift in SHIFTS if breadth > 2 * width else SHIFTS[:1]:
            origin = middle + shift * breadth * across
            line = LineString([origin - reach * heading, origin + reach * heading])
            own = (shapely.get_coordinates(line.intersection(loose)) - origin) @ heading
            theirs = (shapely.get_coordinates(line.intersection(others)) - origin) @ heading
            if not len(own) or not (theirs >= own.max()).any():
                continue
            first = own.max()
            last = theirs[theirs >= first].min()
            cost = weight * (last - first + width) + OFF_CENTRE_COST * abs(shift) * breadth
            spans.append(_Span(round(cost, 3), origin + first * heading, origin + last * heading, heading))
    return spans


def _bar(span: _Span, width: float, loose: Polygon, others: Area) -> Polygon:
    """The tie, which runs into the material far enough for its sides to meet a curved edge."""
    core = LineString([span.start - width / 2 * span.heading, span.end + width / 2 * span.heading])
    bar = core.buffer(width / 2, cap_style="flat")
    # Its corners may come out on the far side of thin material, and those bits are left off.
    in_voids = polygons_of(bar.difference(union([loose, others])))
    is_beyond = ~shapely.dwithin(in_voids, shapely.Point((span.start + span.end) / 2), width / 100)
    return max(polygons_of(bar.difference(grown(union(in_voids[is_beyond]), width / 1000, width))), key=shapely.area)
