"""The tulip: two whorls of petals, each swept by a cylinder's path as it turns about the axis."""

from __future__ import annotations

import numpy as np

from cpipe.layouts.flowers.anatomy import GREEN, Foliage, Growth, Head, Species
from cpipe.layouts.flowers.blades import STRAP_LEAF, Blade, in_cylinder
from cpipe.layouts.flowers.convex_parts import ellipsoid
from cpipe.layouts.flowers.figures import placed
from cpipe.layouts.model import Cell

PETAL = Blade(in_cylinder(rise=0.2), spread=np.radians(57), shoulder=0.52, bluntness=1.7)

HEIGHT = 2.55  # head radii
HEIGHT_SPREAD = 0.15
PETAL_REACH = 1.13  # of its whorl's radius; over 1, because it leans in
PETAL_BREADTH = 1.02  # likewise
PETAL_HEIGHT_SPREAD = 0.03  # of the head's height
OUTER_SHORTENING = 0.03  # likewise

# The inner whorl's radius is smaller by the sum of these.
INSET_STROKES = 0.75
INSET_RADII = 0.04

# In radians; a negative lean closes the cup.
INNER_LEAN = -0.14
OUTER_LEAN = -0.085
OPENING_SPREAD = 0.04  # for all petals together
LEAN_SPREAD = 0.015
BEARING_SPREAD = 0.05

# The green knob that joins the petals to the stem.
KNOB_RADIUS = 1.5  # stem radii
KNOB_BELOW = 1.6  # stem radii
KNOB_ABOVE = 1.5  # stroke widths


def grow_head(growth: Growth) -> Head:
    """A cup of petals that are inner and outer in turn."""
    height = growth.radius * (HEIGHT + growth.vary(HEIGHT_SPREAD))
    opening = growth.vary(OPENING_SPREAD)
    petals = [_petal(growth, number, height, opening) for number in range(growth.petals)]
    knob = ellipsoid(
        KNOB_RADIUS * growth.stem_radius,
        low=-KNOB_BELOW * growth.stem_radius,
        high=KNOB_ABOVE * growth.stroke,
        tolerance=growth.tolerance,
        colour=GREEN,
    )
    return Head(cells=petals, convex_parts=[knob])


def _petal(growth: Growth, number: int, height: float, opening: float) -> Cell:
    radius = growth.radius - growth.stroke / 2
    height_share = 1 + growth.vary(PETAL_HEIGHT_SPREAD)
    is_outer = number % 2 == 1
    if is_outer:
        height_share -= OUTER_SHORTENING
        lean = opening + OUTER_LEAN
    else:
        radius -= INSET_STROKES * growth.stroke + INSET_RADII * growth.radius
        lean = opening + INNER_LEAN
    lean += growth.vary(LEAN_SPREAD)
    bearing = 2 * np.pi * number / growth.petals + growth.vary(BEARING_SPREAD)
    size = (radius * PETAL_REACH, radius * PETAL_BREADTH, height * height_share)
    return PETAL.cell(placed(size, lean=lean, bearing=bearing), growth.stroke, growth.tolerance)


SPECIES = Species(
    grow_head=grow_head,
    petal_colour="#e0452f",
    head_range=(0.23, 0.26),
    petal_range=(6, 6),
    bend_range=(5, 16),
    foliage=Foliage(STRAP_LEAF, reach=0.2, breadth=0.17, height=0.56, between=(0.03, 0.12)),
)
