"""Quick 64-bit hashes of whole arrays, for finding equal points, edges and holes. Sums wrap round."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from cpipe.common.arrays import Bools, Ints

Hashes = NDArray[np.uint64]

# Large odd numbers: multiplying by one spreads a value over all 64 bits and loses nothing.
X_FACTOR = np.uint64(0x9E3779B97F4A7C15)
Y_FACTOR = np.uint64(0xC2B2AE3D27D4EB4F)
Z_FACTOR = np.uint64(0xD6E8FEB86659FD93)
PAIR_FACTOR = np.uint64(0x94D049BB133111EB)
MIX_FACTOR = np.uint64(0xBF58476D1CE4E5B9)


def scrambled(keys: Hashes) -> Hashes:
    """The keys with their bits mixed, so that sums of different keys seldom agree."""
    keys = (keys ^ (keys >> np.uint64(31))) * MIX_FACTOR
    return keys ^ (keys >> np.uint64(29))


def is_among(keys: Hashes | Ints, in_order: Hashes | Ints) -> Bools:
    """`np.isin` for a second array that is sorted already, which is quicker."""
    if not len(in_order):
        return np.zeros(len(keys), dtype=bool)
    return np.asarray(in_order.take(in_order.searchsorted(keys), mode="clip") == keys)
