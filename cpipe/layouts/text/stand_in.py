"""The typeface standing in for characters that a user's font lacks, as filled letters of the font's boldness."""

from __future__ import annotations

import re
from functools import partial

from cpipe.geometry.affine import Affine
from cpipe.geometry.plane.areas import moved
from cpipe.layouts.text.bold import bold_glyphs
from cpipe.layouts.text.lettering import CAP_HEIGHT, has_glyph
from cpipe.reading.fonts.font import Font, ShapedLine, StandIn

LIGHTEST_PEN = 0.08  # of a capital's height
BOLDEST_PEN = 0.18  # leaves the counters of a and e open

_WORD = re.compile(r"[^\W\d_]+")


def shaped_line(font: Font, line: str, *, tolerance: float, tracking: float = 0.0) -> ShapedLine:
    """As `Font.shaped`, with the typeface for what the font lacks. Lengths are in capital heights."""
    stand_in = StandIn(_places(font, line), draw=partial(_drawn, font, tolerance=tolerance, tracking=tracking))
    return font.shaped(line, tolerance=tolerance, tracking=tracking, stand_in=stand_in)


def _places(font: Font, line: str) -> frozenset[int]:
    """The indexes that the typeface draws. It takes the whole of a word that lacks a letter, so that they match."""
    missing = font.missing(line)
    places = {index for index, character in enumerate(line) if character in missing}
    for word in _WORD.finditer(line):
        if not places.isdisjoint(range(*word.span())):
            places.update(range(*word.span()))
    return frozenset(index for index in places if has_glyph(line[index]))


def _drawn(font: Font, text: str, is_right_to_left: bool, *, tolerance: float, tracking: float) -> ShapedLine:
    """The text with its ink, and not its centre lines, as high as the font's capitals."""
    if is_right_to_left:
        text = "".join(_mirrored(character) for character in reversed(text))
    weight = min(max(font.stroke_width, LIGHTEST_PEN), BOLDEST_PEN)
    scale = (1 - weight) / CAP_HEIGHT
    glyphs, advance = bold_glyphs(text, pen=weight / scale, tolerance=tolerance / scale, tracking=tracking / scale)
    placement = Affine.moving([0.0, weight / 2]) @ Affine.scaling(scale)
    return ShapedLine([moved(glyph, placement) for glyph in glyphs], advance=advance * scale)


def _mirrored(character: str) -> str:
    """The opposite bracket, or else the character itself."""
    from fontTools.unicodedata import mirrored

    opposite = chr(mirrored(ord(character)) or ord(character))
    return opposite if has_glyph(opposite) else character
