"""A flat drawing → the pieces of the finished work."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely
from shapely import MultiPolygon

from cpipe.design.strokes import Stroke
from cpipe.errors import GeometryError
from cpipe.geometry.affine import IN_PLACE, MIRROR
from cpipe.geometry.plane.areas import NO_SHAPES, Area, as_area, moved, polygons_of, union
from cpipe.geometry.plane.snapping import tidy
from cpipe.layouts.model import Drawing
from cpipe.processes.base import FlatProcess
from cpipe.processes.blanks import MarkStyle
from cpipe.thicken.borders import borders_of
from cpipe.thicken.cropping import closed_between_layers
from cpipe.thicken.etching import engraved_blank, scored_blank
from cpipe.thicken.fittings import fitted
from cpipe.thicken.fragments import without_crumbs
from cpipe.thicken.frames import FrameMaker
from cpipe.thicken.model import Cutout, FlatBody, Piece
from cpipe.thicken.pattern import NOTHING_INSIDE, Pattern, joined_pattern, shaded_pattern
from cpipe.thicken.shading.lace import picture_box, shaded_lace
from cpipe.thicken.thickened_motifs import Stamps


def thicken_flat(drawing: Drawing, stroke: Stroke, process: FlatProcess, tolerance: float) -> FlatBody:
    """The drawing as material, true to `tolerance` mm and not yet offset for kerf.

    Raises GeometryError if no material is left.
    """
    if stroke.per_tile:
        body = _piece_for_each_tile(drawing, stroke, process, tolerance)
    else:
        body = _one_piece(drawing, stroke, process, tolerance)
    if process.mirror:
        return _mirrored(body)
    return body


def _piece_for_each_tile(drawing: Drawing, stroke: Stroke, process: FlatProcess, tolerance: float) -> FlatBody:
    maker = FrameMaker(stamps=Stamps(drawing, tolerance), stroke=stroke, process=process, tolerance=tolerance)
    pieces = []
    for layer in drawing.layers:
        pieces += maker.pieces(layer)
    if not pieces:
        raise GeometryError("no frame is left inside the outline; use a larger outline or a narrower stroke")
    return FlatBody(pieces=tuple(pieces), fused=tuple(maker.fused))


def _one_piece(drawing: Drawing, stroke: Stroke, process: FlatProcess, tolerance: float) -> FlatBody:
    etching = process.etching
    if etching and etching.mark is MarkStyle.SCORE:
        cutout, clipped = scored_blank(drawing, etching.blank, process.fittings, stroke, tolerance)
        return FlatBody(pieces=(Piece(cutout, IN_PLACE),), clipped=clipped)

    shape, fused = _all_layers(drawing, stroke, tolerance)
    if etching:
        cutout, clipped = engraved_blank(shape, drawing, etching.blank, process.fittings, stroke, tolerance)
        return FlatBody(pieces=(Piece(cutout, IN_PLACE),), fused=tuple(fused), clipped=clipped)

    if process.can_fall_apart:
        for layer in drawing.layers:
            if layer.window is not None:
                shape = without_crumbs(shape, layer, layer.window, tolerance)
    with_fittings, _ = fitted(shape, process.fittings, gap=stroke.min_gap, tolerance=tolerance)
    shapes = _by_island(with_fittings, drawing) if process.can_fall_apart else [with_fittings]
    pieces = [Piece(Cutout(tidy(each, tolerance)), IN_PLACE) for each in shapes]
    return FlatBody(pieces=tuple(pieces), fused=tuple(fused))


def _by_island(shape: Area, drawing: Drawing) -> list[Area]:
    """The material of each island of a lone layer's window, so that each is numbered and nested by itself."""
    window = drawing.layers[0].window
    if len(drawing.layers) > 1 or not isinstance(window, MultiPolygon):
        return [shape]
    parts = polygons_of(shape)
    island_of_part = shapely.STRtree(polygons_of(window)).nearest(shapely.point_on_surface(parts))
    return [as_area(parts[island_of_part == island]) for island in np.unique(island_of_part)]


def _all_layers(drawing: Drawing, stroke: Stroke, tolerance: float) -> Pattern:
    stamps = Stamps(drawing, tolerance)
    borders = borders_of(drawing, stroke, tolerance)
    box = picture_box(drawing, stroke, tolerance)
    shapes = []
    fused = []
    for layer in drawing.layers:
        border = borders.get(layer)
        if stroke.shades(layer):
            kites = border.kites if border else NO_SHAPES
            lace = shaded_lace(layer, drawing, stroke, box=box, kites=kites, tolerance=tolerance)
            pattern = shaded_pattern(layer, lace, border, stroke, tolerance)
        else:
            pattern = joined_pattern(layer, stamps, border, stroke, tolerance)
        shapes.append(pattern.shape)
        fused += pattern.fused

    shape = shapes[0]
    if len(shapes) > 1:  # layers make new gaps where they meet
        shape = closed_between_layers(union(shapes), drawing.layers, gap=stroke.min_gap, tolerance=tolerance)
    if shape.is_empty:
        raise GeometryError(NOTHING_INSIDE)
    return Pattern(shape, fused)


def mirrored_pieces(pieces: Sequence[Piece]) -> tuple[Piece, ...]:
    """Left for right. The cutouts themselves are mirrored, so that placements still only turn and move."""
    images: dict[Cutout, Cutout] = {}
    mirrored = []
    for piece in pieces:
        if piece.cutout not in images:
            images[piece.cutout] = _mirrored_cutout(piece.cutout)
        placement = MIRROR @ piece.placement @ MIRROR
        mirrored.append(replace(piece, cutout=images[piece.cutout], placement=placement))
    return tuple(mirrored)


def _mirrored(body: FlatBody) -> FlatBody:
    return FlatBody(
        pieces=mirrored_pieces(body.pieces),
        fused=tuple(MIRROR(place) for place in body.fused),
        clipped=tuple(MIRROR(place) for place in body.clipped),
    )


def _mirrored_cutout(cutout: Cutout) -> Cutout:
    return replace(
        cutout,
        shape=moved(cutout.shape, MIRROR),
        engraved=moved(cutout.engraved, MIRROR),
        scored=moved(cutout.scored, MIRROR),
    )
