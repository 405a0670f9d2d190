"""Font fallback for names and titles in any script, on pages and pictures, without the computer's own fonts.

What a built-in font lacks is drawn in the central path typeface, or else in one of the design's fonts, or else as
its code point in a box. Lengths are in ems, from the start of the baseline, with y upwards. No width depends on
the design's fonts, so a page can be laid out without them.
"""

from __future__ import annotations

import unicodedata
from collections.abc import Callable, Sequence
from enum import Enum, auto
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

import numpy as np
from shapely import Polygon

from cpipe.common.arrays import Floats
from cpipe.geometry.affine import Affine
from cpipe.geometry.plane.areas import Area, moved, union
from cpipe.layouts.text.lettering import CAP_HEIGHT, has_glyph, strokes
from cpipe.layouts.text.stroked import pen_positions
from cpipe.reading.fonts.font import Font

CAPITAL = 0.68  # between centre lines; with its stroke, a capital matches Helvetica's
PEN = 0.08
BOLD_PEN = 0.12
TOLERANCE = 0.003
NARROW_ROOM = 0.62  # for a character of another script; a wide one gets a whole em
BOX_PEN = 0.035
DIGIT_HEIGHT = 0.27  # of a code point's digits, which stand in two rows
_BOX = np.array([[0.05, -0.1], [0.95, -0.1], [0.95, 0.78], [0.05, 0.78], [0.05, -0.1]])  # x in shares of its room
_RIGHT_TO_LEFT = {"R", "AL", "NSM"}  # Unicode's classes for such letters, and for their vowel marks
_ALONG_A_CURVE = np.linspace(0, 1, 7)[:, None]


class FontChoice(Enum):
    """Which font draws a run of text."""

    BUILT_IN = auto()
    TYPEFACE = auto()
    OTHER = auto()


class TextRun(NamedTuple):
    """Consecutive characters that one font draws."""

    text: str
    choice: FontChoice


class TextShape(NamedTuple):
    """Lines, each shaped (n, 2), for a round pen that is `pen` wide; and an area to fill."""

    lines: list[Floats]
    pen: float
    fill: Area


def font_runs(text: str, is_built_in: Callable[[str], bool]) -> list[TextRun]:
    """The text in runs of one font each. If a word needs the typeface at all, all its letters use it, to match."""
    text = unicodedata.normalize("NFC", text)
    choices: list[FontChoice] = []
    for word in text.split(" "):
        needs_typeface = any(has_glyph(character) and not is_built_in(character) for character in word)
        choices += [_choice_for(character, is_built_in, needs_typeface=needs_typeface) for character in f"{word} "]

    # Words that read from right to left stay together, so that the first is on the right.
    for index in range(1, len(text) - 1):
        neighbours = {unicodedata.bidirectional(text[index - 1]), unicodedata.bidirectional(text[index + 1])}
        if text[index] == " " and neighbours <= _RIGHT_TO_LEFT:
            choices[index] = FontChoice.OTHER
    groups = groupby(zip(text, choices, strict=False), key=lambda pair: pair[1])
    return [TextRun("".join(character for character, _ in group), choice) for choice, group in groups]


@lru_cache(maxsize=1024)
def advance_of(run: TextRun) -> float:
    """The advance width, in ems, of a run that no built-in font draws."""
    if run.choice is FontChoice.TYPEFACE:
        return float(pen_positions(run.text, tracking=0)[-1]) * CAPITAL / CAP_HEIGHT
    return sum(_room(character) for character in run.text)


def font_for(text: str, fonts: Sequence[Font]) -> Font | None:
    """The first of the fonts that has all of the text."""
    return next((font for font in fonts if not font.missing(text)), None)


def shape_of_run(run: TextRun, fonts: Sequence[Font], *, bold: bool = False) -> TextShape:
    """The lines and fills of a run that no built-in font draws, no wider than `advance_of` gives."""
    if run.choice is FontChoice.TYPEFACE:
        return TextShape(_typeface_lines(run.text, CAPITAL), pen=BOLD_PEN if bold else PEN, fill=Polygon())
    font = font_for(run.text, fonts)
    if font is None:
        return TextShape(_code_points(run.text), pen=BOX_PEN, fill=Polygon())
    line = font.shaped(run.text, tolerance=TOLERANCE)
    room = advance_of(run)
    height = CAPITAL if line.advance * CAPITAL <= room else room / line.advance
    centring = Affine.moving([(room - height * line.advance) / 2, 0])
    return TextShape([], pen=0.0, fill=moved(union(line.glyphs), centring @ Affine.scaling(height)))


def is_wide(character: str) -> bool:
    """Whether it takes a whole em, as Chinese, Japanese and Korean characters do."""
    return unicodedata.east_asian_width(character) in ("W", "F")


def _choice_for(character: str, is_built_in: Callable[[str], bool], *, needs_typeface: bool) -> FontChoice:
    if needs_typeface and character != " " and has_glyph(character):
        return FontChoice.TYPEFACE
    return FontChoice.BUILT_IN if is_built_in(character) else FontChoice.OTHER


def _room(character: str) -> float:
    return 1.0 if is_wide(character) else NARROW_ROOM


def _typeface_lines(text: str, height: float) -> list[Floats]:
    """At the size of print, a parabola passes for a stroke's central path, and needs no solving."""
    lines = []
    for character, left in zip(text, pen_positions(text, tracking=0), strict=False):
        for stroke in strokes(character):
            points = stroke
            if len(stroke) == 3:
                start, corner, end = stroke
                points = corner + (1 - _ALONG_A_CURVE) ** 2 * (start - corner) + _ALONG_A_CURVE**2 * (end - corner)
            lines.append((points + np.array([left, 0])) * height / CAP_HEIGHT)
    return lines


def _code_points(text: str) -> list[Floats]:
    """Each character's hexadecimal number, in a box."""
    lines = []
    left = 0.0
    for character in text:
        room = _room(character)
        if character != " ":
            lines.append(_BOX * [room, 1] + [left, 0])
            digits = f"{ord(character):04X}"
            for row, baseline in ((digits[:-2], 0.39), (digits[-2:], 0.01)):
                width = pen_positions(row, tracking=0)[-1] * DIGIT_HEIGHT / CAP_HEIGHT
                start = np.array([left + (room - width) / 2, baseline])
                lines += [line + start for line in _typeface_lines(row, DIGIT_HEIGHT)]
        left += room
    return lines
