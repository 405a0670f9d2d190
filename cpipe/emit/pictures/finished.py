"""A flat part as it is seen when finished. `mirror` reverses only what lies on the sheets."""

from __future__ import annotations

from dataclasses import replace

from cpipe.common.findings import Finding
from cpipe.fabricate.backing import backings_under
from cpipe.fabricate.job import FlatJob, Job
from cpipe.thicken.mirroring import mirrored_pieces
from cpipe.thicken.model import Cutout, Piece


def finished_pieces(job: FlatJob) -> tuple[Piece, ...]:
    """The pieces the right way round, each with its number if one is scored on it."""
    pieces = list(job.pieces)
    if job.process.numbers:
        for sheet in job.sheets:
            for item in sheet.items:
                piece = pieces[item.number - 1]
                with_number = replace(piece.cutout, scored=item.cutout.scored)
                pieces[item.number - 1] = replace(piece, cutout=with_number)
    if job.process.mirror:
        return mirrored_pieces(pieces)
    return tuple(pieces)


def finished_backings(job: FlatJob) -> tuple[Piece, ...]:
    """The sheets under `finished_pieces`, in the backing's colour. Empty if the job has no backing."""
    backing = job.process.backing
    if backing is None:
        return ()
    areas = backings_under(job.pieces, job.body.pieces, job.process)
    pairs = zip(areas, job.pieces, strict=True)
    return tuple(Piece(Cutout(area), piece.placement, backing.colour or piece.colour) for area, piece in pairs)


def finished_findings(job: Job) -> tuple[Finding, ...]:
    """The findings, with their places on `finished_pieces`."""
    if not isinstance(job, FlatJob) or not job.process.mirror:
        return job.findings
    findings = []
    for finding in job.findings:
        places = tuple((-x, y) for x, y in finding.places)
        findings.append(replace(finding, places=places))
    return tuple(findings)
