"""Flat drawings for the page, as layers of fills and lines, drawn in order.

They are sent as `shapes` of SVG path data, or as one `png` where that would be too much to draw quickly.
Lengths are millimetres and colours are "#rrggbb". Path data has y down, as in SVG; all else has y up.
"""

from __future__ import annotations

import base64
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely
from PIL import Image, ImageChops

from cpipe.common.arrays import Floats
from cpipe.emit.formats.toolpaths import path_text, rings_of
from cpipe.emit.pictures.inked import inked_picture
from cpipe.emit.pictures.materials import line_mask
from cpipe.emit.pictures.png_file import png_bytes
from cpipe.emit.pictures.raster import Viewport
from cpipe.geometry.affine import IN_PLACE, Affine
from cpipe.geometry.plane.areas import Area
from cpipe.thicken.inks import Ink, Paper, Wash
from cpipe.thicken.model import Piece

Drawn = dict[str, Any]

MOST_POINTS = 200_000  # sent as shapes, which is over 3 MB; a browser pans more only in jerks
PICTURE_PIXELS = 2400  # along the longer side, so that it bears some zooming
PICTURE_BORDER = 0.005  # of the longer side, for lines that run along the bounds
HAIRLINE_PIXELS = 1.5


@dataclass(frozen=True, eq=False)
class FillLayer:
    """Placed areas in one colour, or in a `wash`. The `tints` are laid over them, and show only within them."""

    colour: str
    areas: Sequence[tuple[Area, Affine]]
    wash: Wash | None = None
    tints: Sequence[FillLayer] = ()

    @property
    def point_count(self) -> int:
        """A measure of the work of drawing it."""
        own = shapely.get_num_coordinates([area for area, _ in self.areas]).sum()
        return int(own) + sum(tint.point_count for tint in self.tints)

    def shape(self) -> Drawn:
        """As data for an SVG path."""
        rings = [ring for area, placement in self.areas for ring in rings_of(area, placement)]
        shape: Drawn = {"d": _path_data(rings, ending="Z"), "fill": self.colour}
        if self.wash:
            shape["wash"] = {
                "centre": self.wash.centre.tolist(),
                "radius": self.wash.radius,
                "colours": self.wash.colours,
                "stops": self.wash.stops,
            }
        if self.tints:
            shape["tints"] = [tint.shape() for tint in self.tints]
        return shape

    def paint(self, image: Image.Image, view: Viewport) -> None:
        """Lay it over a picture."""
        mask = view.mask(self.areas)
        paint = _wash_picture(view, self.wash) if self.wash else self.colour
        image.paste(paint, mask=mask)
        for tint in self.tints:
            image.paste(tint.colour, mask=ImageChops.darker(mask, view.mask(tint.areas)))


@dataclass(frozen=True, eq=False)
class LineLayer:
    """Lines of shape (n, 2) in one colour. With no `width` they are hairlines at any zoom."""

    colour: str
    lines: Sequence[Floats]
    width: float = 0.0

    @property
    def point_count(self) -> int:
        """A measure of the work of drawing it."""
        return sum(len(line) for line in self.lines)

    def shape(self) -> Drawn:
        """As data for an SVG path."""
        return {"d": _path_data(self.lines), "stroke": self.colour, "width": self.width}

    def paint(self, image: Image.Image, view: Viewport) -> None:
        """Lay it over a picture."""
        width = self.width * view.scale or HAIRLINE_PIXELS
        image.paste(self.colour, mask=line_mask(view, self.lines, width=width))


PaintLayer = FillLayer | LineLayer


def flat_drawing(layers: Iterable[PaintLayer], *, around: Floats, background: str) -> Drawn:
    """The layers on the colour `background`, with `bounds` that hold the points `around`, of shape (n, 2)."""
    visible = [layer for layer in layers if layer.point_count]
    drawn: Drawn = {"kind": "flat", "bounds": bounds(around), "ground": background}
    if sum(layer.point_count for layer in visible) <= MOST_POINTS:
        return drawn | {"shapes": [layer.shape() for layer in visible]}

    view = Viewport.fitting(around.min(axis=0), around.max(axis=0), longest=PICTURE_PIXELS, border=PICTURE_BORDER)
    image = Image.new("RGB", view.size, background)
    for layer in visible:
        layer.paint(image, view)
    corners = view.to_pixels.inverse()(np.array([(0, 0), view.size], dtype=float))
    return drawn | {"png": as_text(png_bytes(image)), "pngBounds": bounds(corners)}


def bounds(points: Floats) -> list[float]:
    """The least of each coordinate, then the greatest."""
    return [*points.min(axis=0), *points.max(axis=0)]


def as_text(data: bytes) -> str:
    """In base 64, for JSON."""
    return base64.b64encode(data).decode()


def _wash_picture(view: Viewport, wash: Wash) -> Image.Image:
    """The whole view in a wash: a disc of it, on its last colour."""
    outermost = wash.colours[-1]
    disc = shapely.Point(wash.centre).buffer(wash.radius)
    paper = Paper(disc, inks=(Ink(outermost, area=disc, wash=wash),))
    return inked_picture(view, [Piece(cutout=paper, placement=IN_PLACE)], background=outermost)


def _path_data(lines: Iterable[Floats], ending: str = "") -> str:
    return "".join(path_text(line * [1, -1], "M%.3f %.3f", "L%.3f %.3f", ending) for line in lines)
