"""A drawing → pieces in the shape of its strokes. Lengths are millimetres."""

from __future__ import annotations

import numpy as np
import shapely
from shapely import MultiPolygon, Polygon

from cpipe.design.strokes import Stroke
from cpipe.geometry.affine import IN_PLACE
from cpipe.geometry.plane.areas import Area, as_area, polygons_of
from cpipe.geometry.plane.snapping import tidy
from cpipe.layouts.model import Drawing
from cpipe.processes.base import FlatProcess
from cpipe.thicken.fittings import fitted
from cpipe.thicken.fragments import without_fragments
from cpipe.thicken.frames import FrameMaker
from cpipe.thicken.layers import united_layers
from cpipe.thicken.model import Cutout, FlatBody, Piece
from cpipe.thicken.plates import marks_on, plate_letters
from cpipe.thicken.seamless import repeating_rectangle, seamless_pattern


def cut_body(drawing: Drawing, stroke: Stroke, process: FlatProcess, tolerance: float) -> FlatBody:
    """One lace with its fittings, or a frame for each tile. Raises GeometryError if no material is left."""
    if stroke.per_tile:
        return FrameMaker(drawing, stroke, process, tolerance).body()
    rectangle = repeating_rectangle(drawing)
    if rectangle is None:
        shape, fused = united_layers(drawing, stroke, process, tolerance)
    else:
        shape, fused = seamless_pattern(drawing, rectangle, stroke, process, tolerance)
    if process.can_fall_apart and rectangle is None:
        for layer in drawing.layers:
            if layer.crop_outline is not None:
                shape = without_fragments(shape, layer, layer.crop_outline, tolerance)
    with_fittings, _ = fitted(shape, process.fittings, gap=stroke.min_gap, tolerance=tolerance)
    shapes = _by_island(with_fittings, drawing) if process.can_fall_apart else [with_fittings]
    letters = plate_letters(drawing) if process.thickness else Polygon()
    cutouts = [Cutout(tidy(each, tolerance), engraved=marks_on(each, letters, tolerance)) for each in shapes]
    pieces = [Piece(cutout, IN_PLACE) for cutout in cutouts]
    return FlatBody(pieces=tuple(pieces), fused=tuple(fused))


def _by_island(shape: Area, drawing: Drawing) -> list[Area]:
    """The material of each island of a lone layer's window, so that each is numbered and nested by itself."""
    window = drawing.layers[0].crop_outline
    if len(drawing.layers) > 1 or not isinstance(window, MultiPolygon):
        return [shape]
    parts = polygons_of(shape)
    island_of_part = shapely.STRtree(polygons_of(window)).nearest(shapely.point_on_surface(parts))
    return [as_area(parts[island_of_part == island]) for island in np.unique(island_of_part)]
