"""The development of a cylinder or cone: its surface, unrolled. Lengths are millimetres.

A place on the surface is (along, up): `along` the circle at half height, and `up` the slope from that circle.
Both are 0 in the middle of the front, which is also the origin of the flat sheet. Places are complex numbers.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
import shapely

from cpipe.common.arrays import Floats
from cpipe.geometry.plane.areas import Area
from cpipe.layouts.discs.polygons import Corners, as_complex, as_points
from cpipe.layouts.discs.rings import bent

STRAIGHT_ENOUGH = 1e-3  # a cone whose radii differ by less is unrolled as a cylinder
SAG_SHARE = 0.25  # of the tolerance, for the chords of an arc


@dataclass(frozen=True)
class Development:
    """The radii are those of the middle of the sheet's thickness, which keeps its length when it is bent."""

    bottom_radius: float
    top_radius: float
    height: float

    @property
    def slant(self) -> float:
        """The length of the slope."""
        return math.hypot(self.height, self.bottom_radius - self.top_radius)

    @property
    def girth(self) -> float:
        """The length of one turn, at half height."""
        return math.pi * (self.bottom_radius + self.top_radius)

    @property
    def curvature(self) -> float:
        """One over the distance from the origin up to the apex: negative if that is below, and 0 for a cylinder."""
        narrowing = self.bottom_radius - self.top_radius
        if abs(narrowing) < STRAIGHT_ENOUGH:
            return 0.0
        return 2 * math.pi * narrowing / (self.slant * self.girth)

    @property
    def least_bend_radius(self) -> float:
        """The radius of the tightest curve that the sheet must take, which is at the narrow end."""
        return min(self.bottom_radius, self.top_radius) * self.slant / self.height

    def flat(self, places: Corners) -> Corners:
        """Where places on the surface lie on the sheet."""
        k = self.curvature
        if not k:
            return places
        return np.asarray(1j / k - 1j * (1 / k - places.imag) * np.exp(1j * k * places.real))

    def flat_area(self, area: Area, tolerance: float) -> Area:
        """The same for an area, whose level sides become arcs."""
        if not self.curvature or area.is_empty:
            return area
        longest_chord = math.sqrt(4 * SAG_SHARE * tolerance / abs(self.curvature))
        divided = shapely.segmentize(area, longest_chord)
        return shapely.transform(divided, lambda points: as_points(self.flat(as_complex(points))).astype(float))

    def places(self, points: Corners) -> Corners:
        """The inverse of `flat`."""
        k = self.curvature
        if not k:
            return points
        from_apex = 1 + 1j * k * points
        return np.asarray(np.angle(from_apex) / k + 1j * (1 - np.abs(from_apex)) / k)

    def flat_pattern(self, points: Corners) -> Corners:
        """Points of a straight pattern, bent so that small shapes are kept. They keep their size along y = 0."""
        k = self.curvature
        return (1j - bent(points, -k)) / k if k else points

    def pattern_height(self, up: float) -> float:
        """The y of a straight pattern that `flat_pattern` takes that far up the slope."""
        k = self.curvature
        return -math.log1p(-k * up) / k if k else up

    def rolled(self, points: Floats, outwards: Floats, thickness: float) -> Floats:
        """The (n, 3) places in the object of (n, 2) points of the sheet, each so far out from its middle surface.

        The front faces −y. The sheet winds outwards by its thickness in a turn, so that its lap lies on its start.
        """
        places = self.places(as_complex(points))
        turns = places.real / self.girth
        share = places.imag / self.slant + 0.5
        narrowing = self.bottom_radius - self.top_radius
        offset = outwards + turns * thickness
        radius = self.bottom_radius - share * narrowing + offset * self.height / self.slant
        z = share * self.height + offset * narrowing / self.slant
        return np.column_stack([radius * np.sin(2 * math.pi * turns), -radius * np.cos(2 * math.pi * turns), z])
