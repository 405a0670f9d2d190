"""Mitres, as kite-shaped polygons, for corners where strokes end. Millimetres; a left turn is positive radians."""

from __future__ import annotations

import numpy as np
import shapely

from cpipe.common.arrays import Floats, Shapes, arc_step, cross, unit
from cpipe.geometry.plane.areas import NO_SHAPES, OUTLINE_SHARE, Area, oriented_rings

SHARPEST_CORNER = np.radians(15)  # a kite outside a sharper one would be a needle
LEAST_TURN = 1e-3  # an outline that turns less has no corner there
CORNER_REACH = 0.25  # of the pen's radius; a path that ends this near a corner ends in it
KITE_OVERLAP = 0.1  # of the pen's radius; a kite starts this far inside the stroke, so that the two unite


def kites(outline: Area, ends: Floats, radius: float, tolerance: float, sharpest: float = SHARPEST_CORNER) -> Shapes:
    """A sharp point outside each convex corner of `outline` where a path ends.

    `ends` has shape (n, 2), and `radius` is the pen's there. A corner whose inner angle is
    `sharpest` or less stays round.
    """
    if not len(ends):
        return NO_SHAPES
    tips = shapely.STRtree(np.asarray(shapely.points(ends)))
    found = [_ring_kites(ring, tips, radius, tolerance, sharpest) for ring in oriented_rings(outline)]
    if not any(len(ring_kites) for ring_kites in found):
        return NO_SHAPES
    return np.asarray(shapely.polygons(np.concatenate(found)))


def _ring_kites(
    ring: shapely.LinearRing, tips: shapely.STRtree, radius: float, tolerance: float, sharpest: float
) -> Floats:
    """The corners of one ring's kites, shape (kites, 4, 2). The material is on the ring's left."""
    corners = shapely.get_coordinates(ring)[:-1]
    leaving = unit(np.roll(corners, -1, axis=0) - corners)
    arriving = np.roll(leaving, 1, axis=0)
    turn = np.arctan2(cross(arriving, leaving), (arriving * leaving).sum(axis=1))

    near_a_tip, _ = tips.query(shapely.points(corners), predicate="dwithin", distance=CORNER_REACH * radius)
    reached = np.flatnonzero(np.bincount(near_a_tip))
    is_convex = turn[reached] > LEAST_TURN
    is_blunt_enough = turn[reached] < np.pi - sharpest
    chosen = reached[is_convex & is_blunt_enough]

    # Each of these is measured from its corner.
    first_side = _turned_right(radius * arriving[chosen])
    second_side = _turned_right(radius * leaving[chosen])
    point = (first_side + second_side) / (1 + np.cos(turn[chosen]))[:, None]
    inner_corner = -KITE_OVERLAP * radius * unit(point)

    # The sides start inside the chords of the stroke's round end. Closing the gaps would enlarge a step there.
    inset = np.cos(arc_step(radius, sag=OUTLINE_SHARE * tolerance) / 2)
    return corners[chosen, None] + np.stack([inner_corner, inset * first_side, point, inset * second_side], axis=1)


def _turned_right(vectors: Floats) -> Floats:
    return vectors[:, ::-1] * [1, -1]
