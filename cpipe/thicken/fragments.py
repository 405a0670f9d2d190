"""Crumbs: the stubs of stroke that a crop cuts off, too small for anyone to miss. Lengths are millimetres."""

from __future__ import annotations

import numpy as np
import shapely

from cpipe.common.arrays import Shapes
from cpipe.geometry.plane.areas import Area, as_area, polygons_of
from cpipe.layouts.model import Layer

CRUMB_WIDTHS = 3  # a crumb fits in a circle of this many stroke widths
CRUMB_SHARE = 0.05  # and has less than this of the largest part's area


def main_parts(parts: Shapes, islands: Shapes) -> list[int]:
    """The number of the largest part on each island that has any, in order."""
    island, part = shapely.STRtree(parts).query(islands, "intersects")
    smallest_first = np.argsort(shapely.area(parts)[part], kind="stable")
    largest = dict(zip(island[smallest_first].tolist(), part[smallest_first].tolist(), strict=True))
    return sorted(set(largest.values()))


def without_crumbs(shape: Area, layer: Layer, window: Area, tolerance: float) -> Area:
    """Without the crumbs of the layer's strokes along the window's edge. Larger bits stay, to be reported."""
    parts = polygons_of(shape)
    if len(parts) < 2:
        return shape
    areas = shapely.area(parts)
    is_crumb = areas < CRUMB_SHARE * areas.max()
    small = parts[is_crumb]
    is_short = 2 * shapely.minimum_bounding_radius(small) <= CRUMB_WIDTHS * layer.width
    is_crumb[np.flatnonzero(is_crumb)] = is_short & shapely.dwithin(small, window.boundary, tolerance)
    islands = polygons_of(window)
    if len(islands) > 1:  # a small island, such as the dot of an i, is meant
        is_crumb[main_parts(parts, islands)] = False
    return as_area(parts[~is_crumb])
