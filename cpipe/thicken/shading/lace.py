"""A layer's paths, drawn with a pen whose width follows the picture. Lengths are millimetres."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import shapely

from cpipe.common.arrays import Floats, Shapes
from cpipe.design.shading import Shading
from cpipe.design.strokes import Stroke
from cpipe.errors import GeometryError
from cpipe.geometry.plane.areas import OUTLINE_SHARE, Area, inner_point, oriented_rings, union
from cpipe.geometry.plane.ring_union import wound_area
from cpipe.geometry.plane.strokes import outlines_of_many
from cpipe.layouts.model import Drawing, Layer
from cpipe.thicken.outlines import outline_of, tile_of
from cpipe.thicken.shading.coverage import Coverage, coverage_of
from cpipe.thicken.shading.tones import tones_at

BLUR_IN_GRAINS = 1.0  # finer detail falls between the strokes, and would show only as noise
STEP_IN_GRAINS = 2.5  # between the points at which a path takes its width from the picture
FUSED_COVER = 0.7  # if the thinnest stroke covers more, the picture hardly shows
NOTHING_TO_SHADE = "no stroke lies inside the outline; use a larger outline or a smaller edge"


class Lace(NamedTuple):
    """Strokes not yet cropped, nor their gaps closed, and an (x, y) if even the thinnest run together."""

    shape: Area
    fused: list[Floats]


def picture_box(drawing: Drawing, stroke: Stroke, tolerance: float) -> Floats:
    """The lower left and upper right corners of all the shaded layers, which share one picture."""
    grounds = [_region(layer, tolerance) for layer in drawing.layers if stroke.shades(layer)]
    if not grounds:
        return np.zeros((2, 2))
    return np.reshape(shapely.total_bounds(grounds), (2, 2))


def shaded_lace(
    layer: Layer, drawing: Drawing, stroke: Stroke, *, box: Floats, kites: Shapes, tolerance: float
) -> Lace:
    """The layer's strokes and its `kites`, covering a share of the tiled area that follows the picture over `box`."""
    shading = stroke.shading
    assert shading is not None
    region = _region(layer, tolerance)
    if region.is_empty:
        raise GeometryError(NOTHING_TO_SHADE)
    lines = _centre_lines(layer, drawing, tolerance)
    coverage = coverage_of(lines, region, tile_area=_mean_tile_area(layer, tolerance), min_gap=stroke.min_gap)

    lines = shapely.segmentize(lines, max(STEP_IN_GRAINS * coverage.grain, shading.thinnest))
    points, path_of_point = shapely.get_coordinates(lines, return_index=True)
    tones = tones_at(points, shading, box, blur=BLUR_IN_GRAINS * coverage.grain)
    radii = _widths(tones, shading, coverage) / 2

    rings = outlines_of_many(points, radii, path_of_point, tolerance)
    rings += [shapely.get_coordinates(ring)[:-1] for ring in oriented_rings(union(kites))]
    is_fused = coverage.share_at(shading.thinnest) > FUSED_COVER
    return Lace(shape=wound_area(rings), fused=[inner_point(region)] if is_fused else [])


def _widths(tones: Floats, shading: Shading, coverage: Coverage) -> Floats:
    """Equal steps of tone give equal steps of area covered."""
    thickest = shading.thickest or max(coverage.room, shading.thinnest)
    least = coverage.share_at(shading.thinnest)
    most = coverage.share_at(thickest)
    widths = coverage.widths_for(least + tones * (most - least))
    return np.clip(widths, shading.thinnest, thickest)


def _region(layer: Layer, tolerance: float) -> Area:
    return outline_of(layer, tolerance) if layer.crop_outline is None else layer.crop_outline


def _mean_tile_area(layer: Layer, tolerance: float) -> float:
    one_of_each = {cell.motif.figure: cell for cell in layer.cells}
    areas = {figure: tile_of(figure, cell.placement, tolerance).area for figure, cell in one_of_each.items()}
    return float(np.mean([areas[cell.motif.figure] for cell in layer.cells]))


def _centre_lines(layer: Layer, drawing: Drawing, tolerance: float) -> Shapes:
    """Every path that has any length, with no more points than the tolerance needs."""
    motifs = dict.fromkeys(cell.motif for cell in layer.cells)
    own_points = {motif: np.concatenate(drawing.curves[motif]) for motif in motifs}
    points = np.concatenate([cell.placement(own_points[cell.motif]) for cell in layer.cells])
    counts = [len(curve) for cell in layer.cells for curve in drawing.curves[cell.motif]]
    lines = shapely.linestrings(points, indices=np.repeat(np.arange(len(counts)), counts))
    simple = np.asarray(shapely.simplify(lines, OUTLINE_SHARE * tolerance, preserve_topology=False))
    return np.asarray(simple[shapely.length(simple) > 0])
