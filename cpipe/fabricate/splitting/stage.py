"""A flat body → pieces that fit the bed."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np

from cpipe.common.arrays import Floats
from cpipe.fabricate.joints import Seam
from cpipe.fabricate.model import bounds_of, hull_of, longest_side
from cpipe.fabricate.splitting.constraints import SplitConstraints
from cpipe.geometry.affine import IN_PLACE
from cpipe.geometry.plane.areas import moved
from cpipe.layouts.model import Drawing
from cpipe.processes.base import FlatProcess
from cpipe.thicken.model import Cutout, FlatBody, Piece

KERF_SLACK = 0.05  # mm, for rounding an outline that has moved out by the kerf


class Parted(NamedTuple):
    """Pieces in the order of their numbers, and the seams between them."""

    pieces: tuple[Piece, ...]
    seams: tuple[Seam, ...]
    widened: float = 0.0  # mm² of material added beside seams that would have been too thin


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
        return Parted(body.pieces, seams=()) if body.assembly else _numbered(body.pieces, seams=[])
    if process.kerf:
        room = room - (process.kerf + KERF_SLACK)
    limit = process.material_limit(longest_side(body.pieces))
    least = limit.least if limit else 0.0
    constraints = SplitConstraints(
        room, widest_stroke(drawing), least, gap=min_gap, tolerance=tolerance, grain=process.stock.grain
    )

    @cache
    def fits_if_turned(cutout: Cutout) -> bool:
        return constraints.fits(hull_of(cutout))

    def fits(piece: Piece) -> bool:
        if process.stock.grain:
            return constraints.fits(piece.placement(hull_of(piece.cutout)))
        return fits_if_turned(piece.cutout)

    divisions = {}
    pieces: list[Piece] = []
    seams = []
    widened = 0.0
    wholes = []  # for each of `pieces`, the index of the body's piece that it is part of
    for index, piece in enumerate(body.pieces):
        if fits(piece):
            pieces.append(piece)
            wholes.append(index)
            continue
        if process.stock.grain:
            piece = _as_it_lies(piece)
        if piece.cutout not in divisions:
            from cpipe.fabricate.splitting.cutouts import parted_cutout

            divisions[piece.cutout] = parted_cutout(piece, drawing, process, constraints)
        division = divisions[piece.cutout]
        for seam in division.seams:
            seams.append(replace(seam.counted_on(len(pieces)), line=moved(seam.line, piece.placement)))
        pieces += [replace(piece, cutout=cutout) for cutout in division.cutouts]
        wholes += [index] * len(division.cutouts)
        widened += division.widened
    return _numbered(pieces, seams, wholes if body.assembly else None)._replace(widened=widened)


def widest_stroke(drawing: Drawing) -> float:
    """The stroke width, in millimetres, by which seams are planned and judged."""
    return max(layer.width for layer in drawing.layers)


def _as_it_lies(piece: Piece) -> Piece:
    """With a cutout of its own in the finished work's coordinates, in which the grain is known."""
    cutout = Cutout(moved(piece.cutout.shape, piece.placement))
    drawn_at = piece.drawn_at and piece.drawn_at @ piece.placement.inverse()
    return replace(piece, cutout=cutout, placement=IN_PLACE, drawn_at=drawn_at)


def _numbered(pieces: Sequence[Piece], seams: Sequence[Seam], wholes: Sequence[int] | None = None) -> Parted:
    """In reading order, with the seams' numbers changed to match. A form's pieces go first by their `wholes`."""
    order = _reading_order(pieces)
    if wholes:
        order.sort(key=lambda index: wholes[index])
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
