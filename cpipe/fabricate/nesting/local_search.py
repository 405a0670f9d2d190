"""Moving overlapping pieces about a sheet until none overlaps. Lengths are millimetres.

Each piece that overlaps goes to the best of many sampled places. A pair that stays overlapped counts for more
in each round, which drives the pieces out of a dead end. The method is known as guided local search.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cpipe.common.arrays import Floats, Ints
from cpipe.fabricate.nesting.contacts import STEP, Contacts
from cpipe.fabricate.nesting.effort import Effort
from cpipe.fabricate.nesting.filling import SheetPacking, Spot
from cpipe.fabricate.nesting.random_numbers import RandomNumbers
from cpipe.fabricate.nesting.shapes import Pose

FAR_SAMPLES = 60  # places anywhere on the sheet, in any pose
TURNED_SAMPLES = 30  # places near the present one, in any pose
NEAR_SAMPLES = 40  # places near the best so far, in its pose
NUDGE = 0.05  # of the piece's size: how far a batch of those reaches from where the piece is
# Each batch that closes in on a new place: its reach, and the most that the place may cost, in present costs.
APPROACHES = ((0.3, 8.0), (0.08, 3.0), (0.02, 1.5))
TURNED_REACH = 0.3  # of the piece's size
TOUCH_COST = 0.01  # of the piece's size, added to any overlap, so that a few deep ones beat many slight ones
LEAST_GROWTH = 1.1  # of a pair's weight in a round; the deepest overlap's grows by the most
MOST_GROWTH = 1.5
DECAY = 0.95  # of the weight of a pair that is apart
MOST_WEIGHT = 1e12  # keeps single precision finite
LOOK_WORK = 50  # for one batch of samples, in the units of `Effort`,
SAMPLE_WORK = 0.012  # and for each sample against each piece


class Candidate(NamedTuple):
    """A pose's number and a middle for one piece, and the weighted overlap that it has there."""

    cost: float
    pose: int
    middle: Floats


class OverlapSearch:
    """Pieces on a sheet, which may overlap. Each has a pose, known by its number in `poses`, and a middle."""

    def __init__(self, poses: Sequence[Pose], contacts: Contacts, room: Floats, effort: Effort) -> None:
        self._poses = list(poses)
        self._contacts = contacts
        self._room = room
        self._along = int(room.argmax())
        self._effort = effort
        self._draws = RandomNumbers()
        # For each pose, the box in which its middle may lie.
        self._overhang = np.array([pose.high - pose.middle for pose in poses])
        self._lowest = _rounded_up(np.array([pose.middle - pose.low for pose in poses]))
        self._highest = -_rounded_up(self._overhang - room)
        # For each piece.
        self._numbers: Ints = np.empty(0, dtype=np.int64)
        self._middles: Floats = np.empty((0, 2))
        self._entries: Ints = np.empty((0, 0), dtype=np.int64)  # of `contacts`, for those poses
        self._weights: Floats = np.empty((0, 0))  # of its overlap with each other piece

    def settled(self, spots: Sequence[Spot], length: float, rounds: int) -> SheetPacking | None:
        """The pieces, moved from these spots to lie apart within `length`; None if `rounds` do not achieve that."""
        room = self._room.copy()
        room[self._along] = length
        self._highest = -_rounded_up(self._overhang - room)
        fits = (self._highest - self._lowest).min(axis=1) >= 0
        choices = []
        for spot in spots:
            is_own = np.array([pose.shape is spot.pose.shape for pose in self._poses])
            choices.append(np.flatnonzero(is_own & fits))
        if not all(map(len, choices)):
            return None

        numbers = np.array([self._poses.index(spot.pose) for spot in spots])
        self._numbers = np.where(fits[numbers], numbers, [own[0] for own in choices])
        middles = np.array([spot.shift + spot.pose.middle for spot in spots])
        self._middles = self._inside(self._numbers, _rounded_up(middles))
        self._entries = self._contacts.entries(self._numbers)
        self._weights = np.ones((len(spots), len(spots)), dtype=np.float32)

        for _ in range(rounds):
            depths = self._depths(self._numbers, self._middles)
            np.fill_diagonal(depths, 0)
            if not depths.any():
                return self._packing()
            self._reweigh(np.maximum(depths, depths.T))
            overlapping = np.flatnonzero(depths.any(axis=1))
            shuffled = np.argsort(self._draws.shares(len(overlapping)), kind="stable")
            for piece in overlapping[shuffled]:
                if self._effort.is_spent:
                    return None
                self._move(piece, choices[piece])
        return None

    def _reweigh(self, depths: Floats) -> None:
        growth = LEAST_GROWTH + (MOST_GROWTH - LEAST_GROWTH) * depths / depths.max()
        self._weights = np.clip(self._weights * np.where(depths > 0, growth, DECAY), 1, MOST_WEIGHT)
        np.fill_diagonal(self._weights, 0)  # a piece is never in its own way

    def _move(self, piece: int, choices: Ints) -> None:
        """Nudge the piece; if it still overlaps, look for a better place in any of the poses `choices`."""
        present = Candidate(np.inf, self._numbers[piece], self._middles[piece])
        best = self._best_near(piece, present, reach=NUDGE)
        if best.cost:
            elsewhere = self._elsewhere(piece, choices)
            for reach, most_cost in APPROACHES:
                if not 0 < elsewhere.cost <= most_cost * best.cost:
                    break
                elsewhere = self._best_near(piece, elsewhere, reach=reach)
            if elsewhere.cost < best.cost:
                best = elsewhere
        if best.pose != self._numbers[piece]:
            self._numbers[piece] = best.pose
            self._entries = self._contacts.entries(self._numbers)
        self._middles[piece] = best.middle

    def _elsewhere(self, piece: int, choices: Ints) -> Candidate:
        count = FAR_SAMPLES + TURNED_SAMPLES
        numbers = choices[(self._draws.shares(count) * len(choices)).astype(int)]
        lowest = self._lowest[numbers]
        middles = lowest + (self._highest[numbers] - lowest) * self._draws.shares(2 * count).reshape(-1, 2)
        steps = self._draws.steps(TURNED_SAMPLES, reach=TURNED_REACH * self._size_of(piece))
        middles[:TURNED_SAMPLES] = self._middles[piece] + steps
        middles = self._inside(numbers, middles)
        costs = self._costs(piece, numbers, middles)
        best = costs.argmin()
        return Candidate(costs[best], numbers[best], middles[best])

    def _best_near(self, piece: int, place: Candidate, *, reach: float) -> Candidate:
        steps = self._draws.steps(NEAR_SAMPLES, reach=reach * self._size_of(piece))
        middles = self._inside(place.pose, place.middle + steps)
        costs = self._costs(piece, place.pose, middles)
        best = costs.argmin()
        return Candidate(costs[best], place.pose, middles[best])

    def _costs(self, piece: int, numbers: Ints | int, middles: Floats) -> Floats:
        """The piece's weighted overlap at each of the middles, with a pose for each or one for all."""
        depths = self._depths(numbers, middles)
        depths += np.sign(depths) * (TOUCH_COST * self._size_of(piece))
        depths *= self._weights[piece]
        return np.asarray(np.add.reduce(depths, axis=1))

    def _depths(self, numbers: Ints | int, middles: Floats) -> Floats:
        depths = self._contacts.depths(self._entries[numbers], middles, self._middles)
        self._effort.spend(LOOK_WORK + SAMPLE_WORK * depths.size)
        return depths

    def _size_of(self, piece: int) -> float:
        return self._poses[self._numbers[piece]].shape.size

    def _inside(self, numbers: Ints | int, middles: Floats) -> Floats:
        return np.minimum(np.maximum(middles, self._lowest[numbers]), self._highest[numbers])

    def _packing(self) -> SheetPacking:
        spots = []
        for number, middle in zip(self._numbers, self._middles, strict=True):
            pose = self._poses[number]
            spots.append(Spot(pose, middle - pose.middle))
        reach = self._middles + self._overhang[self._numbers]
        return SheetPacking(tuple(spots), length=float(reach[:, self._along].max()))


def _rounded_up(lengths: Floats) -> Floats:
    """In single precision, on a grid that it holds exactly, so that no last digit can steer the search."""
    return (np.ceil(lengths.round(6) / STEP) * STEP).astype(np.float32)
