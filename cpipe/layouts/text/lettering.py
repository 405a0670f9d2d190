"""Lettering whose every stroke is an affine image of a central path in the square.

A character is one code point in composed form (NFC). glyphs.py reads the drawn ones; accents.py builds the rest.
"""

from __future__ import annotations

import unicodedata
from collections.abc import Sequence
from functools import cache
from itertools import pairwise

import numpy as np

from cpipe.common import resources
from cpipe.common.arrays import Floats
from cpipe.geometry.affine import Affine
from cpipe.geometry.width import Width
from cpipe.layouts.model import Cell, Motif
from cpipe.layouts.text.accents import accented, accented_letters
from cpipe.layouts.text.glyphs import Glyph, drawn, is_drawn
from cpipe.paths.polytopes import regular_polygon

CAP_HEIGHT = 100.0  # glyph units, as are all lengths here
BEND = 0.45  # the objective (BEND, 1) gives a curve a little fuller than a quarter of an ellipse

KERNED_GAP = 30.0  # a pair that comes this close already is left alone
KERNED_SHARE = 0.75  # of the gap beyond that is closed
MOST_KERNING = 14.0  # so that no letter slides far under its neighbour

# A glyph's sides are measured in overlapping bands, from the baseline to the top of a capital.
_BAND_HEIGHTS = np.arange(0, 101, 10)
_BAND_REACH = 14  # above and below each height
_SAMPLES_ON_A_LEG = 20

_SQUARE = regular_polygon(4)
_LINE = Motif(figure=_SQUARE, region=_SQUARE.region, objectives=np.array([[1.0, 0.0]]))
_CURVE = Motif(figure=_SQUARE, region=_SQUARE.region, objectives=np.array([[BEND, 1.0]]))
# The curve runs from (0, 0) to (1, 1), leaving along (BEND, 1) and arriving along (1, BEND).
# This takes the point where those tangents meet to (1, 0), and the end to (0, 1).
_CURVE_FRAME = np.linalg.inv([[BEND / (1 + BEND), 1], [1 / (1 + BEND), 1]])


def characters() -> list[str]:
    """Every character that the typeface can draw, in Unicode's order."""
    return sorted({*resources.table("typeface"), *accented_letters()})


def has_glyph(character: str) -> bool:
    """Whether the typeface can draw the character."""
    return is_drawn(character) or character in accented_letters()


def strokes(character: str) -> tuple[Floats, ...]:
    """Each stroke's points as rows: the two ends of a line, or a curve's start, tangent point and end."""
    return _glyph(character).strokes


def advance(character: str) -> float:
    """How far the pen moves on after the character."""
    return _glyph(character).advance


@cache
def kerning(left: str, right: str) -> float:
    """What to add to the advance of `left` before `right`: a whole number, zero or less.

    It draws together pairs such as AV and To, whose facing sides are far apart at every height.
    """
    return int(kerning_table([left], [right])[0, 0])


def kerning_table(lefts: Sequence[str], rights: Sequence[str]) -> Floats:
    """`kerning` for every pair, with shape (lefts, rights)."""
    room_after = np.array([_room_after(left) for left in lefts])
    room_before = np.array([_room_before(right) for right in rights])
    gaps = (room_after[:, None] + room_before[None, :]).min(axis=2)
    excess = np.maximum(0.0, gaps - KERNED_GAP)
    table: Floats = -np.round(np.minimum(MOST_KERNING, KERNED_SHARE * excess))
    table[[not _is_letter(left) for left in lefts], :] = 0
    table[:, [not _is_letter(right) and right not in ".," for right in rights]] = 0
    return table


def stroke_cell(points: Floats, width: Width) -> Cell:
    """The image of the square in which a central path makes this stroke. `points` are as `strokes` gives them."""
    start = points[0]
    legs = (points[1:] - start).T  # a column for each later point
    is_curve = len(points) == 3
    if is_curve:
        return Cell(motif=_CURVE, placement=Affine(legs @ _CURVE_FRAME, start), width=width)
    along_x, along_y = legs[:, 0]
    across = [-along_y, along_x]
    return Cell(motif=_LINE, placement=Affine(np.column_stack([legs, across]), start), width=width)


@cache
def _glyph(character: str) -> Glyph:
    return drawn(character) if is_drawn(character) else accented(character)


def _is_letter(character: str) -> bool:
    """Whether it is a capital or a small letter. Unicode counts some apostrophes as letters of another kind."""
    return unicodedata.category(character) in ("Lu", "Ll")


def _room_after(character: str) -> Floats:
    _, rightmost = _sides(character)
    return advance(character) - rightmost


def _room_before(character: str) -> Floats:
    leftmost, _ = _sides(character)
    return leftmost


@cache
def _sides(character: str) -> tuple[Floats, Floats]:
    """The glyph's leftmost and rightmost x in each band; +inf and -inf in a band that it misses."""
    legs = np.array([leg for stroke in strokes(character) for leg in pairwise(stroke)]).reshape(-1, 2, 2)
    x, y = np.linspace(legs[:, 0], legs[:, 1], _SAMPLES_ON_A_LEG).reshape(-1, 2).T
    y = np.minimum(y, _BAND_HEIGHTS[-1] + _BAND_REACH)  # a capital's marks count in the top band
    in_band = np.abs(y - _BAND_HEIGHTS[:, None]) <= _BAND_REACH
    leftmost = np.where(in_band, x, np.inf).min(axis=1, initial=np.inf)
    rightmost = np.where(in_band, x, -np.inf).max(axis=1, initial=-np.inf)
    return leftmost, rightmost
