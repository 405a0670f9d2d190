"""Filled areas in portions, for a format whose readers limit the length of a path."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator

import numpy as np
import shapely
from shapely import Polygon

from cpipe.common.arrays import Floats
from cpipe.emit.formats.toolpaths import by_polygon, rings_of
from cpipe.geometry.affine import IN_PLACE, Affine
from cpipe.geometry.plane.areas import Area, moved, polygons_of
from cpipe.geometry.plane.snapping import DECIMALS

ArcFit = Callable[[Area, Affine], list[Floats]]  # a placed shape's rings, as curves of arcs


def fills(shapes: Iterable[tuple[Area, Affine]], most_points: int, fit: ArcFit | None = None) -> Iterator[list[Floats]]:
    """The placed shapes as lists of rings, each list with at most `most_points`, to be filled by itself.

    A hole is always in the same list as its outline. A polygon with too many points comes in bands that abut.
    With a `fit` the rings are curves of arcs, except those of bands.
    """
    portion: list[Floats] = []
    points_in_portion = 0
    for rings in _small_polygons(shapes, most_points, fit):
        points = sum(len(ring) for ring in rings)
        if portion and points_in_portion + points > most_points:
            yield portion
            portion = []
            points_in_portion = 0
        portion += rings
        points_in_portion += points
    if portion:
        yield portion


def _small_polygons(
    shapes: Iterable[tuple[Area, Affine]], most_points: int, fit: ArcFit | None
) -> Iterator[list[Floats]]:
    """The rings of one polygon at a time."""
    for shape, placement in shapes:
        if fit:
            polygons = by_polygon(fit(shape, placement), shape)
            if all(sum(map(len, curves)) <= most_points for curves in polygons):
                yield from polygons
                continue
        for polygon in polygons_of(shape):
            if shapely.get_num_coordinates(polygon) <= most_points:
                yield rings_of(polygon, placement)
                continue
            for band in _bands(moved(polygon, placement), most_points):
                yield rings_of(band, IN_PLACE)


def _bands(polygon: Polygon, most_points: int) -> Iterator[Polygon]:
    """Halve the polygon until its parts are small. The joins are level, like a laser's sweeps."""
    if shapely.get_num_coordinates(polygon) <= most_points:
        yield polygon
        return
    left, bottom, right, top = polygon.bounds
    middle = np.round((bottom + top) / 2, DECIMALS)
    lower = shapely.box(left - 1, bottom - 1, right + 1, middle)
    upper = shapely.box(left - 1, middle, right + 1, top + 1)
    for half in (lower, upper):
        clipped = shapely.intersection(polygon, half, grid_size=10.0**-DECIMALS)
        for part in polygons_of(clipped):
            yield from _bands(part, most_points)
