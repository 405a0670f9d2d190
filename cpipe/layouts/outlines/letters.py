"""Letters as an outline: a font's glyphs, or the typeface drawn with a pen broad enough to hold a pattern."""

from __future__ import annotations

import numpy as np
from shapely import LineString, line_merge

from cpipe.common.arrays import Floats
from cpipe.geometry.affine import Affine
from cpipe.geometry.plane.areas import OUTLINE_SHARE, Area, grown, lines_of, moved, only_area, union
from cpipe.geometry.plane.gaps import close_gaps
from cpipe.geometry.plane.sizing import Size, sized
from cpipe.layouts.text.lettering import CAP_HEIGHT, strokes
from cpipe.layouts.text.settings import TextSettings
from cpipe.layouts.text.stroked import LIGHT_STROKE, pen_positions
from cpipe.reading.fonts.font import ROUGH, Font

CAPITAL_PEN = 30.0  # glyph units; as bold as leaves the counters of A, B and 8 open
SMALL_PEN = 22.0  # likewise for a and e, and for accents
TRACKING_SHARE = 0.9  # of the pen's extra width; bold letters look right a little closer than light ones
CURVE_FULLNESS = 0.75  # a conic's weight; a little fuller than a quarter ellipse, as the typeface's curves are
SAMPLES = 513  # on each curve, before those that the tolerance does not need are dropped


def letters_area(lines: tuple[str, ...], font: Font | None, size: Size, tolerance: float) -> Area:
    """Centred lines of text whose ink has exactly that size in millimetres, centred on the origin."""
    capital = size.scale_of(_typeset(lines, font, ROUGH))
    return sized(_typeset(lines, font, min(ROUGH, tolerance / capital)), size)


def _typeset(lines: tuple[str, ...], font: Font | None, tolerance: float) -> Area:
    """The text and `tolerance` are both measured in capital heights."""
    rows = []
    for line in lines:
        if font:
            shaped = font.shaped(line, tolerance=tolerance)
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
    *lefts, advance = pen_positions(line, tracking=TRACKING_SHARE * (pen - LIGHT_STROKE))
    glyphs = []
    for character, left in zip(line, lefts, strict=False):
        if strokes(character):
            glyphs.append(moved(_bold_glyph(character, pen, tolerance), Affine.moving([left, 0.0])))
    return moved(union(glyphs), Affine.scaling(1 / CAP_HEIGHT)), advance / CAP_HEIGHT


def _bold_glyph(character: str, pen: float, tolerance: float) -> Area:
    sag = OUTLINE_SHARE * tolerance
    centre_lines = lines_of([_centre_line(stroke).simplify(sag) for stroke in strokes(character)])
    ink = grown(line_merge(centre_lines), pen / 2, tolerance)
    return only_area(close_gaps(ink, 0, tolerance))  # strokes that nearly touch leave hairlines


def _centre_line(stroke: Floats) -> LineString:
    is_curve = len(stroke) == 3
    if not is_curve:
        return LineString(stroke)
    gone = np.linspace(0, 1, SAMPLES)
    to_go = 1 - gone
    weights = np.column_stack([to_go**2, 2 * CURVE_FULLNESS * to_go * gone, gone**2])
    return LineString(weights @ stroke / weights.sum(axis=1, keepdims=True))
