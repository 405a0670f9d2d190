"""The room between a visitor's name and the rest of the pattern. Lengths are millimetres."""

from __future__ import annotations

import math

import shapely
from shapely.geometry.base import BaseGeometry

from cpipe import api


def name_clearance(result: api.Result, member: tuple[str | int, ...]) -> float:
    """The gap between the strokes of one group member, given by its key, and those of all the others.

    It is negative if they overlap, and infinite if there are no others or the piece is not flat.
    """
    drawing = result.jobs[0].drawing
    name: list[tuple[BaseGeometry, float]] = []
    others: list[tuple[BaseGeometry, float]] = []
    for layer in drawing.layers:
        lines = drawing.lines(layer)
        if any(line.shape[1] != 2 for line in lines):
            return math.inf
        if layer.fill is not None:
            ink: BaseGeometry = layer.fill
            reach = 0.0
        else:
            ink = shapely.MultiLineString(lines)
            reach = layer.width / 2
        is_name = layer.member is not None and layer.member.entry.path == member
        cropped = ink if layer.crop_outline is None else ink.intersection(layer.crop_outline)
        (name if is_name else others).append((cropped, reach))
    gaps = [ink.distance(other) - reach - other_reach for ink, reach in name for other, other_reach in others]
    return min(gaps, default=math.inf)
