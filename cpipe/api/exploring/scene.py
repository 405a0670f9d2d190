"""A flat region and an objective, in the terms that a hand can change.

Angles are degrees, anticlockwise from +x. Distances are in the region's own units.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from cpipe.common.arrays import Floats
from cpipe.paths.polytopes import from_region
from cpipe.paths.region import Region

DECIMALS = 4  # of a direction: few enough to read in a design, which holds the very numbers that were solved
FULL_TURN = 360
HALF_TURN = 180


def direction(angle: float) -> list[float]:
    """The unit vector at an angle, rounded. Equal angles give equal vectors, so a tie is exact."""
    radians = math.radians(angle % FULL_TURN)
    return [round(math.cos(radians), DECIMALS), round(math.sin(radians), DECIMALS)]


@dataclass(frozen=True)
class Wall:
    """The row direction(angle)·x ≤ distance, counted `weight` times in the barrier."""

    angle: float
    distance: float
    weight: float


@dataclass(frozen=True)
class Scene:
    """Some walls, and the angle of the objective."""

    walls: tuple[Wall, ...]
    objective: float

    @property
    def is_open(self) -> bool:
        """Whether some direction has no wall across it."""
        angles = sorted(wall.angle % FULL_TURN for wall in self.walls)
        if not angles:
            return True
        gaps = np.diff([*angles, angles[0] + FULL_TURN])
        return bool(gaps.max() >= HALF_TURN)

    def region(self) -> Region:
        """The walls as rows, in the same order."""
        return Region.of(
            A=[direction(wall.angle) for wall in self.walls],
            b=[wall.distance for wall in self.walls],
            weights=[wall.weight for wall in self.walls],
        )


def corners_of(region: Region) -> Floats:
    """The corners in order, shaped (corners, 2). Raises RegionError if the region has no inside or no end."""
    return from_region(region).vertices
