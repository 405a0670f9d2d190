"""Combining the jobs of a batch's entries into one job whose pieces share sheets or plates."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from cpipe.common.findings import Finding
from cpipe.design.model import Part
from cpipe.fabricate.batches.display import AnyJob, flat_shifts, flat_side_by_side
from cpipe.fabricate.batches.plates import plates_for
from cpipe.fabricate.batches.rows import merged
from cpipe.fabricate.checks.cuts import check_spacing
from cpipe.fabricate.checks.pixels import refuse_excess_pixels
from cpipe.fabricate.checks.report import Report
from cpipe.fabricate.job import Copy, FlatJob, Job, SolidJob
from cpipe.fabricate.model import Item, Sheet
from cpipe.fabricate.nesting.stage import nest
from cpipe.processes.facts import Stock


def each_alone(items: Sequence[Item], stock: Stock) -> tuple[Sheet, ...]:
    """A sheet for each item, so that an entry's pieces can be checked before the whole batch is nested."""
    return tuple(sheet for item in items for sheet in nest([item], stock))


def gathered(part: Part, jobs: Sequence[Job]) -> Job:
    """The job of a part with a batch, from a job for each of its entries."""
    findings = merged((entry, finding) for entry, job in zip(part.batch, jobs, strict=True) for finding in job.findings)
    solid_jobs = [job for job in jobs if isinstance(job, SolidJob)]
    if solid_jobs:
        return _on_plates(part, _copies(part, solid_jobs), findings)
    flat_jobs = [job for job in jobs if isinstance(job, FlatJob)]
    return _on_sheets(part, _copies(part, flat_jobs), findings)


def _copies(part: Part, jobs: Sequence[AnyJob]) -> tuple[Copy[AnyJob], ...]:
    copies = []
    first = 1
    for position, (entry, job) in enumerate(zip(part.batch, jobs, strict=True), start=1):
        count = len(job.pieces) if isinstance(job, FlatJob) else len(job.solids)
        for repeat in range(entry.copies):
            copies.append(Copy(job, entry.label, position, repeat, numbers=range(first, first + count)))
            first += count
    return tuple(copies)


def _on_plates(part: Part, copies: tuple[Copy[SolidJob], ...], findings: Sequence[Finding]) -> SolidJob:
    first = copies[0].job
    solids = tuple(solid for copy in copies for solid in copy.job.solids)
    plates = plates_for(solids, first.process)
    return replace(first, part=part, solids=solids, findings=tuple(findings), plates=plates, batch=copies)


def _on_sheets(part: Part, copies: tuple[Copy[FlatJob], ...], findings: Sequence[Finding]) -> FlatJob:
    jobs = [copy.job for copy in copies]
    job = flat_side_by_side(jobs, flat_shifts(jobs))
    items = []
    for sheet in job.sheets:
        items += [replace(item, placement=job.pieces[item.number - 1].placement) for item in sheet.items]
    sheets = nest(items, job.process.stock)
    refuse_excess_pixels(sheets, job.process)
    job = replace(job, part=part, sheets=sheets, batch=copies)

    # Only the spacing depends on a piece's neighbours. Its places too are in each piece's own coordinates.
    report = Report(part)
    unmoved = tuple(piece for each in jobs for piece in each.pieces)
    check_spacing(replace(job, pieces=unmoved), report)
    return replace(job, findings=(*findings, *report.findings))
