"""The trumpet flower: one flared, lobed bell, which is a cylinder's path turned the whole way round."""

from __future__ import annotations

import numpy as np

from cpipe.common.arrays import Floats
from cpipe.layouts.flowers.anatomy import GREEN, Foliage, Growth, Head, Species
from cpipe.layouts.flowers.blades import OVAL_LEAF
from cpipe.layouts.flowers.convex_parts import ball, ellipsoid
from cpipe.layouts.flowers.figures import cylinder_paths, placed
from cpipe.layouts.model import Cell, ConvexPart, Skin

CREAM = "#fff1b8"
BROWN = "#8a4b12"

BELL_LENGTH = 2.0  # head radii
LENGTH_SPREAD = 0.15
BELL_RISE = 7.0  # of its objectives: steep, so that it flares late
BELL_DROP = 0.12  # bell lengths below the stem's end, where the calyx hides its point
RIBS_PER_HALF_TURN = 48  # about; each half lobe has a whole number
FEWEST_RIBS_PER_HALF_LOBE = 3
VEIN_WIDTH = 1.35  # stroke widths

# Shares of a rib's length.
NOTCH_LENGTH = 0.86
LOBE_LENGTH = 0.14  # beyond the notches
LOBE_FULLNESS = 0.8  # a power; smaller makes the lobes broader

MOST_STAMENS = 6
STAMEN_RISE = 2.5  # of their objectives
STAMEN_REACH = 0.2  # head radii
ANTHER_RADIUS = 0.95  # stroke widths

CALYX_RADIUS = 0.11  # head radii, and half a stroke width more
LEAST_CALYX_RADIUS = 1.25  # stem radii
CALYX_BELOW = 0.16  # bell lengths
CALYX_ABOVE = 0.36  # bell lengths


def grow_head(growth: Growth) -> Head:
    """The bell has a lobe and a vein for each petal asked for, and stamens between the veins."""
    lobes = growth.petals
    length = growth.radius * (BELL_LENGTH + growth.vary(LENGTH_SPREAD))
    ribs_per_lobe = 2 * max(FEWEST_RIBS_PER_HALF_LOBE, round(RIBS_PER_HALF_TURN / lobes))
    ribs = lobes * ribs_per_lobe
    bearings = np.arange(ribs) * 2 * np.pi / ribs
    lobe_bearings = bearings[::ribs_per_lobe]
    shares = NOTCH_LENGTH + LOBE_LENGTH * np.abs(np.cos(lobes * bearings / 2)) ** LOBE_FULLNESS

    placement = placed((growth.radius, growth.radius, length), at=-BELL_DROP * length)
    bell = Cell(cylinder_paths(bearings, rise=BELL_RISE), placement, growth.tube(), skin=Skin(shares, closed=True))
    veins = Cell(cylinder_paths(lobe_bearings, rise=BELL_RISE), placement, growth.tube(VEIN_WIDTH))
    stamens, anthers = _stamens(growth, lobe_bearings[:MOST_STAMENS] + np.pi / lobes, length)
    return Head(cells=[bell, veins, stamens], convex_parts=[*anthers, _calyx(growth, length)])


def _stamens(growth: Growth, bearings: Floats, length: float) -> tuple[Cell, list[ConvexPart]]:
    """The stalks, and the ball at the end of each."""
    reach = STAMEN_REACH * growth.radius
    paths = cylinder_paths(bearings, rise=STAMEN_RISE)
    stalks = Cell(paths, placed((reach, reach, length)), growth.tube(), CREAM)
    tips = [np.append(reach * objective[:2], length) for objective in paths.objectives]
    return stalks, [ball(tip, ANTHER_RADIUS * growth.stroke, BROWN) for tip in tips]


def _calyx(growth: Growth, length: float) -> ConvexPart:
    radius = max(CALYX_RADIUS * growth.radius + growth.stroke / 2, LEAST_CALYX_RADIUS * growth.stem_radius)
    low = -CALYX_BELOW * length
    high = CALYX_ABOVE * length
    return ellipsoid(radius, low=low, high=high, tolerance=growth.tolerance, colour=GREEN)


SPECIES = Species(
    grow_head=grow_head,
    petal_colour="#f3a81f",
    head_range=(0.36, 0.42),
    petal_range=(5, 6),
    bend_range=(48, 66),
    foliage=Foliage(OVAL_LEAF, reach=0.2, breadth=0.19, height=0.18, between=(0.22, 0.48)),
)
