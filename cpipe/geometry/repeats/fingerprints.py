"""Hashes of rings that are equal for translated copies, so that work on them is done once."""

from __future__ import annotations

import numpy as np
import shapely

from cpipe.common.arrays import Floats, Shapes
from cpipe.geometry.repeats.hashing import X_FACTOR, Y_FACTOR, Hashes, scrambled


def fingerprints(rings: Shapes, corners: Floats, step: float) -> Hashes:
    """Equal only for rings or polygons whose vertices agree to within `step` mm along each axis.

    Vertices are measured from `corners`: one (x, y) for all, or one for each, such as the lower left of its box.
    """
    counts = shapely.get_num_coordinates(rings)
    origins = np.repeat(corners, counts, axis=0) if corners.ndim > 1 else corners
    point_hashes = rounded_hashes(shapely.get_coordinates(rings) - origins, step)
    starts = np.cumsum(counts) - counts
    sums = np.add.reduceat(point_hashes, starts)
    return np.asarray(sums - point_hashes[starts])  # a ring lists its start twice


def rounded_hashes(vectors: Floats, step: float) -> Hashes:
    """Equal for vectors, shape (n, 2), that round to the same multiples of `step`."""
    x, y = np.round(vectors / step).astype(np.int64).view(np.uint64).T
    return scrambled(x * X_FACTOR + y * Y_FACTOR)
