"""Filling one sheet quickly, by convex hulls: each piece in turn takes the free place nearest the sheet's start.

A pose's free places are those that keep it inside the room, less a no-fit polygon for each piece already laid.
Lengths are millimetres, and the room runs from (0, 0) to its width and height.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple, cast

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from cpipe.common.arrays import Floats, cross
from cpipe.fabricate.nesting.effort import Effort
from cpipe.fabricate.nesting.footprints import summed
from cpipe.fabricate.nesting.shapes import COMPASS, NestShape, Pose

SLACK = 2e-5  # lets a row fit exactly; files are written more coarsely than this
SCORE_DECIMALS = 3  # places that score alike to this many keep their order, whatever the rounding
MISSES = 12  # shapes that may fail to fit a sheet before some are passed over
SMALLER = 0.985  # times the area of the last that failed, for each further miss, gives the next to try
COMPACT_POSES = 4
LEAST_NEIGHBOURS = 30  # earlier pieces among which a piece looks for a gap
ROWS_BEHIND = 2  # or, on a wide sheet, as many as lie in this many rows
FEW_PIECES = 3  # on a sheet; with more, the first is too small to block another
IS_HIGH = np.array([[False, False], [True, False], [True, True], [False, True]])  # x and y of a box's corners
OVERLAY_WORK = 110  # for cutting one no-fit polygon out of the free places, in the units of `Effort`


class Spot(NamedTuple):
    """A piece on a sheet: turned to its pose, then moved by `shift`."""

    pose: Pose
    shift: Floats


class Lie(Enum):
    """Which of a piece's square poses are tried."""

    ANY = auto()
    COMPACT = auto()  # the few with the smallest bounding boxes
    LENGTHWISE = auto()  # the one with its longer side along the sheet
    CROSSWISE = auto()


@dataclass(frozen=True)
class Rule:
    """How places are chosen. The lowest score wins: distance along the sheet, plus some of that across it."""

    by_far_edge: bool = True  # distance along is that of the piece's far edge, and not of its middle
    across: float = 0.02  # the weight of distance across
    lie: Lie = Lie.ANY


@dataclass(frozen=True)
class SheetPacking:
    """The pieces on one sheet, and how far they reach along its longer side."""

    spots: tuple[Spot, ...]
    length: float

    @property
    def shapes(self) -> Counter[NestShape]:
        """How many pieces of each shape it holds."""
        return Counter(spot.pose.shape for spot in self.spots)

    @property
    def padded_area(self) -> float:
        """About the area that its pieces and their spacing cover."""
        return sum(spot.pose.shape.padded_area for spot in self.spots)


class Filling:
    """A sheet that is being filled by one rule."""

    def __init__(self, room: Floats, rule: Rule, effort: Effort) -> None:
        self._room = room
        self._effort = effort
        self._rule = rule
        self._along = int(room.argmax())
        self._spots: list[Spot] = []
        self._reaches: list[float] = []  # of each piece, along the sheet
        self._area_left = float((room + SLACK).prod())
        # For each pose: its free places, and how many of the pieces those allow for.
        self._free: dict[Pose, tuple[BaseGeometry, int]] = {}
        self._no_fit_rings: dict[tuple[Pose, Pose], Floats] = {}

    def fill(self, queue: Iterable[NestShape]) -> SheetPacking:
        """Lay each piece that finds a place."""
        missed: set[NestShape] = set()
        largest_to_try = math.inf
        for shape in queue:
            area = shape.hull_area
            if area > self._area_left or area > largest_to_try or shape in missed:
                continue
            spot = self._best_spot(shape)
            if spot:
                self._lay(spot)
                continue
            missed.add(shape)
            if len(missed) > MISSES:
                largest_to_try = area * SMALLER ** (len(missed) - MISSES)
        return SheetPacking(tuple(self._spots), length=max(self._reaches, default=0.0))

    def _lay(self, spot: Spot) -> None:
        self._spots.append(spot)
        self._reaches.append(float(spot.shift[self._along] + spot.pose.high[self._along]))
        self._area_left -= spot.pose.shape.hull_area

    def _best_spot(self, shape: NestShape) -> Spot | None:
        rule = self._rule
        best = None
        best_score = math.inf
        for pose in self._not_blocked(self._poses_of(shape)):
            shifts = self._free_corners(pose)
            if not len(shifts):
                continue
            mark = pose.high if rule.by_far_edge else pose.middle
            along = shifts[:, self._along] + mark[self._along]
            across = shifts[:, 1 - self._along] + pose.middle[1 - self._along]
            scores = (along + rule.across * across).round(SCORE_DECIMALS)
            index = scores.argmin()
            if scores[index] < best_score:
                best_score = scores[index]
                best = Spot(pose, shifts[index])
        return best

    def _poses_of(self, shape: NestShape) -> list[Pose]:
        if self._rule.lie is Lie.ANY:
            return shape.square_poses
        if self._rule.lie is Lie.COMPACT:
            by_box = sorted(shape.square_poses, key=lambda pose: (pose.high - pose.low).prod().round(1))
            return by_box[:COMPACT_POSES]
        choose = max if self._rule.lie is Lie.LENGTHWISE else min
        return [choose(shape.square_poses, key=lambda pose: (pose.high - pose.low)[self._along].round(SCORE_DECIMALS))]

    def _not_blocked(self, poses: list[Pose]) -> list[Pose]:
        """The poses, less those for which the first piece alone leaves no place, as is usual among large plates.

        The outermost corners of two hulls give a polygon inside their no-fit polygon. If that holds all
        four corners of a pose's shifts, it holds every shift.
        """
        if not 0 < len(self._spots) <= FEW_PIECES:
            return poses
        first = self._spots[0]
        opposite = np.roll([pose.outermost for pose in poses], len(COMPASS) // 2, axis=1)
        rings = first.shift + first.pose.outermost - opposite  # (poses, directions, 2), anticlockwise
        sides = np.roll(rings, -1, axis=1) - rings

        low = np.array([-pose.low for pose in poses])
        high = np.array([self._room + SLACK - pose.high for pose in poses])
        corners = np.where(IS_HIGH[:, None], high, low)  # (4, poses, 2)
        is_inside = cross(sides, corners[:, :, None] - rings) >= SLACK * np.linalg.norm(sides, axis=-1)
        is_blocked = is_inside.all(axis=(0, 2))
        self._effort.spend(OVERLAY_WORK * int(is_blocked.sum()))
        return [pose for pose, blocked in zip(poses, is_blocked, strict=True) if not blocked]

    def _free_corners(self, pose: Pose) -> Floats:
        """The shifts at the corners of the pose's free places, shape (n, 2)."""
        if not self._spots:
            return -pose.low[None]
        if pose in self._free:
            free, allowed_for = self._free[pose]
            neighbours = self._spots[allowed_for:]
        else:
            free, neighbours = self._first_look(pose)

        for other in neighbours:
            if free.is_empty:
                break
            ring = self._no_fit_ring(other.pose, pose)
            free = free.difference(cast(shapely.Polygon, shapely.polygons(ring + other.shift)))
            self._effort.spend(OVERLAY_WORK)
        if pose.shape.copies > 1:
            self._free[pose] = (free, len(self._spots))
        return shapely.get_coordinates(free)

    def _no_fit_ring(self, fixed: Pose, moving: Pose) -> Floats:
        """The ring of shifts, shape (n, 2), that bring `moving` too near an unshifted `fixed`: their no-fit polygon."""
        if (fixed, moving) in self._no_fit_rings:
            return self._no_fit_rings[fixed, moving]
        ring = summed(fixed.sides, moving.opposite_sides)
        if fixed.shape.copies > 1:
            self._no_fit_rings[fixed, moving] = ring
        return ring

    def _first_look(self, pose: Pose) -> tuple[BaseGeometry, list[Spot]]:
        """The shifts to consider for a pose, and the pieces that may be in their way.

        On a crowded sheet it looks only at the last rows. Otherwise unlike pieces would cost time by their square.
        """
        shape = pose.shape
        in_a_row = self._room.min() / math.sqrt(shape.padded_area)
        count = shape.copies * max(LEAST_NEIGHBOURS, math.ceil(ROWS_BEHIND * in_a_row))
        by_reach = np.argsort(self._reaches, kind="stable")

        start = np.zeros(2)
        if len(by_reach) > count:
            start[self._along] = self._reaches[by_reach[-count - 1]] + shape.spacing + SLACK
        low = start - pose.low
        high = self._room + SLACK - pose.high
        if (low >= high).any():
            return shapely.Polygon(), []
        return shapely.box(*low, *high), [self._spots[index] for index in by_reach[-count:]]
