"""Prints that do not fit their printer. Lengths are millimetres."""

from __future__ import annotations

import math

import numpy as np

from cpipe.common.findings import Code
from cpipe.fabricate.checks.report import Remedy, Report, typed
from cpipe.fabricate.job import FlatJob, SolidJob
from cpipe.fabricate.model import on_bed
from cpipe.fabricate.nesting.solids import fits_bed
from cpipe.geometry.plane.areas import inner_point

ROOM_FOR_WIRES = 2  # stroke widths that do not shrink with the layout


def check_height(job: FlatJob, report: Report) -> None:
    """A flat print that is higher than its printer."""
    process = job.process
    is_printed = bool(process.material.density)
    most = process.bed.height if process.bed else None
    if not is_printed or not most or job.depth <= most:
        return
    places = [piece.placement(inner_point(piece.cutout.shape)) for piece in job.pieces]
    trouble = f"the piece is {job.depth:g} mm high, and the printer takes {most:g} mm"
    height = most - (job.depth - process.thickness)
    cause = Remedy(process.source.child("height"), "lower {key}", typed(height) if height > 0 else None)
    report.add(Code.TOO_LARGE, places, trouble=trouble, cause=cause)


def check_volume(job: SolidJob, report: Report) -> None:
    """Solids that are larger than the build volume."""
    bed = job.process.bed
    if bed is None:
        return
    large = [solid for solid in job.solids if not fits_bed(solid, bed)]
    if not large:
        return
    sides = np.max([np.ptp(on_bed(solid), axis=0) for solid in large], axis=0)
    size = " × ".join(f"{side:.0f}" for side in sides)
    volume = " × ".join(f"{side:.0f}" for side in bed.sides)
    report.add(
        Code.TOO_LARGE,
        [solid.mesh.vertices.mean(axis=0) for solid in large],
        trouble=f"{size} mm is too large for the build volume of {volume} mm",
        cause=_cause(job, sides.tolist(), bed.sides),
    )


def _cause(job: SolidJob, sides: list[float], room: tuple[float, ...]) -> Remedy:
    present = job.part.layout.written_size
    if present is None:
        needed = [math.ceil(max(pair)) for pair in zip(sides, room, strict=False)]
        advice = f"make the {'form' if job.part.form else 'layout'} smaller, or use a larger {{key}}"
        return Remedy(job.process.source.child("bed"), advice, typed(*needed))

    wires = ROOM_FOR_WIRES * job.part.stroke.width.widest
    share = min((limit - wires) / side for side, limit in zip(sides, room, strict=False))
    size = max(1, math.floor(share * present))
    return Remedy(job.part.layout_source.child("size"), f"lower {{key}} to {size} mm", typed(size))
