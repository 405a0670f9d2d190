"""Lines of circular arcs, and the mathematics of one arc. Lengths are millimetres.

A curve is an array of shape (n, 3): each node's x and y, and the bulge of the arc from it to the next node.
As in DXF, a bulge is the tangent of a quarter of the arc's sweep: positive anticlockwise, and 0 if straight.
A closed curve does not repeat its first node. Where points are complex, they are x + iy.
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from cpipe.common.arrays import Floats, Ints, Shapes

Points = NDArray[np.complexfloating[Any, Any]]
Flags = NDArray[np.bool_]
Size = tuple[float, float]

QUARTER_BULGE = math.tan(math.pi / 8)
QUARTERS = np.array([1, 1j, -1, -1j])  # a circle's nodes, from its centre
GRID_SLACK = 3e-4  # mm by which rounding can bring two placed arcs together
LEAST_TURN = 1e-9  # radians; a smaller angle between two arcs is only rounding


def has_bulges(line: Floats) -> bool:
    """Whether it is a curve, and not only points."""
    return line.shape[1] == 3


def is_circle(curve: Floats) -> bool:
    """Whether the closed curve is a whole circle, which is always four exact quarters."""
    return len(curve) == len(QUARTERS) and bool((np.abs(curve[:, 2]) == QUARTER_BULGE).all())


def reversed_line(line: Floats) -> Floats:
    """An open curve, or plain points, from the other end."""
    if not has_bulges(line):
        return line[::-1]
    return np.column_stack([line[::-1, :2], -np.roll(line[::-1, 2], -1)])


def numbered(counts: Ints) -> tuple[Ints, Ints]:
    """For groups with these counts, one after another: each member's group, and its place in the group."""
    group = np.repeat(np.arange(len(counts)), counts)
    firsts = np.cumsum(counts) - counts
    return group, np.arange(len(group)) - firsts[group]


def clashing(starts: Points, bulges: Floats, after: Ints, *, sag: float) -> Flags:
    """Which arcs of some closed curves cross another, or may come within twice `sag` of one that they do not join.

    Arc i runs from `starts[i]` to `starts[after[i]]`. Each curve has at least three.
    """
    ends = starts[after]
    lines = _flattened(starts, ends, bulges, sag)
    clearance = 2 * sag + GRID_SLACK
    left, bottom, right, top = shapely.bounds(lines).T
    boxes = shapely.box(left - clearance, bottom - clearance, right + clearance, top + clearance)
    one, other = shapely.STRtree(lines).query(boxes)
    are_apart = (one < other) & (after[one] != other) & (after[other] != one)
    one = one[are_apart]
    other = other[are_apart]
    are_near = shapely.distance(lines[one], lines[other]) < clearance

    clashes = _meet_again(starts - ends, -bulges, (ends - starts)[after], bulges[after])
    clashes[after[clashes]] = True
    clashes[one[are_near]] = True
    clashes[other[are_near]] = True
    return clashes


def leaving(page: Size, starts: Points, bulges: Floats, after: Ints) -> Flags:
    """Which arcs, given as for `clashing`, reach outside the rectangle from the origin to `page`."""
    bounds = shapely.bounds(_flattened(starts, starts[after], bulges, GRID_SLACK))
    overhangs = np.hstack([-bounds[:, :2], bounds[:, 2:] - page])
    return np.asarray((overhangs > GRID_SLACK).any(axis=1))


def _flattened(starts: Points, ends: Points, bulges: Floats, sag: float) -> Shapes:
    """Each arc as a line whose chords are within `sag` of it."""
    chords = ends - starts
    half_sweeps = 2 * np.arctan(bulges)
    # An arc's height is at most an eighth of its length times its sweep, and falls with the square of the steps.
    lengths = np.abs(chords) / np.sinc(half_sweeps / np.pi)
    steps = np.floor(np.sqrt(lengths * np.abs(half_sweeps) / (4 * sag))).astype(np.int64) + 1
    arc, step = numbered(steps + 1)
    share = step / steps[arc]
    angles = half_sweeps[arc]
    reach = share * np.sinc(share * angles / np.pi) / np.sinc(angles / np.pi)
    points = starts[arc] + chords[arc] * reach * np.exp(1j * angles * (share - 1))
    return np.asarray(shapely.linestrings(points.real, points.imag, indices=arc))


def _meet_again(chords: Points, bulges: Floats, other_chords: Points, other_bulges: Floats) -> Flags:
    """Whether two arcs that leave the same node cross further on.

    Inversion about the node turns each arc into a ray, from the image of its far end along its first direction.
    """
    direction = chords * np.exp(-2j * np.arctan(bulges))
    other_direction = other_chords * np.exp(-2j * np.arctan(other_bulges))
    offset = 1 / other_chords.conj() - 1 / chords.conj()
    turn = (direction.conj() * other_direction).imag
    along = (offset.conj() * other_direction).imag * turn
    other_along = (offset.conj() * direction).imag * turn
    same_way = (direction.conj() * other_direction).real > 0  # or rounding decides, where one circle goes on
    is_clear_turn = np.abs(turn) > LEAST_TURN * np.abs(direction * other_direction)
    return np.asarray((along > 0) & (other_along > 0) & (same_way | is_clear_turn))
