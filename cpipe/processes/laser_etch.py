"""Engraving or scoring the pattern on a blank, which is then cut out."""

from __future__ import annotations

from dataclasses import replace

from cpipe.processes.blanks import BlankShape
from cpipe.processes.facts import Splitting, StrokeLimit
from cpipe.processes.laser import Laser
from cpipe.processes.treatments.etching import Etching, read_etching
from cpipe.processes.workshop import Workshop
from cpipe.reading.section import Section

ALIGNING = "No outline is cut: line up each blank under its marks with the laser's camera or framing pass."


class LaserEtch(Laser):
    """The strokes are marks on a solid piece."""

    name = "laser-etch"
    default_colour = "#dcb988"
    default_width = 0.6
    default_gap = 0.15
    splitting = Splitting.NEVER
    treatment: Etching

    def read_settings(self, target: Section) -> None:
        super().read_settings(target)
        self.treatment = read_etching(target)
        self.mirror = target.get("mirror", False)

    def finest_stroke(self, longest: float) -> float:
        return max(super().finest_stroke(longest), self.kerf)

    @property
    def line_width(self) -> float | None:
        return self.finest_stroke(0.0) if self.treatment.is_scored else None

    def stroke_limits(self, longest: float) -> list[StrokeLimit]:
        if self.treatment.is_scored:
            return []  # a scored line has no width
        return super().stroke_limits(longest)

    @property
    def workshop(self) -> Workshop:
        if self._is_ready_made:
            return replace(super().workshop, verb="Etch", stock="Ready-made blanks")
        return replace(super().workshop, verb="Etch and cut")

    @property
    def engraves(self) -> bool:
        return not self.treatment.is_scored

    @property
    def file_advice(self) -> list[str]:
        advice = super().file_advice
        if self._is_ready_made:
            advice.append(ALIGNING)
        return advice

    @property
    def _is_ready_made(self) -> bool:
        return self.treatment.blank.shape is BlankShape.NONE
