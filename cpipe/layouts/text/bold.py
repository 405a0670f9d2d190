"""The typeface drawn with a broad pen, as filled areas. Lengths are in glyph units."""

from __future__ import annotations

import numpy as np
from shapely import LineString, line_merge

from cpipe.common.arrays import Floats
from cpipe.geometry.affine import Affine
from cpipe.geometry.plane.areas import OUTLINE_SHARE, Area, grown, lines_of, moved, only_area
from cpipe.geometry.plane.gaps import close_gaps
from cpipe.layouts.text.lettering import strokes
from cpipe.layouts.text.stroked import LIGHT_STROKE, pen_positions

TRACKING_SHARE = 0.9  # of the pen's extra width; bold letters look right a little closer than light ones
CURVE_FULLNESS = 0.75  # a conic's weight; a little fuller than a quarter ellipse, as the typeface's curves are
SAMPLES = 513  # on each curve, before those that the tolerance does not need are dropped


def bold_glyphs(line: str, *, pen: float, tolerance: float, tracking: float = 0.0) -> tuple[list[Area], float]:
    """Each character's ink in its place, and the line's advance. `tracking` is added between characters."""
    *lefts, advance = pen_positions(line, tracking=TRACKING_SHARE * (pen - LIGHT_STROKE) + tracking)
    glyphs = []
    for character, left in zip(line, lefts, strict=False):
        if strokes(character):
            glyphs.append(moved(_bold_glyph(character, pen, tolerance), Affine.moving([left, 0.0])))
    return glyphs, advance


def _bold_glyph(character: str, pen: float, tolerance: float) -> Area:
    sag = OUTLINE_SHARE * tolerance
    centre_lines = lines_of([centre_line(stroke).simplify(sag) for stroke in strokes(character)])
    ink = grown(line_merge(centre_lines), pen / 2, tolerance)
    return only_area(close_gaps(ink, 0, tolerance))  # strokes that nearly touch leave hairlines


def centre_line(stroke: Floats) -> LineString:
    """The line that a pen follows along one stroke of a glyph."""
    is_curve = len(stroke) == 3
    if not is_curve:
        return LineString(stroke)
    gone = np.linspace(0, 1, SAMPLES)
    to_go = 1 - gone
    weights = np.column_stack([to_go**2, 2 * CURVE_FULLNESS * to_go * gone, gone**2])
    return LineString(weights @ stroke / weights.sum(axis=1, keepdims=True))
