"""A lamp holder's ring, and the spokes that hold it. Lengths are millimetres, seen from above."""

from __future__ import annotations

import numpy as np
import shapely

from cpipe.common.arrays import Shapes, spread_directions
from cpipe.geometry.plane.areas import disc, grown, polygons_of, union

RING_WIDTH = 8.0  # a holder's shade ring presses on it
SPOKE_WIDTH = 6.0
FILLET = 3.0  # radius of the corners between spokes
FEW_SPOKES = 4
MANY_SPOKES = 6
LONG_SPOKE = 45.0  # longer ones come in the larger number


def holes_round_a_holder(hole: float, radius: float, tolerance: float) -> Shapes:
    """The holder's hole, of diameter `hole`, and the vents between the spokes, out to `radius`."""
    ring = disc((0, 0), hole + 2 * RING_WIDTH, tolerance)
    count = MANY_SPOKES if radius - hole / 2 - RING_WIDTH > LONG_SPOKE else FEW_SPOKES
    tips = 2 * radius * spread_directions(count, dimension=2)
    spokes = shapely.buffer(shapely.linestrings(np.stack([0 * tips, tips], axis=1)), SPOKE_WIDTH / 2)
    vents = disc((0, 0), 2 * radius, tolerance).difference(union([ring, *polygons_of(spokes)]))
    rounded = grown(grown(vents, -FILLET, tolerance), FILLET, tolerance).simplify(tolerance / 4)
    return np.array([disc((0, 0), hole, tolerance), *polygons_of(rounded)], dtype=object)
