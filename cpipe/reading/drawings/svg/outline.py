"""From a drawing's shapes to its outline: what is painted, or what its cut lines enclose."""

import math

import numpy as np
import shapely

from cpipe.common.arrays import Shapes
from cpipe.geometry.plane.areas import Area, each_without_holes, polygons_of, union
from cpipe.reading.drawings.contours import (
    distinct_lines,
    filled_area,
    merged_lines,
    unions_by_depth,
    with_ends_snapped,
)
from cpipe.reading.drawings.errors import DrawingError
from cpipe.reading.drawings.notes import Note, no_note
from cpipe.reading.drawings.svg.colours import Paint
from cpipe.reading.drawings.svg.painting import painted
from cpipe.reading.drawings.svg.shapes import STROKE_TO_PATH, PaintedShape

# As shares of the drawing's size: line icons are drawn at 4 to 10 %, and cut lines at well under 1 %.
BOLD_STROKE = 0.02
# Ends this close differ only by the rounding of the file's numbers.
SAME_POINT = 1e-4
# A hairline is no wider than one point, in millimetres on the page, nor than this share of its drawing's size.
WIDEST_HAIRLINE = 0.36
HAIRLINE_SHARE = 0.0075
MOST = 0.5  # of the art lies inside a cut line, and of the line lies clear of the art

CUT_LINE = "has a closed hairline round its art, so that line is the outline and the art is left out"
IDLE_HAIRLINE = "has hairlines that are not read as cuts; fill a closed one with black to add it, or white for a hole"
CLOSED_LINES = "fills nothing, so the outline is what its closed lines enclose"


def outline_of(shapes: list[PaintedShape], *, crack: float = 0.0, note: Note = no_note) -> Area:
    """The outline on the page, never empty. Cracks between shapes are closed up to `crack` millimetres."""
    is_filled = any(shape.fill is Paint.INK and not shape.filled().is_empty for shape in shapes)
    stroked = [shape for shape in shapes if shape.stroke is Paint.INK]
    area = _cut_out(shapes, note) if is_filled else None
    if stroked and not is_filled:
        area = _from_lines(stroked, note)
    if area is None:
        area = painted(shapes, crack=crack, note=note)
    if area.is_empty:
        raise DrawingError(
            "the drawing paints nothing, as white counts as paper; fill the shape with black and show its layer"
        )
    return area


def _cut_out(shapes: list[PaintedShape], note: Note) -> Area | None:
    """What closed hairlines enclose, if they go round the art as a laser file's cut line does."""
    unfilled = [shape for shape in shapes if shape.stroke is Paint.INK and shape.fill is not Paint.INK]
    if not unfilled:
        return None
    size = _size(_lines(shapes))
    widest = min(WIDEST_HAIRLINE, HAIRLINE_SHARE * size)
    hairlines = [shape for shape in unfilled if _width_on_page(shape) <= widest]
    if not hairlines:
        return None
    reach = SAME_POINT * size
    lines = _joined(_lines([shape for shape in hairlines if not _is_clipped(shape, reach)]), reach)
    enclosed = _nested(lines[shapely.is_closed(lines)])
    if not enclosed.is_empty:
        left_out = {id(shape) for shape in hairlines}
        art = painted([shape for shape in shapes if id(shape) not in left_out], crack=0.0, note=no_note)
        if _surrounds(enclosed, art, reach=widest):
            note(CUT_LINE)
            return enclosed
    note(IDLE_HAIRLINE)
    return None


def _surrounds(enclosed: Area, art: Area, reach: float) -> bool:
    """Whether the area's edge goes round the art. A line on the art, or within `reach` of it, is part of the art."""
    inside = union(each_without_holes(polygons_of(enclosed)))
    if art.intersection(inside).area < MOST * art.area:
        return False
    return inside.boundary.difference(art.buffer(reach)).length > MOST * inside.length


def _lines(shapes: list[PaintedShape]) -> Shapes:
    lines = [shape.on_page(shapely.LineString(contour.points)) for shape in shapes for contour in shape.contours]
    return np.array(lines, dtype=object)


def _size(lines: Shapes) -> float:
    left, top, right, bottom = shapely.total_bounds(lines)
    return max(right - left, bottom - top)


def _from_lines(stroked: list[PaintedShape], note: Note) -> Area | None:
    """What the closed lines enclose, or None for a drawing of bold lines, which counts as it is painted."""
    lines = _lines(stroked)
    size = _size(lines)
    is_bold = all(_width_on_page(shape) >= BOLD_STROKE * size for shape in stroked)
    loops = _joined(lines, reach=SAME_POINT * size)
    open_lines = loops[~shapely.is_closed(loops)]
    has_dots = bool((shapely.length(lines) <= SAME_POINT * size).any())
    if is_bold and (has_dots or len(open_lines) or not shapely.MultiLineString(list(loops)).is_simple):
        return None
    if len(open_lines):
        x, y = open_lines[0].coords[0]
        raise DrawingError(
            f"a line is open, {x:.1f} mm from the left of the page and {y:.1f} mm from the top; "
            f"join its ends (Inkscape: Join selected nodes), delete it, or {STROKE_TO_PATH}"
        )
    for shape in stroked:
        if _is_clipped(shape, reach=SAME_POINT * size):
            raise DrawingError(f"a clip or mask cuts {shape.name} open; release it, or fill the shape")
    note(CLOSED_LINES)
    return _nested(loops)


def _width_on_page(shape: PaintedShape) -> float:
    if shape.has_widthless_stroke or shape.style.get("vector-effect") == "non-scaling-stroke":
        return 0.0
    a, b, c, d = shape.matrix[:4]
    return shape.stroke_width * math.sqrt(abs(a * d - b * c))


def _is_clipped(shape: PaintedShape, reach: float) -> bool:
    lines = shape.on_page(shapely.MultiLineString([contour.points for contour in shape.contours]))
    return shape.clip is not None and not shape.clip.buffer(reach).covers(lines)


def _joined(lines: Shapes, reach: float) -> Shapes:
    """Lines joined where their ends meet, with those drawn twice counted once."""
    distinct = distinct_lines(with_ends_snapped(lines[shapely.length(lines) > reach], reach))
    is_closed = shapely.is_closed(distinct)
    return np.concatenate([distinct[is_closed], merged_lines(distinct[~is_closed])])


def _nested(loops: Shapes) -> Area:
    """A loop inside another is a hole, and one inside that is an island. Loops that overlap unite."""
    areas = np.array([filled_area([np.array(loop.coords)], even_odd=False) for loop in loops], dtype=object)
    _, inner = shapely.STRtree(areas).query(areas, predicate="covers")
    area: Area = shapely.Polygon()
    for _, level in unions_by_depth(areas, depths=np.bincount(inner, minlength=len(areas))):
        area = union(area.symmetric_difference(level))
    return area
