"""What the rule is told about a process, a design and a layout, and what it answers. Lengths are millimetres."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from cpipe.geometry.plane.areas import Area
from cpipe.layouts.model import Tile
from cpipe.layouts.path_rules import PathDefaults

Detail = Literal["coarse", "medium", "fine"]


@dataclass(frozen=True)
class Making:
    """How the lace will be made: the facts of its process, and whatever the design says of its strokes.

    Widths are those of the finished work.
    """

    finest_stroke: Callable[[float], float]  # that is sound in a piece with this longest side
    gap: float  # narrower gaps between strokes are filled
    strokes_are_material: bool  # otherwise paper, film or a blank carries them
    finer_material: str = ""  # advice for a piece that is too small, such as "use a thinner sheet"
    room: float = math.inf  # the shorter side of the bed, if larger pieces are split by seams
    stroke: float | None = None  # if it is not the rule's to choose: a pen's, or one that is written
    rim: float | None = None  # if it is written
    per_leaf: int | None = None  # if it is written
    shows_picture: bool = False  # the strokes are shaded, and `stroke` is the thinnest
    resize: float = 1.0  # the factor of the design's `resize`
    engraves: bool = False  # a beam can mark the material
    bridge: float = 0.0  # the narrowest material that a sheet keeps between two cuts
    slot: float = 0.0  # the narrowest slot that is cut from a sheet


class Extent(NamedTuple):
    """The size of what a lace fills."""

    area: float
    mean_width: float  # twice the area over the perimeter: a strip's width, and a disc's radius
    span: float  # the longest side of its box

    @classmethod
    def of(cls, outline: Area) -> Extent:
        """The extent of an outline."""
        left, bottom, right, top = outline.bounds
        return cls(outline.area, 2 * outline.area / outline.length, max(right - left, top - bottom))

    def scaled(self, factor: float) -> Extent:
        """The extent at `factor` times the size."""
        return Extent(self.area * factor**2, self.mean_width * factor, self.span * factor)


class Grain(NamedTuple):
    """How closely the paths of some tiles lie, at two paths a leaf."""

    tile_size: float  # the square root of a tile's mean area
    pitch: float  # area over length of path, which is the mean distance between paths
    pitches: dict[int, float]  # the same for the tiles with each number of sides
    largest: float  # the size of the largest tile

    @classmethod
    def of(cls, tiles: Sequence[Tile]) -> Grain:
        """The grain of flat polygons. Each path is taken to run straight from the middle to a corner."""
        sides = np.array([tile.figure.sides for tile in tiles])
        areas, lengths = np.array([_area_and_path_length(tile) for tile in tiles]).T
        pitches = {n: float(areas[sides == n].sum() / lengths[sides == n].sum()) for n in sorted(set(sides.tolist()))}
        return cls(math.sqrt(areas.mean()), float(areas.sum() / lengths.sum()), pitches, math.sqrt(areas.max()))

    def scaled(self, factor: float) -> Grain:
        """The grain at `factor` times the size."""
        pitches = {sides: pitch * factor for sides, pitch in self.pitches.items()}
        return Grain(self.tile_size * factor, self.pitch * factor, pitches, self.largest * factor)


def _area_and_path_length(tile: Tile) -> tuple[float, float]:
    x, y = (tile.vertices - tile.vertices.mean(axis=0)).T
    area = abs(np.sum(x * np.roll(y, -1) - y * np.roll(x, -1))) / 2
    return float(area), float(2 * np.hypot(x, y).sum())


class Tilework(NamedTuple):
    """What a layout of flat polygons tells the rule, in its own millimetres."""

    shapes: Sequence[Tile]  # those that get rules for their paths
    grain: Grain
    extent: Extent


class Lace(NamedTuple):
    """The rule's defaults for one layout. Widths are as a design would write them, before any `resize`."""

    stroke: float
    rim: float  # round a cropped layout
    paths: dict[int, PathDefaults]  # by number of sides
    loop: dict[str, float]  # the defaults of `target.loop`, where the usual ones would dwarf the piece
