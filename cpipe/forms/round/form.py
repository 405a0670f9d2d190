"""A printed round form's settings, and which way up it prints. Lengths are millimetres."""

from __future__ import annotations

from dataclasses import dataclass

from cpipe.forms.base import Construction, Form, surface_section
from cpipe.forms.round.layout import RoundLayout, with_openings
from cpipe.forms.round.profile import Profile
from cpipe.layouts.base import Context, Layout
from cpipe.layouts.kinds import KINDS
from cpipe.reading.document import Source
from cpipe.reading.section import Section

LOWEST_LAMP = 40.0  # a lower form, open at both ends, is a bangle or a napkin ring


@dataclass(frozen=True, eq=False)
class RoundForm(Form):
    """A cylinder, cone, vase or ball, printed as one body."""

    construction = Construction.ROUND

    profile: Profile
    wall: float
    has_floor: bool
    fitting: float | None  # the diameter of a lamp holder's hole
    source: Source

    @property
    def prints_upside_down(self) -> bool:
        """A floor or spokes lie on the bed. With neither, the wider end does."""
        if self.has_floor:
            return False
        return self.fitting is not None or self.profile.radii[-1] > self.profile.radii[0] + self.wall

    @property
    def holds_light(self) -> bool:
        return self.has_floor or self.fitting is not None or self.profile.height >= LOWEST_LAMP

    @property
    def assembly_steps(self) -> tuple[str, ...]:
        if self.fitting is None:
            return ()
        return (
            f"Measure the lamp holder: its thread must pass through a hole of {self.fitting:g} mm.",
            "With the power off, unscrew the holder's shade ring, put the shade on, and screw the ring back.",
        )

    def read_layout(self, section: Section, context: Context) -> Layout:
        section = surface_section(section)
        kind = section.one_of(list(KINDS), "kind")
        pattern: RoundLayout
        if kind == "tiling":
            from cpipe.forms.round.tiling import read_round_tiling

            pattern = read_round_tiling(section, context, self.profile)
        elif kind == "cells":
            from cpipe.forms.round.cells import read_round_cells

            pattern = read_round_cells(section, context, self.profile)
        else:
            raise section.stop(kind, "cannot go round a form; use a tiling or cells, with `label` for text")
        if section.takes("label") | section.takes("window"):
            pattern = with_openings(pattern, section, context)
        section.finish("on a round form")
        return pattern
