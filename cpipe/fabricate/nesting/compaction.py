"""Improving one sheet with true outlines: crowd its pieces until they overlap, then jostle them apart."""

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
ROUNDS = 250  # of jostling, after which a squeeze has failed
MOST_PIECES = 100  # on a sheet; more take too many moves to settle
MOST_REFUSALS = 2  # pieces that a sheet may fail to take before it counts as full


def shortened(layout: SheetPacking, room: Floats, effort: Effort) -> SheetPacking:
    """The same pieces in less of the sheet's length, if the effort finds a way."""
    shortest = layout.padded_area / (FULLEST * room.min())
    if shortest > (1 - LEAST_GAIN) * layout.length:
        return layout
    jostle = _jostle_for(layout.spots, room, effort, measured={})
    if jostle is None:
        return layout

    best = layout
    squeeze = FIRST_SQUEEZE
    while squeeze >= LEAST_SQUEEZE and best.length > shortest and not effort.is_spent:
        crowded = [_squeezed(spot, squeeze, room) for spot in best.spots]
        settled = jostle.settled(crowded, length=(1 - squeeze) * best.length, rounds=ROUNDS)
        if settled:
            best = settled
        else:
            squeeze /= 2
    return best if best.length <= (1 - LEAST_GAIN) * layout.length else layout


def topped_up(layout: SheetPacking, waiting: Counter[NestShape], room: Floats, effort: Effort) -> SheetPacking:
    """The layout with as many more of the `waiting` pieces, taken in their order, as the effort finds room for."""
    measured: Measured = {}
    refusals = 0
    for shape, copies in waiting.items():
        for _ in range(copies):
            if refusals == MOST_REFUSALS or effort.is_spent:
                return layout
            if layout.padded_area + shape.padded_area > FULLEST * (room + shape.spacing).prod():
                break
            pose = shape.square_poses[0]
            crowded = [*layout.spots, Spot(pose, shift=room - pose.high)]
            jostle = _jostle_for(crowded, room, effort, measured)
            settled = jostle.settled(crowded, length=room.max(), rounds=ROUNDS) if jostle else None
            if settled is None:
                refusals += 1
                break
            layout = settled
    return layout


def _jostle_for(spots: Sequence[Spot], room: Floats, effort: Effort, measured: Measured) -> OverlapSearch | None:
    """With as wide a choice of poses as the effort can pay for; None if it cannot pay for those in use."""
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
