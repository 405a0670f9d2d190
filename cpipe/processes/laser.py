"""What cutting and etching with a laser have in common."""

from __future__ import annotations

from cpipe.common.findings import Code
from cpipe.processes.base import FlatProcess
from cpipe.processes.facts import LAYER_COLOURS, Artwork, Format, StrokeLimit
from cpipe.processes.materials import Family
from cpipe.processes.workshop import Workshop
from cpipe.reading.section import Section

CLOSEST_CUTS = 0.5  # mm; the strip between closer cuts burns away
LEAST_BRIDGE = 1.0  # mm, however thin the sheet
BRIDGE_SHARE = 0.5  # of the sheet's thickness; a narrower bridge snaps
SPEED_TIMES_THICKNESS = 50.0  # mm²/s; a cautious guess for a mid-sized CO2 laser in plywood
FASTEST_CUT = 60  # mm/s; on tight curves a machine gets no faster, however thin the sheet
STOCK_NAMES = {"": "Plywood or like sheet", "mdf": "MDF"}


class Laser(FlatProcess):
    """A beam that cuts pieces out of a sheet."""

    default_formats = (Format.DXF, Format.SVG)
    other_formats = (Format.PDF,)
    artwork = Artwork.TOOLPATHS
    family = Family.SHEET
    default_border = 5.0  # some programs crop a line that lies on the page's edge
    is_cut_out = True
    can_engrave = True
    closest_cuts = CLOSEST_CUTS

    def read_settings(self, target: Section) -> None:
        layers = target.child("layers")
        self.layer_colours = {
            operation: layers.get(operation.value, colour) for operation, colour in LAYER_COLOURS.items()
        }
        self.thickness = target.get("thickness", self.material.thickness)
        self.kerf = target.get("kerf", self.material.kerf)
        self.numbers = target.get("numbers", False)
        self.least_bridge = max(LEAST_BRIDGE, BRIDGE_SHARE * self.thickness)

    @property
    def default_wall(self) -> float:
        return max(super().default_wall, self.thickness)

    def stroke_limits(self, longest: float) -> list[StrokeLimit]:
        if not self.kerf:
            return []
        return [StrokeLimit(Code.THIN_STROKE, least=self.kerf, reason="the kerf")]

    @property
    def engraves(self) -> bool:
        """Whether its files have areas to fill, besides lines to follow."""
        return False

    @property
    def file_advice(self) -> list[str]:
        advice = []
        if Format.SVG in self.formats:
            advice.append("Take the SVG for LightBurn, MeerK40t, K40 Whisperer, Inkscape or a Glowforge.")
        if Format.DXF in self.formats:
            whose = (
                "CAD, or a program that reads no SVG," if Format.SVG in self.formats else "CAD or your laser's program,"
            )
            advice.append(f"Take the DXF for {whose} and import it in millimetres.")
        if Format.PDF in self.formats:
            advice.append("Take the PDF for a laser that is driven as a printer, and send it at 100 %.")
        if Format.DXF in self.formats and self.engraves:
            advice.append("A DXF has outlines only: set its ENGRAVE layer to fill.")
        return advice

    @property
    def workshop(self) -> Workshop:
        """Without a `speed`, a thicker sheet is taken to cut more slowly."""
        in_proportion = round(SPEED_TIMES_THICKNESS / self.thickness)
        usual_speed = min(max(in_proportion, 1), FASTEST_CUT)
        substance = self.material.name.partition("-")[0]  # a preset's name ends in its thickness
        return Workshop(
            verb="Cut",
            stock=STOCK_NAMES.get(substance, substance.capitalize()),
            cutting_speed=self.speed or usual_speed,
        )
