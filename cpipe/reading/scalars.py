"""Numbers, lengths, angles, colours and names as people type them.

Arithmetic is exact until the end, so `1.5in` and `38.1mm` are the same float.
Each reader raises Misread for text that it cannot take.
"""

from __future__ import annotations

import difflib
import math
import re
import unicodedata
from collections.abc import Iterable
from fractions import Fraction

MILLIMETRES = {
    "mm": Fraction(1),
    "cm": Fraction(10),
    "m": Fraction(1000),
    "in": Fraction("25.4"),
    "ft": Fraction("304.8"),
}
INCHES_IN_A_FOOT = 12

LONGEST_SHOWN = 40  # characters of the author's text that a message quotes
_MOST_CHOICES_SHOWN = 40
_LEAST_SIMILARITY = 0.6  # on difflib's scale of 0 to 1, for a name to be suggested
# Bounds on length keep matching quick, whatever is typed.
_LONGEST_COMPARED = 60
_LONGEST_QUANTITY = 120
_LARGEST_NUMBER = 10**300  # safely inside a float

_UNIT_WORDS = {
    "mm": "mm|millimet(?:re|er)s?",
    "cm": "cm|centimet(?:re|er)s?",
    "m": "m|met(?:re|er)s?",
    "in": "in|ins|inch|inches|\"|''",
    "ft": "ft|foot|feet|'",
}
_RADIAN_WORDS = ("rad", "rads", "radian", "radians")
_DEGREE_WORDS = ("", "deg", "degs", "degree", "degrees", "°", "o")  # tidying turns º into o
_TRUTHS = {"true": True, "yes": True, "on": True, "y": True, "false": False, "no": False, "off": False, "n": False}

# These patterns are for text that has been through _tidy.
_FRACTION = r"(?:\d+[ -]+)?\d+ ?/ ?\d+"  # 1/2, 1 1/2 or 1-1/2
_DECIMAL = r"(?:\d+[.,]?\d*|[.,]\d+)(?:e[-+]?\d{1,3})?"  # 2, 2.5, 2,5, .5 or 5e-2
_NUMBER = f"(?:{_FRACTION}|{_DECIMAL})"
_QUANTITY = re.compile(rf"(?P<sign>[-+]?) ?(?P<digits>{_NUMBER}) ?(?P<unit>\D*)", re.ASCII)
_BARE_NUMBER = re.compile(rf"[-+]?{_NUMBER}")
_NUMBER_WITH_UNIT = re.compile(rf"[-+]?{_NUMBER} ?(?P<unit>\D+)")
_FEET_AND_INCHES = re.compile(rf"(?P<minus>-?)(?P<feet>\d+) ?(?:{_UNIT_WORDS['ft']})\.?[ -]*(?P<inches>\d.*)")
_RANGE_SEPARATOR = re.compile(r"(?<=\d) ?(?:-|\.\.|to) ?(?=\d)|, ")
_LIST_SEPARATOR = re.compile(r" ?(?:[x\u00d7*;]|\bby\b|, ) ?(?=[-+.\d])")
_THOUSANDS_OR_DECIMALS = re.compile(r"[1-9]\d{0,2},\d{3}")

_GROUPED_DIGITS = re.compile(r"\d[,. '_]\d{3}(?!\d)")
_FRACTION_CHARACTER = re.compile("([\u00bc-\u00be\u2150-\u215e])")
_HEX_COLOUR = re.compile(r"#?(?P<long>[0-9a-f]{6})|#(?P<short>[0-9a-f]{3})")
# Typographic minus signs, dashes, slashes, quotes and primes.
_PUNCTUATION = str.maketrans("\u2212\u2013\u2014\u2044\u201c\u201d\u2018\u2019\u2032", "---/\"\"'''")


class Misread(ValueError):
    """The text does not say what the key needs; the message says how to write it."""


class Millimetres(float):
    """A number that was written with a unit, where a bare one would mean something else."""


def fold(text: str) -> str:
    """The text as keys and names are compared: lower case, British, and with no separators."""
    lower = unicodedata.normalize("NFKC", text).casefold()
    joined = re.sub(r"[\s_.\-\u2010-\u2015]+", "", lower)
    return joined.replace("center", "centre").replace("color", "colour")


def near_match(text: str, names: Iterable[str]) -> str | None:
    """The name that `text` is most like, if any is close."""
    by_folded: dict[str, str] = {}
    for name in names:
        by_folded.setdefault(fold(name), name)
    close = difflib.get_close_matches(fold(text)[:_LONGEST_COMPARED], by_folded, n=1, cutoff=_LEAST_SIMILARITY)
    return by_folded[close[0]] if close else None


def suggestion(text: str, names: Iterable[str]) -> str:
    """`did you mean "x"?`, or else the list to choose from."""
    choices = list(names)
    close = near_match(text, choices)
    if close:
        return f'did you mean "{close}"?'
    return f"expected one of {', '.join(choices[:_MOST_CHOICES_SHOWN])}"


def shown(text: str) -> str:
    """The author's text in quotes for a message, cut short if it is long."""
    if len(text) > LONGEST_SHOWN:
        text = text[:LONGEST_SHOWN] + "..."
    return f'"{text}"'


def number(text: str) -> float:
    """A decimal, a fraction or a percentage."""
    value, unit = _quantity(text, expected="a number, such as 0.25")
    if unit == "%":
        value /= 100
    elif unit:
        raise Misread(f"expected a plain number, such as 0.25, not {shown(text)}")
    return _as_float(value)


def integer(text: str) -> int:
    """A whole number, which may be written as `10.0`."""
    value, unit = _quantity(text, expected="a whole number, such as 4")
    if unit or value.denominator != 1:
        raise Misread(f"expected a whole number, such as 4, not {shown(text)}")
    _refuse_huge(value)
    return int(value)


def length(text: str, units: str) -> float:
    """Millimetres. A bare number is in `units`, a key of MILLIMETRES."""
    expected = "a length, such as 20mm or 1.5in"
    unknown_unit = f"{shown(text)} has an unknown unit; expected a length in mm, cm, m, in or ft, such as 20mm"

    imperial = _FEET_AND_INCHES.fullmatch(_tidy(text))
    if imperial:
        inches, word = _quantity(imperial["inches"], expected=expected)
        if word and _unit_named(word) != "in":
            raise Misread(unknown_unit)
        inches += INCHES_IN_A_FOOT * int(imperial["feet"])
        if imperial["minus"]:
            inches = -inches
        return _as_float(inches * MILLIMETRES["in"])

    value, word = _quantity(text, expected=expected)
    unit = _unit_named(word) if word else units
    if unit is None:
        raise Misread(unknown_unit)
    return _as_float(value * MILLIMETRES[unit])


def offset(text: str) -> float:
    """A bare number as it stands, or a length as Millimetres."""
    ends_in_unit = re.search(r"[^\d.]$", _tidy(text))
    if ends_in_unit:
        return Millimetres(length(text, units="mm"))
    return number(text)


def angle(text: str) -> float:
    """Degrees, which is also the unit of a bare number."""
    value, unit = _quantity(text, expected="an angle, such as 30 or 0.18rad")
    if unit in _RADIAN_WORDS:
        return math.degrees(_as_float(value))
    if unit not in _DEGREE_WORDS:
        raise Misread(f"{shown(text)} has an unknown unit; expected an angle in deg or rad")
    return _as_float(value)


def boolean(text: str) -> bool:
    """True or false, yes or no, on or off."""
    if fold(text) not in _TRUTHS:
        raise Misread(f"expected true or false, not {shown(text)}")
    return _TRUTHS[fold(text)]


def colour(text: str) -> str:
    """Hexadecimal digits or a CSS name, as #rrggbb."""
    from PIL import ImageColor

    digits = _HEX_COLOUR.fullmatch(text.strip().lower())
    if digits:
        specifier = "#" + (digits["long"] or digits["short"])
    elif fold(text) in ImageColor.colormap:
        specifier = fold(text)
    else:
        close = near_match(text, ImageColor.colormap)
        hint = f'; did you mean "{close}"?' if close else ""
        raise Misread(f'expected a colour, such as "#c0392b" or teal, not {shown(text)}{hint}')
    return "#" + bytes(ImageColor.getrgb(specifier)).hex()


def split_numbers(text: str, as_range: bool) -> list[str]:
    """`4 x 6 in` → [`4 in`, `6 in`]: a unit at the end serves the bare numbers before it.

    With `as_range`, the numbers are parted as in `2-5`, `2..5` or `2 to 5`.
    """
    separator = _RANGE_SEPARATOR if as_range else _LIST_SEPARATOR
    *earlier, last = separator.split(_tidy(text))
    with_unit = _NUMBER_WITH_UNIT.fullmatch(last)
    if with_unit and all(_BARE_NUMBER.fullmatch(item) for item in earlier):
        earlier = [f"{item} {with_unit['unit']}" for item in earlier]
    return [*earlier, last]


def _tidy(text: str) -> str:
    """Lower case, with plain punctuation and single spaces."""
    text = text[:_LONGEST_QUANTITY]
    text = _FRACTION_CHARACTER.sub(r" \1", text)  # or else 1½ would become 11/2
    text = unicodedata.normalize("NFKC", text)
    text = text.translate(_PUNCTUATION).lower()
    return " ".join(text.split())


def _unit_named(word: str) -> str | None:
    for unit, words in _UNIT_WORDS.items():
        if re.fullmatch(rf"(?:{words})\.?", word):
            return unit
    return None


def _quantity(text: str, *, expected: str) -> tuple[Fraction, str]:
    """A number and whatever follows it. `expected` tells the author what the key takes."""
    found = _QUANTITY.fullmatch(_tidy(text))
    if not found or len(text) >= _LONGEST_QUANTITY:
        message = f"expected {expected}, not {shown(text)}"
        if _GROUPED_DIGITS.search(text):
            message += "; leave out thousands separators"
        raise Misread(message)

    digits = found["digits"]
    if _THOUSANDS_OR_DECIMALS.fullmatch(digits):
        whole = digits.replace(",", "")
        decimal = digits.replace(",", ".").rstrip("0").rstrip(".")
        raise Misread(
            f"{shown(text)} is ambiguous: the comma could mark thousands or decimals; write {whole} or {decimal}"
        )
    if "/" in digits:
        *wholes, numerator, denominator = map(int, re.findall(r"\d+", digits))
        if denominator == 0:
            raise Misread(f"{shown(text)} divides by zero; expected {expected}")
        value = sum(wholes) + Fraction(numerator, denominator)
    else:
        value = Fraction(digits.replace(",", "."))
    if found["sign"] == "-":
        value = -value
    return value, found["unit"]


def _refuse_huge(value: Fraction) -> None:
    if abs(value) > _LARGEST_NUMBER:
        raise Misread("this number is over the limit of 1e300; write a smaller one")


def _as_float(value: Fraction) -> float:
    _refuse_huge(value)
    return float(value)
