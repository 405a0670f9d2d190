"""Cures for holes, hubs and loops. Lengths are millimetres."""

from __future__ import annotations

import numpy as np
import shapely

from cpipe.fabricate.checks.causes import Locator, PlacedFitting
from cpipe.fabricate.checks.report import Remedy, raising, typed
from cpipe.geometry.plane.areas import Area, centroid_of, polygons_of, without_holes

ORIGIN = "measured from the design's origin, which is the middle of most layouts, with y upwards"


def thicker_ring(placed: PlacedFitting, wall: float) -> Remedy:
    """Give the fitting at least `wall` of material round its hole."""
    if placed.is_hub:
        return raising(placed.source.child("diameter"), placed.fitting.hole + 2 * wall)
    return raising(placed.source.child("wall"), wall)


def moved_onto(placed: PlacedFitting, body: Area, locator: Locator) -> Remedy:
    """Move a hole or hub to the nearest place where `body` holds it well."""
    if locator.job.process.treatment.blank:
        blank = without_holes(max(polygons_of(body), key=lambda polygon: polygon.area))
        room = blank.buffer(-placed.fitting.outer / 2)
        centre = centroid_of(blank)
        if not room.is_empty:
            centre = shapely.get_coordinates(shapely.shortest_line(room, shapely.Point(placed.centre)))[0]
    else:
        edge = shapely.get_coordinates(shapely.shortest_line(body, shapely.Point(placed.centre)))[0]
        centre = locator.on_centre_line(edge)

    x, y = np.round(locator.flip(centre), 1) + 0.0
    advice = f"move {{key}} onto the piece, as to [{x:g}, {y:g}] mm; it is {ORIGIN}"
    return Remedy(placed.source.child("at"), advice, typed(x, y))
