"""Lettering that is too small to read. Lengths are millimetres."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from cpipe.common.findings import Code
from cpipe.fabricate.checks.causes import Locator
from cpipe.fabricate.checks.report import STEPS_PER_MM, Remedy, Report, raising, rounded_up, typed
from cpipe.fabricate.checks.strength import finest_stroke
from cpipe.fabricate.checks.strokes import width_of
from cpipe.fabricate.job import FlatJob
from cpipe.layouts.model import Layer, Lettering

LEAST_HEIGHT = 2.0  # of a capital, however fine the machine
LINES_IN_A_CAPITAL = 4  # strokes, each with its gap; with fewer, the eye of an e fills in
TO_SPARE = 1.02  # so that a cure does not land on the limit itself


def check_text(job: FlatJob, report: Report) -> None:
    """Text in a font, or with a `max_width`, whose size the design does not simply state."""
    locator = Locator(job)
    small = []
    for layer in job.drawing.layers:
        if layer.lettering:
            least = _least_height(layer, layer.lettering, job)
            if layer.lettering.placed_height < least:
                small.append((layer, layer.lettering, least))

    # Of a member's copies, only the smallest is reported, since its cure suits them all.
    reported = set()
    for layer, lettering, least in sorted(small, key=lambda entry: entry[1].placed_height):
        path = locator.layout_of(layer).path
        if path not in reported:
            reported.add(path)
            middle = locator.flip(np.concatenate(layer.hull_point_sets).mean(axis=0))
            trouble = f"capitals {lettering.placed_height:.2f} mm high are too small to read, and need {least:.2f} mm"
            cause = _narrower_stroke(layer, lettering, job) or _taller_text(layer, lettering, least, locator)
            report.add(Code.SMALL_TEXT, [middle], trouble=trouble, cause=cause)


def _taller_text(layer: Layer, lettering: Lettering, least: float, locator: Locator) -> Remedy:
    """Make its capitals `least` high on the piece: by `max_width`, by `height`, or by both."""
    layout = locator.layout_of(layer)
    height = rounded_up(TO_SPARE * least / lettering.scale)
    width = math.ceil(lettering.width_at(height))
    if lettering.max_width is None or width <= lettering.max_width:
        return raising(layout.child("height"), height)
    advice = f"shorten the text, or raise {{key}} to {width:g} mm"
    cause = Remedy(layout.child("max_width"), advice, typed(width))
    if height <= lettering.asked:
        return cause
    taller = (layout.child("height"), typed(height))
    return replace(cause, advice=f"{advice} and its height to {height:g} mm", others=(taller,))


def _least_height(layer: Layer, lettering: Lettering, job: FlatJob) -> float:
    if job.process.treatment.is_scored:
        return max(LEAST_HEIGHT, LINES_IN_A_CAPITAL * 2 * job.process.kerf)  # a line, and as much wood beside it
    gap = job.part.stroke.min_gap
    if layer.fill is None:
        return max(LEAST_HEIGHT, LINES_IN_A_CAPITAL * (layer.width + gap))
    # A font's strokes grow with its height.
    for_strokes = lettering.placed_height * finest_stroke(job) / layer.width
    return max(LEAST_HEIGHT, for_strokes, LINES_IN_A_CAPITAL * (finest_stroke(job) + gap))


def _narrower_stroke(layer: Layer, lettering: Lettering, job: FlatJob) -> Remedy | None:
    """The cure that keeps the text inside its width, if the process can make a stroke that fine."""
    if layer.fill is not None or job.process.treatment.is_scored or lettering.placed_height < LEAST_HEIGHT:
        return None
    widest = lettering.placed_height / LINES_IN_A_CAPITAL / TO_SPARE - job.part.stroke.min_gap
    narrower = math.floor(widest * STEPS_PER_MM) / STEPS_PER_MM
    if narrower < finest_stroke(job):
        return None
    key, _ = width_of(layer, job.part)
    return Remedy(key, f"shorten the text, or narrow {{key}} to {narrower:g} mm", typed(narrower))
