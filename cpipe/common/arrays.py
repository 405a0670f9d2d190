"""Array types and the few ragged-array helpers that every stage shares."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]
Point = tuple[float, float]
Shapes = NDArray[Any]  # of Shapely geometries

TINY = 1e-300  # a floor for a divisor that may be zero
LARGEST_ARC_STEP = np.pi / 4  # so that even the smallest circle is an octagon
GOLDEN_ANGLE_IN_HALF_TURNS = 3 - 5**0.5


def runs(counts: Ints) -> tuple[Ints, Ints]:
    """Owner and position of each item when owner i has counts[i]: [2, 1] → [0, 0, 1], [0, 1, 0]."""
    owner = np.repeat(np.arange(len(counts)), counts)
    starts = np.cumsum(counts) - counts
    position = np.arange(len(owner)) - np.repeat(starts, counts)
    return owner, position


def unit(vectors: Floats) -> Floats:
    """Vectors along the last axis, scaled to length 1."""
    return np.asarray(vectors / np.linalg.norm(vectors, axis=-1, keepdims=True))


def cross(a: Floats, b: Floats) -> Floats:
    """The scalar cross product of plane vectors; positive when b lies anticlockwise of a."""
    return a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]


def directions(angles: Floats | float) -> Floats:
    """Unit plane vectors at `angles`, in radians anticlockwise from +x. Adds a last axis of 2."""
    return np.stack([np.cos(angles), np.sin(angles)], axis=-1)


def distances_along(points: Floats) -> Floats:
    """Length of a polyline, shaped (count, dimension), up to each of its points. The first is 0."""
    steps = points[1:] - points[:-1]
    lengths = np.sqrt((steps * steps).sum(axis=1))  # as `norm` gives, but much faster for a short line
    return np.concatenate([[0.0], lengths.cumsum()])


def points_along(points: Floats, distances: Floats) -> Floats:
    """The points of a polyline at `distances` from its start. A distance beyond an end gives that end."""
    known = distances_along(points)
    coordinates = [np.interp(distances, known, coordinate) for coordinate in points.T]
    return np.stack(coordinates, axis=-1)


def arc_step(radius: float, sag: float) -> float:
    """The largest angle, in radians, whose chord stays within `sag` of a circle; 45° at most."""
    half_angle = np.arccos(max(0.0, 1 - sag / radius))
    return float(min(2 * half_angle, LARGEST_ARC_STEP))


def spread_directions(count: int, dimension: int) -> Floats:
    """Unit vectors (count, dimension) spread evenly round the circle, or over the sphere in a golden spiral."""
    steps = np.arange(count)
    if dimension == 2:
        return directions(2 * np.pi * steps / count)
    heights = 1 - (2 * steps + 1) / count
    radii = np.sqrt(1 - heights**2)
    around = directions(steps * np.pi * GOLDEN_ANGLE_IN_HALF_TURNS)
    return np.column_stack([around * radii[:, None], heights])
