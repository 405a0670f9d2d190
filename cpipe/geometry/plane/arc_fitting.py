"""Replacing runs of short chords with circular arcs, in many lines at once. See `arcs` for what a curve is.

A drawn line has already spent the tolerance, but mostly between its points: they lie close to the true curve,
and its chords cut inside. So an arc must pass close to every point, and may stand further off a chord's middle.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
import shapely

from cpipe.common.arrays import Floats, Ints, Shapes
from cpipe.geometry.plane.arcs import QUARTER_BULGE, QUARTERS, Flags, Points, Size, clashing, leaving, numbered
from cpipe.geometry.plane.rings import neighbours_in_rings, points_of

POINT_SHARE = 0.3  # of the tolerance, from an arc to a point that it replaces
CHORD_SHARE = 0.7  # of the tolerance, from an arc to the middle of a chord that it replaces
CLASH_SHARE = 0.05  # of the tolerance, for the chords by which arcs are kept apart
COARSEST = 0.1  # mm; a greater tolerance is not used, lest an arc reach the next piece or jump a small hole
SHARP_TURN = math.radians(40)  # a point that turns more is always a node
WIDEST_SWEEP = math.radians(150)  # nearer a half circle, rounding an SVG arc's radius moves it visibly
LEAST_HEIGHT_SHARE = 0.025  # of the tolerance; a flatter arc is straight, since huge radii upset controllers
LONGEST_RUN = 128  # chords; runs are fitted side by side, so the longest sets the time
FIRST_TRY = 4  # chords in an arc, which is about the usual number


def fitted_rings(rings: Shapes, tolerance: float, page: Size | None = None) -> list[Floats]:
    """A closed curve for each ring. The rings must not cross or touch, and then the curves do not either.

    Given the size of a `page` that holds the rings, with its corner at the origin, the curves stay on it.
    """
    if not len(rings):
        return []
    tolerance = min(tolerance, COARSEST)
    coordinates, counts = points_of(rings)
    ring, _ = numbered(counts)
    firsts = np.cumsum(counts) - counts
    points = coordinates[:, 0] + 1j * coordinates[:, 1]
    before, after = neighbours_in_rings(counts)
    turns = np.angle((points[after] - points) * (points - points[before]).conj())

    # Each ring starts at its sharpest point, which would be a node anyway.
    sharpest = np.lexsort((-np.abs(turns), ring))[firsts] - firsts
    closed_ring, closed_place = numbered(counts + 1)
    order = firsts[closed_ring] + (closed_place + sharpest[closed_ring]) % counts[closed_ring]
    most_chords = (counts - 1) // 2  # so that a ring keeps three nodes
    is_node, bulges = _fit(points[order], counts + 1, most_chords, tolerance)

    is_repeat = closed_place == counts[closed_ring]
    circles = _circles(points, turns, counts, tolerance)
    return _kept_apart(
        points[order][~is_repeat], is_node[~is_repeat], bulges[~is_repeat], ring, circles, tolerance, page
    )


def fitted_lines(lines: Shapes, tolerance: float) -> list[Floats]:
    """An open curve for each line, with the same ends."""
    if not len(lines):
        return []
    x, y = shapely.get_coordinates(lines).T
    counts = shapely.get_num_coordinates(lines).astype(np.int64)
    is_node, bulges = _fit(x + 1j * y, counts, counts, min(tolerance, COARSEST))
    line, _ = numbered(counts)
    return _split(np.column_stack([x, y, bulges])[is_node], line[is_node])


def _split(nodes: Floats, line_of_node: Ints) -> list[Floats]:
    return np.split(nodes, np.flatnonzero(np.diff(line_of_node)) + 1)


def _fit(points: Points, counts: Ints, most_chords: Ints, tolerance: float) -> tuple[Flags, Floats]:
    """Which points of some open lines stay as nodes, and the bulge that leaves each.

    Every run between corners takes the longest arc that it can, found by doubling and halving, and then the next.
    """
    line, place = numbered(counts)
    chords = np.diff(points)
    is_last = place == counts[line] - 1
    is_node = is_last | (place % LONGEST_RUN == 0)
    is_node[1:-1] |= np.abs(np.angle(chords[1:] * chords[:-1].conj())) > SHARP_TURN
    bulges = np.zeros(len(points))

    corners = np.flatnonzero(is_node)
    is_run = ~is_last[corners[:-1]] & (np.diff(corners) > 1)
    start = corners[:-1][is_run]
    stop = corners[1:][is_run]
    fits = np.ones_like(start)  # the most chords known to make one arc
    fails = np.minimum(stop - start, most_chords[line[start]]) + 1  # the fewest known not to
    while len(start):
        trial = np.minimum(np.maximum(2 * fits, FIRST_TRY), (fits + fails + 1) // 2)
        trial = np.minimum(trial, fails - 1)
        bulge, is_close = _arcs_through(points, start, trial, tolerance)
        bulges[start[is_close]] = bulge[is_close]
        fits = np.where(is_close, trial, fits)
        fails = np.where(is_close, fails, trial)

        is_settled = fails - fits <= 1
        start = np.where(is_settled, start + fits, start)
        is_node[start] = True
        fits[is_settled] = 1
        fails[is_settled] = np.minimum(stop - start, most_chords[line[start]])[is_settled] + 1
        goes_on = stop - start > 1
        start, stop, fits, fails = start[goes_on], stop[goes_on], fits[goes_on], fails[goes_on]
    return is_node, bulges


def _arcs_through(points: Points, start: Ints, chords: Ints, tolerance: float) -> tuple[Floats, Flags]:
    """The bulge of the best arc from each `start` to the point so many `chords` on, and whether it is close enough."""
    arc, step = numbered(chords)
    firsts = np.cumsum(chords) - chords
    span = points[start + chords] - points[start]
    has_length = span != 0
    span = np.where(has_length, span, 1)
    half = np.abs(span) / 2

    # In a frame with the arc's ends at ±half on the x axis, a point is about
    # power · sin(angle) − y · cos(angle) off the arc that sweeps twice that angle.
    middle = (points[start] + span / 2)[arc]
    to_frame = (span.conj() / np.abs(span))[arc]
    half_at = half[arc]
    index = start[arc] + step
    local = (points[index] - middle) * to_frame
    local_middles = (local + (points[index + 1] - middle) * to_frame) / 2

    def power(at: Points) -> Floats:
        return np.asarray((at.real**2 + at.imag**2 - half_at**2) / (2 * half_at))

    powers = power(local)
    angle = np.arctan2(np.add.reduceat(powers * local.imag, firsts), np.add.reduceat(powers**2, firsts))
    is_straight = (half * np.abs(np.tan(angle / 2)) < LEAST_HEIGHT_SHARE * tolerance) | (chords == 1)
    angle[is_straight] = 0
    sine = np.sin(angle)[arc]
    cosine = np.cos(angle)[arc]
    is_off = np.abs(powers * sine - local.imag * cosine) > POINT_SHARE * tolerance
    is_off |= np.abs(power(local_middles) * sine - local_middles.imag * cosine) > CHORD_SHARE * tolerance
    is_off |= np.abs(local_middles.real) > half_at
    is_close = has_length & (np.abs(angle) <= WIDEST_SWEEP / 2) & ~np.logical_or.reduceat(is_off, firsts)
    return np.tan(angle / 2), is_close


@dataclass(frozen=True)
class _Circles:
    """The nearest circle to each ring."""

    nodes: Points  # (rings, 4)
    bulges: Floats
    are_close: Flags


def _circles(points: Points, turns: Floats, counts: Ints, tolerance: float) -> _Circles:
    ring, _ = numbered(counts)
    firsts = np.cumsum(counts) - counts
    _, after = neighbours_in_rings(counts)

    # The centre that makes the squared distances most alike, by least squares.
    mean = np.add.reduceat(points, firsts) / counts
    local = points - mean[ring]
    spread = np.add.reduceat(np.abs(local) ** 2, firsts)
    skew = np.add.reduceat(local**2, firsts)
    moment = np.add.reduceat(local * np.abs(local) ** 2, firsts)
    determinant = np.maximum(spread**2 - np.abs(skew) ** 2, np.finfo(float).eps)
    centres = mean + (spread * moment - skew * moment.conj()) / determinant

    distances = np.abs(points - centres[ring])
    radii = np.add.reduceat(distances, firsts) / counts
    middle_distances = np.abs((points + points[after]) / 2 - centres[ring])
    is_off = np.abs(turns) > SHARP_TURN
    is_off |= np.abs(distances - radii[ring]) > POINT_SHARE * tolerance
    is_off |= np.abs(middle_distances - radii[ring]) > CHORD_SHARE * tolerance

    is_anticlockwise = np.add.reduceat(turns, firsts) > 0
    directions = np.where(is_anticlockwise[:, None], QUARTERS, QUARTERS.conj())
    return _Circles(
        nodes=centres[:, None] + radii[:, None] * directions,
        bulges=np.where(is_anticlockwise, QUARTER_BULGE, -QUARTER_BULGE),
        are_close=~np.logical_or.reduceat(is_off, firsts),
    )


def _kept_apart(
    points: Points, is_node: Flags, bulges: Floats, ring: Ints, circles: _Circles, tolerance: float, page: Size | None
) -> list[Floats]:
    """The closed curves. A circle that clashes gives way to its ring's arcs, and an arc that does to its chords."""
    is_round = circles.are_close.copy()
    while True:
        kept = np.flatnonzero(is_node & ~is_round[ring])
        quarter_rings = np.repeat(np.flatnonzero(is_round), len(QUARTERS))
        ring_of_node = np.concatenate([ring[kept], quarter_rings])
        order = np.argsort(ring_of_node, kind="stable")
        nodes = np.concatenate([points[kept], circles.nodes[is_round].ravel()])[order]
        node_bulges = np.concatenate([bulges[kept], circles.bulges[quarter_rings]])[order]
        _, after = neighbours_in_rings(np.bincount(ring_of_node))
        is_clashing = clashing(nodes, node_bulges, after, sag=CLASH_SHARE * tolerance)
        if page:
            is_clashing |= leaving(page, nodes, node_bulges, after)
        clashes = order[is_clashing]

        clashing_nodes = kept[clashes[clashes < len(kept)]]
        clashing_circles = ring_of_node[clashes[clashes >= len(kept)]]
        node_before = np.flatnonzero(is_node)[np.cumsum(is_node) - 1]
        restored = ~is_node & np.isin(node_before, clashing_nodes)
        if not restored.any() and not len(clashing_circles):
            return _split(np.column_stack([nodes.real, nodes.imag, node_bulges]), ring_of_node[order])
        is_node = is_node | restored
        bulges[clashing_nodes] = 0
        is_round[clashing_circles] = False
