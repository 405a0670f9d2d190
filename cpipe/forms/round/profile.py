"""A surface of revolution about the z axis, and its chart. Lengths are millimetres and angles radians.

With R the largest radius, the chart has x = R × angle and y = R ∫ ds / r, where s runs up the surface. It keeps small
shapes, and is true to size where the form is widest. x = 0 is the front, which faces -y, and y = 0 is the bottom.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cpipe.common.arrays import Floats
from cpipe.layouts.choosing.model import Extent

STEPS = 2000  # of a profile's table; its chords are then within a micrometre of any smooth curve that prints


@dataclass(frozen=True, eq=False)
class Profile:
    """The outer radius at each of many heights, which rise from 0."""

    heights: Floats
    radii: Floats

    @classmethod
    def through(cls, diameters: Sequence[float], height: float) -> Profile:
        """A smooth curve through diameters at even steps, which is never wider or narrower than they are."""
        spans = len(diameters) - 1
        heights = np.linspace(0, height, spans * math.ceil(STEPS / spans) + 1)
        levels = np.linspace(0, height, len(diameters))
        radii = np.array(diameters, dtype=float) / 2
        if spans == 1:
            return cls(heights, np.interp(heights, levels, radii))
        from scipy.interpolate import PchipInterpolator

        return cls(heights, PchipInterpolator(levels, radii)(heights))

    @classmethod
    def of_ball(cls, diameter: float, latitude: float) -> Profile:
        """A sphere that is open beyond `latitude`, above and below."""
        angles = np.linspace(-latitude, latitude, STEPS + 1)
        heights = diameter / 2 * np.sin(angles)
        return cls(heights - heights[0], diameter / 2 * np.cos(angles))

    def scaled(self, factor: float) -> Profile:
        """The profile at `factor` times the size."""
        return Profile(self.heights * factor, self.radii * factor)

    @property
    def height(self) -> float:
        """From rim to rim."""
        return float(self.heights[-1])

    @cached_property
    def radius(self) -> float:
        """The largest."""
        return float(self.radii.max())

    @property
    def is_widest_halfway(self) -> bool:
        """Whether it bulges most at half its height, as a ball does."""
        return int(self.radii.argmax()) == len(self.radii) // 2

    @property
    def girth(self) -> float:
        """The largest circumference, which is the chart's width."""
        return math.tau * self.radius

    @cached_property
    def distances(self) -> Floats:
        """Along the surface, from the bottom to each height."""
        return np.concatenate([[0.0], np.cumsum(np.hypot(np.diff(self.heights), np.diff(self.radii)))])

    @cached_property
    def levels(self) -> Floats:
        """The chart's y at each height."""
        between = (self.radii[1:] + self.radii[:-1]) / 2
        return np.concatenate([[0.0], np.cumsum(np.diff(self.distances) * self.radius / between)])

    @property
    def chart_height(self) -> float:
        """The chart's y at the top."""
        return float(self.levels[-1])

    @cached_property
    def leans(self) -> Floats:
        """The surface's angle from the vertical at each height; positive where it widens upwards."""
        return np.asarray(np.arctan(np.gradient(self.radii, self.heights, edge_order=2)))

    @property
    def extent(self) -> Extent:
        """The size of the surface, as that of a strip with no ends."""
        length = float(self.distances[-1])
        return Extent(self.girth * self.mean_scale * length, length, max(2 * self.radius, self.height))

    @property
    def mean_scale(self) -> float:
        """The mean of `scale_at` along the surface."""
        return float(np.average(self.radii[1:], weights=np.diff(self.distances))) / self.radius

    @property
    def least_scale(self) -> float:
        """`scale_at` the narrowest place."""
        return float(self.radii.min()) / self.radius

    def scale_at(self, levels: Floats | float) -> Floats:
        """The length on the surface of one millimetre of the chart, at each y."""
        return np.asarray(np.interp(levels, self.levels, self.radii) / self.radius)

    def level_along(self, distance: float) -> float:
        """The chart's y at that distance along the surface from the bottom."""
        return float(np.interp(distance, self.distances, self.levels))

    def level_at(self, height: float) -> float:
        """The chart's y at that height."""
        return float(np.interp(height, self.heights, self.levels))

    def heights_at(self, levels: Floats) -> Floats:
        """The height of each y of the chart."""
        return np.asarray(np.interp(levels, self.levels, self.heights))

    def radii_at(self, heights: Floats, depth: float = 0.0) -> Floats:
        """The radius at each height, of the surface that lies `depth` under the outer one."""
        return np.asarray(np.interp(heights, self.heights, self.radii - depth / np.cos(self.leans)))

    def points(self, chart: Floats, depth: float = 0.0) -> Floats:
        """The (n, 3) places of (n, 2) points of the chart. `depth` moves each level towards the axis."""
        heights = self.heights_at(chart[:, 1])
        radii = self.radii_at(heights, depth)
        angles = chart[:, 0] / self.radius
        return np.column_stack([radii * np.sin(angles), -radii * np.cos(angles), heights])

    def longest_chord(self, sag: float) -> float:
        """The length in the chart of a chord that stays within `sag` of the surface, whichever way it runs."""
        along_profile = np.abs(np.gradient(self.leans, self.distances)) * (self.radii / self.radius) ** 2
        curvature = max(1 / self.radius, float(along_profile.max()))
        return math.sqrt(8 * sag / curvature)
