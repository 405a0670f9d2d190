"""Polygons whose corners are whole numbers, so that which side of a line a corner lies on is never in doubt."""

from __future__ import annotations

import math
from collections.abc import Iterator

Corner = tuple[int, int]
Ring = list[Corner]  # with the cell on its left; the first corner is not repeated

DIGITS = 6  # angles and scores are rounded, so that a maths library's last digit decides nothing
LEAST_TURN = 0.05  # radians; a corner that turns less is as good as straight


def side(start: Corner, end: Corner, point: Corner) -> int:
    """Positive if `point` is left of the line from `start` to `end`, negative if right, and 0 if on it."""
    return (end[0] - start[0]) * (point[1] - start[1]) - (end[1] - start[1]) * (point[0] - start[0])


def squared_length(start: Corner, end: Corner) -> int:
    """The square of the distance between two corners."""
    return (end[0] - start[0]) ** 2 + (end[1] - start[1]) ** 2


def turn(before: Corner, corner: Corner, after: Corner) -> float:
    """Radians that a walk through the three turns to the left, from −π to π."""
    ahead_x = (corner[0] - before[0]) * (after[0] - corner[0])
    ahead_y = (corner[1] - before[1]) * (after[1] - corner[1])
    return round(math.atan2(side(before, corner, after), ahead_x + ahead_y), DIGITS)


def edges(ring: Ring) -> Iterator[tuple[Corner, Corner]]:
    """The ring's edges as (start, end), the closing one included."""
    return zip(ring, ring[1:] + ring[:1], strict=True)


def boundary_edges(rings: list[Ring]) -> list[tuple[Corner, Corner]]:
    """The edges that have a cell on one side only, in order of their coordinates."""
    directed = {edge for ring in rings for edge in edges(ring)}
    return sorted((start, end) for start, end in directed if (end, start) not in directed)


def bend_at(ring: Ring, position: int) -> tuple[Corner, Corner, Corner]:
    """The corner at `position`, between the one before and the one after."""
    return ring[position - 1], ring[position], ring[(position + 1) % len(ring)]


def turns(ring: Ring) -> list[float]:
    """The turn at each corner, in radians."""
    return [turn(*bend_at(ring, position)) for position in range(len(ring))]


def has_concave_corner(ring: Ring) -> bool:
    """Whether any corner goes straight on or turns right, however slightly."""
    return any(side(*bend_at(ring, position)) <= 0 for position in range(len(ring)))


def is_convex(ring: Ring) -> bool:
    """Whether the ring goes round once, and clearly turns left at every corner."""
    angles = turns(ring)
    goes_round_once = sum(angles) < 3 * math.pi
    return goes_round_once and all(LEAST_TURN <= angle <= math.pi - LEAST_TURN for angle in angles)


def starting_at(ring: Ring, position: int) -> Ring:
    """The same ring, from another corner."""
    return ring[position:] + ring[:position]


def from_lowest(ring: Ring) -> Ring:
    """The same ring from its leftmost corner, or the lowest of those."""
    return starting_at(ring, ring.index(min(ring)))
