"""Splitting a body by its outline alone: across strokes where no seam can follow the pattern, and film into pages."""

from __future__ import annotations

import math

import numpy as np
import shapely
from shapely import Polygon

from cpipe.common.arrays import Floats
from cpipe.fabricate.splitting.constraints import SplitConstraints
from cpipe.fabricate.splitting.rejoining import fragment_area, rejoined, without_fragments
from cpipe.fabricate.splitting.seams import IndexedBody, no_clean_seam, part_along, route
from cpipe.geometry.affine import Affine
from cpipe.geometry.plane.areas import Area, hull_points, only_area
from cpipe.geometry.plane.fitting_angle import extents, squared_angles

FEW_PIECES = 12  # up to which a second try is worth its time
BAND_STROKES = 3  # the least width of the band in which a seam is routed
BAND_SHARES = (0.05, 0.2)  # and its bounds, as shares of the room's shorter side
TIGHT_BAND = 0.5  # mm more than a stroke, for the second try
WIDEST_BAND = 0.3  # of a piece's length; a seam in a wider one could leave a sliver
BAND_OVERHANG = 1.0  # mm by which a band's ends clear the body
EMPTY_PAGE = 1e-3  # mm²


def divided_across(body: Polygon, constraints: SplitConstraints) -> list[Polygon]:
    """Few pieces that fit, with seams that meet strokes squarely."""
    narrowest, widest = np.array(BAND_SHARES) * constraints.room.min()
    band = float(np.clip(BAND_STROKES * constraints.stroke, narrowest, widest))
    pieces = _halved_until_they_fit(body, constraints, band)
    if 2 < len(pieces) <= FEW_PIECES:  # a narrower band may save a piece
        tighter = _halved_until_they_fit(body, constraints, min(band, constraints.stroke + TIGHT_BAND))
        pieces = min(pieces, tighter, key=len)
    return pieces


def split_into_pages(body: Area, room: Floats) -> list[Area]:
    """Straight cuts, for film: its pages are taped edge to edge."""
    low, high = np.reshape(body.bounds, (2, 2))
    upright = np.ceil((high - low) / room).astype(int)
    sideways = np.ceil((high - low) / room[::-1]).astype(int)
    counts = min(upright, sideways, key=np.prod)
    step = (high - low) / counts
    pages = []
    for index in np.ndindex(*counts):
        box = shapely.box(*(low + step * index), *(low + step * np.add(index, 1)))
        page = only_area(body.intersection(box))
        if page.area > EMPTY_PAGE:
            pages.append(page)
    return pages


def _halved_until_they_fit(body: Polygon, constraints: SplitConstraints, least_band: float) -> list[Polygon]:
    least_area = fragment_area(body, constraints)
    waiting = [body]
    pieces = []
    while waiting:
        piece = waiting.pop()
        hull = hull_points(piece)
        if constraints.fits(hull):
            pieces.append(piece)
            continue
        band = _band(hull, constraints, least_band)
        ends = np.array([band[:2].mean(axis=0), band[2:].mean(axis=0)])
        material = IndexedBody(piece)
        parts = part_along(material, route(material, Polygon(band), ends, constraints))
        if len(parts) < 2:
            raise no_clean_seam()
        waiting += without_fragments(parts, least_area, constraints)
    return rejoined(pieces, constraints)


def _band(hull: Floats, constraints: SplitConstraints, least: float) -> Floats:
    """A strip across the hull in which any seam leaves both sides needing no more beds than planned.

    Its four corners are in order, and sides 0-1 and 2-3 lie clear of the hull.
    """
    angles = np.zeros(1)
    if not constraints.grain:
        angles = np.concatenate([[0, np.pi / 2], squared_angles(hull, edges=3)])
    sizes = extents(hull, angles)
    beds = np.maximum(np.ceil((sizes - least) / (constraints.room - least) - 1e-9), 1)
    best = int(beds.prod(axis=1).argmin())
    axis = int(beds[best].argmax())
    count = int(beds[best, axis])
    length = sizes[best, axis]

    spare = (count * constraints.room[axis] - length) / (count - 1)
    width = 0.999 * min(spare, WIDEST_BAND * length / count)  # a little less, so that rounding cannot cost a bed
    start = count // 2 * (length - width) / count

    turn = Affine.turning(angles[best] - axis * math.pi / 2)
    low = turn(hull).min(axis=0)
    high = turn(hull).max(axis=0)
    left = low[0] + start
    right = left + width
    bottom = low[1] - BAND_OVERHANG
    top = high[1] + BAND_OVERHANG
    return turn.inverse()(np.array([[left, bottom], [right, bottom], [right, top], [left, top]]))
