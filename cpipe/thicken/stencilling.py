"""A drawing → one sheet, with a slot wherever the paint goes. Lengths are millimetres."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import numpy as np
import shapely
from shapely import Polygon

from cpipe.common.arrays import Floats, Shapes
from cpipe.design.strokes import Stroke
from cpipe.errors import GeometryError
from cpipe.geometry.affine import IN_PLACE, Affine
from cpipe.geometry.plane.areas import (
    NO_SHAPES,
    Area,
    as_area,
    centroid_of,
    disc,
    grown,
    mitred,
    moved,
    only_area,
    padded_bounds,
    punched,
    union,
)
from cpipe.geometry.plane.snapping import tidy
from cpipe.layouts.model import Drawing, Layer
from cpipe.processes.base import FlatProcess
from cpipe.thicken.fittings import fitted
from cpipe.thicken.model import Cutout, FlatBody, Piece
from cpipe.thicken.outlines import outline_of
from cpipe.thicken.seamless import repeating_rectangle
from cpipe.thicken.stencil_slots import SlotLimits, Slots, bridged_letters, clear_of, lettering_slots, pattern_slots

LEAST_BRIDGE = 1.2  # paint creeps under a narrower one, however strong the sheet
NARROWEST_SLOT = 0.6  # that paint gets through
TO_SPARE = 1.05  # times a limit of the process
LEAST_BORDER = 2  # bridges
CORNER_SHARE = 0.3  # of the border, for the radius of the sheet's corners
MARK_DIAMETER = 3.0  # takes a pencil's point
CLEAR_OF_LETTERS = 2  # bridges between lettering and a pattern behind it
EDGE_NUDGE = 1e-3  # a tile centred on the edge of a repeat belongs to one side only
NOTHING_TO_PAINT = "no path has room for a stencil's slot; enlarge the layout, or lower paths.per_leaf"


@dataclass(frozen=True, eq=False)
class StencilSheet(Cutout):
    """A stencil, and what it leaves on the wall."""

    paint: Area = field(default_factory=Polygon)  # as it is seen when finished, so `mirror` does not reverse it
    step: tuple[float, float] | None = None  # across and up to the next copy, if the pattern repeats


def stencil_body(drawing: Drawing, stroke: Stroke, process: FlatProcess, tolerance: float) -> FlatBody:
    """One rectangular sheet, with a border of `stroke.rim`. Raises GeometryError if it would have no slot."""
    limits = _limits(drawing, stroke, process, tolerance)
    repeat = repeating_rectangle(drawing)
    if repeat is not None:
        drawing = _one_repeat(drawing, repeat)
    slots, crowded = _slots_of(drawing, stroke, limits)
    if not len(slots):
        raise GeometryError(NOTHING_TO_PAINT)

    paint = as_area(slots)
    if repeat is not None:  # only its size matters from here on, and the marks look best round the paint
        repeat = moved(repeat, Affine.moving(centroid_of(paint.envelope) - centroid_of(repeat)))
    painted_box = shapely.box(*shapely.total_bounds([paint] if repeat is None else [paint, repeat]))
    border = max(stroke.rim, LEAST_BORDER * limits.bridge)
    marks = NO_SHAPES
    step = None
    if repeat is not None:
        diameter = max(MARK_DIAMETER, limits.narrowest)
        border = max(border, 2 * (diameter + limits.bridge))
        marks = np.array([disc(at, diameter, tolerance) for at in _mark_places(repeat, painted_box, border)])
        width, height = np.ptp(shapely.get_coordinates(repeat), axis=0).tolist()
        step = (width, height)

    corner = CORNER_SHARE * border
    blank = grown(mitred(painted_box, border - corner), corner, tolerance)
    sheet = punched(blank, np.concatenate([slots, marks]))
    sheet, _ = fitted(sheet, process.fittings, gap=stroke.min_gap, tolerance=tolerance)
    if process.fittings:  # a hub or a ring may cover slots
        paint = only_area(paint.difference(sheet))
    cutout = StencilSheet(tidy(sheet, tolerance), paint=paint, step=step)
    return FlatBody(pieces=(Piece(cutout, IN_PLACE),), fused=tuple(crowded))


def _limits(drawing: Drawing, stroke: Stroke, process: FlatProcess, tolerance: float) -> SlotLimits:
    points = np.concatenate([line for layer in drawing.layers for line in drawing.lines(layer)])
    longest = float(np.ptp(points, axis=0).max()) + 2 * stroke.rim
    material = process.material_limit(longest)
    holds = TO_SPARE * material.least if material else 0.0
    narrowest = max(NARROWEST_SLOT, stroke.min_gap, process.closest_cuts + process.kerf)
    return SlotLimits(
        bridge=max(LEAST_BRIDGE, holds, process.finest_stroke(longest)),
        narrowest=narrowest + tolerance,
        tolerance=tolerance,
    )


def _one_repeat(drawing: Drawing, repeat: Area) -> Drawing:
    """The whole tiles whose middles lie in the rectangle, so that stepping paints each once and joins no stroke."""
    first, *others = drawing.layers
    cells = [cell for cell in first.cells if shapely.contains_xy(repeat, *(cell.vertices.mean(axis=0) + EDGE_NUDGE))]
    return replace(drawing, layers=(replace(first, cells=tuple(cells), crop_outline=None), *others))


def _mark_places(repeat: Area, painted_box: Area, border: float) -> list[Floats]:
    """Two places in the middle of each border, which lie one step apart along it."""
    left, bottom, right, top = repeat.bounds
    far_left, far_bottom, far_right, far_top = padded_bounds(painted_box, border / 2)
    across = [np.array([x, y]) for x in (left, right) for y in (far_bottom, far_top)]
    upwards = [np.array([x, y]) for x in (far_left, far_right) for y in (bottom, top)]
    return across + upwards


def _slots_of(drawing: Drawing, stroke: Stroke, limits: SlotLimits) -> Slots:
    """The slots of all layers. Where layers overlap, lettering comes in front, and then the later layer."""
    back_first = sorted(drawing.layers, key=lambda layer: not layer.tiled)
    shapes: list[Shapes] = []
    crowded = []
    taken: list[Area] = []  # by what lies in front
    for layer in reversed(back_first):
        if layer.tiled:
            slots = pattern_slots(layer, drawing, _room_for(layer, taken, limits), limits)
            crowded += slots.crowded
            labels = [bridged_letters(label.letters, limits, label.up) for label in layer.openings.labels]
            own = np.concatenate([slots.shapes, *labels])
            taken += list(own)
        else:
            own = lettering_slots(layer, drawing, stroke, limits)
            taken += _round_letters(layer, own, limits)
        shapes.append(own)
    return Slots(np.concatenate(shapes), crowded)


def _round_letters(layer: Layer, slots: Shapes, limits: SlotLimits) -> list[Area]:
    """What a pattern behind lettering must leave free, for the letters to be read."""
    hulls = [shapely.MultiPoint(points).convex_hull for points in layer.hull_point_sets]
    margin = layer.width / 2 + CLEAR_OF_LETTERS * limits.bridge
    return [grown(shape, margin, limits.tolerance) for shape in (*hulls, *slots)]


def _room_for(layer: Layer, taken: list[Area], limits: SlotLimits) -> Area | None:
    """Where the layer's slots may lie; None if nothing ends them."""
    if layer.crop_outline is None and not taken and not layer.openings:
        return None
    room = layer.crop_outline
    if room is None:
        room = mitred(outline_of(layer, limits.tolerance), layer.width)
    free = [shape for shape in taken if room.dwithin(shape, limits.bridge)]
    if layer.openings:
        free += [layer.openings.area, *(label.letters for label in layer.openings.labels)]
    return clear_of(room, union(free), limits.bridge, limits.tolerance) if free else room
