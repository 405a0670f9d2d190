"""The part of an outline between two neighbouring mirrors, and ways to spread sites over it.

Lengths are steps of the grid, from the centre. A site on a mirror gives a cell that straddles it. A site beside a
mirror gives a pair of cells that meet along it.
"""

from __future__ import annotations

import math
from itertools import product
from typing import NamedTuple

import numpy as np
import shapely

from cpipe.common.arrays import Floats, Ints
from cpipe.geometry.plane.areas import Area, only_area
from cpipe.layouts.cells.integer_polygons import DIGITS
from cpipe.layouts.cells.mirrors import Symmetry
from cpipe.layouts.cells.sites import OVERSHOOT, ROUNDS, scattered_sites, share_centroids
from cpipe.paths.draws import Draws

# A site's seat is 0 or 1, for the mirror that it lies on, or one of these.
FREE = -1
CENTRE = 2

# In spacings.
USUAL_PITCH = 1.35  # between sites on a mirror: a honeycomb has 1.07 one way, and 1.86 the other
ROOM_AT_CENTRE = 0.25  # a centre nearer than this to the outline need not have a cell
CENTRAL_RADIUS = 0.5  # of the central cell
TOO_NEAR_MIRROR = 0.27  # a pair of sites this near to their mirror becomes one site on it

COUNT_WEIGHT = 6  # of a plan's relative error in the count, against its error in the sites on a mirror
CHOICES = 3  # more or fewer sites than usual on a mirror
JITTER = 0.3  # of the distance between sites on a mirror


class SitePlan(NamedTuple):
    """How many sites a wedge has in each kind of place."""

    central: int
    on_mirrors: tuple[int, ...]
    free: int


class Wedge:
    """One copy of a symmetric outline. `spacing` is the side of a square with one cell's area."""

    def __init__(self, area: Area, symmetry: Symmetry, spacing: float) -> None:
        self.area = area
        self.symmetry = symmetry
        self.spacing = spacing
        shapely.prepare(area)
        # A lone mirror bounds the wedge on both sides of the centre.
        self.directions = [symmetry.direction(number) for number in range(min(symmetry.mirrors, 2))]
        self.stretches = [self._stretches(direction) for direction in self.directions]

    def _stretches(self, direction: Floats) -> Floats:
        """Where the outline holds a mirror: the first and last distance along it of each stretch, shaped (n, 2)."""
        stretches = []
        for ring in shapely.get_rings(shapely.get_parts(self.area)):
            points = shapely.get_coordinates(ring)
            is_on = is_on_line(points, direction)
            along = np.rint(points @ direction)
            stretches += [sorted(along[first : first + 2]) for first in np.flatnonzero(is_on[:-1] & is_on[1:])]
        return np.array(sorted(stretches)).reshape(-1, 2)

    def plans(self, count: int, room_at_centre: float) -> list[SitePlan]:
        """Plans for about `count` cells in all, likeliest first. The centre is `room_at_centre` inside the outline."""
        mirrors = self.symmetry.mirrors
        centrals = [0, 1] if mirrors > 1 and room_at_centre > 0 else [0]
        if mirrors > 2 and room_at_centre > ROOM_AT_CENTRE * self.spacing:
            centrals = [1]

        ranked = []
        for central in centrals:
            lengths = [float(np.diff(self._beyond_centre(each, central)).sum()) for each in self.stretches]
            usual = [length / self.spacing / USUAL_PITCH for length in lengths]
            choices = [
                range(max(round(each) - CHOICES, 0), round(each) + CHOICES + 1) if each else [0] for each in usual
            ]
            for on_mirrors in product(*choices):
                seated = central + mirrors * sum(on_mirrors)
                fewer = max((count - seated) // (2 * mirrors), 0)
                for free in (fewer, fewer + 1):
                    total = seated + 2 * mirrors * free
                    if total:
                        oddness = sum(abs(has - each) / (1 + each) for has, each in zip(on_mirrors, usual, strict=True))
                        cost = COUNT_WEIGHT * abs(math.log(total / count)) + oddness
                        ranked.append((round(cost, DIGITS), SitePlan(central, on_mirrors, free)))
        return [plan for _, plan in sorted(ranked)]

    def _beyond_centre(self, stretches: Floats, central: int) -> Floats:
        return np.maximum(stretches, CENTRAL_RADIUS * self.spacing) if central else stretches

    def sites(self, plan: SitePlan, draws: Draws) -> tuple[Floats, Ints]:
        """Evenly spread sites shaped (n, 2), and the seat of each."""
        points = [np.zeros(2)] * plan.central
        seats = [CENTRE] * plan.central
        for mirror, count in enumerate(plan.on_mirrors):
            stretches = self._beyond_centre(self.stretches[mirror], plan.central)
            ends = np.cumsum(np.diff(stretches))
            for number in range(count):
                walked = ends[-1] * (number + 0.5 + draws.uniform(-JITTER, JITTER)) / count
                stretch = np.searchsorted(ends, walked)
                points.append(self.directions[mirror] * (stretches[stretch, 1] - ends[stretch] + walked))
                seats.append(mirror)
        if plan.free:
            spacing = min(self.spacing, round(math.sqrt(self.area.area / plan.free)))
            free = scattered_sites(self.area, plan.free, spacing, draws)
            points += list(free)
            seats += [FREE] * len(free)

        sites: Floats = np.array(points).reshape(-1, 2)
        seated = np.array(seats, dtype=np.int64)
        if len(sites) < 2:
            return sites, seated
        sites = self._relaxed(sites, seated)
        for mirror, direction in enumerate(self.directions):
            distances = np.rint(np.abs(sites @ [direction[1], -direction[0]]))
            seated[(seated == FREE) & (distances < TOO_NEAR_MIRROR * self.spacing)] = mirror
        if seated.tolist() != seats:
            sites = self._relaxed(sites, seated)
        return sites, seated

    def _relaxed(self, sites: Floats, seats: Ints) -> Floats:
        """Lloyd's relaxation. Half a cell's centroid, moved onto its mirror, is that of the whole cell."""
        for _ in range(ROUNDS):
            sites = sites + OVERSHOOT * (share_centroids(sites, self.area) - sites)
            sites[seats == CENTRE] = 0
            for mirror, direction in enumerate(self.directions):
                sites[seats == mirror] = np.outer(sites[seats == mirror] @ direction, direction)
        return sites


def is_on_line(points: Floats, direction: Floats) -> np.ndarray:
    """Whether each of the (n, 2) points lies, but for rounding, on the line through the origin in that direction."""
    rounding = 3  # steps of the grid
    return np.asarray(np.abs(points @ [direction[1], -direction[0]]).round(3) < rounding)


def wedge_of(outline: Area, symmetry: Symmetry) -> Area:
    """The part of an outline about the origin that lies between mirrors 0 and 1, on the grid."""
    reach = 2.0 ** math.ceil(math.log2(4 * np.abs(outline.bounds).max()))
    fan = shapely.Polygon(np.array([(0, 0), *(reach * symmetry.direction(share) for share in (0, 0.5, 1))]))
    on_grid = only_area(shapely.set_precision(only_area(shapely.intersection(outline, fan)), 1))
    return shapely.set_precision(on_grid, 0)
