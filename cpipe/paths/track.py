"""Following paths from the centre to their ends, and finding any point in between."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from cpipe.common.arrays import Floats, Ints
from cpipe.errors import RegionError
from cpipe.paths.newton import COMPUTABLE_SLACK, DEFAULT_ACCURACY, ROUNDING, Points, correct
from cpipe.paths.stack import Maps, Stack, columns_of, times, transposed

LAST_TAU = 62.0  # μ ≈ 1e-27: past the turn of every objective that rounding can tell from a tie
AT_VERTEX = 1e-9  # a point with less freedom than this has no turn left to make
CURVED_CLEARANCE = 0.5  # of its expected slack that a guess must keep: Newton is slow near a curved row
SHORT_STEP = 0.7  # in τ, through a bend: about a halving of μ
LONG_STEP = 7.0  # in τ, along a straight: about a thousandth of μ
MOST_DRIFT = 0.2  # how far from 0 or 1 a closing rate may drift within a long step
LEAST_DRIFT = 1e-9  # avoids dividing by zero


@dataclass(frozen=True, eq=False)
class Track:
    """Coarse knots along a batch of paths, sorted by path and then by τ = ln(1 + 1/μ).

    All of it is in each region's round coordinates, with unit objectives. `rounding` maps back.
    It and `rows` have a column for each path, or one for all.
    """

    rows: Stack
    rounding: Maps
    c: Floats  # (dimension, paths): the objectives
    noise: Floats  # (paths,): a smaller part of an objective is rounding
    gain: Floats  # (paths,): t in round coordinates is gain/μ for the caller's μ
    path: Ints  # (knots,): the path that each knot is on
    tau: Floats  # (knots,)
    knots: Points
    ends: Floats  # (dimension, paths): the limits as μ falls to 0

    def from_centre(self, path: Ints, vectors: Floats) -> Floats:
        """Round vectors (dimension, count) in the units of their regions. Column i belongs to `path[i]`."""
        return times(columns_of(self.rounding.matrix, path), vectors)

    @property
    def ends_from_centre(self) -> Floats:
        """Where each path ends, from its region's centre and in its units, shaped (dimension, paths)."""
        return times(self.rounding.matrix, self.ends)

    def at(self, path: Ints, tau: Floats, accuracy: float = DEFAULT_ACCURACY) -> Points:
        """The point of path `path[i]` at `tau[i]`, for each i. A τ past the last knot gives that knot."""
        path_stops = np.searchsorted(self.path, np.arange(len(self.gain)), side="right")
        last_knot = path_stops[path] - 1
        tau = np.minimum(tau, self.tau[last_knot])
        # Laying the paths end to end on one scale lets one search serve them all.
        spacing = 2 * LAST_TAU
        next_knot = np.searchsorted(self.path * spacing + self.tau, path * spacing + tau, side="right")
        rows = self.rows.take(path)
        x, slack = self._guess(rows, before=np.minimum(next_knot, last_knot) - 1, tau=tau)
        c = self.c.take(path, axis=1)
        return correct(rows, x=x, slack=slack, c=c, noise=self.noise[path], tau=tau, accuracy=accuracy)

    def _guess(self, rows: Stack, before: Ints, tau: Floats) -> tuple[Floats, Floats]:
        """Interior points and their slacks, between the knots `before` and the next ones.

        The interpolation is cubic in e^−τ, in which a path becomes straight near its end.
        """
        after = before + 1
        start = self.knots.take(before)
        end = self.knots.take(after)
        shrink = np.exp(self.tau[before] - self.tau[after])
        u = -np.expm1(self.tau[before] - tau) / (1 - shrink)  # 0 at the start, 1 at the end

        # Hermite's weights: of the end point, and of the rates of change at the start and at the end.
        end_weight = u * u * (3 - 2 * u)
        leaving = u * (1 - u) ** 2 * (1 - shrink)
        arriving = u * u * (u - 1) * (1 - shrink) / shrink
        x = start.x * (1 - end_weight) + end.x * end_weight
        x += start.velocity * leaving + end.velocity * arriving
        slack = start.slack * (1 - end_weight - start.closing * leaving)
        slack += end.slack * (end_weight - end.closing * arriving)

        if rows.is_curved:
            clear_of_boundary = rows.slacks(x) > CURVED_CLEARANCE * slack
            slack *= (slack < COMPUTABLE_SLACK) | clear_of_boundary
        outside = np.flatnonzero(slack.min(axis=0) <= 0)
        x[:, outside] = start.x[:, outside]
        slack[:, outside] = start.slack[:, outside]
        return x, slack


def follow(regions: Stack, rounding: Maps, objectives: Floats) -> Track:
    """Follow the paths of `objectives`, shaped (paths, dimension), from the centre to their ends.

    `regions` and their `rounding` have a column for each path, or one for all.
    Steps lengthen where the path is nearly straight.
    """
    rows = regions.pulled_back(rounding)
    rows = rows.divided(rows.b)  # so that every slack is 1 at the centre
    c, noise, gain = _round_objectives(rounding, objectives)

    path: Ints = np.arange(len(objectives))  # those that have not arrived yet
    tau: Floats = np.zeros(len(path))
    centre_slack = np.ones((len(rows.b), len(path)))
    here = correct(rows, x=np.zeros_like(c), slack=centre_slack, c=c, noise=noise, tau=tau)
    visited = [(path, tau, here)]
    ends = np.empty_like(c)
    own_rows = rows
    while len(path):
        x, slack, step = _predict(own_rows, here)
        tau = tau + step
        here = correct(own_rows, x=x, slack=slack, c=c.take(path, axis=1), noise=noise[path], tau=tau)
        visited.append((path, tau, here))
        arrived = (here.freedom < AT_VERTEX) | (tau > LAST_TAU)
        if arrived.any():
            # The speed decays as e^−τ, so the way that is left equals the velocity.
            ends[:, path[arrived]] = (here.x + here.velocity)[:, arrived]
            going = np.flatnonzero(~arrived)
            path = path[going]
            tau = tau[going]
            here = here.take(going)
            own_rows = own_rows.take(going)

    path, tau, knots = _sorted_by_path(visited)
    return Track(rows=rows, rounding=rounding, c=c, noise=noise, gain=gain, path=path, tau=tau, knots=knots, ends=ends)


def _round_objectives(rounding: Maps, objectives: Floats) -> tuple[Floats, Floats, Floats]:
    """The `c`, `noise` and `gain` of a Track."""
    sizes = np.abs(objectives).max(axis=1)
    if not (sizes > 0).all():
        raise RegionError("an objective is zero, so it points nowhere; give it a direction")
    scaled = objectives / sizes[:, None]  # so that squaring cannot overflow
    c = times(transposed(rounding.matrix), scaled.T)
    lengths = np.linalg.norm(c, axis=0)
    c /= lengths
    without_cancelling = times(transposed(np.abs(rounding.matrix)), np.abs(scaled.T))
    noise = ROUNDING * np.linalg.norm(without_cancelling, axis=0) / lengths
    return c, noise, sizes * lengths


def _sorted_by_path(visited: list[tuple[Ints, Floats, Points]]) -> tuple[Ints, Floats, Points]:
    """Join the path numbers, τ and points of every step, so that each path's knots are together."""
    paths, taus, points = zip(*visited, strict=True)
    path = np.concatenate(paths)
    tau = np.concatenate(taus)
    fields = [np.concatenate(parts, axis=-1) for parts in zip(*points, strict=True)]
    order = np.argsort(path, kind="stable")
    return path[order], tau[order], Points(*fields).take(order)


def _predict(rows: Stack, here: Points) -> tuple[Floats, Floats, Floats]:
    """An interior guess at each path's next knot: its x, its slacks, and the step in τ that reaches it."""
    # A path is straight while every closing rate is 0 or 1. A drift from those grows at most as e^τ.
    speed = np.abs(here.closing)
    drift = np.minimum(speed, np.abs(1 - here.closing)).max(axis=0)
    allowed_step = np.log(MOST_DRIFT / np.maximum(drift, LEAST_DRIFT))
    shortest_step = SHORT_STEP / np.maximum(speed.max(axis=0), 1)
    step = np.clip(allowed_step, shortest_step, LONG_STEP)
    while True:
        share = -np.expm1(-step)
        move = share * here.velocity
        slack = here.slack * (1 - share * here.closing)
        least_slack = CURVED_CLEARANCE * np.maximum(slack, 0)
        slack[rows.linear :] -= rows.bulge(move)
        outside = (slack <= least_slack).any(axis=0)
        if not outside.any():
            return here.x + move, slack, step
        step = np.where(outside, step / 2, step)
