"""A drawing → blanks that are engraved or scored with it. Lengths are millimetres."""

from __future__ import annotations

from dataclasses import replace

from cpipe.design.strokes import Stroke
from cpipe.geometry.affine import IN_PLACE, Affine
from cpipe.geometry.plane.areas import Area, only_area
from cpipe.geometry.plane.snapping import tidy
from cpipe.layouts.model import Drawing, Layer
from cpipe.processes.base import FlatProcess
from cpipe.thicken.blanks import engraved, engraved_blank, scored, scored_blank
from cpipe.thicken.frames import FrameMaker
from cpipe.thicken.layers import united_layers
from cpipe.thicken.model import Cutout, FlatBody, Piece
from cpipe.thicken.openings import slots_in_blank
from cpipe.thicken.scoring import as_lines
from cpipe.thicken.thickened_motifs import ThickenedMotif


def etched_body(drawing: Drawing, stroke: Stroke, process: FlatProcess, tolerance: float) -> FlatBody:
    """One marked blank, or a marked pane for each tile. Raises GeometryError if nothing lies on the blank."""
    blank = process.treatment.blank
    assert blank is not None
    is_scored = process.treatment.is_scored
    if stroke.per_tile:
        maker = _ScoredPaneMaker if is_scored else _EngravedPaneMaker
        return maker(drawing, stroke, process, tolerance).body()
    if is_scored:
        cutout, clipped = scored_blank(drawing, blank, process.fittings, stroke, tolerance)
        return FlatBody(pieces=(Piece(_with_slots(cutout, drawing, process, tolerance), IN_PLACE),), clipped=clipped)
    shape, fused = united_layers(drawing, stroke, process, tolerance)
    cutout, clipped = engraved_blank(shape, drawing, blank, process.fittings, stroke, tolerance)
    return FlatBody(
        pieces=(Piece(_with_slots(cutout, drawing, process, tolerance), IN_PLACE),), fused=tuple(fused), clipped=clipped
    )


def _with_slots(cutout: Cutout, drawing: Drawing, process: FlatProcess, tolerance: float) -> Cutout:
    slots = slots_in_blank(drawing, process, tolerance)
    if slots.is_empty:
        return cutout
    return replace(cutout, shape=tidy(only_area(cutout.shape.difference(slots)), tolerance))


class _EngravedPaneMaker(FrameMaker):
    """Each tile is solid, and its frame is engraved on it. A cropped pane is kept, however little is marked."""

    def _whole(self, motif: ThickenedMotif, placement: Affine, rim: float) -> Cutout:
        return engraved(motif.tile, self._frame(motif, placement, rim), face=motif.tile, tolerance=self.tolerance)

    def _remnant(
        self, motif: ThickenedMotif, layer: Layer, tile_left: Area, *, window: Area, inside_rim: Area
    ) -> Cutout:
        frame = self._cropped_frame(motif, tile_left, inside_rim)
        return engraved(tile_left, frame, face=tile_left, tolerance=self.tolerance)


class _ScoredPaneMaker(FrameMaker):
    """Each tile is solid, and its centre lines are scored on it."""

    def _whole(self, motif: ThickenedMotif, placement: Affine, rim: float) -> Cutout:
        return scored(motif.tile, as_lines(motif.paths), face=motif.tile, tolerance=self.tolerance)

    def _remnant(
        self, motif: ThickenedMotif, layer: Layer, tile_left: Area, *, window: Area, inside_rim: Area
    ) -> Cutout:
        return scored(tile_left, as_lines(motif.paths), face=tile_left, tolerance=self.tolerance)
