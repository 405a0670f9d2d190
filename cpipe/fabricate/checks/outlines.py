"""Faults that come from the outline, and not from the pattern. Lengths are millimetres."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
import shapely

from cpipe.common.arrays import Shapes
from cpipe.fabricate.checks.causes import Locator
from cpipe.fabricate.checks.report import Remedy, typed
from cpipe.geometry.plane.areas import NO_SHAPES, Area, moved, polygons_of
from cpipe.geometry.plane.necks import Neck
from cpipe.layouts.outlines.sources import OUTLINE_KEYS
from cpipe.processes.blanks import BlankShape
from cpipe.reading.document import Source

NECK_SLACK = 3  # tolerances by which a neck may be narrower than the outline, and still be the outline's


class CutOutline(NamedTuple):
    """An outline on the finished work, and the section that gives it."""

    area: Area
    key: Source
    is_member: bool  # a group may have turned or scaled it, so its box no longer tells its size


def cut_outlines(locator: Locator) -> list[CutOutline]:
    """The outlines from a file, a shape, text or vertices that the work's edge follows."""
    job = locator.job
    blank = job.process.treatment.blank
    if blank and blank.outline is not None:
        return [CutOutline(moved(blank.outline, locator.flip), job.process.source.child("blank"), False)]
    if blank and blank.shape is not BlankShape.TILE:
        return []
    outlines = []
    for layer in job.drawing.layers:
        if layer.crop_outline is not None:
            key = locator.layout_of(layer).child("within")
            if any(key.has(form) for form in OUTLINE_KEYS):
                outlines.append(CutOutline(moved(layer.crop_outline, locator.flip), key, is_member=bool(layer.member)))
    return outlines


def islands_of(locator: Locator) -> Shapes:
    """The islands of every outline that has several, on the finished work. Each is meant to be a piece."""
    outlines = [outline.area for outline in cut_outlines(locator)]
    uncut = locator.job.part.layout.uncut_outline
    if uncut is not None:
        outlines.append(moved(uncut, locator.flip))
    each = [polygons_of(outline) for outline in outlines]
    return np.concatenate([NO_SHAPES, *(islands for islands in each if len(islands) > 1)])


def thin_outline_cause(neck: Neck, wanted: float, locator: Locator) -> Remedy | None:
    """An outline's key, if the neck is as wide as that outline is there. `wanted` is the width to reach."""
    tolerance = locator.job.part.tolerance
    across = shapely.Point(neck.place).buffer(neck.width / 2 + NECK_SLACK * tolerance)
    for outline in cut_outlines(locator):
        has_edge_on_both_sides = len(polygons_of(across.difference(outline.area))) > 1
        if has_edge_on_both_sides:
            return enlarged(outline, growth=wanted / max(neck.width, tolerance))
    return None


def enlarged(outline: CutOutline, growth: float | None) -> Remedy:
    """For a place where the outline is too fine. `growth` is the factor that would do, if one is known."""
    key = outline.key
    trouble = "the outline itself is that narrow"
    if key.has("vertices"):
        return Remedy(key.child("vertices"), f"{trouble}, so move {{key}} apart there")
    side = "height" if key.has("height") else "width"
    if growth is None or outline.is_member:
        return Remedy(key.child(side), f"{trouble}, so raise {{key}}, or use a simpler outline")
    left, bottom, right, top = outline.area.bounds
    length = math.ceil(growth * (top - bottom if key.has("height") else right - left))
    return Remedy(
        key.child(side), f"{trouble}, so raise {{key}} to {length} mm, or use a bolder outline", typed(length)
    )
