"""A stake below a flat piece, and the rail that carries a piece with no foot above it. Lengths are millimetres."""

from __future__ import annotations

import numpy as np
import shapely

from cpipe.common.arrays import Floats
from cpipe.geometry.plane.areas import (
    Area,
    centroid_of,
    disc,
    each_without_holes,
    grown,
    only_area,
    polygons_of,
    union,
)
from cpipe.processes.fittings import Stake

# The default sizes, as shares of the piece's longest side, and their limits.
LENGTH_SHARE = 0.6
SHORTEST = 40.0
LONGEST = 200.0
WIDTH_SHARE = 0.055
WIDEST = 25.0

# In widths of the stake.
POINT_LENGTH = 1.6
SHOULDER_WIDTH = 0.7  # where the taper ends and the point begins
TIP_WIDTH = 0.2
FILLET_RADIUS = 1.2
GRIP = 2.0  # how far it rises beside a narrow foot
JOINT_REACH = 3.0  # no fillet lies further from where it meets the piece
RAIL_HEIGHT = 0.6

DEEPEST_NOTCH = 0.35  # of the piece's height; a stake enters a star's notch, but not an arch
RAIL_OVERLAP = 0.3  # of the rail's height, by which each foot stands in it
LEAST_LETTER = 0.4  # of the tallest body's height; a smaller one is a dot or an accent


def stake_under(shape: Area, stake: Stake, tolerance: float) -> tuple[Area, Floats]:
    """The material that the stake adds below the shape's centre of mass, and the (x, y) of its tip."""
    left, bottom, right, top = shape.bounds
    longest = max(right - left, top - bottom)
    length = stake.length or float(np.clip(LENGTH_SHARE * longest, SHORTEST, LONGEST))
    width = stake.width or max(min(WIDTH_SHARE * longest, WIDEST), stake.outer)
    x = float(centroid_of(shape)[0])
    tip = np.array([x, bottom - length])

    silhouette = union(each_without_holes(polygons_of(shape)))
    rail = _rail(silhouette, x, width, tolerance)
    if rail.is_empty:
        foot = _lowest_above(silhouette, x)
        highest = foot + GRIP * width
        holder = silhouette
    else:
        _, foot, _, rail_top = rail.bounds
        highest = (foot + rail_top) / 2
        holder = rail

    joint = disc((x, foot), 2 * JOINT_REACH * width, tolerance).intersection(shapely.box(*_below(highest, tip, width)))
    spike = _spike(tip, width, taper_top=min(foot, bottom), highest=highest, tolerance=tolerance)
    # It stops just inside the piece's edge, so that it fills none of the lace.
    outside = polygons_of(spike.difference(holder.buffer(-2 * tolerance)))
    shaft = outside[shapely.distance(outside, shapely.Point(tip)).argmin()]
    fillets = _fillets(shaft, holder, FILLET_RADIUS * width, tolerance).intersection(joint)
    return union([rail, shaft, fillets]), tip


def _below(highest: float, tip: Floats, width: float) -> tuple[float, float, float, float]:
    """The bounds of all that is within the joint's reach of the stake, and no higher than `highest`."""
    reach = JOINT_REACH * width
    return tip[0] - reach, tip[1], tip[0] + reach, highest


def _lowest_above(silhouette: Area, x: float) -> float:
    """The lowest y at which the vertical through `x` meets the silhouette; infinite if it never does."""
    _, bottom, _, top = silhouette.bounds
    met = silhouette.intersection(shapely.LineString([(x, bottom), (x, top)]))
    return np.inf if met.is_empty else float(met.bounds[1])


def _rail(silhouette: Area, x: float, width: float, tolerance: float) -> Area:
    """A bar from foot to foot, under separate letters or an arch. Empty where a stake at `x` holds the piece alone."""
    left, bottom, right, top = silhouette.bounds
    feet = _feet_of_lowest_row(silhouette)
    if len(feet) == 1 and _lowest_above(silhouette, x) - bottom <= DEEPEST_NOTCH * (top - bottom):
        return shapely.Polygon()

    height = RAIL_HEIGHT * width
    rail_top = feet.max() + RAIL_OVERLAP * height
    first, _, last, _ = silhouette.intersection(shapely.box(left, rail_top - height, right, rail_top)).bounds
    shoulder = width / 2 + FILLET_RADIUS * width
    level = rail_top - height / 2
    middle_line = shapely.LineString([(min(first, x - shoulder), level), (max(last, x + shoulder), level)])
    return grown(middle_line, height / 2, tolerance)


def _feet_of_lowest_row(silhouette: Area) -> Floats:
    """The lowest y of each body that stands beside the lowest one, as the letters of a last line do."""
    _, bottoms, _, tops = shapely.bounds(polygons_of(silhouette)).T
    is_tall = tops - bottoms >= LEAST_LETTER * (tops - bottoms).max()
    bottoms = bottoms[is_tall]
    middles = (bottoms + tops[is_tall]) / 2
    return np.asarray(bottoms[bottoms < middles[bottoms.argmin()]])


def _spike(tip: Floats, width: float, *, taper_top: float, highest: float, tolerance: float) -> Area:
    """Parallel from `highest` down to `taper_top`, then tapered, and pointed with a blunt tip."""
    x, y = tip
    point_length = min(POINT_LENGTH * width, (taper_top - y) / 2)
    half_widths = [(width / 2, highest), (width / 2, taper_top), (SHOULDER_WIDTH * width / 2, y + point_length)]
    corners = [(x + side * half, level) for half, level in half_widths for side in (-1, 1)]
    tip_width = min(TIP_WIDTH * width, point_length)
    blunt = disc((x, y + tip_width / 2), tip_width, tolerance)
    return only_area(shapely.MultiPoint([*corners, *blunt.exterior.coords]).convex_hull)


def _fillets(shaft: Area, holder: Area, radius: float, tolerance: float) -> Area:
    """What a disc of that radius cannot reach beside the shaft."""
    near = holder.intersection(grown(shaft, (JOINT_REACH + 1) * radius, tolerance))
    both = union([shaft, near])
    closed = grown(grown(both, radius, tolerance), -radius, tolerance)
    # The margin parts the fillets from the hairlines that offsetting leaves along every edge.
    filled = polygons_of(closed.difference(grown(both, tolerance, tolerance)))
    fillets = union(filled[shapely.dwithin(filled, shaft, 2 * tolerance)])
    with_thin_ends = grown(fillets, radius / 4, tolerance).intersection(closed)
    return only_area(with_thin_ends.difference(near.buffer(-2 * tolerance)))
