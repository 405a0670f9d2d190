"""What the pieces of a split body must satisfy. Lengths are millimetres."""

from __future__ import annotations

from dataclasses import dataclass, replace

import shapely

from cpipe.common.arrays import Floats
from cpipe.geometry.plane.fitting_angle import ROUNDING, fitting_angle


@dataclass(frozen=True, eq=False)
class SplitConstraints:
    """The size that pieces must fit, and the least widths that seams must leave."""

    room: Floats  # the width and depth that a piece must fit
    stroke: float  # the widest in the part
    least: float  # the narrowest material that a seam may leave
    gap: float  # the narrowest void that can be made
    tolerance: float
    grain: bool = False  # a piece may be turned by half turns only

    def fits(self, points: Floats) -> bool:
        """Whether something with these (n, 2) outer points fits the room, turned if need be."""
        if self.room.min() <= 0:
            return False
        hull = shapely.convex_hull(shapely.linestrings(points))
        if shapely.area(hull) > (self.room + ROUNDING).prod():
            return False
        corners = shapely.get_coordinates(hull)
        return fitting_angle(corners, self.room, grain=self.grain) is not None

    def with_less_room(self, length: float) -> SplitConstraints:
        """The same, with `length` taken off the room's width and its depth."""
        return replace(self, room=self.room - length)
