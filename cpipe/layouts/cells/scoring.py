"""How far a mosaic is from one of even, round flowers. Every score is worked out from whole numbers, and rounded."""

from __future__ import annotations

import math

from cpipe.layouts.cells.integer_polygons import DIGITS, Ring, edges, side, squared_length, turns

HEXAGON_ROUNDNESS = 0.9  # 4π × area / perimeter²; a square has 0.79, and a triangle at most 0.6
SHORT_SIDE = 0.7  # of a cell's mean side; a shorter one pinches two leaves together
SHORT_SIDE_WEIGHT = 0.7
FLAT_TURN = 0.5  # radians; a corner that turns less has a thin leaf
FLAT_WEIGHT = 1.2
STRETCH_WEIGHT = 0.9

WORST_WEIGHT = 0.8  # of the worst cell's fault, against the mean
SIZE_WEIGHT = 0.5  # of the logarithm of a cell's area over the mean
COUNT_WEIGHT = 0.6  # of the logarithm of the count over that asked for
FILL_WEIGHT = 1.0  # of the share of the outline's area that is missed


def area_of(ring: Ring) -> float:
    """In square steps; negative if the ring runs clockwise."""
    return sum(side((0, 0), start, end) for start, end in edges(ring)) / 2


def shape_fault(ring: Ring) -> float:
    """0 for a regular hexagon, 0.1 for a square, 0.3 for a regular triangle, and over 1 for a sliver."""
    lengths = [math.sqrt(squared_length(start, end)) for start, end in edges(ring)]
    perimeter = sum(lengths)
    roundness = 4 * math.pi * area_of(ring) / perimeter**2
    shortest = min(lengths) * len(ring) / perimeter
    flattest = min(abs(angle) for angle in turns(ring))
    return (
        max(HEXAGON_ROUNDNESS - roundness, 0)
        + SHORT_SIDE_WEIGHT * max(SHORT_SIDE - shortest, 0)
        + FLAT_WEIGHT * max(FLAT_TURN - flattest, 0)
        + STRETCH_WEIGHT * _stretch(ring) ** 2
    )


def _stretch(ring: Ring) -> float:
    """0 if the corners spread equally in all directions, 0.6 if twice as far in one, and 1 if they lie on a line."""
    points = [complex(*corner) for corner in ring]
    middle = sum(points) / len(points)
    spokes = [point - middle for point in points]
    return abs(sum(spoke * spoke for spoke in spokes)) / sum(abs(spoke) ** 2 for spoke in spokes)


def mosaic_fault(rings: list[Ring], count: int, area: float) -> float:
    """Lower for better cells, where `count` of them were to fill `area` square steps."""
    areas = [area_of(ring) for ring in rings]
    mean_area = sum(areas) / len(rings)
    faults = [
        shape_fault(ring) + SIZE_WEIGHT * abs(math.log(own_area / mean_area))
        for ring, own_area in zip(rings, areas, strict=True)
    ]
    fault = sum(faults) / len(faults) + WORST_WEIGHT * max(faults)
    fault += COUNT_WEIGHT * abs(math.log(len(rings) / count))
    fault += FILL_WEIGHT * abs(sum(areas) / area - 1)
    return round(fault, DIGITS - 2)
