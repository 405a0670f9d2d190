"""The holes that strokes leave in a round form. Lengths are millimetres of its chart, unless said otherwise."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import shapely

from cpipe.common.arrays import Floats, Ints, Shapes, distances_along
from cpipe.design.strokes import Stroke
from cpipe.forms.round.layout import RoundLayer
from cpipe.forms.round.profile import Profile
from cpipe.geometry.affine import Affine
from cpipe.geometry.plane.areas import NO_SHAPES, OUTLINE_SHARE, copies, polygons_of
from cpipe.geometry.plane.gaps import open_holes
from cpipe.geometry.plane.ring_union import wound_area
from cpipe.geometry.plane.strokes import outlines_of_many
from cpipe.geometry.width import Width
from cpipe.layouts.model import Drawing
from cpipe.layouts.tiles import span_of

PERIOD_START = -0.4871  # in periods; no symmetric pattern has the middle of a void here
MARGINS_IN_TILES = (0.8, 3.0)  # drawn beside a period; the wider one is for voids where tiles are omitted
GAP_IN_TOLERANCES = 4  # at least; the two sides of a finer void could cross once they are bent
GAP_STEP = 1.1  # voids whose scales agree this far are closed together
STEPS_IN_A_RADIUS = 8  # along a path, at least, so that its width follows the scale of the chart


@dataclass(frozen=True)
class Band:
    """The part of a chart between the rims."""

    profile: Profile
    bottom: float
    top: float
    gap: float  # mm on the surface; narrower voids are filled
    tolerance: float

    def opened(self, voids: Shapes) -> Shapes:
        """What is left of the voids where a disc of the least gap can go."""
        if not len(voids):
            return NO_SHAPES
        scales = self.profile.scale_at(shapely.bounds(voids)[:, 1::2].mean(axis=1))
        grades = np.round(np.log(scales) / np.log(GAP_STEP))
        gap = max(self.gap, GAP_IN_TOLERANCES * self.tolerance)
        has_island = shapely.get_num_interior_rings(voids) > 0
        left = [voids[has_island]]
        for grade in np.unique(grades):
            left.append(open_holes(voids[(grades == grade) & ~has_island], gap / GAP_STEP**grade, self.tolerance))
        return np.concatenate(left)


def voids_of_a_period(drawing: Drawing, stroke: Stroke, band: Band, periods: int) -> Shapes:
    """One copy of each void of a lace that repeats `periods` times round. Each is whole, wherever it lies."""
    (layer,) = drawing.layers
    assert isinstance(layer, RoundLayer)
    period = band.profile.girth / periods
    start = PERIOD_START * period
    tile = max(span_of(cell.vertices) for cell in {cell.motif: cell for cell in layer.cells}.values())
    for margin in MARGINS_IN_TILES:
        left = start - margin * tile
        right = start + period + margin * tile
        rings = _stroke_outlines(drawing, stroke, band, left, right)
        voids = polygons_of(shapely.box(left, band.bottom, right, band.top).difference(wound_area(rings)))
        lefts, _, rights, _ = shapely.bounds(voids).T
        is_cut = (lefts <= left) | (rights >= right)
        if not (is_cut & (rights > start) & (lefts < start + period)).any():
            middles = (lefts + rights) / 2
            return band.opened(voids[~is_cut & (middles >= start) & (middles < start + period)])
    raise stroke.source.error("", "the strokes do not join from rim to rim; omit fewer tiles, or give each leaf a path")


def all_round(voids: Shapes, girth: float, periods: int) -> Shapes:
    """The voids of one period, repeated round the chart."""
    steps = np.arange(periods) - periods // 2
    return copies(voids, [Affine.moving([step * girth / periods, 0.0]) for step in steps])


def _stroke_outlines(drawing: Drawing, stroke: Stroke, band: Band, left: float, right: float) -> list[Floats]:
    """A ring round each stroke that reaches the stretch from `left` to `right`."""
    profile = band.profile
    lines = _lines_between(drawing, profile, left, right, band.tolerance)
    if stroke.shading:
        from cpipe.assemble.round.shading import shaded_pens

        points, widths, path_of_point = shaded_pens(lines, drawing.layers[0], stroke, profile)
    else:
        if profile.least_scale < 1:
            lines = shapely.segmentize(lines, profile.radius / STEPS_IN_A_RADIUS)
        points, path_of_point = shapely.get_coordinates(lines, return_index=True)
        widths = _tapered(points, path_of_point, stroke.width) / profile.scale_at(points[:, 1])
    return outlines_of_many(points, widths / 2, path_of_point, band.tolerance)


def _lines_between(drawing: Drawing, profile: Profile, left: float, right: float, tolerance: float) -> Shapes:
    (layer,) = drawing.layers
    paths = []
    for cell in layer.cells:
        xs = cell.vertices[:, 0]
        reach = max(cell.width.widest / profile.least_scale, float(np.ptp(xs)) / 4)
        for shift in (-profile.girth, 0.0, profile.girth):
            if xs.max() + shift > left - reach and xs.min() + shift < right + reach:
                paths += [path + np.array([shift, 0.0]) for path in drawing.paths(cell)]
    path_of_point = np.repeat(np.arange(len(paths)), [len(path) for path in paths])
    lines = shapely.linestrings(np.concatenate(paths), indices=path_of_point)
    simple = np.asarray(shapely.simplify(lines, OUTLINE_SHARE * tolerance, preserve_topology=False))
    return np.asarray(simple[shapely.length(simple) > 0])


def _tapered(points: Floats, path_of_point: Ints, width: Width) -> Floats:
    """The width at each point, running evenly from each path's start to its end."""
    along = distances_along(points)
    counts = np.bincount(path_of_point)
    lasts = np.cumsum(counts) - 1
    along -= along[lasts - counts + 1][path_of_point]
    return np.asarray(width.centre + along / along[lasts][path_of_point] * (width.tip - width.centre))
