"""Engraving or scoring the pattern on a blank, which is then cut out."""

from __future__ import annotations

from dataclasses import replace

from cpipe.processes.blanks import Etching, MarkStyle, read_blank
from cpipe.processes.facts import Splitting, StockLook, StrokeLimit
from cpipe.processes.laser import Laser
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

    def read_settings(self, target: Section) -> None:
        super().read_settings(target)
        mark = MarkStyle(target.get("mark", MarkStyle.ENGRAVE.value))
        self.etching = Etching(mark, read_blank(target))
        self.mirror = target.get("mirror", False)

    def stroke_limits(self, longest: float) -> list[StrokeLimit]:
        if self.etching and self.etching.mark is MarkStyle.SCORE:
            return []  # a scored line has no width
        return super().stroke_limits(longest)

    @property
    def workshop(self) -> Workshop:
        if self._is_ready_made:
            return replace(super().workshop, verb="Etch", stock="Ready-made blanks")
        return super().workshop

    @property
    def file_advice(self) -> list[str]:
        if self._is_ready_made:
            return [*super().file_advice, ALIGNING]
        return super().file_advice

    @property
    def _is_ready_made(self) -> bool:
        return self.etching is not None and not self.etching.cuts_blank

    @property
    def look(self) -> StockLook:
        return StockLook(self.colours[0], self.thickness, outlined=True)
