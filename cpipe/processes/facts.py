"""The terms in which a process tells later stages what it needs. Lengths are millimetres."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum, StrEnum, auto

import numpy as np

from cpipe.common.arrays import Floats
from cpipe.common.findings import Code
from cpipe.reading.document import Source


class Format(StrEnum):
    """A kind of file for a machine. The value is its name in a design, and its extension."""

    DXF = "dxf"
    SVG = "svg"
    PDF = "pdf"
    PNG = "png"
    STL = "stl"
    THREE_MF = "3mf"


class Operation(StrEnum):
    """What a beam does along a line, in the order of doing."""

    ENGRAVE = "engrave"
    SCORE = "score"
    CUT = "cut"


LAYER_COLOURS = {Operation.CUT: "#ff0000", Operation.SCORE: "#0000ff", Operation.ENGRAVE: "#000000"}


class Splitting(Enum):
    """What happens to a flat piece that is larger than the bed."""

    SEAMS = auto()  # parted across its strokes, to be joined again
    PAGES = auto()  # cut straight, to be taped edge to edge
    NEVER = auto()


@dataclass(frozen=True)
class Bed:
    """A machine's working area. `height` is a printer's, where it is known."""

    width: float
    depth: float
    height: float | None = None
    reserved: float = 0.0  # the width of a strip along the left edge, on which nothing may lie
    skirt_room: float = 0.0  # the margin that keeps a slicer's skirt on this bed, where it is known

    @property
    def area(self) -> tuple[float, float]:
        """Width and depth."""
        return (self.width, self.depth)

    @property
    def free_area(self) -> tuple[float, float]:
        """Width and depth, less the reserved strip."""
        return (self.width - self.reserved, self.depth)

    @property
    def sides(self) -> tuple[float, ...]:
        """The free width and depth, then the height if there is one."""
        return self.free_area if self.height is None else (*self.free_area, self.height)

    def corner_to_centre(self, extent: Floats) -> Floats:
        """The (x, y) for the lower left corner of something `extent` wide and deep, to bring it near the middle.

        It keeps off the reserved strip, and moves by whole millimetres, which leave the last digits as they were.
        """
        centred = np.floor((np.array(self.area) - extent) / 2)
        return np.maximum(centred, [self.reserved, 0.0])


@dataclass(frozen=True)
class Stock:
    """The sheets that pieces lie on. Without a bed, one sheet is as large as its pieces and margin need."""

    source: Source  # the target that describes them
    bed: Bed | None
    margin: float  # stays empty along each edge of the sheet
    spacing: float  # between pieces
    grain: bool = False  # pieces lie as in the finished work, or half a turn from that
    centred: bool = False  # pieces lie in the middle of the bed, and not from its corner
    by_hulls: bool = False  # no piece may enter another's convex hull, which a backing may fill

    @property
    def corner(self) -> Floats:
        """The (x, y) of the room's lower left corner on the sheet."""
        reserved = self.bed.reserved if self.bed else 0.0
        return np.array([reserved + self.margin, self.margin])

    @property
    def room(self) -> Floats | None:
        """The width and depth inside the bed's margin."""
        if self.bed is None:
            return None
        return np.array(self.bed.free_area) - 2 * self.margin


@dataclass(frozen=True)
class StrokeLimit:
    """The narrowest stroke that works. `reason` completes "thinner than ..."."""

    code: Code
    least: float
    reason: str


class Artwork(Enum):
    """What a sheet's files hold. Each format has a table of those that it can write."""

    TOOLPATHS = auto()  # lines for a beam to follow, in the process's `layer_colours`
    COMPOUND_PATHS = auto()  # one filled path for each piece, holes included, for a blade to follow
    SILHOUETTE = auto()  # the material filled in black; if the process is `inverted`, clear on black
    INK_AREAS = auto()  # coloured areas on the process's `background`
    PEN_LINES = auto()  # a layer of lines for each pen


@dataclass(frozen=True)
class Look:
    """How pictures show the finished thing. The previews and the page each have a table of looks."""

    name: str
    hangs_in_front: bool = False  # of the design's sun prints
    hangs_behind: bool = False  # the design's cut parts
    blends_colours: bool = False  # several colours run into each other on one piece


STOCK_LOOK = Look("the material itself, in front of the wall", hangs_in_front=True)
SUN_PRINT_LOOK = Look("dyed paper, pale where the negative shaded it", hangs_behind=True, blends_colours=True)
INK_LOOK = Look("ink on paper", blends_colours=True)


@dataclass(frozen=True)
class Method:
    """Numbered steps for the guide, with remarks to print after them."""

    heading: str
    steps: tuple[str, ...]
    notes: tuple[str, ...] = ()
    credit: str = ""
