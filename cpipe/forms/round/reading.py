"""Reading the `form` section of a printed cylinder, cone, vase or ball. Lengths are millimetres."""

from __future__ import annotations

import math

from cpipe.forms.round.form import RoundForm
from cpipe.forms.round.profile import Profile
from cpipe.layouts.base import Context
from cpipe.reading.scalars import MILLIMETRES, Misread, fold, length, shown
from cpipe.reading.section import Section

SHAPES = ("cylinder", "cone", "vase", "ball")
USUAL_WALL = 2.0
LARGE_WALL = 2.4
LARGE_FORM = 150.0  # across or high
HOLDERS = {"e27": 41.0, "e14": 29.5}  # holes that clear threads of about 40 and 28.5 mm
SMALLEST_HOLE = 3.0
ROOM_FOR_A_RING = 4.0  # round a holder's hole, at least
LEAST_BORE = 4.0  # across the inside
LOWEST = 6.0  # two rims and a little lace
MOST_SLENDER = 150.0  # chart heights over the radius; beyond it the chart cannot be bent into a ring
BALL_LATITUDES = (math.radians(30), math.radians(65))  # at which a ball may end


def read_round(form: Section, target: Section, context: Context) -> RoundForm:
    """The form that one of `SHAPES` chooses."""
    shape = form.one_of(SHAPES, "kind")
    profile = _read_profile(form, shape, context)
    is_large = profile.extent.span > LARGE_FORM
    wall = form.get("wall", LARGE_WALL if is_large else USUAL_WALL)
    has_floor = form.get("floor", False)

    bore = 2 * profile.radii_at(profile.heights, wall).min()
    if bore < LEAST_BORE:
        key = "wall" if form.has("wall") else shape
        advice = "widen its narrowest part, make its slopes gentler, or make form.wall thinner"
        raise form.stop(key, f"a wall of {wall:g} mm leaves no room inside this {shape}; {advice}")
    if profile.height < LOWEST + has_floor * wall:
        key = shape if shape == "ball" else "height"
        raise form.stop(key, f"{profile.height:g} mm of height has no room for lace between the rims; raise it")
    if profile.chart_height > MOST_SLENDER * profile.radius:
        raise form.stop("height", f"is too great for so narrow a {shape}; check its units")
    fitting = _read_fitting(form, bore=2 * float(profile.radii_at(profile.heights[-1:], wall)[0]))
    return RoundForm(profile=profile, wall=wall, has_floor=has_floor, fitting=fitting, source=form.source)


def _read_profile(form: Section, shape: str, context: Context) -> Profile:
    if shape == "ball":  # it ends where it would lean more than the printer allows
        least, most = BALL_LATITUDES
        latitude = most if context.overhang is None else min(max(context.overhang, least), most)
        return Profile.of_ball(form.required("ball", float), latitude)
    diameters = [form.required(shape, float)] * 2 if shape == "cylinder" else form.required(shape, list[float])
    return Profile.through(diameters, form.required("height", float, "90mm"))


def _read_fitting(form: Section, bore: float) -> float | None:
    """The diameter of the holder's hole. `bore` is that of the inside, at the top."""
    written = form.peek("fitting")
    if written is None:
        return None
    name = fold(str(written))
    units = next(name for name, size in MILLIMETRES.items() if float(size) == form.reading.unit)
    try:
        hole = HOLDERS.get(name) or length(str(written), units)
    except Misread:
        raise form.stop("fitting", f"{shown(str(written))} is no holder; use e27, e14 or a diameter") from None
    form.record["fitting"] = name if name in HOLDERS else f"{hole:g}mm"
    if hole < SMALLEST_HOLE:
        raise form.stop("fitting", f"a hole of {hole:g} mm takes no holder; use e27, e14 or a larger diameter")
    shortfall = hole + 2 * ROOM_FOR_A_RING - bore
    if shortfall > 0:
        advice = f"widen the top by {math.ceil(shortfall)} mm, or use a smaller holder"
        raise form.stop("fitting", f"a ring round a hole of {hole:g} mm does not fit in the top; {advice}")
    return hole
