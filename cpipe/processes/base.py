"""What every process has, and the facts that later stages may ask of it.

A process reads its keys as it is made, and never changes afterwards. The order of reading is the order of
the resolved design, whose hash every file carries. Lengths are millimetres.
"""

from __future__ import annotations

from typing import ClassVar, Literal

from cpipe.common.findings import Code
from cpipe.layouts.base import Layout
from cpipe.layouts.tiling.repeating import Seamless
from cpipe.processes.backing import Backing
from cpipe.processes.blanks import BlankShape
from cpipe.processes.facts import (
    LAYER_COLOURS,
    STOCK_LOOK,
    Artwork,
    Format,
    Look,
    Method,
    Operation,
    Splitting,
    Stock,
    StrokeLimit,
)
from cpipe.processes.fittings import Stake, read_fittings
from cpipe.processes.materials import Family, Material, read_bed, read_material
from cpipe.processes.treatments.base import Treatment
from cpipe.processes.treatments.cutting import Cutting
from cpipe.processes.treatments.stencilling import Stencilling
from cpipe.processes.workshop import Workshop
from cpipe.reading.section import Section

SMALLEST_ROOM = 5.0  # inside a bed's margin; less means that its units are wrong
FINEST_LINE = 0.3  # that shows well on paper, film or wood
LEAST_WALL = 3.0  # the default round a hole


class Process:
    """A way of making a part. The class attributes are its defaults."""

    name: ClassVar[str]
    default_formats: ClassVar[tuple[Format, ...]]
    other_formats: ClassVar[tuple[Format, ...]] = ()
    default_colour: str
    default_width: ClassVar[float]
    default_gap: ClassVar[float]
    family: ClassVar[Family | None] = None
    default_material: ClassVar[str | None] = None

    backing: Backing | None = None  # of a flat print, or of a printed form

    def __init__(self, target: Section, layout: Layout) -> None:
        self.source = target.source
        self.material = Material()
        if self.family:
            self.material = read_material(target, self.family, self.default_material)
        self.colours = self._read_colours(target, layout)
        self.formats = self._read_formats(target)
        self.bed = read_bed(target)
        self.read_machine(target)

    def read_machine(self, target: Section) -> None:
        """Read the keys that hold whatever shape is being made."""

    @classmethod
    def read_overhang(cls, target: Section) -> float | None:
        """Radians from the vertical that can be made without supports; None if there is no limit."""
        return None

    def stroke_width(self, layout: Layout) -> float:
        """The default of `stroke.width`."""
        return self.default_width

    def min_gap(self) -> float:
        """The default of `stroke.min_gap`."""
        return self.default_gap

    def stroke_limits(self, longest: float) -> list[StrokeLimit]:
        """What every stroke must satisfy, in a part whose longest side is `longest`."""
        return []

    @property
    def workshop(self) -> Workshop:
        """The guide's words and rates for this kind of machine."""
        return Workshop()

    @property
    def working_formats(self) -> tuple[Format, ...]:
        """Those of its formats that the guide's steps use."""
        return self.formats

    @property
    def file_advice(self) -> list[str]:
        """Sentences for the guide on which file to open, and how."""
        return []

    def method(self, longest: float) -> Method | None:
        """What the maker does once the machine has finished a part whose longest side is `longest`."""
        return None

    def _read_colours(self, target: Section, layout: Layout) -> tuple[str, ...]:
        default = self.material.colour or layout.natural_colour or self.default_colour
        colours: str | list[str] = target.get("colour", default)
        return (colours,) if isinstance(colours, str) else tuple(colours)

    def _read_formats(self, target: Section) -> tuple[Format, ...]:
        possible = self.default_formats + self.other_formats
        usual = [kind.value for kind in self.default_formats]
        backing = target.data.get("backing")
        if isinstance(backing, dict) and "colour" in backing and Format.THREE_MF in self.other_formats:
            usual.append(Format.THREE_MF.value)  # no other format holds two colours
        names = target.get("formats", usual)
        formats = tuple(Format(name) for name in dict.fromkeys(names))
        for kind in formats:
            if kind not in possible:
                choices = ", ".join(possible)
                target.fail("formats", f"{kind} makes no sense for this {self.name} part; choose among {choices}")
        return formats


class FlatProcess(Process):
    """Makes flat pieces on sheets or plates. The attributes here hold for any process that does not set them."""

    artwork: ClassVar[Artwork] = Artwork.SILHOUETTE
    look: ClassVar[Look] = STOCK_LOOK
    default_margin: ClassVar[float] = 5.0
    default_border: ClassVar[float] = 0.0  # the margin without a bed
    centres_pieces: ClassVar[bool] = False  # on the bed
    splitting: ClassVar[Splitting] = Splitting.SEAMS
    can_fall_apart: ClassVar[bool] = True  # whatever is not joined to the rest comes loose
    takes_fittings: ClassVar[bool] = True  # holes, a hub and a loop
    is_cut_out: ClassVar[bool] = False  # a beam or blade follows every outline
    can_engrave: ClassVar[bool] = False  # the tool that cuts can also mark the surface
    takes_stencil: ClassVar[bool] = False
    close_cuts_harm: ClassVar[str] = "will char"  # completes "cuts run too close, and ..."

    closest_cuts: float = 0.0  # how near two cuts may run
    default_spacing: float = 3.0
    bit: float = 0.0  # the diameter of a round cutter, which leaves its radius in every inside corner
    has_arcs: bool = False  # its DXF and SVG files hold arcs and circles, and not only straight lines
    treatment: Treatment = Cutting()
    thickness: float = 0.0
    kerf: float = 0.0
    least_bridge: float = 0.0  # the narrowest neck of material that survives
    key_clearance: float | None = None  # round each key; None gives plain seams
    numbers: bool = False  # each piece carries its number
    mirror: bool = False
    dpi: int = 0
    layer_colours: dict[Operation, str] = LAYER_COLOURS  # in a cut file, and in any DXF
    inverted: bool = False  # a silhouette is clear on black
    background: str = "#ffffff"  # the colour of a sheet round the pieces, and under their inks

    def __init__(self, target: Section, layout: Layout) -> None:
        super().__init__(target, layout)
        self.is_seamless = isinstance(layout, Seamless)  # copies of its page are laid edge to edge
        self.stock = self._read_stock(target)
        self.dxf_version: Literal["R2000", "R12"] = "R2000"
        if Format.DXF in self.formats:
            self.dxf_version = target.get("dxf_version", self.dxf_version)
        if Format.DXF in self.formats or Format.SVG in self.formats:
            self.has_arcs = self._read_curves(target) == "arcs"
        self.read_settings(target)
        if self.takes_stencil:
            self._read_stencil(target)
        self.fittings = read_fittings(target, wall=self.default_wall)
        if not self.takes_stake and any(isinstance(fitting, Stake) for fitting in self.fittings):
            target.fail("stake", "needs a stiff piece that is cut out or printed; remove it, or use laser-cut or fdm")
        self.template: str | None = target.optional("template", str)  # the paper for a full-size template
        self.speed: float | None = None  # mm/s along a cut, where the design gives it
        if self.is_cut_out:
            self.speed = target.optional("speed", float)

    def read_settings(self, target: Section) -> None:
        """Read the keys that are this process's own."""

    def material_limit(self, longest: float) -> StrokeLimit | None:
        """The narrowest material that holds in a part whose longest side is `longest`.

        That is a sheet's bridge, or a printer's stroke. Film has none.
        """
        if self.least_bridge:
            reason = f"the {self.least_bridge:g} mm bridge that a {self.thickness:g} mm sheet needs"
            return StrokeLimit(Code.THIN_BRIDGE, self.least_bridge, reason)
        if not self.can_fall_apart:
            return None
        return max(self.stroke_limits(longest), key=lambda limit: limit.least, default=None)

    def finest_stroke(self, longest: float) -> float:
        """The narrowest stroke that cpipe chooses for a part whose longest side is `longest`.

        It decides the size of chosen tiles, so it is part of users' artwork and must not change.
        """
        return FINEST_LINE

    @property
    def line_width(self) -> float | None:
        """The width of every stroke, where a pen or a beam draws the centre lines."""
        return None

    @property
    def finer_material(self) -> str:
        """Advice on making finer strokes, for a piece that is too small for a lace."""
        return ""

    @property
    def least_key_neck(self) -> float:
        """The narrowest neck of a key, and the thinnest wall of its socket."""
        return self.least_bridge

    @property
    def default_wall(self) -> float:
        """The material round a hole or loop."""
        return LEAST_WALL

    @property
    def takes_stake(self) -> bool:
        """Whether it makes the outline of a stiff piece, as paper, film and a ready-made blank do not."""
        blank = self.treatment.blank
        is_ready_made = blank is not None and blank.shape is BlankShape.NONE
        return self.splitting is not Splitting.PAGES and not is_ready_made

    @property
    def strokes_must_hold(self) -> bool:
        """Whether the strokes alone hold the piece together."""
        return self.can_fall_apart and self.treatment.strokes_are_material

    @property
    def strokes_look_light(self) -> bool:
        """Whether the finished piece is lighter where the strokes are wider.

        An etched stroke is burnt dark, and a lace is darker than the pale wall or window behind it.
        """
        return False

    @property
    def joining(self) -> str:
        """The guide's sentence on joining the pieces of a split body."""
        return "Join the pieces edge to edge."

    def _read_curves(self, target: Section) -> str:
        """An unwritten `lines` is left out of the resolved design, whose hash stored builds carry."""
        if self.has_arcs or target.has("curves"):
            return target.get("curves", "arcs" if self.has_arcs else "lines")
        return str(target.peek("curves", "lines"))

    def _read_stencil(self, target: Section) -> None:
        if not target.optional("stencil", bool):
            return
        self.treatment = Stencilling()
        if self.backing:
            target.fail("backing", "would close the stencil's slots; remove it, or remove `stencil`")

    def _read_stock(self, target: Section) -> Stock:
        spacing = target.get("spacing", self.default_spacing)
        grain = self.family in (Family.SHEET, Family.BOARD) and bool(target.optional("grain", bool))
        if self.bed is None:
            has_page = not {Format.STL, Format.THREE_MF}.issuperset(self.formats)
            usual_border = 0.0 if self.is_seamless else self.default_border
            border = target.get("margin", usual_border) if has_page else 0.0
            return Stock(target.source, bed=None, margin=border, spacing=spacing, grain=grain)
        margin = target.get("margin", max(self.default_margin, self.bed.skirt_room))
        if min(self.bed.free_area) - 2 * margin < SMALLEST_ROOM:
            trouble = f"leaves under {SMALLEST_ROOM:g} mm inside its margin of {margin:g} mm"
            target.fail("bed", f"{trouble}; check the bed's units, or lower the margin")
        return Stock(target.source, self.bed, margin=margin, spacing=spacing, grain=grain, centred=self.centres_pieces)


class SolidProcess(Process):
    """Makes 3D pieces, each a closed mesh."""

    default_formats = (Format.STL,)
    other_formats = (Format.THREE_MF,)
    traps_powder: ClassVar[bool] = False  # in a sealed void

    overhang: float | None = None  # radians from the vertical; None if there is no limit
    surface: FlatProcess | None = None  # for a printed form: the same machine making flat lace, whose rules it keeps

    def __init__(self, target: Section, layout: Layout) -> None:
        super().__init__(target, layout)
        self.read_settings(target)
        self.separate = False  # each member of a group is a print of its own
        self.socket_clearance = 0.0
        if layout.has_members:
            head_down = any(inner.prints_head_down for inner in layout.basic_layouts)
            files = target.get("files", "per-flower" if head_down else "whole")
            self.separate = files == "per-flower"
        if self.separate and layout.stand:
            self.socket_clearance = target.get("clearance", 0.25)

    def read_settings(self, target: Section) -> None:
        """Read the keys that are this process's own."""

    def stroke_width(self, layout: Layout) -> float:
        """Tubes grow with the smallest thing in the layout."""
        in_proportion = min(inner.tube_width for inner in layout.basic_layouts)
        return max(self.default_width, in_proportion)

    def min_gap(self) -> float:
        """Sealed voids up to this size are filled."""
        return 3.0
