"""Cuts that run so close that the strip between them burns. Lengths are millimetres."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import shapely
from shapely import Polygon

from cpipe.common.arrays import Floats
from cpipe.common.findings import Code
from cpipe.fabricate.checks.causes import Locator, is_split
from cpipe.fabricate.checks.fittings import moved_onto
from cpipe.fabricate.checks.outlines import cut_outlines, enlarged
from cpipe.fabricate.checks.report import Remedy, Report, raising
from cpipe.fabricate.job import FlatJob
from cpipe.geometry.plane.areas import (
    Area,
    each_without_holes,
    holes_of,
    inner_point,
    mitred,
    moved,
    polygons_of,
    union,
)
from cpipe.thicken.model import Piece

LEAST_SLIT = 1 / 8  # of the limit squared; a smaller area is only the tip of a corner
LONGEST_CUSP = 8  # times the limit; an outline's notch may be narrow for this long, as its sides must meet
WIDER_GAP = 1.5  # times the present stroke.min_gap, where that was not enough


def check_slits(job: FlatJob, report: Report) -> None:
    """Voids whose two sides, once each has moved in by half the kerf, are cut too close."""
    process = job.process
    if not process.closest_cuts:
        return
    least = process.closest_cuts + process.kerf
    tolerance = job.part.tolerance
    locator = Locator(job)

    narrows = []
    channels = []
    for outline in cut_outlines(locator):
        for slit in _slits(outline.area, least - tolerance, tolerance, with_holes=True):
            narrows.append(slit)
            is_channel = 2 * shapely.minimum_bounding_radius(slit) > LONGEST_CUSP * least
            if is_channel:
                channels.append((inner_point(slit), enlarged(outline, growth=None)))

    own = []
    gaps_are_closed = job.part.stroke.min_gap >= least - tolerance and not process.fittings
    if not gaps_are_closed:
        own = _slits_in(job.body.pieces, least, tolerance, with_holes=True)
    own = [place for place in own if not _is_in(narrows, place)]
    with_causes = [(place, _cause(place, least, locator)) for place in own]
    if not own and is_split(job):  # seams and sockets change only the pieces' outlines
        at_seams = _slits_in(job.pieces, least, tolerance, with_holes=False)
        with_causes = [(place, locator.seams) for place in at_seams if not _is_in(narrows, place)]
    with_causes += channels
    report.add_by_cause(Code.CLOSE_CUTS, with_causes, trouble=_trouble(job))


def check_spacing(job: FlatJob, report: Report) -> None:
    """Pieces that lie too close on their sheet, as they are cut."""
    process = job.process
    if process.stock.spacing >= process.closest_cuts:  # nesting keeps them that far apart
        return
    places = []
    for sheet in job.sheets:
        shapes = np.array([moved(item.cutout.shape, item.placement) for item in sheet.items])
        first, second = shapely.STRtree(shapes).query(shapes, "dwithin", process.closest_cuts)
        for index in np.unique(first[first != second]):
            piece = job.pieces[sheet.items[index].number - 1]
            places.append(piece.placement(inner_point(piece.cutout.shape)))
    cause = raising(process.source.child("spacing"), process.closest_cuts)
    report.add(Code.CLOSE_CUTS, places, trouble=_trouble(job), cause=cause)


def _is_in(areas: Sequence[Polygon], place: Floats) -> bool:
    return any(shapely.intersects_xy(area, *place) for area in areas)


def _trouble(job: FlatJob) -> str:
    return f"cuts run under {job.process.closest_cuts:g} mm apart, and {job.process.close_cuts_harm}"


def _cause(place: Floats, least: float, locator: Locator) -> Remedy:
    job = locator.job
    placed = locator.fitting_at(place, reach=least)
    if placed and 0 < placed.fitting.hole < least:
        return raising(placed.source.child("hole" if placed.is_hub else "diameter"), least)
    if placed and job.process.treatment.blank and placed.fitting.at is not None:
        return moved_onto(placed, job.body.pieces[0].cutout.shape, locator)
    stroke = job.part.stroke
    needed = least if stroke.min_gap < least else WIDER_GAP * stroke.min_gap
    return raising(stroke.source.child("min_gap"), needed)


def _slits_in(pieces: Sequence[Piece], least: float, tolerance: float, *, with_holes: bool) -> list[Floats]:
    cutouts = {piece.cutout for piece in pieces}
    found = {cutout: _slits(cutout.shape, least - tolerance, tolerance, with_holes) for cutout in cutouts}
    return [piece.placement(inner_point(slit)) for piece in pieces for slit in found[piece.cutout]]


def _slits(shape: Area, least: float, tolerance: float, with_holes: bool) -> list[Polygon]:
    """Each stretch of void that is narrower than `least`."""
    parts = polygons_of(shape)
    filled = union(each_without_holes(parts))
    voids = polygons_of(mitred(filled.envelope, 2 * least).difference(filled))
    if with_holes:
        voids = np.concatenate([voids, *map(holes_of, parts)])

    cores = shapely.buffer(voids, -least / 2, quad_segs=4)
    wide = shapely.buffer(cores, least / 2 + tolerance, join_style="mitre", mitre_limit=2)
    narrow = polygons_of(shapely.difference(voids, wide))
    return list(narrow[shapely.area(narrow) > LEAST_SLIT * least**2])
