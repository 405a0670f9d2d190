"""Seeded random numbers that never change: every stored design's artwork depends on this file."""

from __future__ import annotations

import hashlib
import json
from dataclasses import dataclass
from typing import Literal

import numpy as np

LawName = Literal["normal", "uniform", "beta"]

KEY_BYTES = 16  # of the hash, to fill the 128-bit state of PCG64
RAW_BITS = 64
FRACTION_BITS = 52  # few enough that adding a half is exact
DIGITS = 12  # draws are rounded, so that a maths library's last digit cannot reach the artwork


@dataclass(frozen=True)
class Law:
    """A distribution: normal (mean, deviation), uniform (low, high) or beta (a, b)."""

    name: LawName
    first: float
    second: float


class Draws:
    """The stream for one seed and one identity, such as a leaf of a tile.

    NumPy promises only the raw integers of PCG64, so every law is derived from those.
    """

    def __init__(self, seed: int, *identity: str | int) -> None:
        name = json.dumps([seed, *identity])
        key = hashlib.sha256(name.encode()).digest()[:KEY_BYTES]
        self._bits = np.random.PCG64(int.from_bytes(key, "big"))

    def _fraction(self) -> float:
        """Uniform, strictly between 0 and 1."""
        whole = int(self._bits.random_raw()) >> (RAW_BITS - FRACTION_BITS)
        return (whole + 0.5) / 2**FRACTION_BITS

    def uniform(self, low: float = 0.0, high: float = 1.0) -> float:
        """A number between `low` and `high`, all equally likely."""
        return round(low + (high - low) * self._fraction(), DIGITS)

    def integer(self, low: int, high: int) -> int:
        """From `low` to `high`, both included."""
        return low + int(self._fraction() * (high - low + 1))

    def by_law(self, law: Law) -> float:
        """One draw, which always uses one integer of the stream."""
        if law.name == "uniform":
            return self.uniform(law.first, law.second)
        if law.name == "normal":
            from statistics import NormalDist

            deviations = NormalDist().inv_cdf(self._fraction())
            return round(law.first + law.second * deviations, DIGITS)
        from scipy.special import betaincinv

        quantile = betaincinv(law.first, law.second, self._fraction())
        return round(float(quantile), DIGITS)
