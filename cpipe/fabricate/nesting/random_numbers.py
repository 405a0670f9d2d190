"""Seeded random numbers for the search, drawn ahead because it asks for thousands of small batches."""

from __future__ import annotations

from random import Random

import numpy as np

from cpipe.common.arrays import Floats

SEED = 1
POOL = 2**14  # numbers; each batch is a run of them, from a random start
BITS = 24  # that single precision holds


class RandomNumbers:
    """Uses only the streams that Python and NumPy promise to keep: `random()`, and raw integers."""

    def __init__(self) -> None:
        self._starts = Random(SEED)
        integers = np.random.PCG64(SEED).random_raw(2 * POOL) >> (64 - BITS)
        self._shares = integers.astype(np.float32) / 2**BITS
        signed = 2 * self._shares.reshape(POOL, 2) - 1
        self._steps = signed * np.abs(signed)

    def shares(self, count: int) -> Floats:
        """Numbers from 0 to under 1."""
        start = self._start(count)
        return self._shares[start : start + count]

    def steps(self, count: int, reach: float) -> Floats:
        """Steps of up to `reach` each way, shape (count, 2). Most are short or near an axis; the first is none."""
        start = self._start(count)
        steps = self._steps[start : start + count] * reach
        steps[0] = 0
        return steps

    def _start(self, count: int) -> int:
        return int(self._starts.random() * (POOL - count))
