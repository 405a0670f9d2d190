"""The material of a pattern whose opposite edges match. Lengths are millimetres."""

from __future__ import annotations

from dataclasses import replace
from itertools import product

import numpy as np
import shapely

from cpipe.design.strokes import Stroke
from cpipe.geometry.affine import Affine
from cpipe.geometry.plane.areas import Area, mitred, moved, only_area, union
from cpipe.layouts.model import Drawing
from cpipe.layouts.tiling.repeating import SeamlessLayer
from cpipe.processes.base import FlatProcess
from cpipe.thicken.layers import united_layers
from cpipe.thicken.pattern import Pattern


def repeating_rectangle(drawing: Drawing) -> Area | None:
    """The rectangle that repeats, if the drawing is seamless."""
    first = drawing.layers[0]
    return first.crop_outline if isinstance(first, SeamlessLayer) else None


def seamless_pattern(
    drawing: Drawing, rectangle: Area, stroke: Stroke, process: FlatProcess, tolerance: float
) -> Pattern:
    """As `united_layers`, but cropped after gaps are closed, so that a gap across an edge is alike on both sides."""
    first, *others = drawing.layers
    wider = replace(first, crop_outline=mitred(rectangle, 2 * stroke.min_gap + stroke.width.widest))
    shape, fused = united_layers(replace(drawing, layers=(wider, *others)), stroke, process, tolerance)

    # A gap of just the least size may close on one side alone, so what lies past each edge is added at the other.
    beyond = only_area(shape.difference(rectangle))
    size = np.ptp(shapely.get_coordinates(rectangle), axis=0)
    wrapped = [moved(beyond, Affine.moving(size * step)) for step in product((-1, 0, 1), repeat=2) if any(step)]
    inside = [only_area(each.intersection(rectangle)) for each in (shape, *wrapped)]
    return Pattern(union(inside), fused)
