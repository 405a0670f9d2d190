"""The distinct shapes among the pieces, and the rotations at which each may lie.

Lengths are millimetres. Angles are radians, anticlockwise about the origin.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from shapely import Polygon

from cpipe.common.arrays import Floats, directions
from cpipe.fabricate.nesting.footprints import HULL_ROUGHNESS, Sides, padded_hull, sides_of, with_concavities
from cpipe.geometry.affine import Affine
from cpipe.geometry.plane.areas import centroid_of, hull_points
from cpipe.geometry.plane.fitting_angle import ROUNDING, extents, fitting_angle, squared_angles

SAFETY = 1e-7  # added to the padding, so that rounding cannot take from the spacing
CONVEX_ENOUGH = 0.95  # share of its hull that a piece fills, above which its concavities are ignored
ROUGHNESS = 0.012  # of a shape's size: how closely its concavities are followed
SQUARED_EDGES = 2  # the longest so many are each tried along the sheet's sides
SLANTS = np.radians(np.arange(0, 360, 30))  # at which a shape with concavities may interlock
COMPASS = directions(np.radians(np.arange(0, 360, 15)))  # in which a hull's outermost corners are noted


@dataclass(frozen=True, eq=False)
class Pose:
    """A shape at one angle. `low` and `high` are the corners of its bounding box, and `middle` its hull's centre."""

    shape: NestShape
    angle: float
    turn: Affine
    low: Floats
    high: Floats
    middle: Floats
    symmetry_key: bytes  # the same for poses that symmetry makes alike

    @cached_property
    def padded_hull(self) -> Floats:
        """The shape's padded hull, turned."""
        return self.turn(self.shape.padded_hull)

    @cached_property
    def sides(self) -> Sides:
        """The sides of the padded hull."""
        return sides_of(self.padded_hull)

    @cached_property
    def opposite_sides(self) -> Sides:
        """The sides of the padded hull after half a turn about the origin."""
        return sides_of(-self.padded_hull)

    @cached_property
    def outermost(self) -> Floats:
        """The corner of the padded hull that lies farthest in each direction of `COMPASS`, shape (directions, 2)."""
        return np.asarray(self.padded_hull[(self.padded_hull @ COMPASS.T).argmax(axis=0)])

    @cached_property
    def outline(self) -> Floats:
        """The shape's padded outline, turned, and with `middle` on the origin."""
        return self.turn(self.shape.outline) - self.middle


@dataclass(eq=False)
class NestShape:
    """The footprint that `copies` pieces share, to be laid in a `room` of some width and height.

    Everything else is worked out when it is first needed, so a piece that has a sheet to itself costs little.
    """

    footprint: Polygon
    room: Floats
    spacing: float
    grain: bool
    copies: int = 0

    @cached_property
    def hull(self) -> Floats:
        """The corners of the convex hull, shape (n, 2)."""
        return hull_points(self.footprint)

    @cached_property
    def area(self) -> float:
        """The footprint's area."""
        return self.footprint.area

    @cached_property
    def hull_area(self) -> float:
        """The convex hull's area."""
        return Polygon(self.hull).area

    @cached_property
    def padded_area(self) -> float:
        """About the area of the footprint with half the spacing round it."""
        return self.area + Polygon(self.hull).length * self.spacing / 2

    @property
    def is_concave(self) -> bool:
        """Whether another piece could usefully reach inside the hull."""
        return self.area < CONVEX_ENOUGH * self.hull_area

    @property
    def is_rectangular(self) -> bool:
        """Whether it is a rectangle, but for rounded corners or small notches."""
        return self.area >= CONVEX_ENOUGH * shapely.oriented_envelope(self.footprint).area

    @cached_property
    def size(self) -> float:
        """The side of a square with the hull's area."""
        return round(self.hull_area**0.5, 2)

    @cached_property
    def padded_hull(self) -> Floats:
        """The corners of the hull with half the spacing round it, anticlockwise, shape (n, 2)."""
        return _corners(self._cover)

    @cached_property
    def outline(self) -> Floats:
        """The same for the true outline."""
        if not self.is_concave:
            return self.padded_hull
        return _corners(
            with_concavities(self._cover, self.footprint, padding=self._padding, roughness=ROUGHNESS * self.size)
        )

    @cached_property
    def fitting_angle(self) -> float | None:
        """The plainest turn that fits the room; None if there is none."""
        return fitting_angle(self.hull, self.room, self.grain)

    @cached_property
    def square_poses(self) -> list[Pose]:
        """The poses that fit the room and lie square to it, the plainest first."""
        if self.grain:
            return self._poses_at(np.array([0, np.pi]))
        quarter_turns = (self.fitting_angle or 0.0) + np.arange(4) * np.pi / 2
        rough = Polygon(self.hull).simplify(HULL_ROUGHNESS)
        squared = squared_angles(shapely.get_coordinates(rough)[:-1], SQUARED_EDGES)
        return self._poses_at(np.concatenate([quarter_turns, squared]))

    @cached_property
    def poses(self) -> list[Pose]:
        """Every pose that is worth a try."""
        return self.poses_with(SLANTS) if self.is_concave else self.square_poses

    def poses_with(self, angles: Floats) -> list[Pose]:
        """The square poses, and then those at any of these angles that fit, if the grain allows them."""
        if self.grain:
            return self.square_poses
        square = {pose.symmetry_key for pose in self.square_poses}
        return self.square_poses + [pose for pose in self._poses_at(angles) if pose.symmetry_key not in square]

    @property
    def _padding(self) -> float:
        return self.spacing / 2 + SAFETY

    @cached_property
    def _cover(self) -> Polygon:
        return padded_hull(self.hull, self._padding)

    def _poses_at(self, angles: Floats) -> list[Pose]:
        """Without those that do not fit, or that symmetry makes the same as an earlier one."""
        fits = (extents(self.hull, angles) <= self.room + 2 * ROUNDING).all(axis=1)
        centres = np.array([centroid_of(Polygon(self.hull)), centroid_of(self.footprint)])
        poses: dict[bytes, Pose] = {}
        for angle in angles[fits].tolist():
            turn = Affine.turning(angle)
            hull = turn(self.hull)
            low = hull.min(axis=0)
            high = hull.max(axis=0)
            middle, centre_of_mass = turn(centres)
            symmetry_key = np.round(np.array([high, middle, centre_of_mass]) - low, 1).tobytes()
            poses.setdefault(symmetry_key, Pose(self, angle, turn, low, high, middle, symmetry_key))
        return list(poses.values())


def _corners(polygon: Polygon) -> Floats:
    return shapely.get_coordinates(shapely.orient_polygons(polygon))[:-1]
