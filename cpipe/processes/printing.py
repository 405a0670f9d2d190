"""3D printing, in filament or in powder, of flat pieces and of solid ones."""

from __future__ import annotations

import math
from typing import ClassVar

from cpipe.common.findings import Code
from cpipe.processes.base import FlatProcess, Process, SolidProcess
from cpipe.processes.facts import Format, StrokeLimit
from cpipe.processes.materials import Family
from cpipe.processes.workshop import Workshop
from cpipe.reading.section import Section

DEFAULT_OVERHANG = 50.0  # degrees from the vertical
WIRE_SHARE = 0.015  # of a sintered part's longest side
THINNEST_WIRE = 1.0  # mm, however small the part
SAFE_WIRE = 1.5  # mm, however large
GRAMS_AN_HOUR = 10.0  # a cautious guess for thin strokes, which are all perimeter


class Filament(Process):
    """A printer that lays molten plastic through a nozzle."""

    name = "fdm"
    family = Family.FILAMENT
    default_material = "pla"
    default_colour = "#1f7a8c"
    default_width = 1.6
    default_gap = 0.4

    def read_machine(self, target: Section) -> None:
        self.nozzle = target.get("nozzle", 0.4)

    def stroke_limits(self, longest: float) -> list[StrokeLimit]:
        return [StrokeLimit(Code.THIN_STROKE, least=self.nozzle, reason="the nozzle")]

    @property
    def workshop(self) -> Workshop:
        """Filament is welded where it meets."""
        return Workshop(
            verb="Print",
            output="plate",
            stock=f"{self.material.name.upper()} filament",
            by_weight=True,
            joined="welded",
            joiner="A soldering iron, with a tip kept for plastic",
            grams_an_hour=GRAMS_AN_HOUR,
        )


class Powder(Process):
    """A printer that sinters powder, which supports the part as it grows."""

    name = "sls"
    family = Family.POWDER
    default_material = "nylon"
    default_colour = "#d9cdb8"
    default_width = 1.5
    default_gap = 0.8

    def stroke_limits(self, longest: float) -> list[StrokeLimit]:
        in_proportion = round(WIRE_SHARE * longest, 2)
        least = min(max(in_proportion, THINNEST_WIRE), SAFE_WIRE)
        reason = f"the {least:g} mm that sintered wires need at this size"
        return [StrokeLimit(Code.THIN_WALL, least=least, reason=reason)]

    @property
    def workshop(self) -> Workshop:
        """It has no rate, since the time depends on what else shares the build."""
        return Workshop(verb="Print", output="plate", stock=f"{self.material.name.capitalize()} powder", by_weight=True)


class FlatPrint(FlatProcess):
    """A flat pattern raised to an even height."""

    default_formats = (Format.STL,)
    default_margin = 3.0
    centres_pieces = True  # a small piece's skirt has several loops, which need more than the margin
    default_height: ClassVar[float] = 2.0

    def read_settings(self, target: Section) -> None:
        self.thickness = target.get("height", self.default_height)


class FlatFilament(Filament, FlatPrint):
    """A flat piece in filament."""

    other_formats = (Format.THREE_MF, Format.SVG, Format.DXF, Format.PDF)

    @property
    def joining(self) -> str:
        return "Butt the seams on a flat board, and weld them with a soldering iron, in fresh air."


class FlatPowder(Powder, FlatPrint):
    """A flat piece in powder."""

    other_formats = (Format.THREE_MF,)


class SolidFilament(Filament, SolidProcess):
    """A 3D piece in filament, which limits its overhangs."""

    @classmethod
    def read_overhang(cls, target: Section) -> float:
        return math.radians(target.data.get("overhang", DEFAULT_OVERHANG))

    def read_settings(self, target: Section) -> None:
        self.overhang = math.radians(target.get("overhang", DEFAULT_OVERHANG))


class SolidPowder(Powder, SolidProcess):
    """A 3D piece in powder."""

    traps_powder = True
