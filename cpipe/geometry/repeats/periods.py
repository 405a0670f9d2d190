"""The period of a repeating pattern, so that work can be divided into equal parts. Lengths are millimetres."""

from __future__ import annotations

import numpy as np

from cpipe.common.arrays import Floats

SAME_PLACE = 1e-3  # several steps of the grid that outlines are rounded to
OFF_THE_PATTERN = 0.3819  # a border that is moved by so odd a length is unlikely to run through a pattern's corners
FEWEST_PLACES = 3
MOST_TRIALS = 300  # distances that are tried
SAMPLES = 40  # places at which each is tested
LEAST_SHARE = 0.8  # of them that must recur; a pattern's edge has places of its own


def period_of(places: Floats) -> float | None:
    """The shortest distance after which places on a line recur, if they do so at least twice.

    It is only a hint. Whoever relies on portions being alike must compare them.
    """
    in_order = np.sort(places)
    distinct = in_order[np.diff(in_order, prepend=-np.inf) > SAME_PLACE]
    if len(distinct) < FEWEST_PLACES:
        return None
    onwards = distinct[len(distinct) // 3 :]
    distances = onwards[1:MOST_TRIALS] - onwards[0]
    samples = onwards[: min(SAMPLES, len(distinct) // 3 + 1)]

    expected = samples + distances[:, None]
    next_place = np.append(distinct, np.inf)[np.searchsorted(distinct, expected - SAME_PLACE)]
    recurs = (next_place < expected + SAME_PLACE).mean(axis=1) >= LEAST_SHARE
    return float(distances[recurs][0]) if recurs.any() else None


def portion_length(wanted: float, period: float | None) -> float:
    """About `wanted`, but if there is a period, that times a power of two: rows that are staggered repeat in twos."""
    if period is None:
        return wanted
    return float(period * 2 ** max(0, round(np.log2(wanted / period))))
