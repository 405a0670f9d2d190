"""The convex parts of a flower that are not paths. Lengths are in millimetres."""

from __future__ import annotations

import numpy as np

from cpipe.common.arrays import Floats, arc_step, spread_directions, unit
from cpipe.layouts.flowers.figures import at_height
from cpipe.layouts.model import Colour, ConvexPart

# Points enough for shapes this small to look round.
ELLIPSOID_RINGS = 15
CONE_SIDES = 10
BALL_POINTS = 60


def body_of_revolution(profile: Floats, tolerance: float, colour: Colour) -> ConvexPart:
    """The convex solid turned about the z axis from (radius, height) pairs, shaped (n, 2)."""
    step = arc_step(profile[:, 0].max(), sag=2 * tolerance)
    around = spread_directions(int(2 * np.pi / step) + 1, dimension=2)
    rings = [at_height(radius * around, height) for radius, height in profile]
    return ConvexPart(np.concatenate(rings), colour)


def ellipsoid(radius: float, *, low: float, high: float, tolerance: float, colour: Colour) -> ConvexPart:
    """An ellipsoid round the z axis, between two heights."""
    angles = np.linspace(0, np.pi, ELLIPSOID_RINGS)
    radii = radius * np.sin(angles)
    heights = (low + high) / 2 - (high - low) / 2 * np.cos(angles)
    return body_of_revolution(np.column_stack([radii, heights]), tolerance, colour)


def cone(root: Floats, tip: Floats, radius: float, colour: Colour) -> ConvexPart:
    """A cone whose base has `radius` about the point `root`."""
    axis = unit(tip - root)
    least_parallel = np.eye(3)[np.abs(axis).argmin()]
    across = unit(np.cross(axis, least_parallel))
    base_plane = np.array([across, np.cross(axis, across)])
    ring = spread_directions(CONE_SIDES, dimension=2) @ base_plane
    return ConvexPart(np.vstack([root + radius * ring, tip]), colour)


def ball(centre: Floats, radius: float, colour: Colour) -> ConvexPart:
    """A small sphere about the point `centre`."""
    return ConvexPart(centre + radius * spread_directions(BALL_POINTS, dimension=3), colour)
