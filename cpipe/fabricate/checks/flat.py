"""What would go wrong in making a flat part. A new check is a function in `CHECKS`."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from cpipe.common.findings import Finding
from cpipe.fabricate.checks.bridges import check_bridges
from cpipe.fabricate.checks.buried_text import check_buried_text
from cpipe.fabricate.checks.cuts import check_slits, check_spacing
from cpipe.fabricate.checks.forms import check_form
from cpipe.fabricate.checks.loose import check_fragments, check_loose
from cpipe.fabricate.checks.numbers import check_numbers
from cpipe.fabricate.checks.overlaps import check_overlaps
from cpipe.fabricate.checks.pages import check_pages
from cpipe.fabricate.checks.pattern import check_clipped, check_fused
from cpipe.fabricate.checks.report import Report
from cpipe.fabricate.checks.seams import check_limbs
from cpipe.fabricate.checks.size import check_height
from cpipe.fabricate.checks.text import check_text
from cpipe.fabricate.job import FlatJob

CHECKS = (
    check_loose,
    check_fragments,
    check_bridges,
    check_limbs,
    check_overlaps,
    check_slits,
    check_spacing,
    check_fused,
    check_clipped,
    check_text,
    check_buried_text,
    check_height,
    check_pages,
    check_numbers,
    check_form,
)
# These need no seams or sheets.
MATERIAL_CHECKS = (check_loose, check_bridges, check_fused, check_clipped, check_buried_text)


def check_flat(job: FlatJob) -> tuple[Finding, ...]:
    """The findings about the job's final pieces, and the sheets that they lie on."""
    return _findings(job, CHECKS)


def check_material(job: FlatJob) -> tuple[Finding, ...]:
    """The findings about a job that is not yet split or nested."""
    return _findings(job, MATERIAL_CHECKS)


def _findings(job: FlatJob, checks: Iterable[Callable[[FlatJob, Report], None]]) -> tuple[Finding, ...]:
    report = Report(job.part, pieces=job.pieces)
    for check in checks:
        check(job, report)
    return tuple(report.findings)
