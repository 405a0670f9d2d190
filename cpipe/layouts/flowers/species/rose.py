"""The rose: a spiral of petals, each a fan of the paths that run to the top of a tetrahedron."""

from __future__ import annotations

import numpy as np

from cpipe.common.arrays import Floats
from cpipe.layouts.flowers.anatomy import GREEN, Foliage, Growth, Head, Species
from cpipe.layouts.flowers.blades import OVAL_LEAF, Blade, in_cylinder, in_tetrahedron
from cpipe.layouts.flowers.convex_parts import cone, ellipsoid
from cpipe.layouts.flowers.figures import GOLDEN_ANGLE, UP, placed
from cpipe.layouts.model import Cell, ConvexPart

PETAL = Blade(in_tetrahedron(radius=0.7, height=0.72, top=0.95), spread=np.radians(72), shoulder=0.66, bluntness=3.0)
SEPAL = Blade(in_cylinder(rise=1.6), spread=np.radians(20), shoulder=0.45, bluntness=1.0)

# A petal's measure at the heart, its change out to the last petal, and a power: the larger, the later the change.
HEART_REACH = 0.16  # head radii
REACH_GAIN = 0.92
REACH_POWER = 0.9
HEART_HEIGHT = 1.6  # head radii
HEIGHT_LOSS = 0.42
HEIGHT_POWER = 1.5
HEART_LEAN = 0.045  # radians
LEAN_GAIN = 0.24
LEAN_POWER = 3

LEAST_REACH = 1.7  # stroke widths, so that a petal can curl without running into itself
PETAL_BREADTH = 1.1  # of its reach
HEIGHT_SPREAD = 0.02  # head radii
BEARING_SPREAD = 0.1  # radians
LEAN_SPREAD = 0.02  # radians

SEPALS = 5
SEPAL_LEAN = 1.25  # radians
SEPAL_REACH = 0.45  # head radii
SEPAL_BREADTH = 0.8  # head radii
SEPAL_HEIGHT = 0.62  # head radii
SEPAL_DROP = 0.3  # stroke widths below the petals

HIP_RADIUS = 0.2  # head radii
LEAST_HIP_RADIUS = 1.4  # stem radii
HIP_BELOW = 1.7  # hip radii
HIP_ABOVE = 0.7  # hip radii

THORN_POINTS = slice(2, 14, 2)  # every other point up the stem, clear of its foot and the hip
THORN_LEAN = 1.9  # radians from the vertical, so a little downwards
THORN_LENGTH = 3.2  # stem radii
THORN_RADIUS = 0.85  # stem radii


def grow_head(growth: Growth) -> Head:
    """Petals that open outwards from a tight heart, over sepals and a hip."""
    petals = [_petal(growth, number) for number in range(growth.petals)]
    sepals = [_sepal(growth, number) for number in range(SEPALS)]
    radius = max(HIP_RADIUS * growth.radius, LEAST_HIP_RADIUS * growth.stem_radius)
    hip = ellipsoid(radius, low=-HIP_BELOW * radius, high=HIP_ABOVE * radius, tolerance=growth.tolerance, colour=GREEN)
    return Head(cells=[*petals, *sepals], convex_parts=[hip])


def grow_thorns(growth: Growth, stem_points: Floats) -> list[ConvexPart]:
    """Thorns in a spiral. `stem_points` are even points up the stem's centre line, shaped (n, 3)."""
    length = THORN_LENGTH * growth.stem_radius
    thorns = []
    for number, root in enumerate(stem_points[THORN_POINTS]):
        placement = placed((1, 1, length), lean=THORN_LEAN, bearing=number * GOLDEN_ANGLE, at=root)
        thorns.append(cone(root, tip=placement(UP), radius=THORN_RADIUS * growth.stem_radius, colour=GREEN))
    return thorns


def _petal(growth: Growth, number: int) -> Cell:
    outward = number / max(growth.petals - 1, 1)  # 0 at the heart, 1 at the last petal
    reach = growth.radius * (HEART_REACH + REACH_GAIN * outward**REACH_POWER)
    reach = max(reach, LEAST_REACH * growth.stroke)
    height = growth.radius * (HEART_HEIGHT - HEIGHT_LOSS * outward**HEIGHT_POWER + growth.vary(HEIGHT_SPREAD))
    bearing = number * GOLDEN_ANGLE + growth.vary(BEARING_SPREAD)
    lean = HEART_LEAN + LEAN_GAIN * outward**LEAN_POWER + growth.vary(LEAN_SPREAD)
    placement = placed((reach, reach * PETAL_BREADTH, height), lean=lean, bearing=bearing)
    return PETAL.cell(placement, growth.stroke, growth.tolerance)


def _sepal(growth: Growth, number: int) -> Cell:
    size = (SEPAL_REACH * growth.radius, SEPAL_BREADTH * growth.radius, SEPAL_HEIGHT * growth.radius)
    bearing = 2 * np.pi * number / SEPALS
    placement = placed(size, lean=SEPAL_LEAN, bearing=bearing, at=-SEPAL_DROP * growth.stroke)
    return SEPAL.cell(placement, growth.stroke, growth.tolerance, GREEN)


SPECIES = Species(
    grow_head=grow_head,
    petal_colour="#c2183c",
    head_range=(0.36, 0.4),
    petal_range=(12, 14),
    bend_range=(16, 30),
    foliage=Foliage(OVAL_LEAF, reach=0.2, breadth=0.2, height=0.13, between=(0.36, 0.6)),
    grow_thorns=grow_thorns,
)
