"""Closed rings as plain arrays, for work on all the points of an outline at once. Lengths are millimetres."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import shapely

from cpipe.common.arrays import Floats, Ints, Shapes
from cpipe.geometry.plane.areas import Area, polygons_of


class Corners(NamedTuple):
    """An outline's points, ring after ring. An edge runs from each to the one `after` it, with material on its left."""

    points: Floats  # (n, 2); no ring repeats its start
    after: Ints  # (n,)
    before: Ints  # (n,)
    firsts: Ints  # the number of each ring's first point
    polygons: int


def corners_of(shape: Area) -> Corners:
    """The corners in the order that the shape lists them, whichever way its rings run."""
    polygons = np.array([shape]) if isinstance(shape, shapely.Polygon) else polygons_of(shape)  # which makes copies
    rings, polygon_of_ring = shapely.get_rings(polygons, return_index=True)
    points, counts = points_of(rings)

    is_exterior = np.diff(polygon_of_ring, prepend=-1) > 0
    runs_backwards = np.repeat(shapely.is_ccw(rings) != is_exterior, counts)
    previous, following = neighbours_in_rings(counts)
    return Corners(
        points=points,
        after=np.where(runs_backwards, previous, following),
        before=np.where(runs_backwards, following, previous),
        firsts=np.cumsum(counts) - counts,
        polygons=len(polygons),
    )


def points_of(rings: Shapes) -> tuple[Floats, Ints]:
    """The points of one ring after another, shape (n, 2), without repeating any start; and how many each ring has."""
    counts = shapely.get_num_coordinates(rings).astype(np.int64) - 1
    repeated_starts = np.cumsum(counts + 1) - 1
    points = np.delete(shapely.get_coordinates(rings).view(complex), repeated_starts)  # quicker than deleting rows
    return points.view(float).reshape(-1, 2), counts


def neighbours_in_rings(counts: Ints) -> tuple[Ints, Ints]:
    """The numbers of the points before and after each point, where ring i has the next counts[i] points."""
    counts = counts[counts > 0]
    lasts = np.cumsum(counts) - 1
    firsts = lasts - counts + 1
    total = counts.sum()
    before = np.arange(-1, total - 1)
    before[firsts] = lasts
    after = np.arange(1, total + 1)
    after[lasts] = firsts
    return before, after
