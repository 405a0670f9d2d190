"""The thistle: a flat disc of rays, on a tuft of rays, on a prickly bulb."""

from __future__ import annotations

import numpy as np

from cpipe.common.arrays import Floats, directions, unit
from cpipe.layouts.flowers.anatomy import GREEN, Foliage, Growth, Head, Species
from cpipe.layouts.flowers.blades import PRICKLY_LEAF
from cpipe.layouts.flowers.convex_parts import body_of_revolution, cone
from cpipe.layouts.flowers.figures import GOLDEN_ANGLE, UP, cylinder_paths, placed, ray
from cpipe.layouts.model import Cell, ConvexPart

# In head radii.
BULB_RADIUS = 0.56
TUFT_START = 0.72  # above the stem, inside the bulb
TUFT_HEIGHT = 1.32

# For each ring of the tuft: where it meets the disc, in head radii, and every how many rays.
TUFT_RINGS = ((0.9, 1), (0.62, 2), (0.33, 4))
FACE_HEIGHT = 0.3  # stroke widths above the disc's middle, which gives each ray a flat side on the bed

BULB_ARC = 0.69 * np.pi  # radians up from its lowest point to where the neck begins
BULB_RINGS = 12
BULB_OVERLAP = 0.3  # stroke widths into the stem
NECK_TIP_RADIUS = 0.3  # stroke widths
NECK_SLOPE = 1.35  # height over radius: a cone steep enough to print upside down

PRICKLES = 55
# In bulb radii, with heights from its middle.
HIGHEST_PRICKLE = 0.6
PRICKLE_BAND = 1.45  # from the highest to the lowest
PRICKLE_ROOT = 0.86  # from the middle, so that it starts inside
PRICKLE_LENGTH = 0.62
PRICKLE_RADIUS = 0.17
PRICKLE_LIFT = 0.55  # upwards, for each unit outwards
TOOTH_SIZE = 0.3

# In tooth sizes.
TOOTH_HALF_WIDTH = 0.55
TOOTH_SINKING = 0.35
TOOTH_TIP_OUT = 1.15
TOOTH_TIP_DOWN = 0.85
TOOTH_RAMP_UP = 1.5
TOOTH_RAMP_IN = 0.4
TOOTH_HEEL_DOWN = 0.3


def grow_head(growth: Growth) -> Head:
    """The disc has a ray for each petal asked for."""
    start = TUFT_START * growth.radius
    top = start + TUFT_HEIGHT * growth.radius
    bearings = np.arange(growth.petals) * 2 * np.pi / growth.petals
    placement = placed(growth.radius - growth.stroke / 2, at=top)
    disc = Cell(cylinder_paths(bearings, rise=0.0), placement, growth.tube())
    bulb_radius = BULB_RADIUS * growth.radius
    return Head(
        cells=[disc, *_tuft(growth, bearings, start, top)],
        convex_parts=[_bulb(growth, bulb_radius), *_prickles(growth, bulb_radius)],
        face=top + FACE_HEIGHT * growth.stroke,
    )


def _tuft(growth: Growth, bearings: Floats, start: float, top: float) -> list[Cell]:
    """Rays from height `start` on the axis up to the disc's rays, at height `top`."""
    cells = []
    for ring, (share, every) in enumerate(TUFT_RINGS):
        first = ring % 2  # neighbouring rings hold different rays
        for spot in directions(bearings[first::every]) * share:
            aim = np.append(spot * growth.radius, top - start)
            length = float(np.linalg.norm(aim))
            lean = float(np.arctan2(np.hypot(aim[0], aim[1]), aim[2]))
            bearing = float(np.arctan2(spot[1], spot[0]))
            # A ball's paths are straight, and one ray stretches to any other.
            cells.append(Cell(ray(), placed(length, lean=lean, bearing=bearing, at=start), growth.tube()))
    return cells


def _bulb(growth: Growth, radius: float) -> ConvexPart:
    angles = np.linspace(0, BULB_ARC, BULB_RINGS)
    profile = radius * np.column_stack([np.sin(angles), 1 - np.cos(angles)])
    profile[:, 1] -= BULB_OVERLAP * growth.stroke
    neck_radius, neck_height = profile[-1]
    neck_tip = [NECK_TIP_RADIUS * growth.stroke, neck_height + NECK_SLOPE * neck_radius]
    return body_of_revolution(np.vstack([profile, neck_tip]), growth.tolerance, GREEN)


def _prickles(growth: Growth, bulb_radius: float) -> list[ConvexPart]:
    prickles = []
    for number in range(PRICKLES):
        height = HIGHEST_PRICKLE - PRICKLE_BAND * number / (PRICKLES - 1)
        outward = np.append(directions(number * GOLDEN_ANGLE) * np.sqrt(1 - height**2), height)
        root = bulb_radius * (UP + PRICKLE_ROOT * outward)
        if growth.head_down:
            prickles.append(_tooth(root, outward, TOOTH_SIZE * bulb_radius))
        else:
            tip = root + PRICKLE_LENGTH * bulb_radius * unit(outward + PRICKLE_LIFT * UP)
            radius = max(PRICKLE_RADIUS * bulb_radius, growth.stroke / 2)
            prickles.append(cone(root, tip, radius, GREEN))
    return prickles


def _tooth(root: Floats, outward: Floats, size: float) -> ConvexPart:
    """A prickle whose upper side is a ramp, so that it needs no support upside down."""
    level = unit(outward * [1, 1, 0])
    beside = TOOTH_HALF_WIDTH * size * np.cross(UP, level)
    sunk = root - TOOTH_SINKING * size * level
    tip = root + size * (TOOTH_TIP_OUT * level - TOOTH_TIP_DOWN * UP)
    ramp_top = sunk + TOOTH_RAMP_UP * size * UP - TOOTH_RAMP_IN * size * level
    heel = sunk - TOOTH_HEEL_DOWN * size * UP
    return ConvexPart(np.array([tip, ramp_top, sunk + beside, sunk - beside, heel]), GREEN)


SPECIES = Species(
    grow_head=grow_head,
    petal_colour="#9b59c7",
    head_range=(0.28, 0.32),
    petal_range=(20, 24),
    bend_range=(6, 18),
    foliage=Foliage(PRICKLY_LEAF, reach=0.22, breadth=0.26, height=0.2, between=(0.22, 0.5)),
    prints_head_down=True,
)
