"""Prints on paper that are meant to hang behind cut frames, and fit none. Lengths are millimetres."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from cpipe.common.findings import Code
from cpipe.fabricate.checks.report import Remedy, Report, typed
from cpipe.fabricate.job import FlatJob, Job
from cpipe.fabricate.model import bounds_of
from cpipe.fabricate.print_positions import near_misses, side_of

BACKDROP = 0.9  # of the frames' width and height; a print this large hangs behind them all


def with_window_findings(jobs: Sequence[Job]) -> tuple[Job, ...]:
    """The jobs, with a finding on each print that has the shape of some frames and the size of none."""
    flat_jobs = [job.sample for job in jobs if isinstance(job, FlatJob)]
    fronts = [job for job in flat_jobs if job.process.is_cut_out and job.process.strokes_must_hold]
    checked: list[Job] = []
    for job in jobs:
        if fronts and isinstance(job, FlatJob) and not job.process.look.hangs_in_front:
            checked.append(_checked(job, fronts))
        else:
            checked.append(job)
    return tuple(checked)


def _checked(job: FlatJob, fronts: Sequence[FlatJob]) -> FlatJob:
    within = job.part.layout_source.child("within")
    window = job.drawing.layers[0].crop_corners
    if window is None or not within.has("polygon"):
        return job
    tiles = near_misses(job.drawing, [front.drawing for front in fronts])
    front_size = np.ptp(bounds_of([piece for front in fronts for piece in front.pieces]), axis=0)
    if not tiles or (np.ptp(window, axis=0) >= BACKDROP * front_size).all():
        return job

    own_edge = side_of(window)
    edge = min((side_of(tile) for tile in tiles), key=lambda side: abs(side - own_edge))
    report = Report(job.part, pieces=job.sample.pieces)
    report.add(
        Code.NO_WINDOW,
        [window.mean(axis=0)],
        trouble=f"the print has edges of {own_edge:.5g} mm, and fits no frame of its shape",
        cause=Remedy(within.child("edge"), f"set {{key}} to {edge:.5g} mm", typed(edge)),
    )
    return replace(job, findings=(*job.findings, *report.findings))
