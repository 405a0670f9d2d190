"""The union of tens of thousands of rings, which may cross themselves. Lengths are millimetres."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import shapely

from cpipe.common.arrays import Floats, Shapes
from cpipe.geometry.plane.areas import Area, as_area, polygons_of, punched

RINGS_IN_A_GROUP = 6  # neighbouring strokes lie mostly on top of each other; more at once cross too often
RINGS_IN_A_SQUARE = 900  # a strip is as wide as a square that holds this many


def wound_area(rings: Sequence[Floats]) -> Area:
    """The area with a positive winding number. Each ring has shape (n, 2); neighbours should follow each other.

    A sweep slows with the width of what it crosses, so upright strips are united one by one.
    Whatever no other strip reaches is private to its own, and skips the final union.
    """
    from manifold3d import CrossSection, OpType

    starts = range(0, len(rings), RINGS_IN_A_GROUP)
    groups = [CrossSection(list(rings[start : start + RINGS_IN_A_GROUP])) for start in starts]
    boxes = np.array([group.bounds() for group in groups])
    lefts = boxes[:, 0]
    rights = boxes[:, 2]
    strip_count = int(np.ceil(np.sqrt(len(rings) / RINGS_IN_A_SQUARE)))
    strips = np.array_split(np.argsort(lefts + rights, kind="stable"), strip_count)

    private = []
    shared = []
    for number, strip in enumerate(strips):
        reached_from_left = max((rights[other].max() for other in strips[:number]), default=-np.inf)
        reached_from_right = min((lefts[other].min() for other in strips[number + 1 :]), default=np.inf)
        united = CrossSection.batch_boolean([groups[index] for index in strip], OpType.Add)
        for ring in united.to_polygons():
            x = ring[:, 0]
            if reached_from_left < x.min() and x.max() < reached_from_right:
                private.append(ring)
            else:
                shared.append(ring)
    joined = CrossSection(shared).to_polygons() if shared else []
    return _assembled([*joined, *private])


def _assembled(rings: Sequence[Floats]) -> Area:
    """The area of rings that do not cross: anticlockwise round material, and clockwise round holes."""
    ring_of_point = np.repeat(np.arange(len(rings)), [len(ring) for ring in rings])
    closed = np.asarray(shapely.linearrings(np.concatenate(rings), indices=ring_of_point))
    is_exterior = shapely.is_ccw(closed)
    exteriors = _valid_polygons(closed[is_exterior])
    holes = _valid_polygons(closed[~is_exterior])
    if len(exteriors) == 1 or not len(holes):
        return punched(as_area(exteriors), holes)

    # A hole belongs to the smallest exterior that is round it, and larger than it.
    exteriors = exteriors[np.argsort(shapely.area(exteriors), kind="stable")]
    inner_points = shapely.point_on_surface(holes)
    exterior, hole = shapely.STRtree(inner_points).query(exteriors, predicate="contains")
    is_larger = shapely.area(exteriors)[exterior] > shapely.area(holes)[hole]
    owners = np.full(len(holes), len(exteriors))
    np.minimum.at(owners, hole[is_larger], exterior[is_larger])
    parts = [punched(polygon, holes[owners == number]) for number, polygon in enumerate(exteriors)]
    return as_area(polygons_of(parts))


def _valid_polygons(rings: Shapes) -> Shapes:
    """What each ring encloses. One that touches itself may give several polygons."""
    if not len(rings):
        return rings
    polygons = np.asarray(shapely.polygons(rings))
    is_pinched = ~shapely.is_valid(polygons)
    polygons[is_pinched] = shapely.make_valid(polygons[is_pinched], method="structure", keep_collapsed=False)
    return polygons_of(polygons)
