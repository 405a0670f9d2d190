"""Accented letters, built from a base and marks by Unicode decomposition. Lengths are in glyph units.

data/accents.json lists the `letters`, and draws the marks about x = 0 under their Unicode names. Marks `above`
stand on y = 0, and a stacked pair is drawn as one. Marks `below` hang from the baseline.
`anchors` gives a mark's x on a base, where the middle of the base is not the place.
"""

from __future__ import annotations

import unicodedata
from functools import cache

import numpy as np

from cpipe.common import resources
from cpipe.layouts.text.glyphs import Glyph, Strokes, drawn, is_drawn, moved, parsed

MARK_GAP = 17.0  # between centre lines; at the default etching stroke, a stroke's width stays clear
SMALL_TOP = 69.0  # marks stand level on round and flat letters, so both count as this high
CAPITAL_TOP = 101.0
MARK_BEARING = 5.0  # a letter widens to keep this much at each side of its marks
NARROW_ADVANCE = 40.0  # of i, l and their like
NARROW_SQUEEZE = 0.82  # of a lone mark's width on them
TONOS_FOOT = 82.0  # the height at which a tonos starts, beside a Greek capital

_ABOVE = 230  # Unicode's combining class
_DOTLESS = {
    "i": "\N{LATIN SMALL LETTER DOTLESS I}",
    "j": "\N{LATIN SMALL LETTER DOTLESS J}",
    "\N{CYRILLIC SMALL LETTER BYELORUSSIAN-UKRAINIAN I}": "\N{LATIN SMALL LETTER DOTLESS I}",
}
_LATVIAN_BASES = "GKkLlNnRr"  # Unicode calls their comma a cedilla


@cache
def accented_letters() -> frozenset[str]:
    """Every letter that `accented` builds."""
    return frozenset("".join(resources.table("accents")["letters"].values()))


def accented(letter: str) -> Glyph:
    """The glyph of one of `accented_letters`."""
    base, marks = _base_and_marks(letter)
    above = [_mark_name(mark, base) for mark in marks if unicodedata.combining(mark) == _ABOVE]
    below = [_mark_name(mark, base) for mark in marks if unicodedata.combining(mark) != _ABOVE]
    if above:
        base = _DOTLESS.get(base, base)

    placed: Strokes = ()
    if above == ["TONOS"] and base.isupper():
        placed += _tonos_beside(base)
    elif above:
        placed += _marks_above(above, base)
    for name in below:
        placed += _mark_below(name, base)
    return _with_room_for(placed, drawn(base))


def _base_and_marks(letter: str) -> tuple[str, str]:
    """The drawn letter and the marks to add. A horn is part of the drawn letter."""
    parts = unicodedata.normalize("NFD", letter)
    with_first_mark = unicodedata.normalize("NFC", parts[:2])
    if is_drawn(with_first_mark):
        return with_first_mark, parts[2:]
    return parts[0], parts[1:]


def _mark_name(mark: str, base: str) -> str:
    """The name in accents.json of the mark that a combining character becomes on this base."""
    if mark == "\N{COMBINING CEDILLA}" and base in _LATVIAN_BASES:
        return "COMMA BELOW"
    if mark == "\N{COMBINING ACUTE ACCENT}" and unicodedata.name(base).startswith("GREEK"):
        return "TONOS"
    return unicodedata.name(mark).removeprefix("COMBINING ")


def _marks_above(names: list[str], base: str) -> Strokes:
    strokes = parsed(resources.table("accents")["above"][" + ".join(names)])
    glyph = drawn(base)
    if glyph.advance < NARROW_ADVANCE and len(names) == 1:
        strokes = tuple(stroke * [NARROW_SQUEEZE, 1] for stroke in strokes)
    usual_top = CAPITAL_TOP if base.isupper() else SMALL_TOP
    top = max(usual_top, np.concatenate(glyph.strokes)[:, 1].max())
    is_horned = "WITH HORN" in unicodedata.name(base)
    if is_horned:
        top = usual_top  # the horn rises beside the mark, not under it
    return moved(strokes, right=_anchor("above", base), up=top + MARK_GAP)


def _mark_below(name: str, base: str) -> Strokes:
    strokes = parsed(resources.table("accents")["below"][name])
    place = "ogonek" if name == "OGONEK" else "below"
    return moved(strokes, right=_anchor(place, base))


def _tonos_beside(capital: str) -> Strokes:
    strokes = parsed(resources.table("accents")["above"]["TONOS"])
    return moved(strokes, right=_anchor("tonos", capital), up=TONOS_FOOT)


def _anchor(place: str, base: str) -> float:
    x = np.concatenate(drawn(base).strokes)[:, 0]
    middle = (x.min() + x.max()) / 2
    return float(resources.table("accents")["anchors"][place].get(base, middle))


def _with_room_for(marks: Strokes, base: Glyph) -> Glyph:
    """The base with its marks, widened where a mark above the baseline would reach a neighbour."""
    x, y = np.concatenate(marks).T
    raised = x[y > 0]
    extra_left = max(0.0, MARK_BEARING - raised.min(initial=np.inf))
    extra_right = max(0.0, raised.max(initial=-np.inf) + MARK_BEARING - base.advance)
    return Glyph(
        strokes=moved(base.strokes + marks, right=extra_left),
        advance=float(base.advance + extra_left + extra_right),
    )
