"""Which of an outline's thousands of rings come close to each other. Lengths are millimetres."""

from __future__ import annotations

import numpy as np
import shapely

from cpipe.common.arrays import Bools, Ints, Shapes
from cpipe.geometry.plane.areas import padded_bounds
from cpipe.geometry.repeats.fingerprints import fingerprints, rounded_hashes
from cpipe.geometry.repeats.hashing import PAIR_FACTOR, scrambled
from cpipe.parallel.threads import in_parallel

PAIRS_AT_A_TIME = 1500  # fewer are not worth a thread, nor a search for repeats
ALIKE_STEP = 0.01  # far coarser than the grid, so that copies of a ring seldom round differently
ALIKE_SLACK = 3 * 2**0.5 * ALIKE_STEP  # two rings and the way between them may each be a step off along both axes


def close_pairs(rings: Shapes, distance: float) -> Ints:
    """The numbers of the rings that come within `distance` of each other, shape (pairs, 2), the lower first."""
    boxes = np.asarray(shapely.box(*padded_bounds(rings, distance)))
    pairs = shapely.STRtree(rings).query(boxes).T
    pairs = pairs[pairs[:, 0] < pairs[:, 1]]
    if len(pairs) > PAIRS_AT_A_TIME:
        pairs = pairs[_might_be_close(rings, boxes, pairs, distance)]
    return np.asarray(pairs[_are_close(rings, pairs, distance)])


def _might_be_close(rings: Shapes, boxes: Shapes, pairs: Ints, distance: float) -> Bools:
    """A quick test that never misses a close pair. Pairs that differ only by a shift are measured once."""
    first, second = pairs.T
    corners = shapely.bounds(rings)[:, :2]
    kinds = scrambled(fingerprints(rings, corners, ALIKE_STEP))
    keys = kinds[first] * PAIR_FACTOR + kinds[second] + rounded_hashes(corners[second] - corners[first], ALIKE_STEP)

    # The first ring is an outline, whose box holds every hole but which passes near few.
    outline = shapely.get_parts(rings[:1])
    shapely.prepare(outline)
    is_possible = first > 0
    is_possible[~is_possible] = shapely.intersects(outline, boxes[second[~is_possible]])

    _, examples, kind_of_pair = np.unique(keys[is_possible], return_index=True, return_inverse=True)
    in_order = np.argsort(examples)
    is_close = np.empty(len(examples), dtype=bool)
    is_close[in_order] = _are_close(rings, pairs[is_possible][examples[in_order]], distance + ALIKE_SLACK)
    is_possible[is_possible] = is_close[kind_of_pair]
    return np.asarray(is_possible)


def _are_close(rings: Shapes, pairs: Ints, distance: float) -> Bools:
    def measured(start: int) -> Bools:
        first, second = pairs[start : start + PAIRS_AT_A_TIME].T
        numbers, place = np.unique(first, return_inverse=True)
        own = shapely.get_parts(rings[numbers])  # copies, for this thread alone to prepare
        shapely.prepare(own)
        return np.asarray(shapely.dwithin(own[place], rings[second], distance))

    answers = in_parallel(measured, range(0, len(pairs), PAIRS_AT_A_TIME))
    return np.concatenate([np.empty(0, dtype=bool), *answers])
