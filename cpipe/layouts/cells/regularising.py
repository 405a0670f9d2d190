"""Moving corners so that each cell comes nearer to a regular polygon, and its leaves to one size.

Lengths are steps of the grid. Points are complex numbers here, since a regular polygon is then a multiple of the
roots of unity.
"""

from __future__ import annotations

import math
from collections import Counter
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from cpipe.common.arrays import Floats, Ints
from cpipe.geometry.plane.areas import Area
from cpipe.layouts.cells.integer_polygons import DIGITS, Corner, Ring, boundary_edges, turn

Points = NDArray[np.complex128]

ROUNDS = 16
AREA_OVERSHOOT = 0.5  # share of a cell's area error by which its target passes the mean, as neighbours pull back
LARGEST_ERROR = 1.0  # of the mean area; larger errors are clipped to this
LONGEST_SLIDE = 0.03  # of the spacing, in one round; short enough not to jump across a thin stroke
SLIDING_TURN = 0.6  # radians; a corner where the cells' outline turns more is not moved
LEAST_ANGLE_MARGIN = 0.2  # radians; no move may bring a corner nearer than this to an angle of π or 0


class _MovableCorners(NamedTuple):
    """Which corners may move, by their numbers."""

    inner: Ints  # (n,), free to go anywhere
    sliding: Ints  # (n, 3): a corner that may slide along the outline, between the one before and the one after


def regularised(rings: list[Ring], outline: Area, sharp: set[Corner], spacing: float) -> list[Ring]:
    """The same convex cells with their corners moved. Those on the outline stay on it, and `sharp` ones stay put."""
    corners = sorted({corner for ring in rings for corner in ring})
    numbers = {corner: number for number, corner in enumerate(corners)}
    numbered = [[numbers[corner] for corner in ring] for ring in rings]
    side_counts = sorted({len(ring) for ring in rings})
    groups = [np.array([ring for ring in numbered if len(ring) == sides]) for sides in side_counts]
    movable = _movable_corners(rings, numbers, sharp)
    boundary = outline.boundary

    points = np.array([complex(*corner) for corner in corners])
    for _ in range(ROUNDS):
        targets = _targets(points, groups)
        moved = points.copy()
        moved[movable.inner] = targets[movable.inner]
        moved[movable.sliding[:, 1]] = _slid(points, targets, movable.sliding, boundary, LONGEST_SLIDE * spacing)
        points = _kept_convex(np.round(moved), points, groups)

    placed = [(int(point.real), int(point.imag)) for point in points.tolist()]
    return [[placed[number] for number in ring] for ring in numbered]


def _movable_corners(rings: list[Ring], numbers: dict[Corner, int], sharp: set[Corner]) -> _MovableCorners:
    outer_edges = boundary_edges(rings)
    following = dict(outer_edges)
    visits = Counter(start for start, _ in outer_edges)

    sliding = []
    for before, corner in outer_edges:
        bend = (before, corner, following[corner])
        if corner not in sharp and visits[corner] == 1 and abs(turn(*bend)) < SLIDING_TURN:
            sliding.append([numbers[each] for each in bend])
    inner = [number for corner, number in numbers.items() if corner not in following and corner not in sharp]
    return _MovableCorners(
        inner=np.array(inner, dtype=np.int64), sliding=np.array(sliding, dtype=np.int64).reshape(-1, 3)
    )


def _targets(points: Points, groups: list[Ints]) -> Points:
    """For each corner, the mean of its places in the regular polygons that best fit its cells.

    Each group holds the corners' numbers for cells with one number of sides, shaped (cells, sides).
    """
    areas = [_areas(points[group]) for group in groups]
    mean_area = np.concatenate(areas).mean()
    totals = np.zeros_like(points)
    counts = np.zeros(len(points))
    for group, own_areas in zip(groups, areas, strict=True):
        sides = group.shape[1]
        roots = np.exp(2j * np.pi * np.arange(sides) / sides)
        cells = points[group]
        middles = cells.mean(axis=1, keepdims=True)
        facings = ((cells - middles) / roots).mean(axis=1)

        errors = np.minimum(own_areas / mean_area - 1, LARGEST_ERROR)
        wanted_areas = mean_area * (1 - AREA_OVERSHOOT * errors)
        radii = np.sqrt(2 * wanted_areas / (sides * math.sin(2 * math.pi / sides)))
        np.add.at(totals, group, middles + np.outer(radii * facings / np.abs(facings), roots))
        np.add.at(counts, group, 1)
    return totals / counts


def _areas(cells: Points) -> Floats:
    spokes = cells - cells[:, :1]
    return np.asarray((spokes.conj() * np.roll(spokes, -1, axis=1)).imag.sum(axis=1) / 2)


def _slid(points: Points, targets: Points, sliding: Ints, boundary: shapely.Geometry, limit: float) -> Points:
    """The sliding corners, each moved along the boundary towards its target by at most `limit`."""
    before, corner, after = sliding.T
    along = points[after] - points[before]
    along /= np.abs(along)
    distances = np.clip(((targets[corner] - points[corner]) / along).real, -limit, limit)
    near = points[corner] + distances * along
    links = shapely.shortest_line(shapely.points(near.real, near.imag), boundary)
    x, y = shapely.get_coordinates(links)[1::2].T
    return np.asarray(x + 1j * y)


def _kept_convex(moved: Points, points: Points, groups: list[Ints]) -> Points:
    """`moved`, with the corners of each cell whose angles got too near 0 or π put back where `points` has them."""
    least_allowed = [np.minimum(_angle_margins(points[group]), LEAST_ANGLE_MARGIN) for group in groups]
    while True:
        worsened = [
            group[_angle_margins(moved[group]) < least] for group, least in zip(groups, least_allowed, strict=True)
        ]
        numbers = np.concatenate([cells.ravel() for cells in worsened])
        if not len(numbers):
            return moved
        moved[numbers] = points[numbers]


def _angle_margins(cells: Points) -> Floats:
    """For each cell, the least radians between any of its angles and 0 or π; negative if it is concave."""
    leaving = np.roll(cells, -1, axis=1) - cells
    angles = np.angle(leaving * np.roll(leaving, 1, axis=1).conj())
    return np.asarray(np.minimum(angles, np.pi - angles).min(axis=1).round(DIGITS))
