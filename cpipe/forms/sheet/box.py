"""The `box` form: four walls of lace and a floor, finger-jointed, and a lid that lifts off. Lengths are millimetres."""

from __future__ import annotations

import math
from dataclasses import dataclass

from cpipe.forms.base import Construction
from cpipe.forms.sheet.edges import PLAIN, Edge, FingerJoint
from cpipe.forms.sheet.panels import (
    Panel,
    Panelled,
    PanelShape,
    lace_margin,
    least_lace,
    level,
    rectangle_with,
    upright,
)
from cpipe.forms.sheet.target import Fit, read_fit, refuse_fittings
from cpipe.layouts.base import Context
from cpipe.layouts.workload import LONGEST_SIDE
from cpipe.reading.section import Section

LID_STRETCHES = 3  # one wide tab a side, so that the lid lifts without binding


@dataclass(frozen=True, eq=False)
class Box(Panelled):
    """The front and back keep the four upright corners. The floor and the lid lie between the walls."""

    construction = Construction.BOX
    has_floor: bool
    has_lid: bool

    @property
    def holds_light(self) -> bool:
        return True

    @property
    def assembly_steps(self) -> tuple[str, ...]:
        steps = []
        if self.has_floor:
            steps.append("Lay the floor flat. A wall's lower edge is the one whose notches match the floor's tabs.")
        onto = " onto the floor's tabs" if self.has_floor else " upright"
        steps += [
            f"Without glue, set the left and right walls{onto}, then press the front and the back onto them.",
            "If all fits, take it apart, glue the fingers, and hold it square with tape until the glue has set.",
        ]
        if self.has_lid:
            steps.append("Drop the lid's four tabs into the wide notches on top. Do not glue it.")
        return tuple(steps)


def read_box(form: Section, target: Section, context: Context) -> Box:
    """A box of exactly the outer size that is written, lid included."""
    width, depth, height = size = form.required("box", list[float])
    has_floor = form.get("floor", True)
    has_lid = form.get("lid", False)
    refuse_fittings(target)
    fit = read_fit(target)
    border = fit.thickness + lace_margin(fit)
    least = math.ceil(2 * border + least_lace(fit))
    if min(size) < least:
        fact = f"leaves no room for lace between the joints of a {fit.thickness:g} mm sheet"
        raise form.stop("box", f"{fact}; make every side at least {least} mm, or use a thinner sheet")
    if max(size) > LONGEST_SIDE:
        raise form.stop("box", "is over 100 m long; check its units")

    def wall(length: float, sides: Edge) -> PanelShape:
        bottom = _joint(length, fit).notched() if has_floor else PLAIN
        top = _joint(length, fit, LID_STRETCHES).notched() if has_lid else PLAIN
        outline = rectangle_with(length, height, bottom=bottom, sides=sides, top=top)
        return PanelShape(outline, lace_size=(length - 2 * border, height - 2 * border))

    corner = _joint(height, fit)
    front = wall(width, corner.notched())
    side = wall(depth, corner.tabbed())
    walls = (
        Panel("front", front, upright(0.0, depth / 2, height / 2)),
        Panel("right", side, upright(math.pi / 2, width / 2, height / 2)),
        Panel("back", front, upright(math.pi, depth / 2, height / 2)),
        Panel("left", side, upright(-math.pi / 2, width / 2, height / 2)),
    )

    ends = []
    if has_floor:
        along, across = (_joint(length, fit).tabbed() for length in (width, depth))
        outline = rectangle_with(width, depth, bottom=along, sides=across, top=along)
        ends.append(Panel("floor", PanelShape(outline), level(fit.thickness)))
    if has_lid:  # it is not glued, so it keeps clear of the walls as well
        along, across = (_joint(length, fit, LID_STRETCHES).tabbed(fit.clearance / 2) for length in (width, depth))
        outline = rectangle_with(width, depth, bottom=along, sides=across, top=along)
        ends.append(Panel("lid", PanelShape(outline, (width - 2 * border, depth - 2 * border)), level(height)))
    return Box(walls, tuple(ends), (width, depth, height), fit, has_floor=has_floor, has_lid=has_lid)


def _joint(outer_length: float, fit: Fit, most: int | None = None) -> FingerJoint:
    """The joint along one of the box's twelve edges, between the corners where three panels meet."""
    return FingerJoint.along(outer_length - 2 * fit.thickness, fit, most)
