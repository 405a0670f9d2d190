"""Text in a user's font, whose glyphs are filled areas instead of paths."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from operator import mul

import shapely

from cpipe.geometry.affine import Affine
from cpipe.geometry.plane.areas import Area, hull_points, moved, union
from cpipe.layouts.model import Layer, Lettering
from cpipe.layouts.solve import CENTRE_LINE_SHARE
from cpipe.layouts.text.settings import TextSettings
from cpipe.layouts.text.stand_in import shaped_line
from cpipe.reading.fonts.font import Font

COARSEST = 0.005  # of a capital's height; small letters keep their curves, whatever the tolerance


def filled_layer(text: TextSettings, font: Font, placement: Affine, tolerance: float) -> Layer:
    """The text in its place, shrunk if it would pass `max_width`, and true to `tolerance` millimetres."""
    stretch = text.height * (placement @ Affine.turning(text.rotate) @ text.slanting(1)).stretch
    glyphs = _glyphs(text, font, tolerance=min(COARSEST, CENTRE_LINE_SHARE * tolerance / stretch))
    left, _, right, _ = shapely.total_bounds(glyphs).tolist()
    width_in_heights = 2 * max(-left, right)

    height = text.height
    if text.max_width is not None:
        height = min(height, text.max_width / width_in_heights)
    layer = Layer(
        cells=(),
        fill=union(glyphs),
        hull_point_sets=tuple(hull_points(glyph) for glyph in glyphs),
    ).moved(Affine.turning(text.rotate) @ Affine.scaling(height))
    lettering = Lettering(height, asked=text.height, max_width=text.max_width, width_at=partial(mul, width_in_heights))
    return replace(layer, lettering=lettering).moved(placement)


def _glyphs(text: TextSettings, font: Font, tolerance: float) -> list[Area]:
    """Every glyph of every line, in capital heights about the origin."""
    lines = [shaped_line(font, line, tolerance=tolerance, tracking=text.letter_spacing) for line in text.lines]
    starts = text.line_starts([line.advance for line in lines], capital=1)
    glyphs = []
    for line, start in zip(lines, starts, strict=True):
        to_place = Affine.moving(start) @ text.slanting(capital=1)
        glyphs += [moved(glyph, to_place) for glyph in line.glyphs]
    return glyphs
