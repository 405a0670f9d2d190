"""Slim struts under whatever would start in mid-air. Lengths are millimetres of a form's chart.

A printed layer is a line of constant y in the chart. So material starts in mid-air exactly where the ceiling of a void
has a lowest point, and a *prop* from there down to any material cures it.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
import shapely
from shapely import Polygon

from cpipe.assemble.round.voids import Band
from cpipe.common.arrays import Floats, Shapes, directions
from cpipe.geometry.plane.areas import grown, oriented_rings, polygons_of

LEVEL = 1e-6  # mm; an edge that rises less is level
LONGEST_LEDGE = 1.5  # mm of level ceiling that may be held at one end only
LONGEST_BRIDGE = 25.0  # mm of ceiling that may be held at its two ends only
BRIDGE_SLOPE = math.tan(math.radians(12))  # a flatter ceiling is printed as a bridge
SLANTS = np.radians([0, 15, -15, 30, -30, 45, -45, 60, -60, 72, -72])  # from straight down, for a prop
SLANT_COST = 0.35  # share of its length, for each radian; an upright prop prints best
MOST_PROPS = 400  # in one void; each cures a place, so this only bounds the work
NEAR = 1e-4  # mm


@dataclass(frozen=True)
class Propping:
    """How a lace is propped."""

    band: Band
    width: float  # of a prop, on the surface
    wall: float  # its thickness, which a straight bridge must not leave
    up: int  # 1 if the form prints as it stands, and -1 if upside down

    def propped(self, voids: Shapes, *, upright: bool = False) -> Shapes:
        """The voids, divided by props until nothing over them lacks support. Lettering takes `upright` ones."""
        done = []
        for void in voids:
            waiting = [void]
            for _ in range(MOST_PROPS):
                if not waiting:
                    break
                part = waiting.pop()
                if len(places := self.low_points(part)):
                    waiting += self._with_prop(part, places[0], SLANTS[:1] if upright else SLANTS)
                elif len(places := self.long_bridges(part)):
                    waiting += self._with_prop(part, places[0], SLANTS[:1])
                else:
                    done.append(part)
            done += waiting  # the checks report what is left
        return np.array(done, dtype=object)

    def low_points(self, void: Polygon) -> Floats:
        """The (n, 2) places where the void's ceiling is lower than on either side, or a ledge ends."""
        found = []
        for points in self._rings(void):
            edges = np.roll(points, -1, axis=0) - points
            before = np.roll(edges, 1, axis=0)
            juts = before[:, 0] * edges[:, 1] < before[:, 1] * edges[:, 0]  # the void is on the left
            sloping = np.flatnonzero(np.abs(edges[:, 1]) > LEVEL)
            following = np.roll(sloping, -1)
            ends = (sloping + 1) % len(points)  # from each of these to `following`, the ring is level
            falls = edges[sloping, 1] < 0
            then_rises = edges[following, 1] > 0
            is_ledge = points[ends, 0] - points[following, 0] > LONGEST_LEDGE
            found.append(points[ends[falls & juts[ends] & (then_rises | is_ledge)]])
            found.append(points[following[then_rises & juts[following] & is_ledge]])
        places = np.concatenate(found)
        return np.asarray(places[np.argsort(places[:, 1].round(4), kind="stable")] * self.up)

    def long_bridges(self, void: Polygon) -> Floats:
        """An (x, y) on each nearly level ceiling that is too long to bridge, one span from its end."""
        profile = self.band.profile
        left, bottom, right, top = void.bounds
        scale = float(profile.scale_at((bottom + top) / 2))
        within_wall = math.sqrt(8 * profile.radius * scale * self.wall / 2)  # the chord that sags by half the wall
        longest = min(LONGEST_BRIDGE, within_wall) / scale
        found = []
        for points in self._rings(void) if right - left > longest else []:
            edges = np.roll(points, -1, axis=0) - points
            is_flat = np.abs(edges[:, 1]) < -BRIDGE_SLOPE * edges[:, 0]
            first = int(is_flat.argmin())
            ring = np.roll(points, -first, axis=0)
            ring = np.vstack([ring, ring[:1]])
            changes = np.flatnonzero(np.diff(np.roll(is_flat, -first), append=False)) + 1
            for start, end in changes.reshape(-1, 2):
                x, y = ring[start : end + 1][::-1].T
                spans = math.ceil((x[-1] - x[0]) / longest)
                if spans > 1:
                    place = x[0] + (x[-1] - x[0]) / spans
                    found.append([place, np.interp(place, x, y)])
        return np.reshape(found, (-1, 2)) * self.up

    def _rings(self, void: Polygon) -> list[Floats]:
        """Turned the way up that they print, with the void on their left."""
        return [shapely.get_coordinates(ring)[:-1] * self.up for ring in oriented_rings(void)]

    def _with_prop(self, void: Polygon, place: Floats, slants: Floats) -> list[Polygon]:
        """What the shortest prop from `place` leaves of the void."""
        width = self.width / float(self.band.profile.scale_at(place[1]))
        ways = self.up * directions(slants - np.pi / 2)
        start = place - np.array([0, self.up * NEAR])
        rays = shapely.linestrings(np.stack([np.broadcast_to(start, ways.shape), start + void.length * ways], axis=1))
        lengths = shapely.distance(shapely.Point(start), shapely.intersection(rays, void.boundary))
        lengths = np.asarray(np.nan_to_num(lengths))
        best = (lengths * (1 + SLANT_COST * np.abs(slants))).round(4).argmin()

        # Its underside runs through the low point and on into the material, so it has no low point of its own.
        way = ways[best]
        rise = np.array([0, self.up * width / 2])
        ends = [place + rise, place + rise + (lengths[best] + 2 * width) * way]
        prop = grown(shapely.LineString(ends), width / 2 + NEAR, self.band.tolerance)
        return list(self.band.opened(polygons_of(void.difference(prop))))
