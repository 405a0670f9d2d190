"""From a drawing's shapes to its outline: what is painted or, if nothing is filled, what its lines enclose."""

import math
from itertools import groupby

import numpy as np
import shapely

from cpipe.common.arrays import Shapes
from cpipe.geometry.plane.areas import Area, union
from cpipe.reading.drawings.contours import (
    distinct_lines,
    filled_area,
    merged_lines,
    unions_by_depth,
    with_ends_snapped,
)
from cpipe.reading.drawings.errors import DrawingError
from cpipe.reading.drawings.svg.colours import Paint
from cpipe.reading.drawings.svg.shapes import STROKE_TO_PATH, PaintedShape

# As shares of the drawing's size: line icons are drawn at 4 to 10 %, and cut lines at well under 1 %.
BOLD_STROKE = 0.02
# Ends this close differ only by the rounding of the file's numbers.
SAME_POINT = 1e-4


def outline_of(shapes: list[PaintedShape]) -> Area:
    """The outline on the page, never empty."""
    is_filled = any(shape.fill is Paint.INK and not shape.filled().is_empty for shape in shapes)
    stroked = [shape for shape in shapes if shape.stroke is Paint.INK]
    area = _painted(shapes) if is_filled or not stroked else _from_lines(stroked, shapes)
    if area.is_empty:
        raise DrawingError(
            "the drawing paints nothing, as white counts as paper; fill the shape with black and show its layer"
        )
    return area


def _painted(shapes: list[PaintedShape]) -> Area:
    layers = [layer for shape in shapes for layer in _paint_layers(shape)]
    area: Area = shapely.Polygon()
    # Consecutive layers of one paint are united first, as each overlay costs as much as the whole drawing.
    for paint, run in groupby(layers, key=lambda layer: layer[0]):
        covered = union([cover for _, cover in run])
        area = union([area, covered]) if paint is Paint.INK else union(area.difference(covered))
    return area


def _paint_layers(shape: PaintedShape) -> list[tuple[Paint, Area]]:
    """The paint and area of the shape's fill and of its stroke, in painting order."""
    layers: list[tuple[Paint, Area]] = []
    if shape.fill is not Paint.NOTHING:
        layers.append((shape.fill, shape.filled()))
    if shape.stroke is not Paint.NOTHING:
        layers.append((shape.stroke, shape.stroked()))
    order = shape.style.get("paint-order", "").replace("markers", "").split()
    if order[:1] == ["stroke"]:
        layers.reverse()
    return layers


def _from_lines(stroked: list[PaintedShape], shapes: list[PaintedShape]) -> Area:
    lines = [shape.on_page(shapely.LineString(contour.points)) for shape in stroked for contour in shape.contours]
    left, top, right, bottom = shapely.total_bounds(lines)
    size = max(right - left, bottom - top)
    is_bold = all(_width_on_page(shape) >= BOLD_STROKE * size for shape in stroked)
    loops = _joined(np.array(lines), reach=SAME_POINT * size)
    open_lines = loops[~shapely.is_closed(loops)]
    has_dots = bool((shapely.length(lines) <= SAME_POINT * size).any())
    if is_bold and (has_dots or len(open_lines) or not shapely.MultiLineString(list(loops)).is_simple):
        return _painted(shapes)
    if len(open_lines):
        x, y = open_lines[0].coords[0]
        raise DrawingError(
            f"a line is open, {x:.1f} mm from the left of the page and {y:.1f} mm from the top; "
            f"join its ends (Inkscape: Join selected nodes), delete it, or {STROKE_TO_PATH}"
        )
    for shape in stroked:
        _require_unclipped(shape, reach=SAME_POINT * size)
    return _nested([filled_area([np.array(loop.coords)], even_odd=False) for loop in loops])


def _width_on_page(shape: PaintedShape) -> float:
    if shape.style.get("vector-effect") == "non-scaling-stroke":
        return 0.0
    a, b, c, d = shape.matrix[:4]
    return shape.stroke_width * math.sqrt(abs(a * d - b * c))


def _require_unclipped(shape: PaintedShape, reach: float) -> None:
    lines = shape.on_page(shapely.MultiLineString([contour.points for contour in shape.contours]))
    if shape.clip is not None and not shape.clip.buffer(reach).covers(lines):
        raise DrawingError(f"a clip or mask cuts {shape.name} open; release it, or fill the shape")


def _joined(lines: Shapes, reach: float) -> Shapes:
    """Lines joined where their ends meet, with those drawn twice counted once."""
    distinct = distinct_lines(with_ends_snapped(lines[shapely.length(lines) > reach], reach))
    is_closed = shapely.is_closed(distinct)
    return np.concatenate([distinct[is_closed], merged_lines(distinct[~is_closed])])


def _nested(insides: list[Area]) -> Area:
    """A loop inside another is a hole, and one inside that is an island. Loops that overlap unite."""
    areas = np.array(insides, dtype=object)
    _, inner = shapely.STRtree(areas).query(areas, predicate="covers")
    area: Area = shapely.Polygon()
    for _, level in unions_by_depth(areas, depths=np.bincount(inner, minlength=len(areas))):
        area = union(area.symmetric_difference(level))
    return area
