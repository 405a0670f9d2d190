"""The material of a pattern whose opposite edges match. Lengths are millimetres."""

from __future__ import annotations

from dataclasses import replace

from cpipe.design.strokes import Stroke
from cpipe.geometry.plane.areas import Area, mitred, only_area
from cpipe.layouts.model import Drawing
from cpipe.layouts.tiling.seamless import SeamlessLayer
from cpipe.thicken.layers import united_layers
from cpipe.thicken.pattern import Pattern


def repeating_rectangle(drawing: Drawing) -> Area | None:
    """The rectangle that repeats, if the drawing is seamless."""
    first = drawing.layers[0]
    return first.crop_outline if isinstance(first, SeamlessLayer) else None


def seamless_pattern(drawing: Drawing, rectangle: Area, stroke: Stroke, tolerance: float) -> Pattern:
    """As `united_layers`, but cropped after gaps are closed, so that a gap across an edge is alike on both sides."""
    first, *others = drawing.layers
    wider = replace(first, crop_outline=mitred(rectangle, 2 * stroke.min_gap + stroke.width.widest))
    shape, fused = united_layers(replace(drawing, layers=(wider, *others)), stroke, tolerance)
    return Pattern(only_area(shape.intersection(rectangle)), fused)
