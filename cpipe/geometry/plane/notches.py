"""Filling the hairline notches of a rough outline, such as an auto-traced one. Lengths are millimetres.

GEOS offsets every edge and then crosses the offsets with each other. On a jagged ring each crosses all its neighbours
within the distance, so the work grows with the square of the points. Most of them cannot affect the result.
"""

from __future__ import annotations

from typing import TypeVar, cast

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from cpipe.common.arrays import Floats, Shapes, cross

Shape = TypeVar("Shape", bound=BaseGeometry)

FEWEST_ROUGH_POINTS = 500  # a ring with fewer is quick to offset as it is
ROUGH_TURN = 0.5  # radians at the mean corner; the chords of a curve turn far less
LEAST_SAVING = 0.1  # share of a ring's points; a ring that would lose fewer is left exactly as it is
HAIRLINE_NOTCH = 0.15  # about a laser's kerf


def without_fine_notches(shape: Shape, mouth: float = HAIRLINE_NOTCH, *, in_material: bool = True) -> Shape:
    """The area with chords up to `mouth` long across the notches of its rough rings. Other rings stay as they are.

    Unless `in_material`, it is the notches in the void that go, which are the material's spikes.
    """
    if shapely.get_num_coordinates(shape) < FEWEST_ROUGH_POINTS or shapely.get_dimensions(shape) < 2:
        return shape
    polygons = shapely.get_parts(shapely.orient_polygons(shape, exterior_cw=not in_material))
    rings, owners = shapely.get_rings(polygons, return_index=True)
    is_changed = False
    for index in _rough_among(rings):
        points = shapely.get_coordinates(rings[index])[:-1]
        kept = _bridged(points, mouth)
        if len(kept) <= (1 - LEAST_SAVING) * len(points):
            rings[index] = shapely.linearrings(kept)
            is_changed = True
    if not is_changed:
        return shape
    polygons = np.asarray(shapely.polygons(rings, indices=owners))
    bridged = polygons[0] if isinstance(shape, Polygon) else shapely.multipolygons(polygons)
    if not shapely.is_valid(bridged):  # a chord has crossed something that reached into its notch
        bridged = shapely.make_valid(bridged, method="structure", keep_collapsed=False)
    return cast(Shape, bridged)


def has_rough_ring(shape: BaseGeometry) -> bool:
    """Whether any of the area's rings has many points and zigzags between them."""
    return bool(_rough_among(shapely.get_rings(shapely.get_parts(shape))))


def _rough_among(rings: Shapes) -> list[int]:
    long = np.flatnonzero(shapely.get_num_coordinates(rings) >= FEWEST_ROUGH_POINTS).tolist()
    return [index for index in long if _is_rough(shapely.get_coordinates(rings[index]))]


def _is_rough(points: Floats) -> bool:
    edges = np.diff(points.view(complex).ravel())
    return bool(np.abs(np.angle(edges[1:] * edges[:-1].conj())).mean() > ROUGH_TURN)


def _bridged(points: Floats, mouth: float) -> Floats:
    """A ring's (n, 2) points, less each right turn whose neighbours are within `mouth`, until none is left."""
    while True:
        before = np.roll(points, 1, axis=0)
        chords = np.roll(points, -1, axis=0) - before
        is_notch = (cross(points - before, chords) <= 0) & (np.hypot(*chords.T) <= mouth)
        # Every other one of a run, so that the ends of each new chord stay.
        numbers = np.arange(len(points))
        place_in_run = numbers - np.maximum.accumulate(np.where(is_notch, -1, numbers))
        is_dropped = is_notch & (place_in_run % 2 == 1)
        is_dropped[-1] &= not is_dropped[0]
        if not is_dropped.any() or (~is_dropped).sum() < 3:
            return points
        points = points[~is_dropped]
