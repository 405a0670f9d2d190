"""Words and rings on pictures. Lengths are pixels."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cache

import numpy as np
from PIL import Image, ImageDraw, ImageFont, ImageOps

from cpipe.common.findings import Finding
from cpipe.emit.font_fallback import FontChoice, TextShape, advance_of, font_runs, shape_of_run
from cpipe.emit.formats.toolpaths import rings_of
from cpipe.errors import printable
from cpipe.geometry.affine import Affine
from cpipe.geometry.plane.areas import polygons_of
from cpipe.reading.fonts.font import Font

INK = "#3a342c"
PALE_INK = "#f1ede6"
ALARM = "#e5192d"
HALO = "#ffffff"  # round a warning, so that it shows on any colour
MID_GREY = 128

RADII_ACROSS = 90  # a picture's longer side, in radii of a finding's ring
CODE_SIZE = 1.4  # in radii; also how far the code stands from the ring's centre
CODE_ROOM = 11  # radii that a code needs before the right edge

CAPTIONS_ACROSS = 85  # a picture's longer side, in heights of its caption
SMALLEST_CAPTION = 11

GRID_ASPECT = 1.3  # columns to rows
GAPS_ACROSS = 16  # a cell of the grid, in gaps between cells
SMALLEST_LABEL = 14
HALF_CAPITAL = 0.36  # of the type's size: from the baseline to the middle of a label
OVERSAMPLING = 4  # drawn letters are made this much larger and then reduced, which smooths their edges
LINE_REACH = 1.5  # ems above and below the baseline that hold any accent or tail


@cache
def font(size: int) -> ImageFont.FreeTypeFont | ImageFont.ImageFont:
    """Pillow's own font, which is the same on every machine."""
    return ImageFont.load_default(size)


def mark_findings(image: Image.Image, findings: Sequence[Finding], to_pixels: Affine) -> None:
    """Draw a ring at each place, with the code beside the first."""
    pen = ImageDraw.Draw(image)
    radius = max(image.size) / RADII_ACROSS
    for finding in findings:
        spots = to_pixels(np.array(finding.places))[:, :2].tolist()
        for x, y in spots:
            pen.circle((x, y), radius + 1, outline=HALO, width=5)
            pen.circle((x, y), radius, outline=ALARM, width=3)
        x, y = spots[0]
        left = min(x + CODE_SIZE * radius, image.width - CODE_ROOM * radius)
        code_font = font(round(radius * CODE_SIZE))
        pen.text((left, y), finding.code, fill=ALARM, font=code_font, anchor="lm", stroke_width=3, stroke_fill=HALO)


def caption(image: Image.Image, text: str, fonts: Sequence[Font] = ()) -> None:
    """Write small in the bottom left corner, light or dark to suit what is there. `fonts` are the design's."""
    size = max(SMALLEST_CAPTION, round(max(image.size) / CAPTIONS_ACROSS))
    corner = (size, image.height - size)
    brightness = np.asarray(image.getpixel(corner)).mean()
    colour = PALE_INK if brightness < MID_GREY else INK
    plain = text.replace("×", "x")  # the font has no multiplication sign
    write(image, corner, plain, size=size, colour=colour, fonts=fonts)


def grid(
    pictures: Sequence[tuple[Image.Image, str]], cell: int, background: str, fonts: Sequence[Font] = ()
) -> Image.Image:
    """Pictures in rows, each fitted to a square of side `cell` and set over its label."""
    count = len(pictures)
    columns = count if count <= 2 else math.ceil(math.sqrt(count * GRID_ASPECT))
    rows = math.ceil(count / columns)
    fitted = [ImageOps.contain(picture, (cell, cell), Image.Resampling.LANCZOS) for picture, _ in pictures]
    labels = [label for _, label in pictures]

    gap = cell // GAPS_ACROSS
    text_size = max(SMALLEST_LABEL, gap)
    column_width = max(picture.width for picture in fitted) + gap
    row_height = max(picture.height for picture in fitted) + gap + 2 * text_size

    image = Image.new("RGB", (columns * column_width + gap, rows * row_height + gap), background)
    for index, (picture, label) in enumerate(zip(fitted, labels, strict=True)):
        row, column = divmod(index, columns)
        left = gap + column * column_width
        top = gap + row * row_height
        image.paste(picture, (left, top))
        width = max(1.0, width_of(label, text_size))
        size = max(1, min(text_size, int(text_size * (picture.width + gap / 2) / width)))  # clear of its neighbours
        start = left + (picture.width - width_of(label, size)) / 2
        baseline = top + picture.height + text_size + HALF_CAPITAL * size
        write(image, (start, baseline), label, size=size, colour=INK, fonts=fonts)
    return image


def width_of(text: str, size: int) -> float:
    """How wide `write` makes the text."""
    width = 0.0
    for stretch in font_runs(printable(text), str.isascii):
        width += (
            font(size).getlength(stretch.text) if stretch.choice is FontChoice.BUILT_IN else size * advance_of(stretch)
        )
    return width


def write(
    image: Image.Image, start: tuple[float, float], text: str, *, size: int, colour: str, fonts: Sequence[Font] = ()
) -> None:
    """One line in any script, from `start` on its baseline. `fonts` are the design's own."""
    x, y = start
    for stretch in font_runs(printable(text), str.isascii):
        if stretch.choice is FontChoice.BUILT_IN:
            ImageDraw.Draw(image).text((x, y), stretch.text, fill=colour, font=font(size), anchor="ls")
            x += font(size).getlength(stretch.text)
        else:
            reach = math.ceil(LINE_REACH * size)
            mask = _mask(
                shape_of_run(stretch, fonts), size=size, width=math.ceil(size * advance_of(stretch)), reach=reach
            )
            image.paste(colour, (round(x) - reach, round(y) - reach), mask)
            x += size * advance_of(stretch)


def _mask(ink: TextShape, *, size: int, width: int, reach: int) -> Image.Image:
    """White ink on black, with `reach` to spare on every side of a baseline `width` long."""
    mask = Image.new("L", (OVERSAMPLING * (width + 2 * reach), OVERSAMPLING * 2 * reach))
    to_pixels = Affine.scaling(OVERSAMPLING) @ Affine.of([[size, 0], [0, -size]], shift=[reach, reach])
    pen = ImageDraw.Draw(mask)
    # Largest first, so that an island is drawn after the hole that it lies in.
    for polygon in sorted(polygons_of(ink.fill), key=lambda polygon: -polygon.envelope.area):
        outline, *holes = rings_of(polygon, to_pixels)
        pen.polygon(outline.ravel().tolist(), fill="white")
        for hole in holes:
            pen.polygon(hole.ravel().tolist(), fill="black")
    thickness = max(1, round(ink.pen * size * OVERSAMPLING))
    for line in ink.lines:
        points = to_pixels(line)
        pen.line(points.ravel().tolist(), fill="white", width=thickness)
        for point in points.tolist():
            pen.circle(point, (thickness - 1) / 2, fill="white")
    return mask.reduce(OVERSAMPLING)
