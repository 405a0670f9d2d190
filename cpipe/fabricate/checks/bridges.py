"""Flat material that is too narrow to survive. Lengths are millimetres.

Necks are measured on the finished pieces. Cuts are moved out by half the kerf, which the beam takes back.
"""

from __future__ import annotations

import shapely

from cpipe.common.arrays import Floats
from cpipe.fabricate.checks.causes import Locator, PlacedFitting, is_split
from cpipe.fabricate.checks.fittings import moved_onto, thicker_ring
from cpipe.fabricate.checks.outlines import thin_outline_cause
from cpipe.fabricate.checks.report import Remedy, Report, raising
from cpipe.fabricate.checks.seams import better_bed
from cpipe.fabricate.checks.strength import least_neck, material_limit, necks_in, own_and_new
from cpipe.fabricate.checks.strokes import check_strokes, widened, width_of
from cpipe.fabricate.job import FlatJob
from cpipe.fabricate.model import longest_side
from cpipe.geometry.plane.necks import Neck
from cpipe.layouts.model import Layer
from cpipe.processes.facts import StrokeLimit

TO_SPARE = 1.1  # a cure aims this far over the limit, since a neck need not widen as fast as its strokes


def check_bridges(job: FlatJob, report: Report) -> None:
    """Thin strokes if there are any, since they would have necks all along; otherwise the necks."""
    limit = material_limit(job)
    has_thin_strokes = False
    for each in _stroke_limits(job):
        is_broken = check_strokes(job, report, each)
        if each == limit:
            has_thin_strokes = is_broken
    if limit and not has_thin_strokes:
        _check_necks(job, report, limit)


def _stroke_limits(job: FlatJob) -> list[StrokeLimit]:
    limits = job.process.stroke_limits(longest_side(job.body.pieces))
    material = material_limit(job)
    if material and material not in limits and job.process.strokes_must_hold:
        return [*limits, material]
    return limits


def _check_necks(job: FlatJob, report: Report, limit: StrokeLimit) -> None:
    necks = necks_in(job.pieces, least_neck(job))
    if not necks:
        return
    necks.sort(key=lambda neck: neck.width)  # so that each cure is for the narrowest
    at_seams: list[Neck] = []
    if is_split(job):
        necks, at_seams = own_and_new(necks, job)

    locator = Locator(job)
    with_causes = [(neck.place, _cause(neck, limit.least, locator)) for neck in necks]
    with_causes += [(neck.place, better_bed(job)) for neck in at_seams]
    report.add_by_cause(limit.code, with_causes, trouble=f"material narrows below {limit.reason}")


def _cause(neck: Neck, least: float, locator: Locator) -> Remedy:
    job = locator.job
    shortfall = TO_SPARE * least - neck.width
    fitting = locator.fitting_at(neck.place, reach=least)
    if fitting:
        return _fitting_cause(fitting, least, shortfall, locator)

    layer = locator.layer_at(neck.place)
    thin_outline = thin_outline_cause(neck, TO_SPARE * least, locator)
    if thin_outline:
        return thin_outline
    _, width = width_of(layer, job.part)
    if job.process.treatment.blank:
        key = job.process.source.child("blank")
        value = None if job.part.stroke.per_tile else "rectangle"
        return Remedy(key, "choose a broader {key}, such as rectangle", value)
    if _is_thin_rim(layer, locator.flip(neck.place), least, job):
        return raising(job.part.stroke.source.child("rim"), max(TO_SPARE * least, width.widest))
    return widened(layer, job.part, width.widest + shortfall)


def _fitting_cause(placed: PlacedFitting, least: float, shortfall: float, locator: Locator) -> Remedy:
    if placed.wall < least:
        return thicker_ring(placed, least)
    if locator.job.process.treatment.blank and placed.fitting.at is not None:
        return moved_onto(placed, locator.job.body.pieces[0].cutout.shape, locator)
    return thicker_ring(placed, placed.wall + shortfall)  # it only grazes a stroke, or another ring


def _is_thin_rim(layer: Layer, place: Floats, least: float, job: FlatJob) -> bool:
    """Whether the neck is in a rim under the limit, or at a cropped edge that lacks one."""
    stroke = job.part.stroke
    if layer.crop_outline is None:
        return 0 < stroke.rim < least
    from_edge = layer.crop_outline.boundary.distance(shapely.Point(place))
    return stroke.crop_rim < least and from_edge < least + layer.width
