"""The area that shapes leave inked when they are painted one over another."""

import math
from functools import partial
from itertools import groupby
from typing import NamedTuple

import shapely

from cpipe.geometry.plane.areas import Area, union
from cpipe.reading.drawings.notes import Note
from cpipe.reading.drawings.svg.colours import COVERS_FROM, HOLE_FROM, Paint
from cpipe.reading.drawings.svg.cracks import without_cracks
from cpipe.reading.drawings.svg.shapes import PaintedShape, SheerGroup
from cpipe.reading.drawings.svg.strokes import has_long_mitre

UNSEEN = 1e-6  # of the inked area
MOST_SEARCHED_POINTS = 50_000  # the search for cracks grows faster than a jagged outline does
UNSEARCHED = "has too many points to be searched for cracks between its shapes; unite them (Inkscape: Path > Union)"
HIGHLIGHT = "has see-through white, which is read as a highlight; make it fully opaque if it is a hole"
PALE_HOLE = "has white that is not quite opaque, which is read as a hole; delete it if it is a highlight"
CRACKS = "has shapes that almost meet, so the cracks between them are closed"
LEAST_OPACITY = {Paint.DENSE_WHITE: HOLE_FROM, Paint.SHEER_WHITE: COVERS_FROM}


class _Coat(NamedTuple):
    """A fill or a stroke, of INK or PAPER, with the see-through groups that it is in, outermost first."""

    paint: Paint
    area: Area
    groups: tuple[SheerGroup, ...]


def painted(shapes: list[PaintedShape], *, crack: float, note: Note) -> Area:
    """The inked area on the page. Cracks between shapes are closed up to the width `crack`, which may be 0."""
    coats = _opaque(_all_coats(shapes, bevels=False), depth=0, note=note)
    area = _inked(coats)
    stroked = [shape for shape in shapes if shape.stroke is not Paint.NOTHING]
    if any(has_long_mitre(contour, shape.style) for shape in stroked for contour in shape.contours):
        bevelled = _inked(_opaque(_all_coats(shapes, bevels=True), depth=0, note=note))
        # Bevels that do not show, as in a heart's notch, must not reorder the points: a seed's cells depend on them.
        if bevelled.symmetric_difference(area).area > UNSEEN * area.area:
            area = bevelled
    inks = _areas(coats, Paint.INK)
    if len(inks) > 1 and shapely.get_num_coordinates(area) > MOST_SEARCHED_POINTS:
        note(UNSEARCHED)
        return area
    closed = without_cracks(area, inks, crack)
    if closed is not area:
        note(CRACKS)
    return closed


def _all_coats(shapes: list[PaintedShape], *, bevels: bool) -> list[_Coat]:
    return [coat for shape in shapes for coat in _coats(shape, bevels=bevels)]


def _coats(shape: PaintedShape, *, bevels: bool) -> list[_Coat]:
    """The shape's fill and stroke, in painting order."""
    coats = []
    for paint, covered in ((shape.fill, shape.filled), (shape.stroke, partial(shape.stroked, bevels=bevels))):
        if paint in LEAST_OPACITY:
            coats.append(_Coat(Paint.PAPER, covered(), (*shape.groups, SheerGroup(LEAST_OPACITY[paint]))))
        elif paint is not Paint.NOTHING:
            coats.append(_Coat(paint, covered(), shape.groups))
    order = shape.style.get("paint-order", "").replace("markers", "").split()
    if order[:1] == ["stroke"]:
        coats.reverse()
    return coats


def _opaque(coats: list[_Coat], depth: int, note: Note) -> list[_Coat]:
    """Opaque coats that ink the same area. White in a sheer group hides only the ink of that group."""
    below: list[_Coat] = []
    for groups, members in groupby(coats, key=lambda coat: coat.groups[depth : depth + 1]):
        if not groups:
            below += members
            continue
        own = _opaque(list(members), depth + 1, note)
        white = union(_areas(own, Paint.PAPER))
        opacity = min((_opacity(coat, depth) for coat in own if coat.paint is Paint.PAPER), default=1.0)
        is_over_ink = _meets_ink(white, below)
        if is_over_ink:
            note(PALE_HOLE if opacity >= HOLE_FROM else HIGHLIGHT)
        if opacity >= (HOLE_FROM if is_over_ink else COVERS_FROM):
            below += own
        elif _meets_ink(white, own):
            below.append(_Coat(Paint.INK, _inked(own), ()))
        else:
            below += [coat for coat in own if coat.paint is Paint.INK]
    return below


def _opacity(coat: _Coat, depth: int) -> float:
    return math.prod(group.opacity for group in coat.groups[depth:])


def _areas(coats: list[_Coat], paint: Paint) -> list[Area]:
    return [coat.area for coat in coats if coat.paint is paint]


def _meets_ink(white: Area, coats: list[_Coat]) -> bool:
    return not white.is_empty and bool(shapely.intersects(white, _areas(coats, Paint.INK)).any())


def _inked(coats: list[_Coat]) -> Area:
    area: Area = shapely.Polygon()
    # Consecutive coats of one paint are united first, as each overlay costs as much as the whole drawing.
    for paint, run in groupby(coats, key=lambda coat: coat.paint):
        covered = union([coat.area for coat in run])
        area = union([area, covered]) if paint is Paint.INK else union(area.difference(covered))
    return area
