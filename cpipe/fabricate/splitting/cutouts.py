"""One cutout that is too large for the bed → cutouts that fit, with keys along their seams."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from shapely import Polygon

from cpipe.common.arrays import Floats
from cpipe.errors import GeometryError
from cpipe.fabricate.joints import Seam
from cpipe.fabricate.model import hull_of
from cpipe.fabricate.splitting.across import split_into_pages
from cpipe.fabricate.splitting.constraints import SplitConstraints
from cpipe.fabricate.splitting.dividing import Division, divided
from cpipe.fabricate.splitting.dovetail import KeyRules
from cpipe.fabricate.splitting.keys import Keyed, keyed
from cpipe.fabricate.splitting.tile_shares import TilePlan, tile_plans
from cpipe.geometry.plane.areas import hull_points, polygons_of
from cpipe.geometry.plane.snapping import tidy
from cpipe.layouts.model import Drawing
from cpipe.processes.base import FlatProcess
from cpipe.processes.facts import Splitting
from cpipe.thicken.model import Cutout, Piece

MOST_BEDS = 1000  # that one body may cover
STROKES_IN_A_BED = 4  # across its shorter side, at the least
SEAM_SLACK = 1e-3  # mm, for rounding a piece's outline
KEY_SHARE = 1 / 8  # of the bed's shorter side: the most that is kept free for a key
MOST_PIECES_FOR_KEYS = 1.5  # times as many as without room for them; past that, glue is less trouble


class PartedCutout(NamedTuple):
    """What one cutout becomes. The seams are in its coordinates, and number these cutouts from 1."""

    cutouts: list[Cutout]
    seams: list[Seam]
    widened: float = 0.0


def parted_cutout(piece: Piece, drawing: Drawing, process: FlatProcess, constraints: SplitConstraints) -> PartedCutout:
    """The piece's cutout, as pages or along seams. Raises if the process or the bed rules that out."""
    _refuse_hopeless(hull_of(piece.cutout), constraints.room, process, constraints.stroke)
    if process.splitting is Splitting.PAGES:
        pages = split_into_pages(piece.cutout.shape, constraints.room - SEAM_SLACK)
        return PartedCutout([Cutout(tidy(page, constraints.tolerance)) for page in pages], seams=[])

    back = (piece.drawn_at or piece.placement).inverse()
    tiles = [tile.moved(back) for tile in tile_plans(drawing)]
    cutouts: list[Cutout] = []
    seams: list[Seam] = []
    widened = 0.0
    for polygon in polygons_of(piece.cutout.shape):
        parted, added = _along_seams(polygon, tiles, process, constraints)
        seams += [seam.counted_on(len(cutouts)) for seam in parted.seams]
        cutouts += [Cutout(tidy(shape, constraints.tolerance)) for shape in parted.pieces]
        widened += added
    return PartedCutout(cutouts, seams, widened)


def _along_seams(
    body: Polygon, tiles: list[TilePlan], process: FlatProcess, constraints: SplitConstraints
) -> tuple[Keyed, float]:
    """The keyed pieces, and the mm² added beside their seams.

    Room is kept for keys only once a seam has gone without one for lack of it, as that can cost pieces.
    """
    if constraints.fits(hull_points(body)):
        return Keyed([body], seams=[], wanted=[]), 0.0

    def parted(reserve: float) -> tuple[Keyed, float]:
        division = divided(body, tiles, constraints.with_less_room(reserve + SEAM_SLACK))
        return _with_keys(division, process, constraints), division.added

    best, added = parted(reserve=0)
    if not best.wanted:
        return best, added
    most_pieces = MOST_PIECES_FOR_KEYS * len(best.pieces)
    depth = min(max(best.wanted), KEY_SHARE * constraints.room.min())
    for reserve in (depth, 2 * depth):  # for a key on one side of a piece, then on both
        roomy, roomy_added = parted(reserve)
        if len(roomy.pieces) > most_pieces:
            break
        if len(roomy.wanted) < len(best.wanted):
            best = roomy
            added = roomy_added
        if not best.wanted:
            break
    return best, added


def _with_keys(division: Division, process: FlatProcess, constraints: SplitConstraints) -> Keyed:
    if process.key_clearance is None:
        return Keyed(division.pieces, division.seams, wanted=[])
    rules = KeyRules(process.key_clearance, process.least_key_neck)
    return keyed(division.pieces, division.seams, rules, fits=constraints.with_less_room(SEAM_SLACK).fits)


def _refuse_hopeless(hull: Floats, room: Floats, process: FlatProcess, stroke: float) -> None:
    size = " × ".join(f"{side:.0f}" for side in np.ptp(hull, axis=0))
    if process.splitting is Splitting.NEVER:
        raise GeometryError(
            f"the {size} mm blank does not fit the bed, and etched pieces are not split; use a larger bed"
        )
    too_narrow = room.min() < STROKES_IN_A_BED * stroke
    too_many = Polygon(hull).area > MOST_BEDS * room.prod()
    if too_narrow or too_many:
        limits = f"the limits are {MOST_BEDS:,} beds, each four strokes wide"
        raise process.source.error("bed", f"is too small for this {size} mm piece: {limits}; check its units")
