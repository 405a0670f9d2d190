"""Numbers, lengths, times and colours as a person would write them."""

from __future__ import annotations

import colorsys
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache

from PIL import ImageColor

from cpipe.reading.scalars import MILLIMETRES
from cpipe.reading.scalars import colour as read_colour

DECIMALS = {"mm": 1, "cm": 2, "m": 3, "in": 2, "ft": 2}
SMALLER_UNIT = {"m": "mm", "ft": "in"}  # for lengths under one of these
ROUNDING_SLACK = 0.01  # of a step, so that 4.0001 in is not bought as 4.5
SHORTEST_RUN = 3  # consecutive numbers that are written as a range
POLYGON_NAMES = {3: "triangle", 4: "four-sided tile", 5: "pentagon", 6: "hexagon", 8: "octagon", 12: "dodecagon"}

# The hue in degrees at which each name ends.
HUES = {
    14: "red",
    42: "orange",
    68: "yellow",
    165: "green",
    195: "teal",
    255: "blue",
    300: "violet",
    335: "pink",
    352: "crimson",
}
LEAST_SATURATION = 0.12  # of a colour that is not a grey
DARK = 0.5  # the brightness under which a colour is called so
GREYS = ("black", "grey", "white")


@dataclass(frozen=True)
class LengthFormat:
    """Writes millimetres in `units`, a key of MILLIMETRES."""

    units: str

    @property
    def is_imperial(self) -> bool:
        """Whether the reader measures in inches."""
        return self.units in ("in", "ft")

    def size(self, sides: Iterable[float]) -> str:
        """Such as "120 × 80.5 mm"."""
        lengths = [float(side) for side in sides]
        units = self.units
        if max(lengths) < MILLIMETRES[units]:
            units = SMALLER_UNIT.get(units, units)
        figures = [_figure(length / float(MILLIMETRES[units]), DECIMALS[units]) for length in lengths]
        return f"{' × '.join(figures)} {units}"

    @property
    def other(self) -> LengthFormat:
        """The same for the other system of units, metric or imperial."""
        return LengthFormat("mm" if self.is_imperial else "in")

    def both(self, sides: Sequence[float]) -> str:
        """Such as "4 × 6 in (101.6 × 152.4 mm)"."""
        return f"{self.size(sides)} ({self.other.size(sides)})"

    def distance(self, length: float) -> str:
        """A length in mm, written in metres or feet."""
        units = "ft" if self.is_imperial else "m"
        return f"{_figure(length / float(MILLIMETRES[units]), 1)} {units}"

    def rounded_up(self, sides: Iterable[float]) -> tuple[float, ...]:
        """Millimetres, raised to sizes that are easy to measure: half inches, or steps of 5 mm."""
        step = float(MILLIMETRES["in"]) / 2 if self.is_imperial else 5.0
        return tuple(step * max(1, math.ceil(side / step - ROUNDING_SLACK)) for side in sides)


def _figure(value: float, decimals: int) -> str:
    """A value under 10 keeps three significant digits, as a kerf or a thickness needs."""
    if value < 10:
        return f"{value:.3g}"
    return f"{value:.{decimals}f}".rstrip("0").rstrip(".")


def plural(number: int, noun: str) -> str:
    """The noun as it stands beside that number."""
    return noun if number == 1 else f"{noun}s"


def count(number: int, noun: str) -> str:
    """Such as "1 sheet" or "3 sheets"."""
    return f"{number:,} {plural(number, noun)}"


def times(number: int) -> str:
    """How often: "once", "twice", "3 times"."""
    return {1: "once", 2: "twice"}.get(number, f"{number} times")


def listed(words: Sequence[str]) -> str:
    """Such as "a, b and c"."""
    if len(words) == 1:
        return words[0]
    return f"{', '.join(words[:-1])} and {words[-1]}"


def ranges(numbers: Iterable[int]) -> str:
    """The numbers in order, such as "1-4, 7, 8"."""
    runs: list[list[int]] = []
    for number in sorted(numbers):
        if runs and runs[-1][-1] == number - 1:
            runs[-1].append(number)
        else:
            runs.append([number])
    texts = []
    for run in runs:
        if len(run) >= SHORTEST_RUN:
            texts.append(f"{run[0]}-{run[-1]}")
        else:
            texts += map(str, run)
    return ", ".join(texts)


def letters(index: int) -> str:
    """A, B, ... Z, AA, AB for 0, 1, ... 25, 26, 27."""
    rounds, place = divmod(index, 26)
    start = letters(rounds - 1) if rounds else ""
    return start + chr(ord("A") + place)


def duration(minutes: float) -> str:
    """No more exactly than an estimate deserves: "7 min", "2 h 10 min", "31 h"."""
    if minutes < 60:
        return f"{max(1, round(minutes))} min"
    if minutes >= 600:
        return f"{round(minutes / 60)} h"
    hours, rest = divmod(10 * round(minutes / 10), 60)
    return f"{hours} h {rest} min" if rest else f"{hours} h"


@cache
def _css_names() -> dict[str, str]:
    """By "#rrggbb". Of two names for one colour, the later in the alphabet is kept: grey, cyan and magenta."""
    return {read_colour(name): name for name in sorted(ImageColor.colormap)}


def colour_name(colour: str) -> str:
    """The CSS name of "#rrggbb", or else the nearest plain name, for a guide that is printed in black."""
    if colour in _css_names():
        return _css_names()[colour]
    red, green, blue = (channel / 255 for channel in bytes.fromhex(colour[1:]))
    hue, saturation, value = colorsys.rgb_to_hsv(red, green, blue)
    if saturation < LEAST_SATURATION:
        return GREYS[round(2 * value)]
    name = next((name for end, name in HUES.items() if 360 * hue < end), "red")
    return f"dark {name}" if value < DARK else name
