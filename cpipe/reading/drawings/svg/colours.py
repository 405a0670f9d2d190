"""Whether a fill or stroke adds to the outline (ink), subtracts from it (paper, which is white) or does nothing."""

from enum import Enum, auto

from tinycss2.color3 import parse_color

from cpipe.reading.drawings.errors import DrawingError
from cpipe.reading.drawings.svg.document import Style, SvgDocument, link_of

# Tracing and CMYK conversion leave white a few levels short.
WHITE_FROM = 0.96
# Fainter white is a highlight on the shape, not a hole in it.
COVERS_FROM = 0.5


class Paint(Enum):
    """What a fill or stroke does to the outline."""

    NOTHING = auto()
    INK = auto()
    PAPER = auto()


def fraction(text: str) -> float:
    """An opacity, written as a number or a percentage."""
    if text.endswith("%"):
        return float(text[:-1]) / 100
    return float(text)


def paint_of(document: SvgDocument, value: str, *, style: Style, opacity: float) -> Paint:
    """What the value of a `fill` or `stroke` paints."""
    if value.lower() == "none" or opacity <= 0:
        return Paint.NOTHING
    if value.startswith("url("):
        return _gradient(document, value, style, opacity)
    if value.lower() == "currentcolor":
        value = style.get("color", "black")
    colour = parse_color(value.split("icc-color")[0])
    if colour is None:
        raise DrawingError(f"the colour {value[:40]!r} cannot be read; give that object a plain black or white")
    if isinstance(colour, str):  # currentColor, with no colour set
        return Paint.INK
    if colour.alpha <= 0:
        return Paint.NOTHING
    if min(colour.red, colour.green, colour.blue) < WHITE_FROM:
        return Paint.INK
    if colour.alpha * opacity < COVERS_FROM:
        return Paint.NOTHING
    return Paint.PAPER


def _gradient(document: SvgDocument, link: str, style: Style, opacity: float) -> Paint:
    gradient = document.linked(link)
    if gradient.tag not in ("linearGradient", "radialGradient"):
        raise DrawingError("an object is painted with a pattern; give it a flat colour")
    seen = set()
    while gradient.find("stop") is None and link_of(gradient) and gradient not in seen:
        seen.add(gradient)
        gradient = document.linked(link_of(gradient))
    paints = set()
    for stop in gradient.iter("stop"):
        own = document.styles[stop]
        stop_opacity = opacity * fraction(own.get("stop-opacity", "1"))
        colour = own.get("stop-color", "black").removeprefix("url")
        paints.add(paint_of(document, colour, style=style, opacity=stop_opacity))
    if Paint.INK in paints:
        return Paint.INK
    if paints == {Paint.PAPER}:
        return Paint.PAPER
    return Paint.NOTHING
