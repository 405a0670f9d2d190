"""What there is to see in a scene: its corners, its centre and its path."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from cpipe.api.exploring.scene import Scene, corners_of, direction
from cpipe.common.arrays import Floats
from cpipe.paths.chord import sample_by_chord
from cpipe.paths.rows import stacked_maps
from cpipe.paths.solve import POINT_ACCURACY
from cpipe.paths.track import Track, follow

TOLERANCE = 3e-4  # of a unit: under a tenth of a pixel on the page
TOUCHING = 1e-7  # of a unit: a corner this near a wall is on it
STEPS = 200  # between the two ends of a path; each moves the point by a few pixels
TRIALS_PER_STRIDE = 8  # points between the solver's knots, at which a path's length is measured


@dataclass(frozen=True)
class Survey:
    """A scene, solved. Points are rows of (x, y)."""

    corners: Floats  # in order round the region
    redundant: list[bool]  # for each wall: whether it runs along no side of the region
    path: Floats  # from the analytic centre to the optimum
    mu: Floats  # (STEPS + 1,), falling from inf to 0
    stops: Floats  # x(μ) for each of those, about evenly spaced along the path
    is_tie: bool  # whether a whole side is optimal


def survey(scene: Scene) -> Survey:
    """Solve a scene. Raises RegionError if its region is unbounded, empty or flat."""
    region = scene.region()
    objective = direction(scene.objective)
    # Following the path is nearly all of the work, so one track serves both the line and its stops.
    track = follow(region.stack, stacked_maps([region.rounding]), np.array([objective]))
    _, from_centre = sample_by_chord(track, np.array([TOLERANCE]))
    path = region.centre + from_centre.T
    tau = _evenly_paced(track)
    mu = track.gain[0] / np.expm1(tau)
    between = region.centre + _from_centre_at(track, tau)

    corners = corners_of(region)
    corners_on_wall = (region.slacks(corners.T) < TOUCHING).sum(axis=1)
    heights = corners @ objective
    best_corners = heights > heights.max() - TOUCHING
    return Survey(
        corners=corners,
        redundant=(corners_on_wall < 2).tolist(),
        path=path,
        mu=np.concatenate([[np.inf], mu, [0]]),
        stops=np.vstack([path[0], between, path[-1]]),
        is_tie=bool(best_corners.sum() > 1),
    )


def _evenly_paced(track: Track) -> Floats:
    """The values of τ that cut a path into STEPS equal lengths. Equal steps in log μ would rush through its bends."""
    knots = np.arange(len(track.tau))
    trials = np.interp(np.linspace(0, knots[-1], len(knots) * TRIALS_PER_STRIDE), knots, track.tau)
    lengths = np.linalg.norm(np.diff(_from_centre_at(track, trials), axis=0), axis=1)
    travelled = np.concatenate([[0], np.cumsum(lengths)])
    wanted = np.linspace(0, travelled[-1], STEPS + 1)
    return np.interp(wanted[1:-1], travelled, trials)


def _from_centre_at(track: Track, tau: Floats) -> Floats:
    """Where a track's only path is at each τ, shaped (len(tau), 2)."""
    only_path = np.zeros(len(tau), dtype=np.int64)
    found = track.at(only_path, tau, accuracy=POINT_ACCURACY)
    return track.from_centre(only_path, found.x).T
