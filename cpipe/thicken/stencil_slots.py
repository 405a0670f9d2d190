"""One layer of a drawing → the slots that paint it through a stencil. Lengths are millimetres."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely

from cpipe.common.arrays import Floats, Shapes
from cpipe.design.strokes import Stroke
from cpipe.geometry.affine import Affine
from cpipe.geometry.plane.areas import NO_SHAPES, Area, copies, grown, holes_of, mitred, moved, only_area, polygons_of
from cpipe.geometry.plane.brush_strokes import Track, slots_along, tracks_along
from cpipe.geometry.plane.ties import UPRIGHT, bridged, without_necks
from cpipe.geometry.width import Width
from cpipe.layouts.model import Cell, Drawing, Layer, Motif
from cpipe.thicken.outlines import tile_of
from cpipe.thicken.pattern import joined_pattern
from cpipe.thicken.thickened_motifs import ThickenedMotifs

BRIDGE_IN_STROKES = 0.2  # at least, so that the bridges of a bold pattern still show
TIE_IN_STROKES = 0.45  # at least, for the same reason in lettering
SHAPE_DECIMALS = 6  # tiles whose stretches agree to this many are alike
MOST_LOST = 0.3  # share of a tile's paths that may be too crowded for a slot
LOST_AREA = 0.3  # share of a layer's area; fewer crowded tiles than this get no finding


class SlotLimits(NamedTuple):
    """What a stencil's machine and sheet allow."""

    bridge: float  # the narrowest material between two slots
    narrowest: float  # slot
    tolerance: float


class Slots(NamedTuple):
    """Polygons without holes that lie a bridge apart, and an (x, y) in each kind of tile too crowded to paint."""

    shapes: Shapes
    crowded: list[Floats]


class _Shape(NamedTuple):
    """What tiles share if they differ only by a shift, a turn or a reflection."""

    motif: Motif
    stretch: tuple[float, ...]  # a 2 x 2 matrix, by rows
    width: Width


def pattern_slots(layer: Layer, drawing: Drawing, within: Area | None, limits: SlotLimits) -> Slots:
    """A slot for each path of the layer's tiles, ending inside `within` if that is given.

    Slots keep half a bridge inside their own tile, so alike tiles are worked out once, whatever their neighbours.
    """
    shapes = [NO_SHAPES]
    crowded = []
    crowded_area = 0.0
    whole_area = 0.0
    for shape, motions in _by_shape(layer.cells).items():
        stretch = Affine.of(np.reshape(shape.stretch, (2, 2)))
        tile = tile_of(shape.motif.figure, stretch, limits.tolerance)
        bridge = max(limits.bridge, BRIDGE_IN_STROKES * shape.width.widest)
        tracks = tracks_along([stretch(curve) for curve in drawing.curves[shape.motif]], shape.width, bridge)
        if len(layer.cells) > 1 or within is not None:
            tracks = [track.kept_within(tile, bridge / 2) for track in tracks]
        slots = [slots_along(track, limits.narrowest, limits.tolerance) for track in tracks]
        shapes += _placed(tracks, slots, motions, within, limits)

        whole_area += tile.area * len(motions)
        if np.mean([not len(each) for each in slots]) > MOST_LOST:
            crowded_area += tile.area * len(motions)
            crowded.append(shapely.get_coordinates(moved(tile.centroid, motions[len(motions) // 2]))[0])
    return Slots(np.concatenate(shapes), crowded if crowded_area > LOST_AREA * whole_area else [])


def lettering_slots(layer: Layer, drawing: Drawing, stroke: Stroke, limits: SlotLimits) -> Shapes:
    """The slots that spell a layer of text."""
    motifs = ThickenedMotifs(drawing, limits.tolerance)
    letters = joined_pattern(layer, motifs, None, replace(stroke, min_gap=limits.bridge), limits.tolerance).shape
    return bridged_letters(letters, limits)


def bridged_letters(letters: Area, limits: SlotLimits, up: float = UPRIGHT) -> Shapes:
    """Slots in the shape of the letters, with a bridge to each counter. `up` is the angle of their stems."""
    if letters.is_empty:
        return NO_SHAPES
    mean_stroke = 2 * letters.area / letters.length
    slots = bridged(letters, width=max(limits.bridge, TIE_IN_STROKES * mean_stroke), up=up)
    sheet = only_area(mitred(letters.envelope, 4 * limits.bridge).difference(slots))
    sound = without_necks(sheet, least=limits.bridge, gap=limits.narrowest, tolerance=limits.tolerance)
    return holes_of(max(polygons_of(sound), key=shapely.area))


def clear_of(area: Area, free: Area, margin: float, tolerance: float) -> Area:
    """The part of `area` that is at least `margin` from `free`."""
    return only_area(area.difference(grown(free, margin, tolerance)))


def _by_shape(cells: tuple[Cell, ...]) -> dict[_Shape, list[Affine]]:
    """For each shape of tile, the rigid motions that put it in its places."""
    motions = defaultdict(list)
    for cell in cells:
        left, scales, right = np.linalg.svd(cell.placement.matrix)  # for its polar decomposition
        stretch = (right.T * scales @ right).round(SHAPE_DECIMALS)
        shape = _Shape(cell.motif, tuple(stretch.ravel().tolist()), cell.width)
        motions[shape].append(Affine.of(left @ right, cell.placement.shift))
    return motions


def _placed(
    tracks: list[Track], slots: list[Shapes], motions: list[Affine], within: Area | None, limits: SlotLimits
) -> list[Shapes]:
    """Each track's slots in every place. Those that would cross the edge of `within` taper afresh towards it."""
    if within is None:
        return [copies(np.concatenate(slots), motions)]
    shapely.prepare(within)
    placed = []
    for track, own in zip(tracks, slots, strict=True):
        if not len(own):
            continue
        by_motion = copies(own, motions).reshape(len(motions), -1)
        is_inside = shapely.contains(within, by_motion).all(axis=1)
        is_across = ~is_inside & shapely.intersects(within, by_motion).any(axis=1)
        placed.append(by_motion[is_inside].ravel())
        for index in np.flatnonzero(is_across):
            shortened = track.moved(motions[index]).kept_within(within)
            placed.append(slots_along(shortened, limits.narrowest, limits.tolerance))
    return placed
