"""The article's two samplers, which halve intervals of μ until a test with `delta` passes.

Both return path numbers (count,) and points (dimension, count), in order along each path.
Points are relative to the centre. They and `tolerance`, shaped (paths,), are in each region's units.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from cpipe.common.arrays import TINY, Bools, Floats, Ints
from cpipe.paths.track import Track

SHORTEST_CURVATURE_CHORD = 20  # in tolerances; the rule alone never stops on a tight bend
MOST_HALVINGS = 200


class _Samples(NamedTuple):
    """The points so far, along the last axis: by path, and then by falling μ."""

    path: Ints
    mu: Floats
    x: Floats
    slack: Floats


def sample_by_midpoint(track: Track, tolerance: Floats, delta: float) -> tuple[Ints, Floats]:
    """Halve until each chord's middle is within `delta` of central, in the primal-dual measure."""

    def is_off_centre(samples: _Samples) -> Bools:
        # On the path, each slack times its dual is μ.
        slack = samples.slack
        dual = samples.mu / slack
        middle_products = (slack[:, 1:] + slack[:, :-1]) * (dual[:, 1:] + dual[:, :-1]) / 4
        middle_mu = (samples.mu[1:] + samples.mu[:-1]) / 2
        miss = np.linalg.norm(middle_products - middle_mu, axis=0)
        lengths = np.linalg.norm(np.diff(samples.x), axis=0)
        return np.asarray((lengths > tolerance[samples.path[1:]]) & (miss > delta))

    start = _first_samples(track, tolerance, ends_only=True)
    return _bisect(track, start, too_coarse=is_off_centre)


def sample_by_curvature(track: Track, tolerance: Floats, delta: float) -> tuple[Ints, Floats]:
    """Halve each chord along which the direction turns by more than `delta` a unit of length."""

    def is_curved(samples: _Samples) -> Bools:
        chords = np.diff(samples.x)
        lengths = np.maximum(np.linalg.norm(chords, axis=0), TINY)
        on_one_path = samples.path[:-2] == samples.path[2:]
        turns = np.linalg.norm(np.diff(chords / lengths), axis=0) * on_one_path
        turn_at_start = np.insert(turns, 0, 0)
        turn_at_end = np.append(turns, 0)
        is_sharp = np.maximum(turn_at_end, turn_at_start) > delta * lengths
        is_long = lengths > SHORTEST_CURVATURE_CHORD * tolerance[samples.path[1:]]
        return np.asarray(is_sharp & is_long)

    start = _first_samples(track, tolerance, ends_only=False)
    return _bisect(track, start, too_coarse=is_curved)


def _first_samples(track: Track, tolerance: Floats, ends_only: bool) -> _Samples:
    """Where each path leaves the centre and reaches its end, and unless `ends_only` the knots between."""
    from_end = track.from_centre(track.path, track.knots.x - track.ends[:, track.path])
    distance_to_end = np.linalg.norm(from_end, axis=0)
    first_speeds = np.linalg.norm(track.from_centre(np.arange(len(tolerance)), track.c), axis=0)
    paths: list[int] = []
    taus: list[float] = []
    for number, speed in enumerate(first_speeds):
        own = track.path == number
        far_from_end = np.count_nonzero(distance_to_end[own] > tolerance[number])
        knots = track.tau[own][1 : far_from_end + 2]  # knot 0 is the centre, where μ is infinite
        leaving_centre = min(tolerance[number] / speed, knots[0] / 2)
        if ends_only:
            knots = knots[-1:]
        taus += [leaving_centre, *knots]
        paths += [number] * (1 + len(knots))
    path = np.array(paths)
    tau = np.array(taus)
    found = track.at(path, tau)
    x = track.from_centre(path, found.x)
    return _Samples(path=path, mu=track.gain[path] / np.expm1(tau), x=x, slack=found.slack)


def _bisect(track: Track, samples: _Samples, too_coarse: Callable[[_Samples], Bools]) -> tuple[Ints, Floats]:
    """Halve the chords that `too_coarse` marks until it marks none, then make both ends exact."""
    for _ in range(MOST_HALVINGS):
        on_one_path = samples.path[1:] == samples.path[:-1]
        coarse = np.flatnonzero(too_coarse(samples) & on_one_path)
        if not len(coarse):
            break
        path = samples.path[coarse]
        mu = (samples.mu[coarse] + samples.mu[coarse + 1]) / 2
        found = track.at(path, tau=np.log1p(track.gain[path] / mu))
        samples = _Samples(
            path=np.insert(samples.path, coarse + 1, path),
            mu=np.insert(samples.mu, coarse + 1, mu),
            x=np.insert(samples.x, coarse + 1, track.from_centre(path, found.x), axis=1),
            slack=np.insert(samples.slack, coarse + 1, found.slack, axis=1),
        )
    path_changes = samples.path[1:] != samples.path[:-1]
    is_first = np.insert(path_changes, 0, True)
    is_last = np.append(path_changes, True)
    samples.x[:, is_first] = 0
    samples.x[:, is_last] = track.ends_from_centre
    return samples.path, samples.x
