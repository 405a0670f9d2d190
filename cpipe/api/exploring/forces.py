"""The forces on x(μ): the objective's pull and each wall's push, which add up to nothing."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from cpipe.api.exploring.scene import Scene, direction
from cpipe.api.exploring.survey import TOUCHING, Survey
from cpipe.common.arrays import Floats


@dataclass(frozen=True)
class Forces:
    """Strengths at each stop of a path, as shares of the strongest force at that stop."""

    pulls: Floats  # (stops,), along the objective
    pushes: Floats  # (stops, walls), each straight away from its wall


def forces_along(scene: Scene, solved: Survey) -> Forces:
    """Against a pull of 1, a wall pushes with μ × weight / slack. At each end of the path, this is its limit."""
    weights = np.array([wall.weight for wall in scene.walls])
    slacks = scene.region().slacks(solved.stops.T).T
    # Divided by μ, so that they are finite at the centre, where μ is not.
    pushes = np.vstack([weights / slacks[:-1], _pushes_at_optimum(scene, slacks[-1])])
    pulls = np.append(1 / solved.mu[:-1], 1)
    strongest = np.maximum(pulls, pushes.max(axis=1))
    return Forces(pulls=pulls / strongest, pushes=pushes / strongest[:, None])


def _pushes_at_optimum(scene: Scene, slacks: Floats) -> Floats:
    """The pushes that hold a pull of 1 when μ is 0. Only the walls that touch the optimum have any."""
    from scipy.optimize import nnls  # slow to load

    normals = np.array([direction(wall.angle) for wall in scene.walls])
    touching = slacks <= max(TOUCHING, slacks.min())
    pushes = np.zeros(len(slacks))
    pushes[touching], _ = nnls(normals[touching].T, np.array(direction(scene.objective)))
    return pushes
