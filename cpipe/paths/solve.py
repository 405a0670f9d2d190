"""Central paths as polylines."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice, pairwise
from typing import Literal, NamedTuple, get_args

import numpy as np
from numpy.typing import ArrayLike

from cpipe.common.arrays import Floats, Ints
from cpipe.errors import RegionError
from cpipe.paths.bisection import sample_by_curvature, sample_by_midpoint
from cpipe.paths.centre import analytic_centres
from cpipe.paths.chord import sample_by_chord
from cpipe.paths.region import Region
from cpipe.paths.rows import stackable_groups, stacked, stacked_maps
from cpipe.paths.stack import columns_of
from cpipe.paths.track import Track, follow

Sampler = Literal["chord", "midpoint", "curvature"]

DEFAULT_DELTA: dict[Sampler, float] = {"midpoint": 0.08, "curvature": 0.5}
BATCH_ENTRIES = 8000  # paths × rows at a time: enough to hide Python, few enough for the cache
SMALLEST_BATCH = 16  # paths, however many rows there are
POINT_ACCURACY = 1e-7  # for `points_at`; the error left is its square, which is rounding


class Bundle(NamedTuple):
    """The paths wanted in one region."""

    region: Region
    objectives: ArrayLike  # (paths, dimension)
    tolerance: float  # in the region's units


def central_path(A: ArrayLike, b: ArrayLike, c: ArrayLike, tolerance: float = 1e-4) -> Floats:
    """The central path for maximising c·x over A·x ≤ b, as an array of shape (points, dimension).

    It starts at the analytic centre, ends at the analytic centre of the optimal face, and is
    everywhere within `tolerance` of the true curve, in the units of x.
    """
    return central_paths(Region.of(A, b), [np.asarray(c)], tolerance)[0]


def central_paths(
    region: Region,
    objectives: ArrayLike,
    tolerance: float = 1e-4,
    sampler: Sampler = "chord",
    delta: float | None = None,
) -> list[Floats]:
    """One polyline, shaped (points, dimension), for each row of `objectives`.

    `tolerance` is in the units of x, and only the `chord` sampler promises it. `delta` is the
    threshold of the other two samplers: a smaller one gives more points.
    """
    return solve_bundles([Bundle(region, objectives, tolerance)], sampler, delta)[0]


def solve_bundles(
    bundles: Sequence[Bundle], sampler: Sampler = "chord", delta: float | None = None
) -> list[list[Floats]]:
    """What `central_paths` gives for each bundle, to within rounding, but far sooner for many regions."""
    if not all(
        isinstance(bundle.tolerance, int | float | np.number | np.ndarray) and bundle.tolerance > 0
        for bundle in bundles
    ):
        raise RegionError("the tolerance must be a number above zero")
    if sampler not in get_args(Sampler):
        raise RegionError(f"unknown sampler {sampler!r}; choose chord, curvature or midpoint")
    solved: dict[int, list[Floats]] = {}
    for numbers in stackable_groups([bundle.region for bundle in bundles]):
        group = [bundles[number] for number in numbers]
        solved.update(zip(numbers, _solve_stackable(group, sampler, delta), strict=True))
    return [solved[number] for number in range(len(bundles))]


def _solve_stackable(bundles: list[Bundle], sampler: Sampler, delta: float | None) -> list[list[Floats]]:
    """Solve bundles whose regions have equally many rows, a batch of paths at a time."""
    objectives = [_checked(bundle.region, bundle.objectives) for bundle in bundles]
    counts = [len(each) for each in objectives]
    regions = list(dict.fromkeys(bundle.region for bundle in bundles))
    number_of = {region: number for number, region in enumerate(regions)}
    rows = stacked(regions)
    # A lone region may know its centre already.
    rounding = stacked_maps([regions[0].rounding]) if len(regions) == 1 else analytic_centres(rows)

    # These three have an entry for each path.
    vectors = np.concatenate(objectives)
    owners = np.repeat([number_of[bundle.region] for bundle in bundles], counts)
    tolerances = np.repeat([bundle.tolerance for bundle in bundles], counts)

    paths: list[Floats] = []
    batch_size = max(SMALLEST_BATCH, BATCH_ENTRIES // len(rows.b))
    for first in range(0, len(vectors), batch_size):
        batch = slice(first, first + batch_size)
        columns = owners[batch]
        if (columns == columns[0]).all():
            columns = columns[:1]  # shared rows are quicker
        track = follow(rows.take(columns), rounding.take(columns), vectors[batch])
        paths += _polylines(track, sampler, tolerance=tolerances[batch], delta=delta)
    remaining = iter(paths)
    return [list(islice(remaining, count)) for count in counts]


def _polylines(track: Track, sampler: Sampler, tolerance: Floats, delta: float | None) -> list[Floats]:
    path_numbers, from_centre = _sample(track, sampler, tolerance=tolerance, delta=delta)
    centres = columns_of(track.rounding.shift, path_numbers)
    points = np.ascontiguousarray((from_centre + centres).T)
    starts = np.searchsorted(path_numbers, np.arange(len(tolerance) + 1)).tolist()
    return [points[start:end] for start, end in pairwise(starts)]


def _sample(track: Track, sampler: Sampler, tolerance: Floats, delta: float | None) -> tuple[Ints, Floats]:
    if sampler == "chord":
        return sample_by_chord(track, tolerance)
    delta = delta or DEFAULT_DELTA[sampler]
    if sampler == "midpoint":
        return sample_by_midpoint(track, tolerance=tolerance, delta=delta)
    return sample_by_curvature(track, tolerance=tolerance, delta=delta)


def points_at(region: Region, c: ArrayLike, mu: ArrayLike) -> Floats:
    """x(μ) for each μ ≥ 0, shaped (len(mu), dimension). μ = inf is the analytic centre."""
    values = np.atleast_1d(np.asarray(mu, dtype=float))
    if not (values >= 0).all():
        raise RegionError("μ cannot be negative")
    track = _follow_in(region, [np.asarray(c)])
    with np.errstate(divide="ignore"):
        tau = np.log1p(track.gain[0] / values)
    only_path = np.zeros(len(values), dtype=np.int64)
    found = track.at(only_path, tau, accuracy=POINT_ACCURACY)
    past_last_knot = tau > track.tau[-1]
    x = np.where(past_last_knot, track.ends, found.x)
    return region.rounding(x.T)


def path_ends(region: Region, objectives: ArrayLike) -> Floats:
    """Where each objective's path ends, shaped (objectives, dimension)."""
    track = _follow_in(region, objectives)
    return region.rounding(track.ends.T)


def _follow_in(region: Region, objectives: ArrayLike) -> Track:
    vectors = _checked(region, objectives)
    return follow(region.stack, stacked_maps([region.rounding]), vectors)


def _checked(region: Region, objectives: ArrayLike) -> Floats:
    """The objectives as finite numbers, shaped (objectives, dimension)."""
    wrong = RegionError(f"each objective must be {region.dimension} finite numbers, as the region's rows are")
    try:
        vectors = np.array(objectives, dtype=float)
    except (TypeError, ValueError) as error:
        raise wrong from error
    if vectors.ndim != 2 or vectors.shape[1] != region.dimension or not np.isfinite(vectors).all():
        raise wrong
    return vectors
