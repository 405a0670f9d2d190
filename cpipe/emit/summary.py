"""A build in a few words, for the terminal and the page."""

from __future__ import annotations

from collections.abc import Sequence

from cpipe.design.model import Design
from cpipe.emit.model import dimensions
from cpipe.fabricate.job import FlatJob, Job, SolidJob
from cpipe.fabricate.model import Sheet

MOST_SHEETS_LISTED = 8  # more would overrun the line, so their average is given


def figures(job: Job) -> list[str]:
    """Short phrases: the size and the pieces, then whichever of seams, sheets, cut length and mass apply."""
    phrases = [dimensions(job.size), _counted(job.piece_count, "piece")]
    if job.batch:
        phrases = _batch(job)
    if isinstance(job, FlatJob) and job.seams:
        phrases.append(_seams(job))
    if isinstance(job, FlatJob) and job.widened > 0:
        phrases.append(f"strokes widened by {job.widened:.1f} mm² in all beside seams")
    if isinstance(job, FlatJob) and job.process.bed:
        phrases.append(f"{_counted(len(job.sheets), 'sheet')} (used: {_use(job.sheets)})")
    if isinstance(job, SolidJob) and job.plates and job.process.bed:
        phrases.append(_counted(len(job.plates), "plate"))
    if job.cut_length:
        metres = job.cut_length / 1000
        phrases.append(f"cut length {metres:.2f} m")
    if job.mass and job.process.workshop.by_weight:
        phrases.append(f"{job.mass:g} g of {job.process.material.name.upper()}")
    return phrases


def size_of_each(job: Job, size: str) -> str:
    """`size` is that of a job with a batch, in words; this adds whether all its pieces have it."""
    are_alike = all(copy.job.size == job.size for copy in job.batch)
    return f"{size} each" if are_alike else f"up to {size} each"


def notes(design: Design) -> list[str]:
    """A line for each setting that has no effect but is no mistake."""
    return [str(note).splitlines()[0] for note in design.notes]


def _batch(job: Job) -> list[str]:
    amount = _counted(job.piece_count, "piece")
    if job.piece_count != len(job.batch):
        amount = f"a batch of {len(job.batch)} in {amount}"
    return [size_of_each(job, dimensions(job.size)), amount]


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}s" if count > 1 else f"{count} {noun}"


def _seams(job: FlatJob) -> str:
    ways = [f"{count} {way}" for way, count in job.seam_counts.items() if count]
    return f"{_counted(len(job.seams), 'seam')} ({', '.join(ways)})"


def _use(sheets: Sequence[Sheet]) -> str:
    if len(sheets) <= MOST_SHEETS_LISTED:
        return " ".join(f"{sheet.use:.0%}" for sheet in sheets)
    average = sum(sheet.use for sheet in sheets) / len(sheets)
    return f"{average:.0%} on average"
