"""A CSS colour, reduced to what matters for an outline: whether it is white, and how opaque it is."""

import math
from functools import lru_cache
from typing import Any, NamedTuple

from tinycss2.color5 import parse_color

# Tracing and CMYK conversion leave white a few levels short.
WHITE_FROM = 0.96
# The same grey in linear light, and as CIE lightness; and the strongest tint that so light a colour has.
LINEAR_WHITE_FROM = 0.91
WHITE_LIGHTNESS = 96.5
WHITE_CHROMA = 5.0

RGB_SPACES = ("srgb", "display-p3", "a98-rgb", "prophoto-rgb", "rec2020")
LINEAR_RGB_SPACES = ("srgb-linear", "display-p3-linear")


class CssColour(NamedTuple):
    """`alpha` is from 0 to 1."""

    is_white: bool
    alpha: float


@lru_cache(maxsize=1024)
def css_colour(text: str) -> CssColour | None:
    """The colour as a browser shows it on a light page, or None if it cannot be read."""
    try:
        colour = parse_color(text.split("icc-color")[0])
        if colour is None:
            return None
        if isinstance(colour, str):  # currentColor, with no colour set
            return CssColour(is_white=False, alpha=1.0)
        return CssColour(_is_white(colour), colour.alpha)
    except (NotImplementedError, ValueError, LookupError, TypeError, AttributeError, ArithmeticError):
        return None  # tinycss2 has no error of its own for a malformed function


def _is_white(colour: Any) -> bool:
    if colour.space in ("hsl", "hwb"):
        colour = colour.to("srgb")
    least = min(coordinate or 0 for coordinate in colour.coordinates)
    if colour.space in RGB_SPACES:
        return least >= WHITE_FROM
    if colour.space in LINEAR_RGB_SPACES:
        return least >= LINEAR_WHITE_FROM
    lightness, a, b = colour.to("lab").coordinates
    return lightness >= WHITE_LIGHTNESS and math.hypot(a, b) <= WHITE_CHROMA
