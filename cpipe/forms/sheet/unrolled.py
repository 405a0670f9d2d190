"""A `cylinder` or `cone` from sheet: one piece that is rolled up and glued. Lengths are millimetres."""

from __future__ import annotations

from dataclasses import dataclass

from cpipe.forms.base import Construction, Form
from cpipe.forms.sheet.development import Development
from cpipe.forms.sheet.target import refuse_fittings, thickness_of
from cpipe.forms.sheet.unrolled_lace import read_unrolled_lace
from cpipe.layouts.base import Context, Layout
from cpipe.reading.document import Source
from cpipe.reading.section import Section

LEAST_DIAMETER = 10.0  # inside
LEAST_HEIGHT = 10.0
MOST_TAPER = 5.0  # of one diameter to the other; tiles shrink in the same proportion


@dataclass(frozen=True, eq=False)
class Unrolled(Form):
    """Its last column of tiles is a lap, which is glued over the first."""

    construction = Construction.UNROLLED
    development: Development
    size: tuple[float, float, float]  # outer width, depth and height
    source: Source  # the key that gives its diameters

    def read_layout(self, section: Section, context: Context) -> Layout:
        return read_unrolled_lace(section, context, self.development, self.source)

    @property
    def holds_light(self) -> bool:
        return True

    @property
    def assembly_steps(self) -> tuple[str, ...]:
        return (
            "Curl the sheet round a bottle or a tube, with its face outwards.",
            "Lay the last column of flowers over the first, so that their strokes and both rims coincide.",
            "Glue the two layers together, rims first, and hold them with clips until the glue has set.",
        )


def read_unrolled(form: Section, target: Section, context: Context) -> Unrolled:
    """A cylinder or cone with those outer diameters, open at both ends."""
    kind = "cone" if form.has("cone") else "cylinder"
    bottom, top = form.required(kind, list[float]) if kind == "cone" else [form.required(kind, float)] * 2
    height = form.required("height", float, "120mm")
    refuse_fittings(target)
    thickness = thickness_of(target)

    least = LEAST_DIAMETER + 2 * thickness
    if min(bottom, top) < least:
        raise form.stop(kind, f"is too narrow to roll; use a diameter of {least:g} mm or more")
    if height < LEAST_HEIGHT:
        raise form.stop("height", f"leaves no room for lace; raise it to {LEAST_HEIGHT:g} mm or more")
    if max(bottom, top) > MOST_TAPER * min(bottom, top):
        advice = f"make that end at least {max(bottom, top) / MOST_TAPER:g} mm across"
        raise form.stop(kind, f"the tiles would shrink to nothing at the narrow end; {advice}")

    development = Development((bottom - thickness) / 2, (top - thickness) / 2, height)
    widest = max(bottom, top)
    return Unrolled(development, size=(widest, widest, height), source=form.source.child(kind))
