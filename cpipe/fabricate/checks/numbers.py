"""Numbers that have no room on their pieces."""

from __future__ import annotations

from cpipe.common.findings import Code
from cpipe.fabricate.checks.report import Remedy, Report
from cpipe.fabricate.job import FlatJob


def check_numbers(job: FlatJob, report: Report) -> None:
    """Report each piece whose number is too small to read, or had to be left off."""
    places = []
    for sheet in job.sheets:
        for item in sheet.items:
            if item.cutout.cramped_number is not None:
                piece = job.pieces[item.number - 1]
                places.append(piece.placement(item.cutout.cramped_number))
    advice = "set {key} to false, and mark the pieces by hand"
    cause = Remedy(job.process.source.child("numbers"), advice, "false")
    report.add(Code.CRAMPED_NUMBER, places, trouble="there is no room for a legible number", cause=cause)
