"""Cutting the pattern itself out of a sheet."""

from __future__ import annotations

from dataclasses import replace

from cpipe.layouts.base import Layout
from cpipe.processes.laser import BRIDGE_SHARE, LEAST_BRIDGE, Laser
from cpipe.processes.workshop import Workshop
from cpipe.reading.section import Section

BRIDGE_MARGIN = 0.1  # mm by which a chosen stroke exceeds the least bridge
CUT_APART = 0.6  # mm between cuts by default: a little more than the least that works


class LaserCut(Laser):
    """The strokes are what is left of the sheet."""

    name = "laser-cut"
    default_colour = "#c8955a"
    default_width = 2.0
    default_gap = 0.8
    takes_stencil = True

    def __init__(self, target: Section, layout: Layout) -> None:
        super().__init__(target, layout)
        self._has_plate = any(each.has_plate for each in layout.basic_layouts)

    @property
    def engraves(self) -> bool:
        return self._has_plate

    @property
    def workshop(self) -> Workshop:
        return replace(super().workshop, verb="Engrave and cut") if self.engraves else super().workshop

    def read_settings(self, target: Section) -> None:
        super().read_settings(target)
        if self.bed and target.get("joint", "keyed") == "keyed":
            self.key_clearance = target.get("clearance", 0.1)

    def stroke_width(self, layout: Layout) -> float:
        """A thicker sheet needs wider strokes."""
        return max(self.default_width, 2 * self.thickness / 3)

    def finest_stroke(self, longest: float) -> float:
        return round(self.least_bridge + BRIDGE_MARGIN, 2)

    @property
    def finer_material(self) -> str:
        if self.least_bridge > LEAST_BRIDGE:
            return f"cut it from a sheet of {LEAST_BRIDGE / BRIDGE_SHARE:g} mm or less, which takes finer strokes"
        return "engrave it, with `process: laser-etch`"

    def min_gap(self) -> float:
        return max(self.default_gap, CUT_APART + self.kerf)

    @property
    def joining(self) -> str:
        """True of straight seams and keyed ones alike, since one piece may have both, or no key at all."""
        return "On a flat board, lower each piece into place from above, and glue the seams."
