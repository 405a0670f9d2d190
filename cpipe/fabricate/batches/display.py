"""A batch's pieces side by side, as one job that pictures can show. Lengths are millimetres."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np

from cpipe.common.arrays import Floats
from cpipe.common.findings import Finding
from cpipe.fabricate.job import FlatJob, Job, SolidJob
from cpipe.fabricate.model import Sheet, bounds_of
from cpipe.geometry.affine import MIRROR, Affine
from cpipe.geometry.plane.areas import moved
from cpipe.layouts.model import Drawing
from cpipe.thicken.model import FlatBody, Piece

AnyJob = TypeVar("AnyJob", FlatJob, SolidJob)

PITCH = 1.1  # from one piece to the next, as a multiple of their size
LANDSCAPE = 1.3  # the ratio of width to height that a grid aims at
MOST_SHOWN = 60  # pieces in one picture; more would be too small to judge
MOST_SOLIDS_SHOWN = 12  # more would hide each other
MOST_CORNERS_SHOWN = 500_000  # of outlines or meshes, which bounds the time to draw them


def shown(job: AnyJob) -> AnyJob:
    """The job as pictures show it: itself, or some of its batch side by side, with each finding on its own piece."""
    if not job.batch:
        return job
    chosen = [job.batch[index].job for index in indices_shown(job)]
    if isinstance(job, SolidJob):
        return _solids_side_by_side(chosen)
    shifts = flat_shifts(chosen)
    seen_from_the_front = [MIRROR(shift) if job.process.mirror else shift for shift in shifts]
    drawing = _joined([each.drawing for each in chosen], seen_from_the_front)
    return replace(flat_side_by_side(chosen, shifts), drawing=drawing, findings=_findings(chosen, shifts))


def indices_shown(job: Job) -> list[int]:
    """All of a batch, if one picture can hold it. Otherwise distinct pieces, first those with findings."""
    most = MOST_SOLIDS_SHOWN if isinstance(job, SolidJob) else MOST_SHOWN
    batch = job.batch
    by_interest = sorted(range(len(batch)), key=lambda index: (batch[index].repeat, not batch[index].job.findings))
    chosen = []
    corners = 0
    for index in by_interest[:most]:
        if corners < MOST_CORNERS_SHOWN:
            chosen.append(index)
            corners += batch[index].job.corner_count
    return sorted(chosen)


def flat_shifts(jobs: Sequence[FlatJob]) -> list[Floats]:
    """How far to move each job's pieces, so that once finished they lie in reading order."""
    pieces = [piece for job in dict.fromkeys(jobs) for piece in job.pieces]
    shifts = _grid(len(jobs), size=np.ptp(bounds_of(pieces), axis=0))
    if jobs[0].process.mirror:
        return [MIRROR(shift) for shift in shifts]
    return shifts


def flat_side_by_side(jobs: Sequence[FlatJob], shifts: Sequence[Floats]) -> FlatJob:
    """The first job, with the pieces, seams and sheets of them all, numbered straight through, and no findings."""
    whole: list[Piece] = []
    pieces: list[Piece] = []
    sheets: list[Sheet] = []
    seams = []
    for job, shift in zip(jobs, shifts, strict=True):
        move = Affine.moving(shift)
        before = len(pieces)
        for sheet in job.sheets:
            items = tuple(replace(item, number=before + item.number) for item in sheet.items)
            sheets.append(replace(sheet, items=items))
        seams += [replace(seam.counted_on(before), line=moved(seam.line, move)) for seam in job.seams]
        whole += [replace(piece, placement=move @ piece.placement) for piece in job.body.pieces]
        pieces += [replace(piece, placement=move @ piece.placement) for piece in job.pieces]
    return replace(
        jobs[0],
        body=FlatBody(tuple(whole)),
        pieces=tuple(pieces),
        sheets=tuple(sheets),
        findings=(),
        seams=tuple(seams),
        widened=sum(job.widened for job in jobs),
    )


def _solids_side_by_side(jobs: Sequence[SolidJob]) -> SolidJob:
    points = np.concatenate([solid.mesh.vertices for job in dict.fromkeys(jobs) for solid in job.solids])
    shifts = _grid(len(jobs), size=np.ptp(points, axis=0))
    solids = []
    for job, shift in zip(jobs, shifts, strict=True):
        for solid in job.solids:
            mesh = replace(solid.mesh, vertices=solid.mesh.vertices + shift)
            backing = solid.backing and replace(solid.backing, vertices=solid.backing.vertices + shift)
            solids.append(replace(solid, mesh=mesh, backing=backing, pose=solid.pose @ Affine.moving(-shift)))
    dimension = jobs[0].part.layout.dimension  # a form's drawing is flat
    drawing = _joined([job.drawing for job in jobs], [shift[:dimension] for shift in shifts])
    return replace(jobs[0], drawing=drawing, solids=tuple(solids), findings=_findings(jobs, shifts))


def _grid(count: int, size: Floats) -> list[Floats]:
    """Shifts, with as many coordinates as `size`, for things of that size in rows along x."""
    width, height = PITCH * size[:2]
    rows = max(1, round(math.sqrt(count * width / (LANDSCAPE * height))))
    columns = math.ceil(count / rows)
    shifts = np.zeros((count, len(size)))
    shifts[:, 0] = width * (np.arange(count) % columns)
    shifts[:, 1] = -height * (np.arange(count) // columns)
    return list(shifts)


def _joined(drawings: Sequence[Drawing], shifts: Sequence[Floats]) -> Drawing:
    layers = []
    curves = {}
    for drawing, shift in zip(drawings, shifts, strict=True):
        for layer in drawing.layers:
            # Drawings may share a motif and have solved it to different tolerances, so each gets its own.
            own = {cell.motif: replace(cell.motif) for cell in layer.cells}
            curves.update({copy: drawing.curves[motif] for motif, copy in own.items()})
            cells = tuple(replace(cell, motif=own[cell.motif]) for cell in layer.cells)
            layers.append(replace(layer, cells=cells).moved(Affine.moving(shift)))
    return Drawing(tuple(layers), curves)


def _findings(jobs: Sequence[AnyJob], shifts: Sequence[Floats]) -> tuple[Finding, ...]:
    """One for each code, so that a picture spells each code out once."""
    places: dict[str, list[tuple[float, ...]]] = {}
    firsts: dict[str, Finding] = {}
    for job, shift in zip(jobs, shifts, strict=True):
        for finding in job.findings:
            firsts.setdefault(finding.code, finding)
            places.setdefault(finding.code, []).extend(map(tuple, np.add(finding.places, shift).tolist()))
    return tuple(replace(finding, places=tuple(places[code])) for code, finding in firsts.items())
