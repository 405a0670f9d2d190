"""Stroke widths that follow a picture round a form. Lengths are millimetres of its chart."""

from __future__ import annotations

import numpy as np
import shapely

from cpipe.common.arrays import Floats, Ints, Shapes
from cpipe.design.shading import Shading
from cpipe.design.strokes import Stroke
from cpipe.forms.round.profile import Profile
from cpipe.layouts.model import Layer
from cpipe.thicken.shading.coverage import coverage_of
from cpipe.thicken.shading.lace import BLUR_IN_GRAINS, STEP_IN_GRAINS
from cpipe.thicken.shading.tones import tones_at

FADE_SHARE = 0.06  # of a picture's width, over which each side fades into the next copy


def shaded_pens(lines: Shapes, layer: Layer, stroke: Stroke, profile: Profile) -> tuple[Floats, Floats, Ints]:
    """Points along the lines, the stroke's width at each, and the number of its line."""
    shading = stroke.shading
    assert shading is not None
    assert layer.crop_outline is not None
    tile_area = layer.crop_outline.area / len(layer.cells)
    coverage = coverage_of(lines, layer.crop_outline, tile_area=tile_area, min_gap=stroke.min_gap / profile.mean_scale)
    lines = shapely.segmentize(lines, max(STEP_IN_GRAINS * coverage.grain, shading.thinnest))
    points, path_of_point = shapely.get_coordinates(lines, return_index=True)
    tones = _tones_round(points, shading, profile, blur=BLUR_IN_GRAINS * coverage.grain)

    thinnest = shading.thinnest / profile.mean_scale
    thickest = shading.thickest / profile.mean_scale if shading.thickest else max(coverage.room, thinnest)
    least = coverage.share_at(thinnest)
    widths = coverage.widths_for(least + tones * (coverage.share_at(thickest) - least))
    scales = profile.scale_at(points[:, 1])
    most = shading.thickest / scales if shading.thickest else thickest
    return points, np.maximum(np.minimum(widths, most), shading.thinnest / scales), path_of_point


def _tones_round(points: Floats, shading: Shading, profile: Profile, blur: float) -> Floats:
    """The picture is as high as the form, with one copy on the front and as many more as go round."""
    rows, columns = shading.picture.greys.shape
    copies = max(round(profile.girth / (profile.chart_height * columns / rows)), 1)
    width = profile.girth / copies
    box = np.array([[-width / 2, 0], [width / 2, profile.chart_height]])
    x = (points[:, 0] + width / 2) % width - width / 2
    both_sides = np.column_stack([np.concatenate([x, -x]), np.tile(points[:, 1], 2)])
    own, opposite = np.split(tones_at(both_sides, shading, box, blur), 2)
    from_side = (width / 2 - np.abs(x)) / (FADE_SHARE * width)
    return np.asarray(own + np.maximum(1 - from_side, 0) / 2 * (opposite - own))
