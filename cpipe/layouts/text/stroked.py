"""Text in the central path typeface.

It is set in glyph units, in which capitals are CAP_HEIGHT high, and scaled to millimetres at the end.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import pairwise

import numpy as np

from cpipe.common.arrays import Floats
from cpipe.geometry.affine import Affine
from cpipe.geometry.width import Width
from cpipe.layouts.model import Cell, Layer, Lettering
from cpipe.layouts.text.lettering import CAP_HEIGHT, advance, kerning, stroke_cell, strokes
from cpipe.layouts.text.settings import TextSettings

LIGHT_STROKE = 8  # glyph units; the widest stroke that the glyphs' side bearings allow for
HEAVY_STROKE = 25  # glyph units; shrinking letters are not moved apart for a wider one, which fills them in anyway
HALVINGS = 16  # of the range of heights, in the search for the largest that fits
LEAST_ROOM = 2  # stroke widths that `max_width` must have


def stroked_layer(text: TextSettings, width: Width, placement: Affine) -> Layer:
    """The text in its place, shrunk if it would pass `max_width`."""
    if text.max_width is None:
        return set_text(text, width).moved(placement)

    # A group's scale leaves strokes as they are, so in the text's own millimetres they differ.
    to_text = (placement @ Affine.turning(text.rotate)).inverse()
    pen = width.widest * float(np.linalg.norm(to_text.matrix[0]))
    if text.source and text.max_width < LEAST_ROOM * pen:
        trouble = f"leaves no room for letters with strokes of {width.widest:g} mm"
        raise text.source.error("max_width", f"{trouble}; raise it, or check its units")

    width_at = partial(_ink_width, text, stroke=width.widest, pen=pen)
    height = _fitting_height(width_at, tallest=text.height, room=text.max_width)
    lettering = Lettering(height=height, asked=text.height, max_width=text.max_width, width_at=width_at)
    layer = _typeset(replace(text, height=height), width, weight=_weight_at(text, height, width.widest))
    return replace(layer, lettering=lettering).moved(placement)


def set_text(text: TextSettings, width: Width) -> Layer:
    """The text in millimetres at its full height, centred on the origin."""
    return _typeset(text, width, weight=width.widest)


def _typeset(text: TextSettings, width: Width, weight: float) -> Layer:
    """`weight` is the width of stroke, in millimetres, for which letters are moved apart."""
    to_millimetres = Affine.turning(text.rotate) @ Affine.scaling(text.height / CAP_HEIGHT)
    slant = text.slanting(CAP_HEIGHT)

    cells: list[Cell] = []
    clouds = []
    for character, origin in _glyph_origins(text, weight):
        placement = to_millimetres @ Affine.moving(origin) @ slant
        placed = [placement(stroke) for stroke in strokes(character)]
        if placed:
            cells += [stroke_cell(stroke, width) for stroke in placed]
            clouds.append(np.concatenate(placed))
    return Layer(cells=tuple(cells), hull_point_sets=tuple(clouds))


def _weight_at(text: TextSettings, height: float, stroke: float) -> float:
    """The width of stroke for which letters are moved apart once they have shrunk to `height`. All are millimetres.

    It shrinks with very small letters. Otherwise the gaps of a long text would leave no room for the letters.
    """
    heaviest_share = max(HEAVY_STROKE / CAP_HEIGHT, stroke / text.height)
    return min(stroke, heaviest_share * height)


def _fitting_height(width_at: Callable[[float], float], *, tallest: float, room: float) -> float:
    """The largest height, up to `tallest`, at which the text is no wider than `room`. All are millimetres."""
    if width_at(tallest) <= room:
        return tallest
    too_tall = tallest
    fits = too_tall / 2
    while width_at(fits) > room:
        too_tall = fits
        fits /= 2
    for _ in range(HALVINGS):
        middle = (fits + too_tall) / 2
        if width_at(middle) <= room:
            fits = middle
        else:
            too_tall = middle
    return fits


def _ink_width(text: TextSettings, height: float, *, stroke: float, pen: float) -> float:
    """Millimetres of the narrowest band about the origin that holds the text, drawn with a `pen` that wide."""
    slant = text.slanting(CAP_HEIGHT)
    weight = _weight_at(text, height, stroke)
    reach = 0.0
    for character, (left, _) in _glyph_origins(replace(text, height=height), weight):
        if strokes(character):
            points: Floats = slant(np.concatenate(strokes(character)))
            reach = max(reach, float(np.abs(left + points[:, 0]).max()))
    return 2 * reach * height / CAP_HEIGHT + pen


def _glyph_origins(text: TextSettings, weight: float) -> list[tuple[str, list[float]]]:
    """Each character with the [x, y] where it starts on its baseline, in glyph units."""
    room_for_weight = max(0.0, weight / (text.height / CAP_HEIGHT) - LIGHT_STROKE)
    tracking = text.letter_spacing * CAP_HEIGHT + room_for_weight
    positions = [pen_positions(line, tracking) for line in text.lines]
    starts = text.line_starts([pens[-1] for pens in positions], CAP_HEIGHT)

    origins = []
    for line, pens, (left, baseline) in zip(text.lines, positions, starts, strict=True):
        for column, character in enumerate(line):
            origins.append((character, [left + pens[column], baseline]))
    return origins


def pen_positions(line: str, tracking: float) -> list[float]:
    """Where each character starts, then where the line ends. `tracking` is added between characters."""
    steps = [advance(left) + kerning(left, right) + tracking for left, right in pairwise(line)]
    last_step = advance(line[-1]) if line else 0.0
    return list(np.cumsum([0.0, *steps, last_step]))
