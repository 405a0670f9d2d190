"""Reading the outline that a layout fills, as an area in millimetres."""

from __future__ import annotations

import numpy as np
from shapely import Polygon

from cpipe.common.arrays import Floats
from cpipe.geometry.plane.areas import Area
from cpipe.layouts.outlines.shapes import circle_corners, rounded_box
from cpipe.layouts.outlines.sources import OUTLINE_KEYS, read_outline
from cpipe.layouts.placing import read_rotation
from cpipe.layouts.tiles import regular_tile
from cpipe.reading.section import Section

OUTLINE_TOLERANCE = 0.02  # mm; tiles are sized and fitted to an outline this fine, so that `tolerance` cannot move them


def read_layout_outline(layout: Section, extent: str, tolerance: float) -> Area:
    """The outline that a layout fills. `extent` is the key that gives it: "size" or "within"."""
    if extent == "size":
        return Polygon(_read_rectangle(layout))
    return read_within(layout.child("within"), tolerance)


def _read_rectangle(layout: Section) -> Floats:
    """The corners of the rectangle that `size` gives, centred on the origin."""
    size = layout.required("size", float | list[float])
    if not isinstance(size, list):
        raise layout.stop("size", "this layout needs a width and a height, as in `size: [6in, 4in]`")
    corner_signs = np.array([[1, -1], [1, 1], [-1, 1], [-1, -1]])
    return corner_signs * np.array(size) / 2


def _read_rounded_rectangle(within: Section, tolerance: float) -> Area:
    width, height = within.required("rectangle", list[float])
    radius = within.get("radius", 0.0)
    most = min(width, height) / 2
    if radius > most:
        raise within.stop("radius", f"is more than half of the rectangle's shorter side; use {most:g} mm or less")
    within.finish("on a rectangle")
    return rounded_box(-width / 2, -height / 2, width / 2, height / 2, radius, tolerance)


def read_within(within: Section, tolerance: float) -> Area:
    """The outline that a `within` section gives, or any section that takes the same forms."""
    key = within.one_of(("circle", "rectangle", "polygon", *OUTLINE_KEYS), "shape")
    if key in OUTLINE_KEYS:
        return read_outline(within, key, tolerance)
    if key == "rectangle":
        return _read_rounded_rectangle(within, tolerance)
    if key == "polygon":
        facing = read_rotation(within)
        sides = within.required("polygon", int)
        edge = within.required("edge", float, "100mm")
        within.finish("on a polygon")
        return Polygon(regular_tile("", sides=sides, edge=edge, facing=facing).vertices)

    radius = within.required("circle", float) / 2
    within.finish("on a circle")
    return Polygon(circle_corners(radius, tolerance))
