"""The piece that carries an etched pattern, as a design asks for it."""

from __future__ import annotations

from dataclasses import dataclass, replace
from enum import StrEnum

from cpipe.common.arrays import Point
from cpipe.geometry.affine import Affine
from cpipe.geometry.plane.areas import Area, moved
from cpipe.layouts.outlines.sources import OUTLINE_KEYS, read_outline
from cpipe.reading.section import Section

CORNER_RADIUS = 3.0  # mm; the default on a rectangle
OUTLINE_TOLERANCE = 0.002  # mm; finer than any machine cuts, and thinned to the design's tolerance later


class BlankShape(StrEnum):
    """`TILE` is the layout's own outline. `NONE` is stock that is already shaped, so no outline is cut."""

    RECTANGLE = "rectangle"
    CIRCLE = "circle"
    TILE = "tile"
    NONE = "none"
    OUTLINE = "outline"  # from a file, a shape, text or vertices


@dataclass(frozen=True)
class Blank:
    """Millimetres. A `size` or `centre` of None fits the pattern. A circle's size is its diameter, twice."""

    shape: BlankShape
    size: Point | None = None
    radius: float = 0.0  # of a rectangle's corners
    centre: Point | None = None
    outline: Area | None = None  # in its place, if the shape is OUTLINE

    def scaled(self, factor: float) -> Blank:
        """The blank of a part at `factor` times its size."""
        if self.outline is not None:
            return replace(self, outline=moved(self.outline, Affine.scaling(factor)))
        radius = self.radius
        # A fitted blank keeps its margin, so its corners must not grow into the pattern.
        if self.size is not None or factor < 1:
            radius *= factor
        size = scaled_point(self.size, factor)
        return replace(self, size=size, radius=radius, centre=scaled_point(self.centre, factor))


def scaled_point(point: Point | None, factor: float) -> Point | None:
    """Both coordinates times `factor`. None stays None."""
    if point is None:
        return None
    return point[0] * factor, point[1] * factor


def read_blank(target: Section) -> Blank:
    """A shape's name alone, or a shape with its size."""
    given: str | dict[str, object] = target.get("blank", BlankShape.RECTANGLE.value)
    if given == BlankShape.NONE and target.peek("loop", False) is not False:
        target.fail("loop", "is part of the outline, which `blank: none` does not cut; use holes, or give a blank")
    if isinstance(given, str):
        return Blank(BlankShape(given), radius=CORNER_RADIUS)

    blank = target.child("blank")
    shape = blank.one_of(("circle", "rectangle", *OUTLINE_KEYS), "shape")
    if shape in OUTLINE_KEYS:
        centre = _read_centre(blank)
        outline = read_outline(blank, shape, OUTLINE_TOLERANCE)
        return Blank(BlankShape.OUTLINE, outline=moved(outline, Affine.moving(centre or (0.0, 0.0))))
    if shape == BlankShape.CIRCLE:
        diameter = blank.required("circle", float)
        centre = _read_centre(blank)
        blank.finish("on a circle")
        return Blank(BlankShape.CIRCLE, size=(diameter, diameter), centre=centre)

    width, height = blank.required("rectangle", list[float])
    centre = _read_centre(blank)
    largest_radius = min(width, height) / 2
    radius = blank.get("radius", min(CORNER_RADIUS, largest_radius))
    blank.finish("on a rectangle")
    if radius > largest_radius:
        blank.fail("radius", f"is more than half the shorter side; use at most {largest_radius:g} mm")
    return Blank(BlankShape.RECTANGLE, size=(width, height), radius=radius, centre=centre)


def _read_centre(blank: Section) -> Point | None:
    centre = blank.optional("centre", list[float])
    return None if centre is None else (centre[0], centre[1])
