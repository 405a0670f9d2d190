"""A picture the size of its paper, which the margin alone spreads over several pages."""

from __future__ import annotations

import numpy as np

from cpipe.common.findings import Code
from cpipe.fabricate.checks.report import Remedy, Report, typed
from cpipe.fabricate.job import FlatJob
from cpipe.fabricate.model import bounds_of
from cpipe.processes.facts import Splitting

ROUNDING = 1e-6  # mm


def check_pages(job: FlatJob, report: Report) -> None:
    """One piece that would fit the bed, either way round, but for the margin."""
    stock = job.process.stock
    if job.process.splitting is not Splitting.PAGES or stock.bed is None or not stock.margin:
        return
    if len(job.body.pieces) > 1 or len(job.pieces) == 1:
        return
    low, high = bounds_of(job.body.pieces)
    spare = float((np.sort(stock.bed.free_area) - np.sort(high - low)).min())
    if spare < -ROUNDING:
        return
    width, height = np.array(stock.bed.free_area) - 2 * stock.margin
    trouble = f"the piece fits the paper but not its {stock.margin:g} mm margin, so it is in {len(job.pieces)} parts"
    advice = f"keep it within {width:g} × {height:g} mm, or lower {{key}} if your machine reaches the paper's edge"
    cause = Remedy(job.process.source.child("margin"), advice, typed(max(0, int(spare / 2))))
    report.add(Code.EXTRA_PAGES, [(low + high) / 2], trouble=trouble, cause=cause)
