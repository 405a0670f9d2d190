"""From a drawing's marks to its outline: what is painted or, if nothing is filled, what its lines enclose."""

import math
from itertools import groupby

import numpy as np
import shapely

from cpipe.common.arrays import Shapes
from cpipe.geometry.plane.areas import Area, union
from cpipe.reading.drawings.contours import distinct_lines, merged_lines, unions_by_depth, with_ends_snapped
from cpipe.reading.drawings.errors import DrawingError
from cpipe.reading.drawings.svg.colours import Paint
from cpipe.reading.drawings.svg.shapes import STROKE_TO_PATH, PaintedShape, enclosed

# As shares of the drawing's size: line icons are drawn at 4 to 10 %, and cut lines at well under 1 %.
BOLD_STROKE = 0.02
# Ends this close differ only by the rounding of the file's numbers.
SAME_POINT = 1e-4


def outline_of(marks: list[PaintedShape]) -> Area:
    """The outline on the page, never empty."""
    is_filled = any(mark.fill is Paint.INK and not mark.filled().is_empty for mark in marks)
    pens = [mark for mark in marks if mark.stroke is Paint.INK]
    area = _painted(marks) if is_filled or not pens else _from_lines(pens, marks)
    if area.is_empty:
        raise DrawingError(
            "the drawing paints nothing, as white counts as paper; fill the shape with black and show its layer"
        )
    return area


def _painted(marks: list[PaintedShape]) -> Area:
    coats = [coat for mark in marks for coat in _coats(mark)]
    area: Area = shapely.Polygon()
    # A run of one paint is laid at once, as each overlay costs as much as the whole drawing.
    for paint, run in groupby(coats, key=lambda coat: coat[0]):
        covered = union([cover for _, cover in run])
        area = union([area, covered]) if paint is Paint.INK else union(area.difference(covered))
    return area


def _coats(mark: PaintedShape) -> list[tuple[Paint, Area]]:
    """The mark's fill and stroke, lowest first."""
    coats: list[tuple[Paint, Area]] = []
    if mark.fill is not Paint.NOTHING:
        coats.append((mark.fill, mark.filled()))
    if mark.stroke is not Paint.NOTHING:
        coats.append((mark.stroke, mark.stroked()))
    order = mark.style.get("paint-order", "").replace("markers", "").split()
    if order[:1] == ["stroke"]:
        coats.reverse()
    return coats


def _from_lines(pens: list[PaintedShape], marks: list[PaintedShape]) -> Area:
    lines = [mark.on_page(shapely.LineString(contour.points)) for mark in pens for contour in mark.contours]
    left, top, right, bottom = shapely.total_bounds(lines)
    size = max(right - left, bottom - top)
    is_bold = all(_width_on_page(mark) >= BOLD_STROKE * size for mark in pens)
    loops = _joined(np.array(lines), reach=SAME_POINT * size)
    open_lines = loops[~shapely.is_closed(loops)]
    has_dots = bool((shapely.length(lines) <= SAME_POINT * size).any())
    if is_bold and (has_dots or len(open_lines) or not shapely.MultiLineString(list(loops)).is_simple):
        return _painted(marks)
    if len(open_lines):
        x, y = open_lines[0].coords[0]
        raise DrawingError(
            f"a line is open, {x:.1f} mm from the left of the page and {y:.1f} mm from the top; "
            f"join its ends (Inkscape: Join selected nodes), delete it, or {STROKE_TO_PATH}"
        )
    for mark in pens:
        _require_unclipped(mark, reach=SAME_POINT * size)
    return _nested([enclosed([np.array(loop.coords)], even_odd=False) for loop in loops])


def _width_on_page(mark: PaintedShape) -> float:
    if mark.style.get("vector-effect") == "non-scaling-stroke":
        return 0.0
    a, b, c, d = mark.matrix[:4]
    return mark.stroke_width * math.sqrt(abs(a * d - b * c))


def _require_unclipped(mark: PaintedShape, reach: float) -> None:
    lines = mark.on_page(shapely.MultiLineString([contour.points for contour in mark.contours]))
    if mark.clip is not None and not mark.clip.buffer(reach).covers(lines):
        raise DrawingError(f"a clip or mask cuts {mark.name} open; release it, or fill the shape")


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
