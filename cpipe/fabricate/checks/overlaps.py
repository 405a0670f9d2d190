"""Pieces that claim the same place, in the finished work or on a sheet. Lengths are millimetres."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import shapely

from cpipe.common.arrays import Floats
from cpipe.common.findings import Code
from cpipe.fabricate.checks.causes import Locator, is_split
from cpipe.fabricate.checks.report import Remedy, Report, raising
from cpipe.fabricate.job import FlatJob
from cpipe.fabricate.model import Item
from cpipe.geometry.plane.areas import each_without_holes, inner_point, moved, polygons_of, union
from cpipe.thicken.model import Piece

HARMLESS = 0.1  # of overlap between frames, since typed tiles meet no better
SAFE_SPACING = 1.0


def check_overlaps(job: FlatJob, report: Report) -> None:
    """Pieces that cannot be put together, or that would be made into each other."""
    depth = job.part.tolerance
    if job.part.stroke.per_tile:
        depth = max(HARMLESS, 2 * depth)
    places = _overlaps(job.pieces, depth)
    if places:
        trouble = "pieces overlap, so they cannot lie flat together"
        report.add(Code.OVERLAP, places, trouble=trouble, cause=_cause(job, depth))

    on_sheets = []
    for sheet in job.sheets:
        for index, _ in _overlapping(sheet.items, depth):
            piece = job.pieces[sheet.items[index].number - 1]
            on_sheets.append(piece.placement(inner_point(piece.cutout.shape)))
    cause = raising(job.process.source.child("spacing"), job.process.stock.spacing + SAFE_SPACING)
    report.add(Code.OVERLAP, on_sheets, trouble="pieces overlap on their sheet", cause=cause)


def _cause(job: FlatJob, depth: float) -> Remedy:
    if is_split(job) and not _overlaps(job.body.pieces, depth):
        return Locator(job).seams
    key = job.part.stroke.source.child("pieces")
    return Remedy(key, "move the tiles apart, or set {key} to joined", "joined")


def _overlaps(pieces: Sequence[Piece], depth: float) -> list[Floats]:
    return [place for _, place in _overlapping(pieces, depth)]


def _overlapping(pieces: Sequence[Piece] | Sequence[Item], depth: float) -> list[tuple[int, Floats]]:
    """For each pair that overlaps by more than `depth`, the index of the first and a point in both."""
    if len(pieces) < 2:
        return []
    # Shrunken outlines without holes rule out nearly every pair cheaply, even those that share an edge.
    cores = {}
    for cutout in {piece.cutout for piece in pieces}:
        outlines = each_without_holes(polygons_of(cutout.shape))
        cores[cutout] = union(shapely.buffer(outlines, -depth / 2, quad_segs=1))
    placed = np.array([moved(cores[piece.cutout], piece.placement) for piece in pieces])

    found = []
    for first, second in sorted(shapely.STRtree(placed).query(placed, "intersects").T.tolist()):
        if first >= second:
            continue
        shapes = [moved(pieces[index].cutout.shape, pieces[index].placement) for index in (first, second)]
        shared = shapes[0].intersection(shapes[1]).buffer(-depth / 2)
        if not shared.is_empty:
            found.append((first, inner_point(shared)))
    return found
