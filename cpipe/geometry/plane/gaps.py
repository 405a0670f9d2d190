"""Closing voids that are too narrow to make, and rounding the tips of the rest. Lengths are millimetres."""

from __future__ import annotations

import numpy as np
import shapely

from cpipe.common.arrays import Shapes
from cpipe.geometry.failures import Failure, OperationError
from cpipe.geometry.plane.areas import (
    NO_SHAPES,
    OUTLINE_SHARE,
    Area,
    as_area,
    each_without_holes,
    grown,
    holes_of,
    mitred,
    only_area,
    polygons_of,
    punched,
    union,
)
from cpipe.geometry.repeats.fingerprints import fingerprints
from cpipe.parallel.threads import in_parallel

TIP_SLACK = 3.2  # a rounded tip follows no path, so its chords may use most of the tolerance
VOIDS_AT_A_TIME = 100  # fewer are not worth a thread
SAME_WITHIN = 1e-5  # mm; holes that agree this closely count as the same


def close_gaps(shape: Area, gap: float, tolerance: float) -> Area:
    """`shape` with material wherever a disc of diameter `gap` cannot go.

    This is the morphological closing, done void by void, which keeps it linear in size.
    """
    if shape.is_empty:
        return shape
    closed = _closed(shape, gap, tolerance)
    allowed_loss = tolerance * shape.length / 2
    if closed.area < shape.area - allowed_loss:  # GEOS does not report a failed offset
        raise OperationError(Failure.LOST_MATERIAL)
    return closed


def open_holes(holes: Shapes, gap: float, tolerance: float) -> Shapes:
    """What is left of each hole where a disc of diameter `gap` can go: no polygon, one or several.

    Holes that differ only by a shift are done once.
    """
    if not len(holes):
        return NO_SHAPES
    corners = shapely.bounds(holes)[:, :2]
    hashes = fingerprints(holes, corners, step=SAME_WITHIN)
    _, first_of_kind, kind = np.unique(hashes, return_index=True, return_inverse=True)
    opened = _opened(holes[first_of_kind], gap, tolerance)[kind]

    parts, hole_of_part = shapely.get_parts(opened, return_index=True)
    left = ~shapely.is_empty(parts)
    if not left.any():
        return NO_SHAPES

    # Every part still lies where the first hole of its kind does.
    hole_shifts = corners - corners[first_of_kind[kind]]
    part_shifts = hole_shifts[hole_of_part[left]]
    exteriors = shapely.get_exterior_ring(parts[left])
    points, part_of_point = shapely.get_coordinates(exteriors, return_index=True)
    rings = shapely.linearrings(points + part_shifts[part_of_point], indices=part_of_point)
    return np.asarray(shapely.polygons(rings))


def _closed(shape: Area, gap: float, tolerance: float) -> Area:
    """Close the outside with every hole filled, then put back what is left of the holes."""
    parts = polygons_of(shape)
    filled = union(each_without_holes(parts))
    closed = _closed_outside(filled, gap, tolerance)

    has_islands = len(polygons_of(filled)) != len(parts)
    if has_islands:  # a void with an island in it is not a plain hole, so it needs a true overlay
        voids = _opened(polygons_of(filled.difference(shape)), gap, tolerance)
        return only_area(closed.difference(union(voids)))

    holes = np.concatenate([holes_of(part) for part in parts])
    return punched(closed, open_holes(holes, gap, tolerance))


def _closed_outside(filled: Area, gap: float, tolerance: float) -> Area:
    """The closing of an area that has no holes."""
    radius = _radius(gap, tolerance)
    dilated = mitred(filled, radius)
    eroded = grown(dilated, -radius, TIP_SLACK * tolerance)
    parts = polygons_of(shapely.simplify(eroded, OUTLINE_SHARE * tolerance, preserve_topology=False))
    if len(parts) > 1:  # shrinking can leave specks where two mitres met
        parts = parts[shapely.intersects(parts, filled)]
    return as_area(parts)


def _opened(voids: Shapes, gap: float, tolerance: float) -> Shapes:
    """The morphological opening of each void, which may be empty or in several parts."""
    radius = _radius(gap, tolerance)

    def opened(start: int) -> Shapes:
        eroded = mitred(voids[start : start + VOIDS_AT_A_TIME], -radius)
        regrown = grown(eroded, radius, TIP_SLACK * tolerance)
        return np.asarray(shapely.simplify(regrown, OUTLINE_SHARE * tolerance, preserve_topology=False))

    return np.concatenate([NO_SHAPES, *in_parallel(opened, range(0, len(voids), VOIDS_AT_A_TIME))])


def _radius(gap: float, tolerance: float) -> float:
    """With closing turned off, hairlines finer than the tolerance still go: no writer can keep them."""
    return max(gap, tolerance / 2) / 2
