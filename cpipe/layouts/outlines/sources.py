"""The outlines that `within` and `blank` share: a file, a shape, text and vertices. Lengths are millimetres."""

from __future__ import annotations

import numpy as np
import shapely
from shapely import Polygon

from cpipe.geometry.plane.areas import Area
from cpipe.geometry.plane.sizing import Size
from cpipe.layouts.outlines.files import read_drawing
from cpipe.layouts.outlines.shapes import ShapeName, shape_area
from cpipe.reading.section import Section

OUTLINE_KEYS = ("file", "shape", "text", "vertices")


def read_outline(section: Section, key: str, tolerance: float) -> Area:
    """The outline that the section gives by `key`, which is one of `OUTLINE_KEYS`."""
    readers = {"file": _read_file, "shape": _read_shape, "text": _read_text, "vertices": _read_vertices}
    area = readers[key](section, tolerance)
    section.finish(f"on an outline from `{key}`")
    return area


def _read_file(section: Section, tolerance: float) -> Area:
    is_sized = section.has("width") or section.has("height")
    return read_drawing(section, _read_size(section) if is_sized else Size(), tolerance)


def _read_shape(section: Section, tolerance: float) -> Area:
    shape = ShapeName(section.required("shape", str))
    if shape is ShapeName.ELLIPSE and section.has("width") and section.has("height"):
        size = Size(width=section.required("width", float), height=section.required("height", float))
    else:
        size = _read_size(section)
    return shape_area(shape, size, tolerance)


def _read_text(section: Section, tolerance: float) -> Area:
    from cpipe.layouts.outlines.letters import letters_area
    from cpipe.layouts.text.layout import read_lines
    from cpipe.reading.fonts.font import read_font

    font = read_font(section)
    return letters_area(read_lines(section, font), font, _read_size(section), tolerance)


def _read_size(section: Section) -> Size:
    """Exactly one of `width` and `height`."""
    if section.has("width") and section.has("height"):
        raise section.stop("height", "width is given too, and an outline keeps its proportions; keep one of them")
    if section.has("height"):
        return Size(height=section.required("height", float))
    return Size(width=section.required("width", float, "150mm"))


def _read_vertices(section: Section, tolerance: float) -> Area:
    corners = np.array(section.required("vertices", list[list[float]]), dtype=float)
    if shapely.MultiPoint(corners).convex_hull.buffer(-tolerance / 2).is_empty:
        raise section.stop("vertices", "lie on one line, so they enclose nothing; move one of them, or check units")
    polygon = shapely.remove_repeated_points(Polygon(corners))
    if not polygon.is_valid:
        raise section.stop("vertices", f"{_crossing(polygon)}; list the corners in order round the outline")
    return polygon


def _crossing(polygon: Polygon) -> str:
    """A message that says where the polygon first intersects itself."""
    points = shapely.get_coordinates(polygon)
    sides = np.asarray(shapely.linestrings(np.stack([points[:-1], points[1:]], axis=1)))
    for first, second in sorted(shapely.STRtree(sides).query(sides, "intersects").T.tolist()):
        are_neighbours = second - first in (1, len(sides) - 1)
        if first < second and not are_neighbours:
            x, y = shapely.get_coordinates(sides[first].intersection(sides[second]))[0].round(2) + 0.0
            return f"sides {first + 1} and {second + 1} cross or touch at [{x:g}, {y:g}] mm"
    return "a side doubles back along the one before it"
