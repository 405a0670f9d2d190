"""Shapes as placed curves of arcs, which `geometry.plane.arcs` describes.

Each shape is fitted once, for all its copies and formats.
"""

from __future__ import annotations

import weakref
from functools import lru_cache

import numpy as np
import shapely
from shapely import MultiLineString

from cpipe.common.arrays import Floats, Shapes
from cpipe.geometry.affine import IN_PLACE, Affine
from cpipe.geometry.plane.arc_fitting import fitted_lines, fitted_rings
from cpipe.geometry.plane.arcs import Size
from cpipe.geometry.plane.areas import Area, moved, oriented_rings
from cpipe.geometry.plane.snapping import DECIMALS

# By a living geometry's id and the tolerance. Hashing the geometry itself would read all its points for each copy.
_FITTED: dict[tuple[int, float], list[Floats]] = {}


def ring_curves(shape: Area, placement: Affine, tolerance: float, page: Size) -> list[Floats]:
    """Each polygon's outline followed by its holes, within `tolerance` mm of the true ones, and on the `page`."""
    points = placement(shapely.get_coordinates(shape))
    is_near_edge = ((points < tolerance) | (points > np.subtract(page, tolerance))).any()
    if is_near_edge:  # an arc stands outside its chords, so this copy needs a fit of its own
        return _placed(_fitted_on_page(shape, placement, tolerance, page), IN_PLACE)
    return _placed(_fitted(shape, tolerance), placement)


def line_curves(lines: MultiLineString, placement: Affine, tolerance: float) -> list[Floats]:
    """Each open line, within `tolerance` mm of the true one."""
    return _placed(_fitted(lines, tolerance), placement)


def _fitted(geometry: Area | MultiLineString, tolerance: float) -> list[Floats]:
    if geometry.is_empty:
        return []
    key = (id(geometry), tolerance)
    if key not in _FITTED:
        if isinstance(geometry, shapely.Polygon | shapely.MultiPolygon):
            _FITTED[key] = fitted_rings(_rings(geometry), tolerance)
        else:
            _FITTED[key] = fitted_lines(shapely.get_parts(geometry), tolerance)
        weakref.finalize(geometry, _FITTED.pop, key, None)
    return _FITTED[key]


@lru_cache(maxsize=8)  # a sheet is written in several formats, one after the other
def _fitted_on_page(shape: Area, placement: Affine, tolerance: float, page: Size) -> list[Floats]:
    return fitted_rings(_rings(moved(shape, placement)), tolerance, page)


def _rings(shape: Area) -> Shapes:
    return np.asarray(shapely.remove_repeated_points(oriented_rings(shape)))


def _placed(curves: list[Floats], placement: Affine) -> list[Floats]:
    if not curves:
        return []
    nodes = np.concatenate(curves)
    nodes[:, :2] = np.round(placement(nodes[:, :2]), DECIMALS) + 0.0  # adding zero turns -0.0 into 0.0
    nodes[:, 2] *= np.sign(np.linalg.det(placement.matrix))
    return np.split(nodes, np.cumsum([len(curve) for curve in curves[:-1]], dtype=int))
