"""The glyphs that are drawn stroke by stroke, in data/typeface.json.

Capitals are 100 high. `M x y` moves, `L x y` draws a line, and `Q cx cy x y` a curve whose end tangents
meet at (cx, cy). `H x y` and `V x y` are curves that turn a quarter, leaving horizontally or vertically.
An entry with `like` starts from that glyph, moved right by `shift`, and adds its own strokes.
"""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import cache

import numpy as np

from cpipe.common import resources
from cpipe.common.arrays import Floats

_COMMAND = re.compile(r"([MLQHV])([-\d. ]+)")

Strokes = tuple[Floats, ...]


@dataclass(frozen=True)
class Glyph:
    """A character's centre lines, and how far the pen moves on after it, in glyph units."""

    strokes: Strokes  # rows of [x, y]: the two ends of a line, or a curve's start, tangent point and end
    advance: float


def is_drawn(character: str) -> bool:
    """Whether the character has an entry of its own."""
    return character in resources.table("typeface")


@cache
def drawn(character: str) -> Glyph:
    """The glyph of a character that has an entry of its own."""
    entry = resources.table("typeface")[character]
    own = parsed(entry.get("strokes", ""))
    if "like" not in entry:
        return Glyph(strokes=own, advance=float(entry["advance"]))
    model = drawn(entry["like"])
    borrowed = moved(model.strokes, right=entry.get("shift", 0))
    return Glyph(strokes=borrowed + own, advance=float(entry.get("advance", model.advance)))


def parsed(commands: str) -> Strokes:
    """The strokes that a string of commands draws."""
    found = []
    pen = [0.0, 0.0]
    for command, written in _COMMAND.findall(commands):
        numbers = [float(number) for number in written.split()]
        end = numbers[-2:]
        if command == "L":
            found.append([pen, end])
        elif command == "Q":
            found.append([pen, numbers[:2], end])
        elif command == "H":
            found.append([pen, [end[0], pen[1]], end])
        elif command == "V":
            found.append([pen, [pen[0], end[1]], end])
        pen = end
    return tuple(np.array(points) for points in found)


def moved(strokes: Strokes, right: float, up: float = 0.0) -> Strokes:
    """The strokes in another place."""
    shift = np.array([right, up])
    return tuple(stroke + shift for stroke in strokes)
