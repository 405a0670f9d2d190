"""The strokes of all a drawing's layers as one area. Lengths are millimetres."""

from __future__ import annotations

from cpipe.design.strokes import Stroke
from cpipe.errors import GeometryError
from cpipe.geometry.plane.areas import NO_SHAPES, union
from cpipe.layouts.model import Drawing
from cpipe.processes.base import FlatProcess
from cpipe.thicken.borders import borders_of
from cpipe.thicken.cropping import closed_between_layers
from cpipe.thicken.openings import with_openings
from cpipe.thicken.pattern import NOTHING_INSIDE, Pattern, joined_pattern, shaded_pattern
from cpipe.thicken.shading.lace import picture_box, shaded_lace
from cpipe.thicken.thickened_motifs import ThickenedMotifs


def united_layers(drawing: Drawing, stroke: Stroke, process: FlatProcess, tolerance: float) -> Pattern:
    """Every layer thickened, cropped and united, with narrow gaps filled. Raises GeometryError if nothing is left."""
    motifs = ThickenedMotifs(drawing, tolerance)
    borders = borders_of(drawing, stroke, tolerance)
    box = picture_box(drawing, stroke, tolerance)
    shapes = []
    fused = []
    for layer in drawing.layers:
        border = borders.get(layer)
        if stroke.shades(layer):
            kites = border.kites if border else NO_SHAPES
            lace = shaded_lace(layer, drawing, stroke, box=box, kites=kites, tolerance=tolerance)
            pattern = shaded_pattern(layer, lace, border, stroke, tolerance)
        else:
            pattern = joined_pattern(layer, motifs, border, stroke, tolerance)
        if layer.openings:
            pattern = pattern._replace(shape=with_openings(pattern.shape, layer, stroke, process, tolerance))
        shapes.append(pattern.shape)
        fused += pattern.fused

    shape = shapes[0]
    if len(shapes) > 1:  # layers make new gaps where they meet
        shape = closed_between_layers(union(shapes), drawing.layers, gap=stroke.min_gap, tolerance=tolerance)
    if shape.is_empty:
        raise GeometryError(NOTHING_INSIDE)
    return Pattern(shape, fused)
