"""Slots along paths, which taper like brush strokes and keep a bridge between them. Lengths are millimetres.

A pen whose radius is at most (d - bridge) / 2, where d is its distance from the nearest other path, stays a whole
bridge away from every other pen that keeps the same rule. That holds beside a slot and beyond its end alike.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from cpipe.common.arrays import Floats, Shapes, distances_along
from cpipe.geometry.affine import Affine
from cpipe.geometry.plane.areas import NO_SHAPES, OUTLINE_SHARE, Area, each_without_holes, polygons_of
from cpipe.geometry.plane.strokes import outlines_of_many
from cpipe.geometry.width import Width

STATIONS = 96  # places along a path at which the pen is sized
FULLNESS = 0.8  # the power of the sine that a slot's width follows; a lower one gives blunter ends
BLEND = 4  # the power with which that width gives way to the room; a higher one leaves a sharper shoulder
SHORTEST_SLOT = 3.0  # times the narrowest; a shorter one would paint a speck
LEAST_SHARE = 0.15  # of its path's length, for the same reason


class Track(NamedTuple):
    """Evenly spaced places along one path. Each array has a row for each."""

    points: Floats
    wanted: Floats  # the pen's radius where nothing is near
    room: Floats  # the largest radius that leaves every bridge

    def moved(self, by: Affine) -> Track:
        """The track under a map that does not stretch."""
        return self._replace(points=by(self.points))

    def kept_within(self, area: Area, margin: float = 0.0) -> Track:
        """The track with no more room than keeps its slot `margin` inside the area."""
        depth = shapely.distance(area.boundary, shapely.points(self.points))
        is_inside = shapely.contains_xy(area, *self.points.T)
        return self._replace(room=np.minimum(self.room, np.where(is_inside, depth - margin, 0.0)))


def tracks_along(paths: Sequence[Floats], width: Width, bridge: float) -> list[Track]:
    """A track for each path, of shape (n, 2), with the room that the other paths leave it."""
    lines = np.array([shapely.LineString(path) for path in paths])
    tree = shapely.STRtree(lines)
    wanted = np.linspace(width.centre, width.tip, STATIONS) / 2
    tracks = []
    for number, path in enumerate(paths):
        along = distances_along(path)
        stations = np.linspace(0, along[-1], STATIONS)
        points = np.column_stack([np.interp(stations, along, axis) for axis in path.T])
        near = tree.query(lines[number], "dwithin", 2 * width.widest + bridge)
        others = lines[near[near != number]]
        room = np.full(STATIONS, np.inf)
        if len(others):
            room = (shapely.distance(shapely.multilinestrings(others), shapely.points(points)) - bridge) / 2
        tracks.append(Track(points, wanted, room))
    return tracks


def slots_along(track: Track, narrowest: float, tolerance: float) -> Shapes:
    """A polygon for each stretch of the track that has room for a slot. Its round ends are `narrowest` across."""
    least = narrowest / 2
    step = float(np.linalg.norm(np.diff(track.points, axis=0), axis=1).mean())
    shortest = max(SHORTEST_SLOT * narrowest, LEAST_SHARE * STATIONS * step)
    changes = np.diff((track.room >= least).astype(int), prepend=0, append=0)
    slots = [NO_SHAPES]
    for start, stop in np.flatnonzero(changes).reshape(-1, 2):
        if (stop - start - 1) * step >= shortest:
            radii = _tapered(track.wanted[start:stop], track.room[start:stop], least)
            slots.append(_outlined(track.points[start:stop], radii, tolerance))
    return np.concatenate(slots)


def _tapered(wanted: Floats, room: Floats, least: float) -> Floats:
    """Radii that swell smoothly from `least` at both ends, and pass neither `wanted` nor `room`."""
    swell = np.abs(np.sin(np.linspace(0, np.pi, len(wanted)))) ** FULLNESS
    free = np.maximum(wanted - least, 0) * swell
    spare = np.maximum(room - least, 1e-9)
    return np.asarray(least + free / (1 + (free / spare) ** BLEND) ** (1 / BLEND))


def _outlined(points: Floats, radii: Floats, tolerance: float) -> Shapes:
    (ring,) = outlines_of_many(points, radii, np.zeros(len(points), dtype=np.int64), tolerance)
    slot = shapely.Polygon(ring).buffer(0)  # a tight bend folds the ring
    return each_without_holes(polygons_of(slot.simplify(OUTLINE_SHARE * tolerance)))
