"""The text on a label's plate, which a laser engraves and a printer raises. Lengths are millimetres."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import shapely

from cpipe.geometry.plane.areas import Area, mitred, moved, only_area, polygons_of, union
from cpipe.geometry.plane.snapping import tidy
from cpipe.layouts.model import Drawing
from cpipe.layouts.openings.model import LabelStyle
from cpipe.thicken.model import FlatBody, Piece

MARK_MARGIN = 0.1  # mm between a mark and the edge of a piece that a seam has cut


def plate_letters(drawing: Drawing) -> Area:
    """The text that a laser engraves, or a printer raises, on the drawing's plates."""
    plates = [layer.openings.letters(LabelStyle.PLATE) for layer in drawing.layers if layer.openings]
    return union(plates) if plates else shapely.Polygon()


def marks_on(shape: Area, marks: Area, tolerance: float) -> Area:
    """What of the marks lies well inside the shape."""
    if marks.is_empty:
        return marks
    nearby = only_area(shape.intersection(mitred(marks.envelope, 1.0)))
    parts = polygons_of(marks.intersection(mitred(nearby, -MARK_MARGIN)))
    kept = parts[~shapely.is_empty(mitred(parts, -tolerance))] if len(parts) else parts
    return tidy(union(kept), tolerance) if len(kept) else shapely.Polygon()


def with_plate_letters(pieces: Sequence[Piece], body: FlatBody, tolerance: float) -> tuple[Piece, ...]:
    """The pieces that `body` was split into, each with its share of the text on the body's plates."""
    whole = {piece.cutout for piece in body.pieces}
    if all(piece.cutout in whole for piece in pieces):
        return tuple(pieces)
    marks = union([moved(each.cutout.engraved, each.placement) for each in body.pieces])
    marked = []
    for piece in pieces:
        if piece.cutout not in whole and not marks.is_empty:
            own = marks_on(piece.cutout.shape, moved(marks, piece.placement.inverse()), tolerance)
            piece = replace(piece, cutout=replace(piece.cutout, engraved=own))
        marked.append(piece)
    return tuple(marked)
