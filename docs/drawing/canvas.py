"""Drawing shapes and labels. Shapes are in millimetres with y upwards; places on a canvas are in pixels."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from numpy.typing import ArrayLike
from PIL import Image, ImageDraw, ImageFont

BACKGROUND = "#f1ede6"
WHITE = "#ffffff"
INK = "#3a342c"
PALE = "#c9bda6"
BLUE = "#17457e"
RED = "#c2321f"
WOOD = "#c8955a"

OVERSAMPLING = 3  # Pillow's edges are hard, so everything is drawn large and then reduced
TEXT_SIZE = 17
TEXT_GAP = 6  # between a label and its pointer
CAPTION_HEIGHT = 34
GAP = 12  # round each picture of a row

Box = tuple[float, float, float, float]


class Canvas:
    """A picture of a given size in pixels."""

    def __init__(self, width: int, height: int) -> None:
        self._image = Image.new("RGB", (width * OVERSAMPLING, height * OVERSAMPLING), BACKGROUND)
        self.pen = ImageDraw.Draw(self._image)

    def panel(self, box: Box, shows: Box) -> Panel:
        """A panel that centres `shows` (left, bottom, right, top in mm) in `box` (left, top, right, bottom)."""
        pixels = np.reshape(box, (2, 2))
        millimetres = np.reshape(shows, (2, 2))
        pixels_per_mm = (np.ptp(pixels, axis=0) / np.ptp(millimetres, axis=0)).min()
        scale = np.array([pixels_per_mm, -pixels_per_mm])
        origin = pixels.mean(axis=0) - scale * millimetres.mean(axis=0)
        return Panel(self, scale, origin)

    def text(self, words: str, at: tuple[float, float], anchor: str = "mm") -> None:
        """Write at a place. `anchor` is Pillow's: "mm" centres the words, and "lm" starts them there."""
        font = ImageFont.load_default(TEXT_SIZE * OVERSAMPLING)
        self.pen.text(_oversampled(at), words, INK, font, anchor)

    def finished(self) -> Image.Image:
        """The picture at its final size."""
        return self._image.reduce(OVERSAMPLING)


@dataclass(frozen=True)
class Panel:
    """A part of a canvas that shows shapes at one scale."""

    canvas: Canvas
    scale: np.ndarray  # pixels in a millimetre, along x and y
    origin: np.ndarray  # the pixel at (0, 0) mm

    def fill(self, shape: shapely.Geometry, colour: str) -> None:
        """Paint the shape's polygons. What lies under their holes still shows."""
        mask = Image.new("1", self.canvas.pen.im.size)
        pen = ImageDraw.Draw(mask)
        # Largest first, so that an island is drawn after the hole that it lies in.
        for polygon in sorted(shapely.get_parts(shape), key=lambda part: -part.envelope.area):
            for number, ring in enumerate(shapely.get_rings(polygon)):
                pen.polygon(self._pixels(ring.coords), fill=number == 0)
        self.canvas.pen.bitmap((0, 0), mask, colour)

    def line(self, lines: shapely.Geometry, colour: str, width: float = 1) -> None:
        """Draw lines, `width` pixels wide."""
        for line in shapely.get_parts(lines):
            self.canvas.pen.line(self._pixels(line.coords), colour, round(width * OVERSAMPLING), joint="curve")

    def label(self, words: str, at: tuple[float, float], target: ArrayLike) -> None:
        """Write words that start at the pixel `at`, with a pointer to the point `target` on their left."""
        tip = self._pixels(target)
        self.canvas.text(words, at, anchor="lm")
        self.canvas.pen.line([*_oversampled((at[0] - TEXT_GAP, at[1])), *tip], INK, OVERSAMPLING)
        self.canvas.pen.circle(tip, 2.5 * OVERSAMPLING, INK)

    def _pixels(self, points: ArrayLike) -> list[float]:
        return _oversampled(np.array(points) * self.scale + self.origin)


def _oversampled(pixels: ArrayLike) -> list[float]:
    return (np.array(pixels) * OVERSAMPLING).ravel().tolist()


def side_by_side(pictures: Sequence[Image.Image], captions: Sequence[str] = ()) -> Image.Image:
    """The pictures in a row, with their middles level, each over its caption if there are any."""
    font = ImageFont.load_default(TEXT_SIZE)
    tallest = max(picture.height for picture in pictures)
    columns = list(zip(pictures, captions or [""] * len(pictures), strict=True))
    widths = [max(picture.width, round(font.getlength(caption))) + GAP for picture, caption in columns]
    foot = CAPTION_HEIGHT if captions else GAP

    row = Image.new("RGB", (GAP + sum(widths), GAP + tallest + foot), BACKGROUND)
    pen = ImageDraw.Draw(row)
    left = GAP // 2
    for (picture, caption), width in zip(columns, widths, strict=True):
        row.paste(picture, (left + (width - picture.width) // 2, GAP + (tallest - picture.height) // 2))
        pen.text((left + width / 2, GAP + tallest + foot / 2), caption, INK, font, "mm")
        left += width
    return row
