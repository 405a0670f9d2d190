"""The findings that only a form can have."""

from __future__ import annotations

from pkgutil import resolve_name

from cpipe.fabricate.checks.report import Report
from cpipe.fabricate.job import Job
from cpipe.forms.base import Construction

# Each takes the job and the report. By name, so that only those in use are imported.
CHECKS = {
    Construction.ROUND: "cpipe.fabricate.checks.forms.round:check_round",
    Construction.UNROLLED: "cpipe.fabricate.checks.forms.sheet:check_unrolled",
}


def check_form(job: Job, report: Report) -> None:
    """Add the findings of the job's form, if it has one."""
    form = job.part.form
    if form is not None and form.construction in CHECKS:
        resolve_name(CHECKS[form.construction])(job, report)
