"""Strokes that are too thin for their process, flat or solid. Lengths are millimetres."""

from __future__ import annotations

from cpipe.common.arrays import Floats
from cpipe.design.model import Part
from cpipe.fabricate.checks.report import Remedy, Report, raising, rounded_up, typed
from cpipe.fabricate.job import FlatJob, Job
from cpipe.geometry.affine import MIRROR
from cpipe.geometry.width import Width
from cpipe.layouts.model import Cell, Layer, Motif
from cpipe.processes.facts import StrokeLimit
from cpipe.reading.document import KeyPath, Source

ROUNDING = 1e-9
GROWTH = 4  # a part grows by at most this many times what its strokes gain, at mitred corners and stems


def width_of(layer: Layer, part: Part) -> tuple[Source, Width]:
    """The key that gives the layer's width, and its value."""
    shading = part.stroke.shading
    if shading and part.stroke.gives_width_of(layer):
        return shading.source.child("thinnest"), part.stroke.width
    if layer.member:
        return layer.member.stroke.child("width"), layer.member.width
    return part.stroke.source.child("width"), part.stroke.width


def widened(layer: Layer, part: Part, least: float) -> Remedy:
    """Make the layer's stroke at least `least` wide all along, keeping what is left of its taper."""
    if layer.fill is not None:  # no stroke width reaches a font's glyphs
        layout = layer.member.entry.child("layout") if layer.member else part.layout_source
        return Remedy(layout.child("font"), "choose a bolder {key}, or make the text larger")
    key, width = width_of(layer, part)
    cause = raising(key, least)
    if width.widest <= least:
        return cause
    ends = [rounded_up(max(end, least)) for end in width]
    return Remedy(key, cause.advice, typed(*ends))


def check_strokes(job: Job, report: Report, limit: StrokeLimit) -> bool:
    """Report the strokes under the limit, once for each key that gives a width. Says whether there are any."""
    thin: dict[KeyPath, list[tuple[Layer, Cell]]] = {}
    for layer in job.drawing.layers:
        key, _ = width_of(layer, job.part)
        for cell in layer.cells:
            if cell.width.narrowest < limit.least - ROUNDING:
                thin.setdefault(key.path, []).append((layer, cell))

    for found in thin.values():
        layer, thinnest = min(found, key=lambda entry: entry[1].width.narrowest)
        narrowest = thinnest.width.narrowest
        _, given = width_of(layer, job.part)
        # A flower's wires are shares of the width that the design gives.
        needed = _limit_after_widening(job, limit, narrowest) * given.narrowest / narrowest

        one_of_each: dict[Motif, Cell] = {cell.motif: cell for _, cell in found}
        places = [_narrowest_point(job, cell) for cell in one_of_each.values()]
        trouble = f"strokes of {narrowest:.3g} mm are thinner than {limit.reason}"
        report.add(limit.code, places, trouble=trouble, cause=widened(layer, job.part, needed))
    return bool(thin)


def _limit_after_widening(job: Job, limit: StrokeLimit, narrowest: float) -> float:
    """A limit may rise with the part's size, so take it at the size that wider strokes will give."""
    longest = max(job.size) + GROWTH * (limit.least - narrowest)
    later = [each.least for each in job.process.stroke_limits(longest) if each.code is limit.code]
    return max([limit.least, *later])


def _narrowest_point(job: Job, cell: Cell) -> Floats:
    path = job.drawing.paths(cell)[0]
    if isinstance(job, FlatJob) and job.process.mirror:
        path = MIRROR(path)
    if cell.width.centre < cell.width.tip:
        return path[0]
    if cell.width.tip < cell.width.centre:
        return path[-1]
    return path[len(path) // 2]
