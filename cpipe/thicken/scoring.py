"""A drawing's centre lines, to be scored as they are. Lengths are millimetres."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import shapely

from cpipe.common.arrays import Floats, Shapes
from cpipe.design.strokes import Stroke
from cpipe.geometry.plane.areas import NO_SHAPES, Area, grown, lines_of, mitred, only_area
from cpipe.layouts.model import Drawing, Layer
from cpipe.layouts.openings.model import LabelStyle
from cpipe.thicken.borders import borders_of
from cpipe.thicken.openings import opening_lines


def as_lines(paths: Sequence[Floats]) -> Shapes:
    """A line for each path of shape (n, 2)."""
    if not paths:
        return NO_SHAPES
    path_of_point = np.repeat(np.arange(len(paths)), [len(path) for path in paths])
    return np.asarray(shapely.linestrings(np.concatenate(paths), indices=path_of_point))


def centre_lines(layer: Layer, drawing: Drawing) -> Shapes:
    """Every path of the layer in its place, cropped at its window."""
    lines = as_lines(drawing.lines(layer))
    if layer.crop_outline is not None:
        lines = lines_within(lines, layer.crop_outline)
    if not layer.openings:
        return lines
    beside_openings = only_area(mitred(lines_of(lines).envelope, 1.0).difference(layer.openings.area))
    return np.concatenate(
        [lines_within(lines, beside_openings), opening_lines(layer, LabelStyle.OPEN, LabelStyle.PLATE)]
    )


def lines_within(lines: Shapes, area: Area) -> Shapes:
    """What lies in the area. Lines are cropped one by one: together, they would be cut up wherever they meet."""
    shapely.prepare(area)
    is_across = ~shapely.covers(area, lines)
    cropped = lines.copy()
    cropped[is_across] = shapely.intersection(lines[is_across], area)
    return np.asarray(shapely.get_parts(lines_of(cropped)))


def hull_of_strokes(lines: dict[Layer, Shapes], drawing: Drawing, stroke: Stroke, tolerance: float) -> Area:
    """The convex hull that the layers' lines would have as strokes, so that a blank is the same for either mark."""
    borders = borders_of(drawing, stroke, tolerance)
    shapes = []
    for layer, own_lines in lines.items():
        bare_hull = lines_of(own_lines).convex_hull
        if layer.fill is None:
            hull = grown(bare_hull, max(cell.width.tip for cell in layer.cells) / 2, tolerance)
        else:
            hull = only_area(bare_hull)
        if layer.crop_outline is not None:
            window = layer.crop_outline
            hull = window if stroke.crop_rim else only_area(hull.intersection(window))
        shapes.append(hull)
        if layer in borders:
            shapes += [borders[layer].edge, *borders[layer].kites]
    return only_area(shapely.GeometryCollection(shapes).convex_hull)
