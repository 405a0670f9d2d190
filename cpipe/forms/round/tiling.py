"""Whole periods of a tiling round a form's chart. Lengths are millimetres of the chart."""

from __future__ import annotations

import math
from dataclasses import dataclass
from itertools import product

import numpy as np

from cpipe.common.arrays import Floats, cross
from cpipe.forms.round.layout import RoundLayout, chosen_tile_size
from cpipe.forms.round.profile import Profile
from cpipe.geometry.affine import Affine
from cpipe.layouts.base import Context
from cpipe.layouts.choosing.model import Grain
from cpipe.layouts.choosing.rule import rounded, steady
from cpipe.layouts.model import Layer, Tile
from cpipe.layouts.placing import turn_of
from cpipe.layouts.site import Site
from cpipe.layouts.tiles import chosen_tiles, moved_tiles, span_of
from cpipe.layouts.tiling.unit_cell import TYPING_SLACK, UnitCell, read_unit_cell
from cpipe.reading.section import Section

FEWEST_PERIODS = 3
MOST_STEPS = 5  # along each lattice vector in one period
EDGE_DIGITS = 5  # enough that the recorded edge gives the same number of periods
MOST_STRETCH = 1.2  # up or down, so that whole flowers end at both rims
TIP_DEPTH = 1.5  # strokes from a rim's outer edge to the tips of those flowers


@dataclass(frozen=True, eq=False, kw_only=True)
class RoundTiling(RoundLayout):
    """A unit cell whose largest tile lies on the origin, and that repeats `periods` times along x."""

    periods: int
    step: Floats  # (x, y) from one row of unit cells to the next above

    def layers(self, site: Site) -> list[Layer]:
        period = self.profile.girth / self.periods
        fit = self._between_rims(inset=TIP_DEPTH * site.width.tip / site.placement.stretch)
        step = fit.matrix @ self.step
        cells = []
        is_periodic = True
        for tile in self.tiles:
            home = fit @ tile.placement
            corners = home(tile.figure.vertices)
            first_row = math.ceil(steady(-corners[:, 1].max() / step[1]))
            last_row = math.floor(steady((self.profile.chart_height - corners[:, 1].min()) / step[1]))
            for row in range(first_row, last_row + 1):
                x, y = row * step
                first = round(x / period, 6) // 1 + self.periods // 2
                shifts = [Affine.moving([x + (column - first) * period, y]) for column in range(self.periods)]
                ring = [site.cell(tile, site.placement @ shift @ home, n, row) for n, shift in enumerate(shifts)]
                is_periodic &= all(cell.motif is ring[0].motif for cell in ring)
                cells += ring
        return [self.layer_of(cells, site, periods=self.periods if is_periodic else 1)]

    def _between_rims(self, inset: float) -> Affine:
        """The shift and slight stretch along y that end a whole row of the largest tiles `inset` from each end.

        A stretched central path is still the central path of the stretched tile.
        """
        profile = self.profile
        bottom = profile.level_along(inset)
        top = profile.level_along(profile.distances[-1] - inset)
        low, high = np.quantile(_largest(self.tiles).vertices[:, 1], [0, 1])
        multiple = 2 if profile.is_widest_halfway else 1  # flowers on a ball's equator give it its full width
        steps = multiple * max(round(steady((top - bottom - (high - low)) / self.step[1] / multiple)), 0)
        natural = steps * self.step[1] + high - low
        stretch = float(np.clip((top - bottom) / natural, 1 / MOST_STRETCH, MOST_STRETCH))
        lowest = (top + bottom - stretch * natural) / 2
        return Affine(np.diag([1.0, stretch]), shift=np.array([-(steps // 2) * self.step[0], lowest - stretch * low]))


def read_round_tiling(layout: Section, context: Context, profile: Profile) -> RoundTiling:
    """A periodic tiling, whose `edge` at the form's widest is rounded so that whole periods go round."""
    if layout.peek("tiling") == "penrose":
        raise layout.stop("tiling", "penrose never repeats, so it cannot meet itself round a form; try hexagonal")
    cell = read_unit_cell(layout)
    tiles = chosen_tiles(layout, cell.tiles)
    turn = turn_of(layout) @ _upright(cell)
    period, step = _period_and_step(layout, turn(cell.lattice))
    periods = _read_periods(layout, context, profile, Grain.of(tiles), period=float(period[0]))

    edge = profile.girth / periods / period[0]
    levelling = Affine.of(np.array([[1, 0], [-period[1] / period[0], 1]]))  # typed lattices are not exact
    centring = Affine.moving(-_largest(tuple(tiles)).vertices.mean(axis=0))
    placed = moved_tiles(tiles, by=Affine.scaling(edge) @ levelling @ turn @ centring)
    step = edge * levelling(step)
    rows = profile.chart_height / step[1] + 2
    return RoundTiling(
        placed, profile=profile, grain=Grain.of(placed), copies=periods * rows, periods=periods, step=step
    )


def _read_periods(layout: Section, context: Context, profile: Profile, grain: Grain, period: float) -> int:
    """How many go round. `grain` and `period` are for an edge of 1."""
    edge_of_one = profile.girth / period
    if layout.has("edge"):
        periods = round(steady(edge_of_one / layout.required("edge", float)))
        if periods < FEWEST_PERIODS:
            most = math.floor(10 * edge_of_one / FEWEST_PERIODS) / 10
            raise layout.stop("edge", f"is too long for the pattern to go round this form; use at most {most:g} mm")
        return periods
    edge = chosen_tile_size(layout, context, profile, grain) / grain.tile_size
    multiple = 4 if profile.is_widest_halfway else 2  # the back is like the front, and so are a ball's sides
    periods = multiple * round(steady(edge_of_one / edge / multiple))
    if periods < FEWEST_PERIODS:
        raise layout.stop("", "no lace fits round so narrow a form; widen its narrowest part, or narrow stroke.width")
    layout.get("edge", rounded(edge_of_one / periods, EDGE_DIGITS))
    return periods


def _largest(tiles: tuple[Tile, ...]) -> Tile:
    return max(tiles, key=lambda tile: (tile.figure.sides, round(span_of(tile.vertices), 3)))


def _upright(cell: UnitCell) -> Affine:
    """The turn that lays the lattice's first step along x. Squares stand on a corner, so that a leaf points up."""
    first, second = cell.lattice
    if len(cell.tiles) == 1 and cell.tiles[0].figure.sides == 4 and abs(first @ second) < TYPING_SLACK:
        is_square = math.isclose(first @ first, second @ second)
        first = first + second if is_square else first
    return Affine.turning(-math.atan2(first[1], first[0]))


def _period_and_step(layout: Section, lattice: Floats) -> tuple[Floats, Floats]:
    """The lattice's shortest step along +x, and one that leads to the next row above."""
    reach = range(-MOST_STEPS, MOST_STEPS + 1)
    steps = np.array(list(product(reach, reach))) @ lattice
    steps = steps[np.argsort(np.linalg.norm(steps, axis=1).round(6), kind="stable")]
    slack = TYPING_SLACK * np.linalg.norm(lattice, axis=1).min()
    along_x = steps[(steps[:, 0] > slack) & (np.abs(steps[:, 1]) <= slack)]
    if not len(along_x):
        raise layout.stop("rotate", "turned so, the tiling does not repeat round the form; remove it, or use 90")
    period = along_x[0]
    area = abs(cross(*lattice))
    return period, next(step for step in steps if math.isclose(cross(period, step), area, rel_tol=1e-6))
