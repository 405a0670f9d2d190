"""Removing the small fragments of stroke that a crop cuts off. Lengths are millimetres."""

from __future__ import annotations

import numpy as np
import shapely

from cpipe.common.arrays import Shapes
from cpipe.geometry.plane.areas import Area, as_area, polygons_of
from cpipe.layouts.model import Layer

FRAGMENT_WIDTHS = 3  # a fragment fits in a circle of this many stroke widths
FRAGMENT_SHARE = 0.05  # and has less than this of the largest part's area


def main_parts(parts: Shapes, islands: Shapes) -> list[int]:
    """The number of the largest part on each island that has any, in order."""
    island, part = shapely.STRtree(parts).query(islands, "intersects")
    smallest_first = np.argsort(shapely.area(parts)[part], kind="stable")
    largest = dict(zip(island[smallest_first].tolist(), part[smallest_first].tolist(), strict=True))
    return sorted(set(largest.values()))


def without_fragments(shape: Area, layer: Layer, window: Area, tolerance: float) -> Area:
    """Without the fragments of the layer's strokes along the window's edge. Larger parts stay, to be reported."""
    parts = polygons_of(shape)
    if len(parts) < 2:
        return shape
    areas = shapely.area(parts)
    is_fragment = areas < FRAGMENT_SHARE * areas.max()
    small = parts[is_fragment]
    is_short = 2 * shapely.minimum_bounding_radius(small) <= FRAGMENT_WIDTHS * layer.width
    is_fragment[np.flatnonzero(is_fragment)] = is_short & shapely.dwithin(small, window.boundary, tolerance)
    islands = polygons_of(window)
    if len(islands) > 1:  # a small island, such as the dot of an i, is meant
        is_fragment[main_parts(parts, islands)] = False
    return as_area(parts[~is_fragment])
