"""Whether a fill or stroke adds to the outline (ink), subtracts from it (paper, which is white) or does nothing."""

from enum import Enum, auto

from cpipe.reading.drawings.errors import DrawingError
from cpipe.reading.drawings.svg.css_colours import WHITE_FROM, css_colour
from cpipe.reading.drawings.svg.document import Style, SvgDocument, link_of

# White that is less opaque leaves dark ink short of white.
OPAQUE_FROM = WHITE_FROM
# White that is less opaque is a highlight on the shape, not a hole in it.
HOLE_FROM = 0.75
# Fainter white is as good as absent.
COVERS_FROM = 0.5


class Paint(Enum):
    """What a fill or stroke does to the outline."""

    NOTHING = auto()
    INK = auto()
    PAPER = auto()
    DENSE_WHITE = auto()  # ink barely shows through it
    SHEER_WHITE = auto()  # ink shows plainly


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
    colour = css_colour(value)
    if colour is None:
        raise DrawingError(f"the colour {value[:40]!r} cannot be read; give that object a plain black or white")
    if colour.alpha <= 0:
        return Paint.NOTHING
    if not colour.is_white:
        return Paint.INK
    if colour.alpha * opacity < COVERS_FROM:
        return Paint.NOTHING
    if colour.alpha * opacity < HOLE_FROM:
        return Paint.SHEER_WHITE
    return Paint.PAPER if colour.alpha * opacity >= OPAQUE_FROM else Paint.DENSE_WHITE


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
    if paints and Paint.NOTHING not in paints:
        return Paint.SHEER_WHITE if Paint.SHEER_WHITE in paints else Paint.DENSE_WHITE
    return Paint.NOTHING
