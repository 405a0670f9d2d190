"""Letters as an outline: a font's glyphs, or the typeface drawn with a pen broad enough to hold a pattern."""

from __future__ import annotations

from cpipe.geometry.affine import Affine
from cpipe.geometry.plane.areas import Area, moved, union
from cpipe.geometry.plane.sizing import Size, sized
from cpipe.layouts.text.bold import bold_glyphs
from cpipe.layouts.text.lettering import CAP_HEIGHT
from cpipe.layouts.text.settings import TextSettings
from cpipe.layouts.text.stand_in import shaped_line
from cpipe.reading.fonts.font import ROUGH, Font

CAPITAL_PEN = 30.0  # glyph units; as bold as leaves the counters of A, B and 8 open
SMALL_PEN = 22.0  # likewise for a and e, and for accents


def letters_area(lines: tuple[str, ...], font: Font | None, size: Size, tolerance: float) -> Area:
    """Centred lines of text whose ink has exactly that size in millimetres, centred on the origin."""
    capital = size.scale_of(_typeset(lines, font, ROUGH))
    return sized(_typeset(lines, font, min(ROUGH, tolerance / capital)), size)


def _typeset(lines: tuple[str, ...], font: Font | None, tolerance: float) -> Area:
    """The text and `tolerance` are both measured in capital heights."""
    rows = []
    for line in lines:
        if font:
            shaped = shaped_line(font, line, tolerance=tolerance)
            rows.append((union(shaped.glyphs), shaped.advance))
        else:
            rows.append(_bold_line(line, _pen_for("".join(lines)), tolerance * CAP_HEIGHT))
    starts = TextSettings(lines, height=1.0).line_starts([advance for _, advance in rows], capital=1.0)
    return union([moved(ink, Affine.moving(start)) for (ink, _), start in zip(rows, starts, strict=True)])


def _pen_for(text: str) -> float:
    is_plain_capitals = text.isascii() and text.replace(" ", "").isalnum() and text == text.upper()
    return CAPITAL_PEN if is_plain_capitals else SMALL_PEN


def _bold_line(line: str, pen: float, tolerance: float) -> tuple[Area, float]:
    """The line's ink and its advance, in capital heights. `pen` and `tolerance` are in glyph units."""
    glyphs, advance = bold_glyphs(line, pen=pen, tolerance=tolerance)
    return moved(union(glyphs), Affine.scaling(1 / CAP_HEIGHT)), advance / CAP_HEIGHT
