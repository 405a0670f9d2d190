"""The area that a stroke covers, with the corners that SVG gives it. Lengths are in the shape's own units."""

import math

import numpy as np
import shapely

from cpipe.common.arrays import Floats
from cpipe.geometry.plane.areas import Area, union
from cpipe.reading.drawings.svg.curves import Contour
from cpipe.reading.drawings.svg.document import Style

CAPS = {"round": shapely.BufferCapStyle.round, "square": shapely.BufferCapStyle.square}
JOINS = {"round": shapely.BufferJoinStyle.round, "bevel": shapely.BufferJoinStyle.bevel}
FEWEST_QUARTER_CHORDS = 8
MOST_QUARTER_CHORDS = 1000
# The cosine of half the turn at a corner. Below this, the line goes straight back and has no mitre.
REVERSAL = 1e-7


def band_of(contour: Contour, style: Style, *, width: float, sag: float, bevels: bool) -> Area:
    """What a stroke of that width covers. Round parts keep within `sag`.

    A mitre that is past the limit is bevelled if `bevels`, as SVG asks. Otherwise GEOS cuts it off at the limit.
    """
    radius = width / 2
    chords = math.ceil(math.pi / 2 * math.sqrt(radius / (8 * sag)))
    limit = _mitre_limit(style)
    join = JOINS.get(style.get("stroke-linejoin", ""), shapely.BufferJoinStyle.mitre)
    mitres = _mitres(contour.points, radius, limit) if bevels and has_long_mitre(contour, style) else None
    band = shapely.LineString(contour.points).buffer(
        radius,
        quad_segs=min(max(chords, FEWEST_QUARTER_CHORDS), MOST_QUARTER_CHORDS),
        cap_style=CAPS.get(style.get("stroke-linecap", ""), shapely.BufferCapStyle.flat),
        join_style=join if mitres is None else shapely.BufferJoinStyle.bevel,
        mitre_limit=limit,
    )
    return band if mitres is None else union([band, *mitres])


def has_long_mitre(contour: Contour, style: Style) -> bool:
    """Whether the stroke has a mitred corner that is past the limit."""
    if style.get("stroke-linejoin") in JOINS:
        return False
    _, _, half_turn_cosines = _corners(contour.points)
    return bool(((half_turn_cosines > REVERSAL) & (half_turn_cosines * _mitre_limit(style) < 1)).any())


def _mitre_limit(style: Style) -> float:
    return float(style.get("stroke-miterlimit", "4"))


def _corners(points: Floats) -> tuple[Floats, Floats, Floats]:
    """A line's n corners, the n + 1 directions to and from them, and the cosine of half of each turn."""
    points = points[np.append(True, np.diff(points, axis=0).any(axis=1))]
    if len(points) > 2 and (points[0] == points[-1]).all():
        points = np.vstack([points, points[1]])
    steps = np.diff(points, axis=0)
    directions = steps / np.linalg.norm(steps, axis=1, keepdims=True)
    return points[1:-1], directions, np.linalg.norm(directions[:-1] + directions[1:], axis=1) / 2


def _mitres(points: Floats, radius: float, limit: float) -> list[shapely.Polygon]:
    """The mitres that are within the limit, to add to a bevelled band."""
    corners, directions, half_turn_cosines = _corners(points)
    is_too_long = half_turn_cosines * limit < 1
    mitres = []
    for number in np.flatnonzero(~is_too_long & (half_turn_cosines < 1 - REVERSAL)):
        corner = corners[number]
        (x1, y1), (x2, y2) = directions[number : number + 2]
        outwards = math.copysign(radius, x1 * y2 - y1 * x2)
        before = outwards * np.array([y1, -x1])
        after = outwards * np.array([y2, -x2])
        tip = (before + after) / (2 * half_turn_cosines[number] ** 2)
        mitres.append(shapely.Polygon([corner, corner + before, corner + tip, corner + after]))
    return mitres
