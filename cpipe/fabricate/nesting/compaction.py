"""Improving one sheet with true outlines: shorten it or add a piece, then remove the overlaps by local search."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

import numpy as np

from cpipe.common.arrays import Floats
from cpipe.fabricate.nesting.contacts import Contacts, Measured, work_to_measure
from cpipe.fabricate.nesting.effort import Effort
from cpipe.fabricate.nesting.filling import SheetPacking, Spot
from cpipe.fabricate.nesting.local_search import OverlapSearch
from cpipe.fabricate.nesting.shapes import NestShape, Pose

FULLEST = 0.9  # share of an area that a search can hope to cover with pieces and their spacing
MEASURING_SHARE = 0.5  # of the effort, at most, goes on preparing for a search
FIRST_SQUEEZE = 0.025  # share of the length to take off at a time; it is halved after each failure
LEAST_SQUEEZE = 0.004
LEAST_GAIN = 0.015  # share of the length; for less, tidy rows are worth more
ROUNDS = 250  # of local search, after which a squeeze has failed
MOST_PIECES = 100  # on a sheet; more take too many moves to settle
MOST_FAILURES = 2  # pieces that a sheet may fail to take before it counts as full


def shortened(packing: SheetPacking, room: Floats, effort: Effort) -> SheetPacking:
    """The same pieces in less of the sheet's length, if the effort finds a way."""
    shortest = packing.padded_area / (FULLEST * room.min())
    if shortest > (1 - LEAST_GAIN) * packing.length:
        return packing
    search = _search_for(packing.spots, room, effort, measured={})
    if search is None:
        return packing

    best = packing
    squeeze = FIRST_SQUEEZE
    while squeeze >= LEAST_SQUEEZE and best.length > shortest and not effort.is_spent:
        overlapping = [_squeezed(spot, squeeze, room) for spot in best.spots]
        settled = search.settled(overlapping, length=(1 - squeeze) * best.length, rounds=ROUNDS)
        if settled:
            best = settled
        else:
            squeeze /= 2
    return best if best.length <= (1 - LEAST_GAIN) * packing.length else packing


def topped_up(packing: SheetPacking, waiting: Counter[NestShape], room: Floats, effort: Effort) -> SheetPacking:
    """The packing with as many more of the `waiting` pieces, taken in their order, as the effort finds room for."""
    measured: Measured = {}
    failures = 0
    for shape, copies in waiting.items():
        for _ in range(copies):
            if failures == MOST_FAILURES or effort.is_spent:
                return packing
            if packing.padded_area + shape.padded_area > FULLEST * (room + shape.spacing).prod():
                break
            pose = shape.square_poses[0]
            overlapping = [*packing.spots, Spot(pose, shift=room - pose.high)]
            search = _search_for(overlapping, room, effort, measured)
            settled = search.settled(overlapping, length=room.max(), rounds=ROUNDS) if search else None
            if settled is None:
                failures += 1
                break
            packing = settled
    return packing


def _search_for(spots: Sequence[Spot], room: Floats, effort: Effort, measured: Measured) -> OverlapSearch | None:
    """A search with as many poses as the effort allows; None if it does not allow even those in use."""
    if len(spots) > MOST_PIECES:
        return None
    in_use = list(dict.fromkeys(spot.pose for spot in spots))
    shapes = dict.fromkeys(pose.shape for pose in in_use)
    affordable = MEASURING_SHARE * effort.left
    if work_to_measure(in_use, measured, limit=affordable) > affordable:
        return None

    every: list[Pose] = [pose for shape in shapes for pose in shape.poses]
    square = [pose for shape in shapes for pose in shape.square_poses]
    for others in (every, square, []):
        poses = list(dict.fromkeys(in_use + others))
        work = work_to_measure(poses, measured, limit=affordable)
        if work <= affordable:
            break
    effort.spend(work)
    return OverlapSearch(poses, Contacts(poses, measured), room, effort)


def _squeezed(spot: Spot, share: float, room: Floats) -> Spot:
    """Moved towards the sheet's start by a share of its distance."""
    is_along = np.arange(2) == room.argmax()
    middle = spot.shift + spot.pose.middle
    return Spot(spot.pose, spot.shift - share * middle * is_along)
