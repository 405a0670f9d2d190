"""Patterns that are sound to make, but no longer look like their paths. Lengths are millimetres."""

from __future__ import annotations

import math

import numpy as np
from shapely import Polygon

from cpipe.common.arrays import Floats
from cpipe.common.findings import Code
from cpipe.fabricate.checks.causes import Locator
from cpipe.fabricate.checks.report import Remedy, Report, raising, rounded_up, typed
from cpipe.fabricate.checks.strength import finest_stroke
from cpipe.fabricate.checks.strokes import width_of
from cpipe.fabricate.job import FlatJob
from cpipe.fabricate.print_positions import side_of
from cpipe.layouts.kinds import KINDS
from cpipe.layouts.model import Layer
from cpipe.processes.blanks import BlankShape
from cpipe.processes.treatments.stencilling import Stencilling

OPEN_TILE = 16  # strokes and gaps across a tile, at which its leaves keep their voids
LEAST_CHANGE = 2  # a cure at least halves the stroke, or doubles the tile


def check_fused(job: FlatJob, report: Report) -> None:
    """Tiles whose strokes have run together."""
    if job.process.treatment.is_scored:
        return
    locator = Locator(job)
    if isinstance(job.process.treatment, Stencilling):
        crowded = [(place, _crowded_cause(place, locator)) for place in job.body.fused]
        report.add_by_cause(Code.FUSED_PATTERN, crowded, trouble="many paths are too crowded to get a slot")
        return
    with_causes = [(place, _fused_cause(place, locator)) for place in job.body.fused]
    report.add_by_cause(Code.FUSED_PATTERN, with_causes, trouble="the strokes have fused into a solid area")


def check_clipped(job: FlatJob, report: Report) -> None:
    """Marks that miss their blank."""
    blank = job.process.treatment.blank
    if blank is None:
        return
    shape = BlankShape.CIRCLE if blank.shape is BlankShape.CIRCLE else BlankShape.RECTANGLE
    advice = f"enlarge {{key}}, or write just `{shape}`, which fits the pattern"
    cause = Remedy(job.process.source.child("blank"), advice, shape.value)
    report.add(Code.PATTERN_CLIPPED, job.body.clipped, trouble="the pattern runs off the blank", cause=cause)


def _crowded_cause(place: Floats, locator: Locator) -> Remedy:
    """A larger tile, since a stencil's slots already narrow as far as they can."""
    layer = locator.layer_at(place)
    return _larger_tile(layer, locator, LEAST_CHANGE) or Remedy(
        locator.layout_of(layer), "enlarge {key}, or lower paths.per_leaf"
    )


def _smallest_tile(layer: Layer) -> Floats:
    one_of_each = {cell.motif.figure: cell for cell in layer.cells}
    return min((cell.vertices for cell in one_of_each.values()), key=lambda corners: Polygon(corners).area)


def _fused_cause(place: Floats, locator: Locator) -> Remedy:
    """A narrower stroke where the process allows one, and otherwise a larger tile."""
    job = locator.job
    layer = locator.layer_at(place)
    key, width = width_of(layer, job.part)
    across = math.sqrt(Polygon(_smallest_tile(layer)).area)
    gap = job.part.stroke.min_gap

    least = finest_stroke(job)
    narrower = rounded_up(max(least, min(width.widest / LEAST_CHANGE, across / OPEN_TILE - gap)))
    narrowing = Remedy(key, f"narrow {{key}} to {narrower:g} mm, or enlarge the layout", typed(narrower))
    if narrower < width.widest and across >= OPEN_TILE * narrower:
        return narrowing

    larger = _larger_tile(layer, locator, growth=max(LEAST_CHANGE, OPEN_TILE * (width.widest + gap) / across))
    if larger:
        return larger
    if narrower < width.widest:
        return narrowing
    return Remedy(locator.layout_of(layer), "the strokes can be no narrower, so enlarge {key}, or lower paths.per_leaf")


def _larger_tile(layer: Layer, locator: Locator, growth: float) -> Remedy | None:
    """The key that makes the layer's tiles `growth` times as wide, if one does."""
    layout = locator.layout_of(layer)
    tile = _smallest_tile(layer)
    # A count or an edge that cpipe chose is not written, but must get the same advice as in the resolved design.
    if not any(layout.has(kind) for kind in KINDS if kind != "cells"):
        fewer = max(1, math.floor(len(layer.cells) / growth**2))
        return Remedy(layout.child("cells"), f"lower {{key}} to {fewer}", str(fewer))
    must_fit_outline = layout.has("tiling") and not layout.has("repeat") and layer.crop_outline is None
    if (layout.has("edge") or layout.has("tiling")) and not layer.member and not must_fit_outline:
        return raising(layout.child("edge"), math.ceil(growth * side_of(tile)))
    if layout.has("diameter") and not layer.member:
        diameter = 2 * np.linalg.norm(tile[0] - tile.mean(axis=0))
        return raising(layout.child("diameter"), math.ceil(growth * diameter))
    return None
