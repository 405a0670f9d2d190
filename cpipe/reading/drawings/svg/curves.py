"""An element's contours as chords, in its own units."""

import math
import re
from dataclasses import dataclass
from typing import Any

import numpy as np
import svgelements

from cpipe.common.arrays import Floats
from cpipe.reading.drawings.errors import DrawingError
from cpipe.reading.drawings.svg.document import SIMPLIFY, Style

Size = tuple[float, float]

SHAPES = ("path", "rect", "circle", "ellipse", "line", "polyline", "polygon")
PX_PER_INCH = 96.0
MM_PER_INCH = 25.4
PX_PER_UNIT = {
    "px": 1.0,
    "in": PX_PER_INCH,
    "mm": PX_PER_INCH / MM_PER_INCH,
    "cm": 10 * PX_PER_INCH / MM_PER_INCH,
    "pt": PX_PER_INCH / 72,
    "pc": PX_PER_INCH / 6,
    "rem": 16.0,
    "em": 16.0,
}
PATH_DATA = re.compile(r"none|[\d\s,.+\-eMZLHVCSQTA]*", re.IGNORECASE)
MOST_POINTS = 500_000
TOO_MANY_POINTS = f"the drawing's curves need more than {MOST_POINTS:,} points; {SIMPLIFY}"
# Small curves stay round enough to carry a wide stroke, and a rough reading gives the size to 1 %.
FEWEST_CHORDS = 12


@dataclass(frozen=True)
class Contour:
    """Points of shape (n, 2). A closed contour ends on its first point."""

    points: Floats
    closed: bool


def length(text: str, whole: float) -> float:
    """A length in user units; a percentage is of `whole`."""
    text = text.strip().lower()
    if text.endswith("%"):
        return float(text[:-1]) / 100 * whole
    for unit, px in PX_PER_UNIT.items():
        if text.endswith(unit):
            return float(text.removesuffix(unit)) * px
    return float(text)


def diagonal(view: Size) -> float:
    """What a percentage is of, for a length that has no direction."""
    return math.hypot(*view) / math.sqrt(2)


def contours_of(tag: str, style: Style, *, view: Size, sag: float) -> list[Contour]:
    """The contours of one of SHAPES, with chords within `sag` of the curves."""
    contours = []
    points: list[Any] = []
    count = 0
    for segment in _segments(tag, style, view):
        end = tuple(segment.end)
        if isinstance(segment, svgelements.Move):
            if len(points) > 1:
                contours.append(Contour(np.array(points), closed=False))
            points = [end]
        elif isinstance(segment, svgelements.Close):
            contours.append(Contour(np.array([*points, points[0]]), closed=True))
            points = [points[0]]
        else:
            chords = _chords(segment, sag)
            count += chords
            if count > MOST_POINTS:
                raise DrawingError(TOO_MANY_POINTS)
            if chords > 1:
                points.extend(segment.npoint(np.arange(1, chords) / chords))
            points.append(end)
    if len(points) > 1:
        contours.append(Contour(np.array(points), closed=False))
    return contours


def _chords(segment: Any, sag: float) -> int:
    """How many chords keep within `sag` of the segment, judged by its greatest second derivative."""
    if isinstance(segment, svgelements.Line):
        return 1
    if isinstance(segment, svgelements.Arc):
        if segment.sweep == 0:
            return 1
        bend = max(segment.rx, segment.ry) * segment.sweep**2
    else:
        controls = np.array([tuple(point) for point in segment])
        degree = len(controls) - 1
        bend = degree * (degree - 1) * np.linalg.norm(np.diff(controls, n=2, axis=0), axis=1).max()
    return max(FEWEST_CHORDS, math.ceil(math.sqrt(bend / (8 * sag))))


def _segments(tag: str, style: Style, view: Size) -> list[Any]:
    def across(name: str) -> float:
        return length(style.get(name, "0"), view[0])

    def down(name: str) -> float:
        return length(style.get(name, "0"), view[1])

    if tag == "path":
        steps = style.get("d", "")
        # svgelements stops silently at what it cannot read, which would leave part of a shape.
        if not PATH_DATA.fullmatch(steps):
            raise ValueError("not path data")
        return list(svgelements.Path(steps))
    if tag == "line":
        return list(svgelements.SimpleLine(across("x1"), down("y1"), across("x2"), down("y2")).segments())
    if tag == "polyline":
        return list(svgelements.Polyline(points=style.get("points", "")).segments())
    if tag == "polygon":
        return list(svgelements.Polygon(points=style.get("points", "")).segments())
    # One radius stands for both.
    rx = across("rx") if "rx" in style else down("ry")
    ry = down("ry") if "ry" in style else rx
    if tag == "rect":
        width = across("width")
        height = down("height")
        if min(width, height) <= 0:
            return []
        box = svgelements.Rect(x=across("x"), y=down("y"), width=width, height=height, rx=rx, ry=ry)
        return list(box.segments())
    if tag == "circle":
        rx = ry = length(style.get("r", "0"), diagonal(view))
    if min(rx, ry) <= 0:
        return []
    return list(svgelements.Ellipse(cx=across("cx"), cy=down("cy"), rx=rx, ry=ry).segments())
