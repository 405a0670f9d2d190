"""`fit: seamless`: a rectangle of whole periods, whose opposite edges match. Lengths are millimetres."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
import shapely

from cpipe.common.arrays import Floats, Ints
from cpipe.geometry.affine import Affine
from cpipe.layouts.base import Context
from cpipe.layouts.tiling.unit_cell import TYPING_SLACK
from cpipe.reading.section import Section

MOST_STEPS = 12  # along each lattice vector in one period
SQUARE_ENOUGH = 1e-9  # radians off an axis that are mere rounding
COUNT_DECIMALS = 9  # so that the last digit cannot tip half a period
AREA_DECIMALS = 3  # periods that agree this far are equally small


@dataclass(frozen=True, eq=False)
class Periods:
    """The rectangle that repeats, centred on the origin."""

    steps: Ints  # shaped (2, 2): the lattice steps along its width, and those along its height
    size: Floats  # (width, height)
    alignment: Affine  # turns the tiling so that those steps lie along x and y

    @property
    def outline(self) -> shapely.Polygon:
        """The rectangle itself."""
        return shapely.box(*(-self.size / 2), *(self.size / 2))

    def first_copy(self, steps: Ints) -> Ints:
        """For (column, row) pairs shaped (n, 2), the one pair that stands for all their repeats."""
        repeats = np.floor(np.round(steps @ np.linalg.inv(self.steps), COUNT_DECIMALS)).astype(np.int64)
        return steps - repeats @ self.steps


def read_periods(layout: Section, context: Context, lattice: Floats) -> Periods:
    """The whole periods that come nearest to `size`. The rows of `lattice` are its steps, already turned."""
    _refuse_clashes(layout, context)
    size = np.array(layout.required("size", list[float]))
    turns = [Affine.scaling(1)]
    if not layout.data.get("rotate"):
        turns += _turns_onto_x(lattice)
    periods = [period for turn in turns if (period := _one_period(lattice, turn))]
    if periods:
        # The tiling is turned only if its period is otherwise larger than the size.
        fitting = [period for period in periods if (period.size <= size).all()]
        one = fitting[0] if fitting else min(periods, key=lambda period: round(period.size.prod(), AREA_DECIMALS))
        counts = np.maximum(1, np.round(np.round(size / one.size, COUNT_DECIMALS))).astype(np.int64)
        return Periods(one.steps * counts[:, None], size=one.size * counts, alignment=one.alignment)

    if layout.data.get("rotate"):
        raise layout.stop("rotate", "turned so, the tiling does not repeat along x and y; remove it, or use 90")
    raise layout.stop("fit", "this lattice has no rectangular period; change the lattice, or use `fit: crop`")


def _one_period(lattice: Floats, turn: Affine) -> Periods | None:
    """The smallest rectangle that repeats once the lattice has that turn, if there is one."""
    steps = _steps_along_axes(turn(lattice))
    if steps is None:
        return None
    sides = steps @ turn(lattice)
    return Periods(steps, size=sides.diagonal(), alignment=_squaring(sides) @ turn)


def _refuse_clashes(layout: Section, context: Context) -> None:
    if not layout.has("size"):
        raise layout.stop(
            "fit", "seamless needs a rectangle; give `size: [width, height]` in place of within or repeat"
        )
    if "group" in layout.path[1:] and isinstance(layout.path[-2], int):
        raise layout.stop("fit", "a group cannot repeat; make this tiling the part's whole layout, or use `fit: crop`")
    for key in ("window", "label"):
        if layout.has(key):
            raise layout.stop(key, "needs a rim, and a seamless pattern has none; remove it, or use `fit: crop`")
    stroke = context.stroke
    if stroke.data.get("rim"):
        stroke.fail("rim", "would show at every join of a seamless pattern; remove it, or use `fit: crop`")
    if stroke.has("shading"):
        stroke.fail("shading", "would not match at the joins of a seamless pattern; remove it, or use `fit: crop`")
    if stroke.data.get("pieces") == "per-tile":
        stroke.fail("pieces", "a seamless pattern is one piece; use joined, or `fit: whole`")


def _short_steps() -> Ints:
    """Every (column, row) within `MOST_STEPS` but (0, 0), the fewest steps first."""
    reach = slice(-MOST_STEPS, MOST_STEPS + 1)
    steps = np.mgrid[reach, reach].reshape(2, -1).T[::-1].astype(np.int64)
    return steps[np.argsort(np.abs(steps).sum(axis=1), kind="stable")[1:]]


def _turns_onto_x(lattice: Floats) -> list[Affine]:
    """The turns that lay a lattice step, or a diagonal of the unit cell, along x."""
    first, second = lattice
    return [Affine.turning(-math.atan2(y, x)) for x, y in (first, second, first + second, first - second)]


def _steps_along_axes(lattice: Floats) -> Ints | None:
    """The shortest steps along +x and along +y, shaped (2, 2); None unless there are both."""
    steps = _short_steps()
    vectors = steps @ lattice
    slack = TYPING_SLACK * np.linalg.norm(lattice, axis=1).min()
    found = []
    for along, across in (vectors.T, vectors.T[::-1]):
        on_axis = np.flatnonzero((along > slack) & (np.abs(across) <= slack))
        if not len(on_axis):
            return None
        found.append(steps[on_axis[0]])
    return np.array(found)


def _squaring(sides: Floats) -> Affine:
    """The slight shear that puts the rows of `sides` exactly on the axes, where typed numbers leave them off."""
    exact = np.diag(sides.diagonal())
    if np.abs(sides - exact).max() <= SQUARE_ENOUGH * sides.max():
        return Affine.scaling(1)
    return Affine.of(np.linalg.solve(sides, exact).T)
