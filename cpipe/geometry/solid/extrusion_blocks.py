"""A large outline in rectangular blocks, which are alike wherever its pattern repeats. Lengths are grid steps."""

from __future__ import annotations

from itertools import chain, pairwise
from typing import NamedTuple

import numpy as np

from cpipe.common.arrays import Bools, Floats, Ints
from cpipe.geometry.plane.rings import Corners
from cpipe.geometry.plane.snapping import GRID
from cpipe.geometry.repeats.periods import OFF_THE_PATTERN, period_of, portion_length
from cpipe.parallel.threads import in_parallel

POINTS_IN_A_STRIP = 30_000  # about as many as the cache holds
MARGIN = OFF_THE_PATTERN / GRID


class Block(NamedTuple):
    """All the edges that reach a rectangle, so that nothing within it can cross an edge that is left out."""

    numbers: Ints  # of their ends, among all the corners
    points: Floats  # of those
    edges: Ints  # pairs of places in `numbers`
    is_inside: Bools  # for each point; a rectangle has its lower and left borders, but not the others


def blocks_of(corners: Corners) -> list[Block]:
    """Strips right across, with their ends apart if the pattern repeats. Every point is inside exactly one block."""
    axis, borders, repeats = _strips(corners)
    along = corners.points[:, axis].copy()
    across = corners.points[:, 1 - axis].copy()
    lowest, highest = _spans(along, along[corners.after])
    outer_edges = corners.firsts[1] if len(corners.firsts) > 1 else len(along)

    def blocks_between(limits: tuple[float, float]) -> list[Block]:
        low, high = limits
        starts = np.flatnonzero((highest >= low) & (lowest < high))
        nearest, farthest = _spans(across[starts], across[corners.after[starts]])
        is_outer = starts < outer_edges
        cuts = _clear_middle(nearest[is_outer], farthest[is_outer]) if repeats else []

        blocks = []
        for near, far in pairwise([-np.inf, *cuts, np.inf]):
            own = starts[(farthest >= near) & (nearest < far)]
            numbers, edges = renumbered(own, corners.after[own], total=len(along))
            is_inside = _is_between(along[numbers], low, high) & _is_between(across[numbers], near, far)
            if is_inside.any():
                blocks.append(Block(numbers, corners.points.take(numbers, axis=0), edges, is_inside))
        return blocks

    return list(chain.from_iterable(in_parallel(blocks_between, pairwise([-np.inf, *borders, np.inf]))))


def renumbered(starts: Ints, ends: Ints, total: int) -> tuple[Ints, Ints]:
    """Those of `total` points that some edges use, and the edges as pairs of places in that list."""
    is_used = np.zeros(total, dtype=bool)
    is_used[starts] = True
    is_used[ends] = True
    numbers = np.flatnonzero(is_used)
    place = np.empty(total, dtype=np.int64)
    place[numbers] = np.arange(len(numbers))
    return numbers, np.column_stack([place[starts], place[ends]])


def _strips(corners: Corners) -> tuple[int, Floats, bool]:
    """An axis, the places along it at which strips meet, and whether those follow a period of the pattern."""
    count = len(corners.points) // POINTS_IN_A_STRIP + 1
    if count == 1:
        return 0, np.empty(0), False
    periods = [period_of(places) for places in corners.points[corners.firsts].T * GRID]
    if any(periods):
        axis = int(np.argmax([period or 0 for period in periods]))  # a staggered pattern's rows
    else:
        axis = int(np.argmax([np.ptp(places) for places in corners.points.T]))
    along = corners.points[:, axis]
    width = portion_length(GRID * float(np.ptp(along)) / count, periods[axis]) / GRID
    return axis, np.arange(along.min() + MARGIN + width, along.max(), width), any(periods)


def _clear_middle(nearest: Floats, farthest: Floats) -> list[float]:
    """Two cuts round the longest stretch that none of these spans reaches, or none if there is no such stretch.

    They keep the outer ring apart, which is drawn as a whole and so does not repeat point for point.
    """
    order = np.argsort(nearest, kind="stable")
    starts = np.maximum.accumulate(farthest[order])[:-1] + MARGIN
    ends = nearest[order][1:] - MARGIN
    if not (ends > starts).any():
        return []
    longest = np.argmax(ends - starts)
    return [starts[longest], ends[longest]]


def _spans(starts: Floats, ends: Floats) -> tuple[Floats, Floats]:
    return np.minimum(starts, ends), np.maximum(starts, ends)


def _is_between(places: Floats, low: float, high: float) -> Bools:
    return (places >= low) & (places < high)
