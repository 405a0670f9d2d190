"""Footprints → placements, on a bed or without one. Lengths are millimetres."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import shapely
from shapely import Polygon

from cpipe.geometry.affine import Affine
from cpipe.geometry.plane.fitting_angle import ROUNDING
from cpipe.processes.facts import Stock

ROW_LENGTH = 1.25  # times the side of a square with the pieces' area, which gives a landscape page

Placements = dict[int, Affine]  # for the pieces on one sheet, by their index


def place(footprints: Sequence[Polygon], stock: Stock) -> list[Placements]:
    """Where each footprint goes, sheet by sheet, measured from the corner of the room inside the margin."""
    if stock.room is None:
        return [_in_rows(footprints, stock.spacing)]
    from cpipe.fabricate.nesting.beds import on_beds

    return on_beds(footprints, stock.room, stock)


def _in_rows(footprints: Sequence[Polygon], spacing: float) -> Placements:
    """Side by side from (0, 0), in order and unturned, for when there is no bed to fill."""
    boxes = shapely.bounds(footprints)
    sizes = boxes[:, 2:] - boxes[:, :2] + spacing
    row_length = max(sizes[:, 0].max(), ROW_LENGTH * np.sqrt(sizes.prod(axis=1).sum()))
    placements = {}
    x = y = top = 0.0
    for index, (width, height) in enumerate(sizes):
        if x + width > row_length + ROUNDING:
            x = 0.0
            y = top
        placements[index] = Affine.moving([x, y] - boxes[index, :2])
        x += width
        top = max(top, y + height)
    return placements
