"""Cutting a board with the round bit of a CNC router. Lengths are millimetres."""

from __future__ import annotations

from cpipe.common import resources
from cpipe.layouts.base import Layout
from cpipe.processes.base import FlatProcess
from cpipe.processes.facts import Artwork, Format, Method
from cpipe.processes.laser import STOCK_NAMES
from cpipe.processes.materials import Family, usual_material
from cpipe.processes.workshop import Workshop
from cpipe.reading.section import Section

USUAL_BIT: float = resources.table("presets")["usual_bit"]  # 1/8 in
BIT_ROOM = 1.05  # the narrowest gap, in bits; a CAM program skips one that fits exactly
NARROWEST_WEB = 3.0  # that bears the bit's side load, however thin the board
WEB_SHARE = 0.5  # of the board's thickness
WEB_MARGIN = 0.2  # by which a chosen stroke exceeds the narrowest web
STROKE_IN_BITS = 1.5  # at least; tiles grow with the stroke, and so keep leaves that the bit can enter
SPACING_IN_BITS = 3  # a cut round each piece, and waste between them to hold the tabs
DOG_BONE_BITE = 0.5  # bits; the most that two dog-bones take from the neck between them
FEED = 20.0  # mm/s; a cautious guess for a hobby machine, at a depth of one bit a pass

ROUTING = Method(
    heading="Routing the board",
    steps=(
        "In your CAM program, choose a flat end mill no wider than the design's bit.",
        "Cut inside each hole first, and outside each outline last. The lines are the finished edges, with no offset.",
        "Add tabs to the outlines. Give the waste in each hole a tab too, or clear it as a pocket, so that none flies.",
        "Fix the board to a spoilboard, clear of every cut. Wear eye and ear protection, and extract the dust.",
        "Saw through the tabs, and sand the edges.",
    ),
)


class Router(FlatProcess):
    """The files hold the finished edges. Offsets, tabs and G-code are left to a CAM program."""

    name = "router"
    default_formats = (Format.DXF, Format.SVG)
    other_formats = (Format.PDF,)
    default_colour = "#d9b382"
    default_width = 6.0
    default_gap = round(BIT_ROOM * USUAL_BIT, 2)
    default_margin = 15.0  # for the bit, and for screws or clamps
    default_border = 15.0
    default_material = usual_material(name)
    family = Family.BOARD
    artwork = Artwork.TOOLPATHS
    is_cut_out = True
    can_engrave = True
    takes_stencil = True
    has_arcs = True
    close_cuts_harm = "leave no room for the bit"

    def __init__(self, target: Section, layout: Layout) -> None:
        super().__init__(target, layout)
        if any(0 < fitting.hole < self.bit for fitting in self.fittings):
            smallest = min(fitting.hole for fitting in self.fittings if fitting.hole)
            fact = f"a bit of {self.bit:g} mm cannot cut a hole of {smallest:g} mm"
            target.fail("bit", f"{fact}; use a finer bit, or give the hole or loop a larger diameter")

    def read_machine(self, target: Section) -> None:
        self.bit = target.get("bit", USUAL_BIT)
        self.closest_cuts = self.bit
        self.default_spacing = round(SPACING_IN_BITS * self.bit, 1)

    def read_settings(self, target: Section) -> None:
        self.thickness = target.get("thickness", self.material.thickness)
        self.least_bridge = max(NARROWEST_WEB, WEB_SHARE * self.thickness)
        if self.bed and target.get("joint", "keyed") == "keyed":
            self.key_clearance = target.get("clearance", 0.1)

    def stroke_width(self, layout: Layout) -> float:
        return max(self.default_width, self.finest_stroke(0.0))

    def finest_stroke(self, longest: float) -> float:
        return round(max(self.least_bridge + WEB_MARGIN, STROKE_IN_BITS * self.bit), 1)

    def min_gap(self) -> float:
        return round(BIT_ROOM * self.bit, 2)

    @property
    def least_key_neck(self) -> float:
        """The bit must pass through the socket's mouth, and the neck must outlast its dog-bones."""
        return max(self.least_bridge + DOG_BONE_BITE * self.bit, self.min_gap())

    @property
    def finer_material(self) -> str:
        return "use a thinner board and a finer target.bit"

    @property
    def default_wall(self) -> float:
        return max(self.default_width, self.thickness)

    @property
    def workshop(self) -> Workshop:
        passes = -(-self.thickness // self.bit)
        substance = self.material.name.partition("-")[0]  # a preset's name ends in its thickness
        stock = STOCK_NAMES.get(substance, substance.capitalize())
        return Workshop(verb="Rout", stock=stock, cutting_speed=self.speed or round(FEED / passes, 2))

    @property
    def joining(self) -> str:
        return "On a flat board, lower each piece into place from above, and glue the seams."

    @property
    def file_advice(self) -> list[str]:
        return [f"Import it into your CAM program in millimetres. It is drawn for a bit of {self.bit:g} mm or less."]

    def method(self, longest: float) -> Method:
        return ROUTING
