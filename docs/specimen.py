"""The typeface's specimen, drawn from the strokes that lettering is made of."""

# ruff: noqa: RUF001 - Greek and Cyrillic letters are meant, however Latin they look

from __future__ import annotations

import unicodedata

import numpy as np
from PIL import Image, ImageDraw

from cpipe.common.arrays import Floats
from cpipe.geometry.width import Width
from cpipe.layouts.model import Layer
from cpipe.layouts.solve import solve
from cpipe.layouts.text import lettering

# In glyph units.
WEIGHT = 8.0
LINE_LENGTH = 4600.0
LINE_PITCH = 205.0
MARGIN = 120.0
BLOCK_GAP = 90.0
TRACKING = 22.0  # between the characters of a chart
TOLERANCE = 0.2

PIXELS_PER_UNIT = 0.36
OVERSAMPLING = 3  # Pillow's lines have hard edges, so they are drawn large and reduced

NAMES = {
    "LATIN": [
        "Zoë José Łukasz Siobhán Çağla Þóra Guðrún Søren Åsa Anaïs Ľubomír",
        "Ștefan Ķēniņš Dvořák Wałęsa Győző Əli Siân Áŋŋel Đorđe Weiß İpek",
        "Nguyễn Thị Phượng, Trần Hữu Đức, Đỗ Thuỷ, Hoàng Mỹ Hằng",
    ],
    "GREEK": ["Ελένη Γιώργος Άννα Δημήτρης Ζωή Ξένια Όλγα Αγλαΐα Ψυχή Βάσω"],
    "CYRILLIC": ["Мария Фёдор Андрій Їжак Ґанна Марʼяна Ђорђе Љубица Ѓорѓи"],
    "SIGNS": ["“Hello” ‘you’ „Grüß dich“ «Привет» ¿Qué? ¡Sí! 5–7 € — O’Neil…"],
}


def specimen() -> Image.Image:
    """Every character, script by script, each followed by some words."""
    blocks = []
    for script, words in NAMES.items():
        chart = [character for character in lettering.characters() if _script(character) == script]
        lines = [_set(line, TRACKING) for line in _wrapped(chart)]
        lines += [_set(line, tracking=0.0) for line in words]
        blocks.append(lines)

    strokes = []
    baseline = -MARGIN
    for lines in blocks:
        for line in lines:
            baseline -= LINE_PITCH
            strokes += [stroke + np.array([MARGIN, baseline + BLOCK_GAP]) for stroke in line]
        baseline -= BLOCK_GAP
    return _picture(strokes, width=LINE_LENGTH + 2 * MARGIN, height=-baseline)


def _script(character: str) -> str:
    first_word = unicodedata.name(character).split()[0]
    return first_word if first_word in NAMES else "SIGNS"


def _wrapped(characters: list[str]) -> list[str]:
    lines = [""]
    length = 0.0
    for character in characters:
        step = lettering.advance(character) + TRACKING
        if length + step > LINE_LENGTH:
            lines.append("")
            length = 0.0
        lines[-1] += character
        length += step
    return lines


def _set(line: str, tracking: float) -> list[Floats]:
    """The line's strokes, starting at the origin."""
    strokes = []
    pen = 0.0
    for character, following in zip(line, line[1:] + " ", strict=True):
        strokes += [stroke + np.array([pen, 0.0]) for stroke in lettering.strokes(character)]
        pen += lettering.advance(character) + lettering.kerning(character, following) + tracking
    return strokes


def _picture(strokes: list[Floats], width: float, height: float) -> Image.Image:
    """The strokes in black on white. The origin is the top left corner, and y runs up."""
    scale = PIXELS_PER_UNIT * OVERSAMPLING
    picture = Image.new("L", (round(width * scale), round(height * scale)), "white")
    pen = ImageDraw.Draw(picture)
    cells = tuple(lettering.stroke_cell(stroke, Width.even(WEIGHT)) for stroke in strokes)
    drawing = solve([Layer(cells)], TOLERANCE)
    thickness = round(WEIGHT * scale)
    for cell in cells:
        for path in drawing.paths(cell):
            points = [(x * scale, -y * scale) for x, y in path]
            pen.line(points, fill="black", width=thickness)
            for point in points:
                pen.circle(point, radius=(thickness - 1) / 2, fill="black")
    return picture.reduce(OVERSAMPLING)
