"""Cutting a cell into convex ones. Cuts run from corner to corner, so its neighbours need not change."""

from __future__ import annotations

import math

from cpipe.errors import RegionError
from cpipe.layouts.cells.fitting import Face
from cpipe.layouts.cells.integer_polygons import (
    DIGITS,
    LEAST_TURN,
    Corner,
    Ring,
    bend_at,
    edges,
    has_concave_corner,
    side,
    squared_length,
    starting_at,
    turn,
    turns,
)

MOST_SIDES = 9  # a cell with more is cut in two
MOST_CORNERS = 400  # of one cell before it is cut; the work grows with the cube of this

# A cut is scored in radians: by the sharpest angle that it makes, less these.
CONCAVE_COST = 0.6  # for each concave corner left at its ends, which will need another cut
LENGTH_COST = 0.3  # for each spacing of its length

TOO_FINE = "the outline has detail far finer than its cells; use more cells, or a simpler outline"


def convex_parts(face: Face, spacing: float) -> list[Ring]:
    """Convex rings that together cover the face. Raises RegionError if it is too intricate."""
    if sum(len(ring) for ring in face) > MOST_CORNERS:
        raise RegionError(TOO_FINE)
    parts = []
    waiting = [_with_holes_joined(face, spacing)]
    while waiting:
        ring = waiting.pop()
        halves = _halves(ring, spacing)
        if halves:
            waiting += halves
        else:
            parts.append(ring)
    return parts


def _halves(ring: Ring, spacing: float) -> list[Ring]:
    """The two sides of the best cut from the most concave corner, or nothing if the ring needs no cut."""
    angles = turns(ring)
    deepest = min(angles)
    if deepest >= LEAST_TURN and len(ring) <= MOST_SIDES:
        return []
    ring = starting_at(ring, angles.index(deepest))
    end = _best_cut(bend_at(ring, 0), ring, obstacles=[ring], spacing=spacing)
    if end is not None:
        return [ring[: end + 1], [*ring[end:], ring[0]]]
    if has_concave_corner(ring):
        raise RegionError(TOO_FINE)
    return []


def _with_holes_joined(face: Face, spacing: float) -> Ring:
    """One ring, which goes out to each hole along a cut, round it, and back."""
    ring = face[0]
    # From the right, because no hole that is still to come can then block every cut.
    holes = sorted(face[1:], key=max, reverse=True)
    for number, hole in enumerate(holes):
        touching = sorted(set(hole) & set(ring))
        if touching:
            ring = starting_at(ring, ring.index(touching[0])) + starting_at(hole, hole.index(touching[0]))
            continue
        hole = starting_at(hole, hole.index(max(hole)))
        end = _best_cut(bend_at(hole, 0), ring, obstacles=[ring, *holes[number:]], spacing=spacing)
        if end is None:
            raise RegionError(TOO_FINE)
        ring = [*ring[: end + 1], *hole, hole[0], *ring[end:]]
    return ring


def _best_cut(bend: tuple[Corner, Corner, Corner], ring: Ring, obstacles: list[Ring], spacing: float) -> int | None:
    """The position in `ring` of the best corner to cut to from the middle of `bend`, if any is visible from it."""
    start = bend[1]
    ranked = []
    for position, end in enumerate(ring):
        far_bend = bend_at(ring, position)
        if not (_opens_towards(bend, end) and _opens_towards(far_bend, start)):
            continue
        new_turns = [*_turns_beside_cut(bend, end), *_turns_beside_cut(far_bend, start)]
        sharpest = math.pi - max(new_turns)
        concave_count = sum(angle < LEAST_TURN for angle in new_turns)
        length = math.sqrt(squared_length(start, end)) / spacing
        cost = CONCAVE_COST * concave_count + LENGTH_COST * length - sharpest
        ranked.append((round(cost, DIGITS), end, position))

    for _, end, position in sorted(ranked):
        if not any(_blocks(edge, start, end) for other in obstacles for edge in edges(other)):
            return position
    return None


def _turns_beside_cut(bend: tuple[Corner, Corner, Corner], end: Corner) -> tuple[float, float]:
    before, corner, after = bend
    return turn(before, corner, end), turn(end, corner, after)


def _opens_towards(bend: tuple[Corner, Corner, Corner], point: Corner) -> bool:
    """Whether a cut from the bend's corner to `point` sets out into the cell."""
    before, corner, after = bend
    sides = (side(before, corner, point) > 0, side(corner, after, point) > 0)
    if side(*bend) > 0:
        return all(sides)
    return any(sides)


def _blocks(edge: tuple[Corner, Corner], start: Corner, end: Corner) -> bool:
    """Whether the edge crosses the cut from `start` to `end`, or begins part of the way along it."""
    first, second = edge
    if side(start, end, first) == 0:
        return min(start, end) < first < max(start, end)
    straddles_cut = side(start, end, first) * side(start, end, second) < 0
    return straddles_cut and side(first, second, start) * side(first, second, end) < 0
