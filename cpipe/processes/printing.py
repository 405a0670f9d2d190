"""3D printing, in filament or in powder, of flat pieces and of solid ones."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import ClassVar

from cpipe.common.findings import Code
from cpipe.processes.backing import read_backing
from cpipe.processes.base import FlatProcess, Process, SolidProcess
from cpipe.processes.facts import Format, StrokeLimit
from cpipe.processes.materials import Family
from cpipe.processes.workshop import FILM_JOINING, Workshop
from cpipe.reading.section import Section

DEFAULT_OVERHANG = 50.0  # degrees from the vertical
WIRE_SHARE = 0.015  # of a sintered part's longest side
THINNEST_WIRE = 1.0  # mm, however small the part
SAFE_WIRE = 1.5  # mm, however large
WIRE_MARGIN = 0.1  # mm by which a chosen stroke exceeds the thinnest wire
NOZZLES_IN_A_STROKE = 2.25  # two lines of filament, each a little wider than the nozzle
GRAMS_AN_HOUR = 10.0  # a cautious guess for thin strokes, which are all perimeter
RELIEF = 0.8  # mm by which the text of a plate stands above it: four usual layers
MESHES = (Format.STL, Format.THREE_MF)
OUTLINES = (Format.SVG, Format.DXF)  # CAD programs can extrude these
PAPER_PROOF = Workshop(verb="Print", stock="Printer paper", joined="taped", joiner="Clear tape")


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
        """Seams in filament are welded."""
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
    takes_stencil = True
    default_height: ClassVar[float] = 2.0
    takes_backing: ClassVar[bool] = True

    def read_settings(self, target: Section) -> None:
        self.thickness = target.get("height", self.default_height)
        if self.takes_backing:
            self.backing = read_backing(target)
            self.stock = replace(self.stock, by_hulls=self.backing is not None)


class FlatFilament(Filament, FlatPrint):
    """A flat piece in filament. Without a mesh among its formats, its drawings are extruded, or printed on a page."""

    other_formats = (Format.THREE_MF, Format.SVG, Format.DXF, Format.PDF)
    formats_by_preference: ClassVar[tuple[tuple[Format, ...], ...]] = (MESHES, OUTLINES, (Format.PDF,))
    without_mesh: ClassVar[str] = "add stl or 3mf to print it in 3D"

    def read_settings(self, target: Section) -> None:
        super().read_settings(target)
        if not self.has_mesh:
            target.note("formats", f"these are flat drawings, and not meshes for a slicer; {self.without_mesh}")

    def finest_stroke(self, longest: float) -> float:
        return round(NOZZLES_IN_A_STROKE * self.nozzle, 2)

    @property
    def finer_material(self) -> str:
        return "print it with a finer target.nozzle"

    @property
    def has_mesh(self) -> bool:
        """Whether any of its files can be sliced as it is."""
        return any(kind in MESHES for kind in self.formats)

    @property
    def is_on_a_page(self) -> bool:
        """Whether its files are for an office printer, so that no filament is used."""
        return not self.has_mesh and set(self.working_formats) <= set(self._page_formats)

    @property
    def _page_formats(self) -> tuple[Format, ...]:
        return next(kinds for kinds in self.formats_by_preference if Format.PDF in kinds)

    @property
    def working_formats(self) -> tuple[Format, ...]:
        choices = (tuple(kind for kind in self.formats if kind in kinds) for kinds in self.formats_by_preference)
        return next(filter(None, choices), self.formats)

    @property
    def workshop(self) -> Workshop:
        if self.is_on_a_page:
            return PAPER_PROOF
        if not self.has_mesh:
            return replace(super().workshop, verb="Extrude and print")
        return super().workshop

    @property
    def file_advice(self) -> list[str]:
        if self.is_on_a_page:
            return ["It is a flat drawing, to print at 100 %. For a 3D printer, add stl to target.formats."]
        if not self.has_mesh:
            return ["It is a flat drawing: extrude it to that height in a CAD program, or add stl to target.formats."]
        drawings = [kind.upper() for kind in self.formats if kind not in MESHES]
        return [f"The flat drawings ({', '.join(drawings)}) are not for the slicer."] if drawings else []

    @property
    def joining(self) -> str:
        if self.is_on_a_page:
            return FILM_JOINING
        return "Butt the seams on a flat board, and weld them with a soldering iron, in fresh air."


class FlatPowder(Powder, FlatPrint):
    """A flat piece in powder."""

    other_formats = (Format.THREE_MF,)

    def finest_stroke(self, longest: float) -> float:
        return round(self.stroke_limits(longest)[0].least + WIRE_MARGIN, 2)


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
