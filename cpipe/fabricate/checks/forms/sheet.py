"""A sheet that is too stiff for the curve that it is rolled to. Lengths are millimetres."""

from __future__ import annotations

import math

import numpy as np

from cpipe.common.findings import Code
from cpipe.fabricate.checks.report import Remedy, Report, typed
from cpipe.fabricate.job import FlatJob
from cpipe.forms.sheet.unrolled import Unrolled

# The least radius of a cold bend, in thicknesses. They are cautious rules of thumb, and not measurements.
BEND_RADII = {"paper": 15, "polypropylene": 25, "veneer": 50, "plywood": 150, "mdf": 150, "acrylic": 300}
USUAL_BEND_RADIUS = 150  # for a sheet whose material is not named
PAPER_THICKNESS = 0.3


def check_unrolled(job: FlatJob, report: Report) -> None:
    """Whether the sheet takes the tightest curve of its cylinder or cone."""
    form, process = job.part.form, job.process
    assert isinstance(form, Unrolled)
    development = form.development
    substance = process.material.name.partition("-")[0]  # a preset's name may end in its thickness
    thicknesses = BEND_RADII.get(substance, USUAL_BEND_RADIUS)
    radius = development.least_bend_radius
    if radius >= thicknesses * process.thickness:
        return

    trouble = (
        f"{process.thickness:g} mm {substance or 'sheet'} bends to a radius of about "
        f"{thicknesses * process.thickness:.0f} mm, and this form needs {radius:.0f} mm"
    )
    thickest = math.floor(100 * radius / thicknesses) / 100
    advice = f"set {{key}} to paper, or use a sheet of {thickest:g} mm or less, or make a prism"
    thickness = process.source.child("thickness")
    others = ((thickness, typed(PAPER_THICKNESS)),) if process.source.has("thickness") else ()
    cause = Remedy(process.source.child("material"), advice, "paper", others)
    if substance == "paper":
        cause = Remedy(thickness, f"use thinner paper, and lower {{key}} to {thickest:g} mm or less", typed(thickest))
    narrow_end = np.array([0.0, math.copysign(development.slant / 2, development.curvature)])
    report.add(Code.TOO_STIFF, [narrow_end], trouble=trouble, cause=cause)
