"""What would go wrong in printing a round form. Short bridges between strokes print, so they get no finding."""

from __future__ import annotations

import math

import numpy as np

from cpipe.assemble.round.body import propping_of
from cpipe.common.findings import Code
from cpipe.fabricate.checks.report import Remedy, Report, typed
from cpipe.fabricate.job import SolidJob
from cpipe.forms.round.form import RoundForm
from cpipe.geometry.plane.areas import polygons_of, union

LEAN_SLACK = math.radians(0.5)
WITH_BACKING = "0.8mm"


def check_round(job: SolidJob, report: Report) -> None:
    """Add the findings about the form's slopes, spokes and windows."""
    form = job.part.form
    assert isinstance(form, RoundForm)
    if job.process.overhang is None:
        return
    _check_lean(form, job.process.overhang, report)
    _check_spokes(form, report)

    backing = job.process.source.child("backing", "thickness")
    advice = "turn or reshape the window there, or give the form a backing, with {key}"
    places = [place for solid in job.solids for place in solid.mid_air]
    report.add(
        Code.MID_AIR, places, trouble="material would start in mid-air", cause=Remedy(backing, advice, WITH_BACKING)
    )
    if propping := propping_of(job.part, job.process):
        windows = polygons_of(union(job.drawing.layers[0].openings.windows))
        bridges = np.concatenate([np.empty((0, 2)), *(propping.long_bridges(window) for window in windows)])
        trouble = "a window's edge is too long and level to bridge"
        report.add(
            Code.OVERHANG, form.profile.points(bridges), trouble=trouble, cause=Remedy(backing, advice, WITH_BACKING)
        )


def _check_lean(form: RoundForm, limit: float, report: Report) -> None:
    """A wall that leans inwards overhangs on its inner face, so both ways count."""
    profile = form.profile
    leans = np.abs(profile.leans)
    steepest = int(leans.argmax())
    if leans[steepest] <= limit + LEAN_SLACK:
        return
    place = profile.points(np.array([[0.0, profile.levels[steepest]]]))
    trouble = f"the wall leans {math.degrees(leans[steepest]):.0f}° from the vertical, over {math.degrees(limit):.0f}°"
    if form.source.has("height") and limit > 0:
        height = math.ceil(profile.height * math.tan(leans[steepest]) / math.tan(limit))
        cause = Remedy(
            form.source.child("height"), f"raise {{key}} to {height} mm, or print with supports", typed(height)
        )
    else:
        cause = Remedy(report.part.process.source.child("overhang"), "print with supports, or raise {key}")
    report.add(Code.OVERHANG, place, trouble=trouble, cause=cause)


def _check_spokes(form: RoundForm, report: Report) -> None:
    if form.has_floor and form.fitting:
        place = np.array([form.fitting / 2, 0.0, form.profile.height])
        cause = Remedy(form.source.child("floor"), "set {key} to false, or print with supports", "false")
        report.add(
            Code.OVERHANG, [place], trouble="with the floor on the bed, the fitting hangs in the air", cause=cause
        )
