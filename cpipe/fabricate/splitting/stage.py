"""A flat body → pieces that fit the bed."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from shapely import Polygon

from cpipe.arrays import Floats
from cpipe.errors import GeometryError
from cpipe.fabricate.joints import Seam
from cpipe.fabricate.model import bounds_of, hull_of, longest_side
from cpipe.fabricate.splitting.across import split_into_pages
from cpipe.fabricate.splitting.dividing import Division, divided
from cpipe.fabricate.splitting.dovetail import KeyRules
from cpipe.fabricate.splitting.keys import Keyed, keyed
from cpipe.fabricate.splitting.needs import Needs
from cpipe.fabricate.splitting.territories import TilePlan, tile_plans
from cpipe.geometry.affine import IN_PLACE
from cpipe.geometry.areas import hull_points, moved, polygons_of
from cpipe.geometry.tidy import tidy
from cpipe.layouts.model import Drawing
from cpipe.processes.base import FlatProcess
from cpipe.processes.facts import Splitting
from cpipe.thicken.model import Cutout, FlatBody, Piece

MOST_BEDS = 1000  # that one body may cover
STROKES_IN_A_BED = 4  # across its shorter side, at the least
KERF_SLACK = 0.05  # mm, for rounding an outline that has moved out by the kerf
SEAM_SLACK = 1e-3  # mm, for rounding a piece's outline
KEY_SHARE = 1 / 8  # of the bed's shorter side: the most that is kept free for a key
MOST_PIECES_FOR_KEYS = 1.5  # times as many as without room for them; past that, glue is less trouble


class Parted(NamedTuple):
    """Pieces in the order of their numbers, and the seams between them."""

    pieces: tuple[Piece, ...]
    seams: tuple[Seam, ...]
    widened: float = 0.0  # mm² of material added beside seams that would have been too thin


class _PartedCutout(NamedTuple):
    """What one cutout becomes. The seams are in its coordinates, and number these cutouts from 1."""

    cutouts: list[Cutout]
    seams: list[Seam]
    widened: float = 0.0


def split(
    body: FlatBody,
    drawing: Drawing,
    process: FlatProcess,
    *,
    min_gap: float,
    tolerance: float,
    room: Floats | None = None,
) -> Parted:
    """The body's pieces, with each that is too large for the bed divided.

    `room` is the width and depth inside the margin of some other bed to try, in millimetres.
    """
    if room is None:
        room = process.stock.room
    if room is None:
        return _numbered(body.pieces, seams=[])
    if process.kerf:
        room = room - (process.kerf + KERF_SLACK)
    limit = process.material_limit(longest_side(body.pieces))
    least = limit.least if limit else 0.0
    needs = Needs(room, widest_stroke(drawing), least, gap=min_gap, tolerance=tolerance, grain=process.stock.grain)

    divisions: dict[Cutout, _PartedCutout] = {}
    pieces: list[Piece] = []
    seams = []
    widened = 0.0
    for piece in body.pieces:
        if process.stock.grain:
            if needs.fits(piece.placement(hull_of(piece.cutout))):
                pieces.append(piece)
                continue
            piece = _as_it_lies(piece)
        if piece.cutout not in divisions:
            divisions[piece.cutout] = _divided(piece, drawing, process, needs)
        division = divisions[piece.cutout]
        for seam in division.seams:
            seams.append(replace(seam.counted_on(len(pieces)), line=moved(seam.line, piece.placement)))
        pieces += [replace(piece, cutout=cutout) for cutout in division.cutouts]
        widened += division.widened
    return _numbered(pieces, seams)._replace(widened=widened)


def widest_stroke(drawing: Drawing) -> float:
    """The stroke width, in millimetres, by which seams are planned and judged."""
    return max(layer.width for layer in drawing.layers)


def _as_it_lies(piece: Piece) -> Piece:
    """With a cutout of its own in the finished work's coordinates, in which the grain is known."""
    return replace(piece, cutout=Cutout(moved(piece.cutout.shape, piece.placement)), placement=IN_PLACE)


def _divided(piece: Piece, drawing: Drawing, process: FlatProcess, needs: Needs) -> _PartedCutout:
    hull = hull_of(piece.cutout)
    if needs.fits(hull):
        return _PartedCutout([piece.cutout], seams=[])
    _refuse_hopeless(hull, needs.room, process, needs.stroke)
    if process.splitting is Splitting.PAGES:
        pages = split_into_pages(piece.cutout.shape, needs.room - SEAM_SLACK)
        return _PartedCutout([Cutout(tidy(page, needs.tolerance)) for page in pages], seams=[])

    back = piece.placement.inverse()
    tiles = [tile.moved(back) for tile in tile_plans(drawing)]
    cutouts: list[Cutout] = []
    seams: list[Seam] = []
    widened = 0.0
    for polygon in polygons_of(piece.cutout.shape):
        parted, added = _along_seams(polygon, tiles, process, needs)
        seams += [seam.counted_on(len(cutouts)) for seam in parted.seams]
        cutouts += [Cutout(tidy(shape, needs.tolerance)) for shape in parted.pieces]
        widened += added
    return _PartedCutout(cutouts, seams, widened)


def _along_seams(body: Polygon, tiles: list[TilePlan], process: FlatProcess, needs: Needs) -> tuple[Keyed, float]:
    """The keyed pieces, and the mm² added beside their seams.

    Room is kept for keys only once a seam has gone without one for lack of it, as that can cost pieces.
    """
    if needs.fits(hull_points(body)):
        return Keyed([body], seams=[], wanted=[]), 0.0

    def parted(reserve: float) -> tuple[Keyed, float]:
        division = divided(body, tiles, needs.with_less_room(reserve + SEAM_SLACK))
        return _with_keys(division, process, needs), division.added

    best, added = parted(reserve=0)
    if not best.wanted:
        return best, added
    most_pieces = MOST_PIECES_FOR_KEYS * len(best.pieces)
    depth = min(max(best.wanted), KEY_SHARE * needs.room.min())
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


def _with_keys(division: Division, process: FlatProcess, needs: Needs) -> Keyed:
    if process.key_clearance is None:
        return Keyed(division.pieces, division.seams, wanted=[])
    rules = KeyRules(process.key_clearance, process.least_bridge)
    return keyed(division.pieces, division.seams, rules, fits=needs.with_less_room(SEAM_SLACK).fits)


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


def _numbered(pieces: Sequence[Piece], seams: Sequence[Seam]) -> Parted:
    """In reading order, with the seams' numbers changed to match."""
    order = _reading_order(pieces)
    new_numbers = {index + 1: number for number, index in enumerate(order, start=1)}
    renumbered = [seam.renumbered(new_numbers) for seam in seams]
    renumbered.sort(key=lambda seam: seam.pieces)
    return Parted(tuple(pieces[index] for index in order), tuple(renumbered))


def _reading_order(pieces: Sequence[Piece]) -> list[int]:
    """Left to right within rows, from the top, so that a number is easy to find on the map."""
    if len(pieces) == 1:
        return [0]
    middles = np.array([_middle(piece) for piece in pieces])
    low, high = bounds_of(pieces)
    row_height = np.sqrt((high - low).prod() / len(pieces))
    # The small offset keeps a middle that lies exactly between two rows from hanging on its last digit.
    rows = np.round((high[1] - middles[:, 1]) / row_height - 0.5 + 1e-4)
    columns = np.round(middles[:, 0], 2)
    return [int(index) for index in np.lexsort((columns, rows))]


def _middle(piece: Piece) -> Floats:
    corners = np.reshape(piece.cutout.shape.bounds, (2, 2))
    return piece.placement(corners.mean(axis=0))
