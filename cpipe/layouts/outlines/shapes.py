"""The built-in shapes. Each stands upright, and is drawn in units of its own before it is sized in millimetres."""

from __future__ import annotations

import math
from collections.abc import Sequence
from enum import StrEnum
from functools import lru_cache

import numpy as np
from shapely import LineString, MultiPoint, Polygon

from cpipe.common.arrays import Floats, arc_step, directions
from cpipe.geometry.plane.areas import OUTLINE_SHARE, Area, hull_points
from cpipe.geometry.plane.sizing import Size, sized

SAMPLES = 1025  # on each curve, before those that the tolerance does not need are dropped
CORNER_DECIMALS = 9  # of a millimetre, so that points which should be level are
STAR_POINTS = 5
STAR_WAIST = 0.5  # of the points' radius; fuller than a pentagram, so that its arms hold a pattern
ELLIPSE_HEIGHT = 2 / 3  # of its width


class ShapeName(StrEnum):
    """The names that `shape` takes."""

    HEART = "heart"
    STAR = "star"
    LEAF = "leaf"
    DROP = "drop"
    EGG = "egg"
    ELLIPSE = "ellipse"


# A side is a chain of cubic Bézier curves from the bottom to the top: its start, then three points for each.
_Side = Sequence[tuple[float, float]]

# fmt: off
_RIGHT_SIDES: dict[ShapeName, _Side] = {
    ShapeName.HEART: [(0, 0), (14, 16), (50, 34), (50, 63), (50, 79), (39, 90), (25, 90), (14, 90), (4, 84), (0, 73)],
    ShapeName.DROP: [(0, 0), (19, 0), (34, 15), (34, 34), (34, 57), (11, 74), (0, 100)],
    ShapeName.EGG: [(0, 0), (22, 0), (37.5, 17), (37.5, 41), (37.5, 70), (20, 100), (0, 100)],
    ShapeName.LEAF: [(0, 0), (15, 7), (31, 19), (31, 41), (31, 66), (14, 77), (8, 100)],
}
_LEFT_SIDES: dict[ShapeName, _Side] = {  # of those that are not symmetric
    ShapeName.LEAF: [(0, 0), (-12, 9), (-28, 20), (-28, 43), (-28, 70), (-6, 84), (8, 100)],
}
# fmt: on


def shape_area(shape: ShapeName, size: Size, tolerance: float) -> Area:
    """The shape at exactly that size, centred on the origin. Only an ellipse takes both a width and a height."""
    if shape is ShapeName.STAR:
        return sized(_star(), size)
    if shape is ShapeName.ELLIPSE:
        return _ellipse(size, tolerance)

    right = tuple(_RIGHT_SIDES[shape])
    left = tuple(_LEFT_SIDES.get(shape, [(-x, y) for x, y in right]))
    scale = size.scale_of(_between(right, left, sag=0.0))
    return sized(_between(right, left, sag=OUTLINE_SHARE * tolerance / scale), size)


def circle_corners(radius: float, tolerance: float) -> Floats:
    """The (n, 2) corners of a circle about the origin, drawn as a regular polygon."""
    # Whole quarters put a corner on each axis, so that the width and the height are exact.
    corners_in_a_quarter = math.ceil(math.pi / 2 / arc_step(radius, tolerance / 2))
    angles = np.arange(4 * corners_in_a_quarter) * math.pi / 2 / corners_in_a_quarter
    return radius * directions(angles)


def rounded_box(left: float, bottom: float, right: float, top: float, radius: float, tolerance: float) -> Polygon:
    """A rectangle whose corners have that radius, or as much of it as fits."""
    radius = min(radius, (right - left) / 2, (top - bottom) / 2)
    centres = np.array([(x, y) for x in (left + radius, right - radius) for y in (bottom + radius, top - radius)])
    circle = circle_corners(radius, tolerance) if radius else np.zeros((1, 2))
    corners = (centres[:, None] + circle).reshape(-1, 2).round(CORNER_DECIMALS)
    return Polygon(hull_points(MultiPoint(corners).convex_hull)[::-1])


def _ellipse(size: Size, tolerance: float) -> Polygon:
    scale = size.scale_for(1.0, ELLIPSE_HEIGHT)
    radii = np.array([scale, size.height or scale * ELLIPSE_HEIGHT]) / 2
    longer = float(radii.max())
    return Polygon(circle_corners(longer, tolerance) * radii / longer)


def _star() -> Polygon:
    angles = math.pi / 2 + np.arange(2 * STAR_POINTS) * math.pi / STAR_POINTS
    radii = np.tile([1.0, STAR_WAIST], STAR_POINTS)
    return Polygon(radii[:, None] * directions(angles))


@lru_cache(maxsize=16)  # the page reads a design again at every change
def _between(right: _Side, left: _Side, sag: float) -> Polygon:
    up = _points_of(right, sag)
    down = _points_of(left, sag)[::-1]
    return Polygon(np.concatenate([up[:-1], down[:-1]]))


def _points_of(side: _Side, sag: float) -> Floats:
    """Points whose chords keep within `sag` of the side. Every curve's ends are among them."""
    controls = np.array(side, dtype=float)
    gone = np.linspace(0, 1, SAMPLES)
    to_go = 1 - gone
    weights = np.column_stack([to_go**3, 3 * to_go**2 * gone, 3 * to_go * gone**2, gone**3])
    points = [controls[:1]]
    for start in range(0, len(controls) - 1, 3):
        curve = LineString(weights @ controls[start : start + 4]).simplify(sag)
        points.append(np.array(curve.coords)[1:])
    return np.concatenate(points)
