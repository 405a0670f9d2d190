"""The outer edge of a round lace: leaves that reach its rim, or a crown that reaches its diameter exactly."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np
from scipy.spatial import KDTree
from shapely import Polygon

from cpipe.common.arrays import arc_step, directions
from cpipe.geometry.plane.areas import OUTLINE_SHARE
from cpipe.geometry.plane.kites import SHARPEST_CORNER
from cpipe.layouts.discs.polygons import Corners, Outline, as_complex, as_points, is_convex
from cpipe.layouts.model import Tile

SAME_CORNER = 1e-4  # of the radius; typed tiles meet only roughly
FURTHEST_REACH = 0.3  # of a tile's breadth: how far a corner may move out to the rim
WIDEST_POINT = np.radians(179)  # where tiles cover more round a corner, it is no point of the edge
OUTER_BAND = 0.9  # of the radius; no corner further in can be the crown's outermost


def circle(radius: float, tolerance: float) -> Polygon:
    """A circle round the origin, with a corner on each axis."""
    in_a_quarter = math.ceil(math.pi / 2 / arc_step(radius, sag=OUTLINE_SHARE * tolerance))
    return Polygon(radius * directions(np.linspace(0, 2 * np.pi, 4 * in_a_quarter, endpoint=False)))


def reaching_rim(outlines: Sequence[Outline]) -> list[Outline]:
    """The outlines, with the outer points of their edge moved out to the unit circle if they are near it.

    A leaf that stopped just short of the rim would be a loose end. A tile that would not stay convex is left.
    """
    polygons = [outline.corners for outline in outlines]
    counts = [len(polygon) for polygon in polygons]
    corners = np.concatenate(polygons)
    angles = np.concatenate([np.angle((np.roll(each, 1) - each) / (np.roll(each, -1) - each)) for each in polygons])
    breadths = np.repeat([2 * np.abs(each - each.mean()).max() for each in polygons], counts)
    middles = np.repeat([abs(each.mean()) for each in polygons], counts)

    # Corners in one place move together, so each is known by the first of them.
    points = as_points(corners)
    places = np.array([min(same) for same in KDTree(points).query_ball_point(points, SAME_CORNER)])
    radii = np.abs(corners)
    is_near = (1 - radii < FURTHEST_REACH * breadths) & (radii > middles)
    moves = np.bincount(places, weights=angles) < WIDEST_POINT
    moves[places[~is_near]] = False

    starts = np.cumsum(counts)[:-1]
    while True:
        stretched = np.split(np.where(moves[places], corners / radii, corners), starts)
        is_spoilt = np.repeat([not is_convex(polygon) for polygon in stretched], counts)
        if not moves[places[is_spoilt]].any():
            return [outline._replace(corners=polygon) for outline, polygon in zip(outlines, stretched, strict=True)]
        moves[places[is_spoilt]] = False


def crown_scale(tiles: Sequence[Tile], pen_radii: Sequence[float], radius: float, *, has_points: bool) -> float:
    """The factor for the tiles at which their strokes just reach `radius`. Each tile has its own pen."""
    polygons = [as_complex(tile.vertices) for tile in tiles]
    corners = np.concatenate(polygons)
    pens = np.repeat(pen_radii, [len(polygon) for polygon in polygons])
    onwards = np.concatenate([np.roll(polygon, -1) - polygon for polygon in polygons])
    backwards = np.concatenate([np.roll(polygon, 1) - polygon for polygon in polygons])

    scale = 1.0
    for corner in corners[np.abs(corners) > OUTER_BAND * radius]:
        is_here = np.abs(corners - corner) < SAME_CORNER * radius
        pen = pens[is_here].max()
        scale = min(scale, (radius - pen) / abs(corner))
        if has_points:
            # The point's offset, along the corner's radius and across it.
            outwards = corner / abs(corner)
            point = pen * _mitre(np.concatenate([onwards[is_here], backwards[is_here]]) / outwards)
            scale = min(scale, (math.sqrt(max(radius**2 - point.imag**2, 0)) - point.real) / abs(corner))
    return float(scale)


def _mitre(sides: Corners) -> complex:
    """From a corner to its sharp point, for a pen of radius 1, or 0 if it has none.

    `sides` leave the corner, and are turned so that +x points away from the lace's middle.
    """
    angles = np.angle(-sides)
    inner_angle = float(np.ptp(angles))
    if not SHARPEST_CORNER < inner_angle < np.pi:
        return 0j
    return complex(np.exp(1j * (angles.min() + inner_angle / 2)) / np.sin(inner_angle / 2))
