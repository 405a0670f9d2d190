"""Cutting card, vinyl or film with the blade of a Cricut, a Silhouette or the like. Lengths are millimetres."""

from __future__ import annotations

from cpipe.layouts.base import Layout
from cpipe.processes.base import FlatProcess
from cpipe.processes.facts import Artwork, Format, Method
from cpipe.processes.materials import Family, usual_material
from cpipe.processes.workshop import Workshop
from cpipe.reading.section import Section

NARROWEST_STRIP = 1.0  # a narrower one tears, or lifts with the blade
SMALLEST_HOLE = 1.0  # across; a smaller one cannot be picked out
STROKE_MARGIN = 0.3  # by which a chosen stroke exceeds the narrowest strip, to bear weeding
BLADE_SPEED = 30.0  # mm/s; a cautious guess for tight curves

_LOADING = "Press the sheet onto a clean, tacky mat, choose its material in the program, and make a small test cut."
_WEEDING = "Weed it: peel away the waste round the piece, and pick out each hole with a hook or a pin."
OFF_THE_MAT = Method(
    heading="Cutting on the mat",
    steps=(
        _LOADING,
        "Cut with a sharp blade. If corners lift or tear, lower the speed.",
        "Turn the mat over, and peel the mat away from the piece, so that the piece stays flat.",
        "Push out any waste that is left in the holes, and scrape the mat clean.",
    ),
)
WITH_TRANSFER_TAPE = Method(
    heading="Cutting and applying vinyl",
    steps=(
        _LOADING,
        "Cut with the liner against the mat. The blade should go through the vinyl, and leave the liner whole.",
        _WEEDING,
        "Lay transfer tape over the piece, rub it down, and peel off the liner.",
        "Rub the piece onto a clean, dry surface, and peel the tape back at a low angle.",
    ),
    notes=("For iron-on vinyl, set target.mirror to true: it is cut from the back.",),
)
IRONED_ON = Method(
    heading="Cutting and applying iron-on vinyl",
    steps=(
        _LOADING,
        "Cut with the shiny carrier against the mat. The file is already mirrored, so leave the program's mirror off.",
        _WEEDING,
        "Lay it on the cloth with the carrier on top. Press it and peel it as the vinyl's maker directs.",
    ),
)


class CraftCutter(FlatProcess):
    """A blade follows every outline, and removes no material."""

    name = "craft-cutter"
    default_formats = (Format.SVG, Format.DXF)
    default_colour = "#c9553f"
    default_width = 1.5
    default_gap = 1.1
    default_margin = 1.0  # a preset's bed is already only what the blade can reach
    default_material = usual_material(name)
    family = Family.CRAFT
    artwork = Artwork.COMPOUND_PATHS
    is_cut_out = True
    takes_stencil = True
    has_arcs = True
    least_bridge = NARROWEST_STRIP
    closest_cuts = SMALLEST_HOLE
    close_cuts_harm = "will tear, or be too small to weed"

    def __init__(self, target: Section, layout: Layout) -> None:
        super().__init__(target, layout)
        if any(each.has_plate for each in layout.basic_layouts):
            target.fail(
                "process", "a blade cannot engrave a label's plate; give the label `style: open` or `style: cut`"
            )

    def read_settings(self, target: Section) -> None:
        self.thickness = target.get("thickness", self.material.thickness)
        self.mirror = target.get("mirror", False)

    def finest_stroke(self, longest: float) -> float:
        return NARROWEST_STRIP + STROKE_MARGIN

    @property
    def takes_stake(self) -> bool:
        return self.material.name == "cardstock"

    @property
    def workshop(self) -> Workshop:
        return Workshop(
            verb="Cut",
            stock=self.material.name.capitalize(),
            joined="butted",
            joiner="Transfer tape" if self._is_vinyl else "Clear tape",
            cutting_speed=self.speed or BLADE_SPEED,
        )

    @property
    def joining(self) -> str:
        if self._is_vinyl:
            return "Apply the pieces one at a time, each edge to edge with the last."
        return "Butt the pieces face down, and tape the seams from behind."

    @property
    def file_advice(self) -> list[str]:
        advice = []
        if Format.SVG in self.formats:
            advice.append("Take the SVG for Cricut Design Space, or Silhouette Studio from the Designer Edition up.")
        if Format.DXF in self.formats:
            advice.append("Take the DXF for the free edition of Silhouette Studio.")
        return [*advice, "Programs may rescale a file as they import it, so check the size before you cut."]

    def method(self, longest: float) -> Method:
        if not self._is_vinyl:
            return OFF_THE_MAT
        return IRONED_ON if self.mirror else WITH_TRANSFER_TAPE

    @property
    def _is_vinyl(self) -> bool:
        return self.material.name == "vinyl"
