"""Quick 64-bit hashes of whole arrays, for finding equal points, edges and holes. Sums wrap round."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

Hashes = NDArray[np.uint64]

# Large odd numbers: multiplying by one spreads a value over all 64 bits and loses nothing.
X_FACTOR = np.uint64(0x9E3779B97F4A7C15)
Y_FACTOR = np.uint64(0xC2B2AE3D27D4EB4F)
Z_FACTOR = np.uint64(0xD6E8FEB86659FD93)
PAIR_FACTOR = np.uint64(0x94D049BB133111EB)
STIR_FACTOR = np.uint64(0xBF58476D1CE4E5B9)


def scrambled(keys: Hashes) -> Hashes:
    """The keys with their bits mixed, so that sums of different keys seldom agree."""
    keys = (keys ^ (keys >> np.uint64(31))) * STIR_FACTOR
    return keys ^ (keys >> np.uint64(29))
