"""The ends of tubes that lie inside other material, and so need not be built. Lengths are millimetres.

Ends are where tubes crowd together, so they take most of the time of a union.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from scipy.spatial import ConvexHull

from cpipe.common.arrays import Floats, distances_along, points_along

MOST_HIDDEN = 0.5  # of a path's length, so that some of it is always left
STEPS = 32  # at which that much of it is tried


class Cover:
    """Convex solids that tubes will be united with. Each is the hull of some points, shape (n, 3)."""

    def __init__(self, hulls: Sequence[Floats] = ()) -> None:
        self._hulls = hulls
        self._lows = np.reshape([hull.min(axis=0) for hull in hulls], (-1, 3))
        self._highs = np.reshape([hull.max(axis=0) for hull in hulls], (-1, 3))
        self._planes: dict[int, Floats] = {}  # by a hull's number; few hulls are ever asked about

    def hides_ball(self, centre: Floats, radius: float) -> bool:
        """Whether the ball is wholly inside one hull."""
        return any(_depths(centre, planes) >= radius for planes in self._hulls_around(centre, radius))

    def hidden_length(self, paths: Sequence[Floats], radius: float) -> float:
        """How far from their shared start one hull hides tubes of this radius along all the paths."""
        around = self._hulls_around(paths[0][0], radius)
        if not around:
            return 0.0

        shortest = min(distances_along(path)[-1] for path in paths)
        distances, step = np.linspace(0, MOST_HIDDEN * shortest, STEPS + 1, retstep=True)
        points = np.array([points_along(path, distances) for path in paths])
        longest = 0.0
        for planes in around:
            is_hidden = _depths(points, planes).min(axis=0) >= radius + step / 2  # and so between two steps too
            is_hidden_so_far = np.logical_and.accumulate(is_hidden)
            longest = max(longest, distances[is_hidden_so_far].max(initial=0))
        return float(longest)

    def _hulls_around(self, centre: Floats, radius: float) -> list[Floats]:
        """The planes of each hull whose box holds the ball."""
        box_holds = ((self._lows < centre - radius) & (self._highs > centre + radius)).all(axis=1)
        numbers = np.flatnonzero(box_holds).tolist()
        for number in numbers:
            if number not in self._planes:
                self._planes[number] = ConvexHull(self._hulls[number]).equations
        return [self._planes[number] for number in numbers]


def lies_along(point: Floats, lines: Floats, *, slack: float, clear_of_ends: float) -> bool:
    """Whether the point is within `slack` of one of the straight lines, shape (n, 2 ends, 3), and not near its ends."""
    offsets = point - lines[:, 0]
    spans = lines[:, 1] - lines[:, 0]
    lengths = np.linalg.norm(spans, axis=1)
    along = (offsets * spans).sum(axis=1) / lengths
    aside = np.linalg.norm(np.cross(offsets, spans), axis=1) / lengths
    is_between = (along > clear_of_ends) & (along < lengths - clear_of_ends)
    return bool((is_between & (aside < slack)).any())


def _depths(points: Floats, planes: Floats) -> Floats:
    """How far inside all the planes each point is. A plane is an outward unit normal and an offset."""
    return np.asarray(-(points @ planes[:, :3].T + planes[:, 3]).max(axis=-1))
