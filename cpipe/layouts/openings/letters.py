"""A label's text as bold, filled letters. Lengths are millimetres, unless they are said to be glyph units."""

from __future__ import annotations

from functools import lru_cache

import shapely

from cpipe.geometry.affine import Affine
from cpipe.geometry.plane.areas import Area, grown, lines_of, moved, polygons_of, union
from cpipe.geometry.plane.gaps import close_gaps
from cpipe.geometry.plane.necks import necks_of
from cpipe.layouts.openings.model import LabelSettings, LabelStyle
from cpipe.layouts.text.bold import centre_line
from cpipe.layouts.text.lettering import CAP_HEIGHT, strokes
from cpipe.layouts.text.stand_in import shaped_line
from cpipe.layouts.text.stroked import LIGHT_STROKE, pen_positions

# In heights of a capital.
PENS = {LabelStyle.OPEN: 0.165, LabelStyle.PLATE: 0.15, LabelStyle.CUT: 0.15}
SAG = 0.001  # of the chords that draw the letters
SPACE_TO_SPARE = 1.15  # times the narrowest space, between letters
GROWTH_STEPS = 5  # in which a font's hairlines are widened

# In glyph units.
GLYPH_SAG = 0.1
JOINED = 3.0  # strokes that come within twice this are one part of a glyph
DOT = 8.0  # across the centre line of a dot, at most
DOT_PEN = 1.12  # times the pen, since a dot looks smaller than a stem as wide
MARK_PEN = 0.8  # times the pen, for accents
MARK_SPREAD = 1.3  # by which a pair of dots moves apart


def line_of_letters(label: LabelSettings, line: str, height: float) -> Area:
    """The line's ink, centred on x = 0, with capitals from y = 0 to `height`."""
    ink = _in_font(label, line, height) if label.font else _in_typeface(label, line, height)
    left, _, right, _ = ink.bounds
    return moved(ink, Affine.moving([-(left + right) / 2, 0.0]))


def _in_font(label: LabelSettings, line: str, height: float) -> Area:
    assert label.font is not None
    is_cut_round = label.style is LabelStyle.CUT or label.stands_on_rails
    tracking = label.closest / height if is_cut_round else 0.0
    glyphs = shaped_line(label.font, line, tolerance=SAG, tracking=tracking).glyphs
    return moved(union(glyphs), Affine.scaling(height))


def without_hairlines(letters: Area, least: float, tolerance: float) -> Area:
    """The letters, made evenly bolder until no stroke is narrower than `least`."""
    bolder = letters
    for step in range(1, GROWTH_STEPS + 1):
        has_thin_part = shapely.is_empty(shapely.buffer(polygons_of(bolder), -least / 2)).any()
        if not has_thin_part and not necks_of(bolder, least):
            break
        bolder = grown(letters, step / GROWTH_STEPS * least / 2, tolerance)
    return bolder


def _in_typeface(label: LabelSettings, line: str, height: float) -> Area:
    pen = max(PENS[label.style] * height, label.thinnest)
    unit = (height - pen) / CAP_HEIGHT
    glyph_pen = round(pen / unit, 2)
    space = SPACE_TO_SPARE * label.closest
    *lefts, _ = pen_positions(line, tracking=glyph_pen - LIGHT_STROKE)

    placed: list[Area] = []
    pushed = 0.0  # by how much letters have moved right, to keep clear of those before them
    for character, left in zip(line, lefts, strict=False):
        if not strokes(character):
            continue
        to_place = Affine.moving([left * unit + pushed, pen / 2]) @ Affine.scaling(unit)
        glyph = moved(_bold_glyph(character, glyph_pen), to_place)
        shortfall = space - glyph.distance(placed[-1]) if placed else 0.0
        if shortfall > 0:
            pushed += shortfall
            glyph = moved(glyph, Affine.moving([shortfall, 0.0]))
        placed.append(glyph)
    return union(placed)


@lru_cache(maxsize=512)
def _bold_glyph(character: str, pen: float) -> Area:
    """In glyph units. Marks above the letter rise with the pen's width, so that they stay clear of it."""
    lines = [centre_line(stroke).simplify(GLYPH_SAG / 4) for stroke in strokes(character)]
    joined = polygons_of(shapely.union_all(shapely.buffer(lines, JOINED)))
    parts = [shapely.line_merge(lines_of([line for line in lines if part.intersects(line)])) for part in joined]
    body_top = max(parts, key=lambda part: part.length).bounds[3]
    marks = [part for part in parts if character.isalpha() and part.bounds[1] > body_top]
    middle = shapely.GeometryCollection(marks).envelope.centroid.x if marks else 0.0

    inks = []
    for part in parts:
        is_dot = 2 * shapely.minimum_bounding_radius(part) <= DOT
        ink = grown(part.centroid, DOT_PEN * pen / 2, GLYPH_SAG) if is_dot else None
        if part in marks:
            spread = (part.centroid.x - middle) * (MARK_SPREAD - 1) if is_dot else 0.0
            rise = max(pen - LIGHT_STROKE, 0.0)
            ink = moved(ink or grown(part, MARK_PEN * pen / 2, GLYPH_SAG), Affine.moving([spread, rise]))
        inks.append(ink or grown(part, pen / 2, GLYPH_SAG))
    return close_gaps(union(inks), 0, GLYPH_SAG)  # strokes that nearly touch leave hairlines
