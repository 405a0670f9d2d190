"""Removing the stretches of lines that overlap other lines, so that a laser cuts each once.

A chainage is a distance in millimetres along all the lines, one after another, so a stretch is two numbers.
Lines that are far apart cannot repeat each other, and are handled together in one round.
"""

from __future__ import annotations

from itertools import islice
from typing import NamedTuple

import numpy as np
import shapely
from shapely import MultiLineString

from cpipe.common.arrays import Floats, Ints, Shapes, cross, runs
from cpipe.geometry.plane.areas import lines_of

SAME_LINE = 0.05  # mm; closer than this, the beam would burn one line twice
LONGEST_CROSSING = 8 * SAME_LINE  # lines that stay close for longer run along each other
REPEAT_SHARE = 0.9  # of a line, however short, that makes it a repeat of another
SHORTEST_LINE = 2 * SAME_LINE  # a shorter one would be a burnt dot
SAME_POINT = 1e-3  # mm; stretches this close are one, and no step of a line is shorter
LINE_GAP = 1.0  # mm between one line and the next, so that their stretches never join
LINES_AT_A_TIME = 500  # bounds the memory for their neighbours
PARALLEL = 1e-12  # a sine or cosine below this only keeps a division finite


class _Stretches(NamedTuple):
    """The chainages at which each stretch starts and ends."""

    starts: Floats
    ends: Floats


def once_each(lines: Shapes) -> MultiLineString:
    """The lines, less each stretch that runs along one that is kept, and less mere dots. Crossings stay whole."""
    lines = lines[shapely.length(lines) > SHORTEST_LINE]
    if not len(lines):
        return MultiLineString()
    lines = shapely.remove_repeated_points(lines, SAME_POINT)
    segments = _Segments(lines)
    rounds = _rounds(lines)
    kept = [segments.keep(np.flatnonzero(rounds == number)) for number in range(rounds.max() + 1)]
    starts, ends = np.sort(np.concatenate(kept, axis=1), axis=1)
    return segments.lines_along(_Stretches(starts, ends))


def _rounds(lines: Shapes) -> Ints:
    """For each line, the first round that holds no earlier line near it."""
    reaches = _reaches(shapely.bounds(lines))
    tree = shapely.STRtree(reaches)
    rounds: list[int] = []
    for start in range(0, len(lines), LINES_AT_A_TIME):
        asked = reaches[start : start + LINES_AT_A_TIME]
        line, near = tree.query(asked)
        is_earlier = near < start + line
        earlier = iter(near[is_earlier].tolist())
        for count in np.bincount(line[is_earlier], minlength=len(asked)).tolist():
            taken = {rounds[other] for other in islice(earlier, count)}
            rounds.append(min(set(range(len(taken) + 1)) - taken))
    return np.array(rounds)


def _reaches(bounds: Floats) -> Shapes:
    """Diagonals of boxes that meet if the (n, 4) bounds come within SAME_LINE. A tree needs no more than that."""
    padded = bounds + SAME_LINE / 2 * np.array([-1, -1, 1, 1])
    return np.asarray(shapely.linestrings(padded.reshape(-1, 2, 2)))


class _Segments:
    """The lines' straight segments with their chainages, and how much of each is kept so far."""

    def __init__(self, lines: Shapes) -> None:
        self.points, line_of_point = shapely.get_coordinates(lines, return_index=True)
        steps = np.diff(self.points, axis=0)
        step_lengths = np.linalg.norm(steps, axis=1)
        is_within_line = np.diff(line_of_point) == 0
        self.chainages = np.append(0, np.cumsum(np.where(is_within_line, step_lengths, LINE_GAP)))  # of each point

        # These have an entry for each segment.
        first = np.flatnonzero(is_within_line & (step_lengths > 0))
        self.line = line_of_point[first]
        self.origin = self.points[first]
        self.length = step_lengths[first]
        self.heading = steps[first] / self.length[:, None]
        self.start = self.chainages[first]
        self.end = self.chainages[first + 1]
        self.kept_from = np.full(len(first), np.inf)  # mm from its origin
        self.kept_to = np.full(len(first), -np.inf)

        far_ends = self.points[first + 1]
        bounds = np.hstack([np.minimum(self.origin, far_ends), np.maximum(self.origin, far_ends)])
        self.reaches = _reaches(bounds)
        self.tree = shapely.STRtree(self.reaches)
        self.first_segment = np.searchsorted(self.line, np.arange(len(lines) + 1))
        self.line_start = self.start[self.first_segment[:-1]]
        self.line_end = self.end[self.first_segment[1:] - 1]

    def keep(self, lines: Ints) -> _Stretches:
        """The stretches to keep of some lines that lie far apart, given in rising order. Records them as kept."""
        owner, position = runs(self.first_segment[lines + 1] - self.first_segment[lines])
        repeats = self._repeats(self.first_segment[lines][owner] + position)
        starts = np.sort(np.concatenate([self.line_start[lines], repeats.ends]))
        ends = np.sort(np.concatenate([repeats.starts, self.line_end[lines]]))
        is_long = ends - starts > SHORTEST_LINE
        kept = _Stretches(starts[is_long], ends[is_long])

        first = np.searchsorted(self.end, kept.starts, side="right")
        owner, position = runs(np.searchsorted(self.start, kept.ends) - first)
        segment = first[owner] + position
        np.minimum.at(self.kept_from, segment, np.maximum(kept.starts[owner] - self.start[segment], 0))
        np.maximum.at(self.kept_to, segment, np.minimum(kept.ends[owner], self.end[segment]) - self.start[segment])
        return kept

    def lines_along(self, stretches: _Stretches) -> MultiLineString:
        """A line for each stretch."""
        first_inner = np.searchsorted(self.chainages, stretches.starts + SAME_POINT)
        counts = np.searchsorted(self.chainages, stretches.ends - SAME_POINT) - first_inner + 2
        owner, position = runs(counts)
        chainages = self.chainages[first_inner[owner] + position - 1]
        chainages[position == 0] = stretches.starts
        chainages[position == counts[owner] - 1] = stretches.ends
        points = np.column_stack([np.interp(chainages, self.chainages, coordinate) for coordinate in self.points.T])
        return lines_of(np.asarray(shapely.linestrings(points, indices=owner)))

    def _repeats(self, segments: Ints) -> _Stretches:
        """Where the segments' lines run along kept ones, in rising order and without overlaps."""
        asked, other = self.tree.query(self.reaches[segments])
        is_kept = self.kept_from[other] < self.kept_to[other]
        own = segments[asked[is_kept]]
        other = other[is_kept]
        near = self._near(own, other)
        is_met = near.starts < near.ends
        along = _joined(_Stretches(near.starts[is_met], near.ends[is_met]), kinds=self.line[other[is_met]])

        line = np.searchsorted(self.line_start, along.starts, side="right") - 1
        longest = np.minimum(LONGEST_CROSSING, REPEAT_SHARE * (self.line_end[line] - self.line_start[line]))
        is_repeat = along.ends - along.starts > longest
        repeats = _Stretches(along.starts[is_repeat], along.ends[is_repeat])
        return _joined(repeats, kinds=np.zeros(len(repeats.starts), dtype=np.int64))

    def _near(self, own: Ints, other: Ints) -> _Stretches:
        """Each segment's stretch in the band round the kept part of another. It runs backwards if there is none."""
        axis = self.heading[other]
        heading = self.heading[own]
        offset = self.origin[own] - self.origin[other]
        across = _between(cross(axis, offset), rate=cross(axis, heading), low=-SAME_LINE, high=SAME_LINE)
        along = _between(
            (axis * offset).sum(axis=1),
            rate=(axis * heading).sum(axis=1),
            low=self.kept_from[other] - SAME_POINT,
            high=self.kept_to[other] + SAME_POINT,
        )
        enters = np.maximum(np.maximum(across[0], along[0]), 0)
        leaves = np.minimum(across[1], along[1])
        return _Stretches(self.start[own] + enters, np.minimum(self.start[own] + leaves, self.end[own]))


def _between(value: Floats, *, rate: Floats, low: Floats | float, high: Floats | float) -> tuple[Floats, Floats]:
    """The least and greatest t for which value + t * rate lies between `low` and `high`."""
    rate = np.where(np.abs(rate) < PARALLEL, PARALLEL, rate)
    at_low = (low - value) / rate
    at_high = (high - value) / rate
    return np.minimum(at_low, at_high), np.maximum(at_low, at_high)


def _joined(stretches: _Stretches, kinds: Ints) -> _Stretches:
    """The stretches, with those of one kind merged across gaps under SAME_LINE, as occur outside a bend."""
    if not len(kinds):
        return stretches
    order = np.lexsort((stretches.starts, kinds))
    starts = stretches.starts[order]
    ends = stretches.ends[order]
    shift = kinds[order] * (ends.max() + LINE_GAP)  # gives each kind a range of its own
    reached = np.maximum.accumulate(ends + shift)
    is_first = np.append(True, (starts + shift)[1:] > reached[:-1] + SAME_LINE)
    firsts = np.flatnonzero(is_first)
    return _Stretches(starts[firsts], np.maximum.reduceat(ends, firsts))
