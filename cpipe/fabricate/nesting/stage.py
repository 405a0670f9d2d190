"""Items, from any number of bodies → sheets."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely

from cpipe.common.arrays import Floats
from cpipe.fabricate.model import Item, Sheet, hull_of
from cpipe.fabricate.nesting.footprints import footprint_of
from cpipe.fabricate.nesting.placing import place
from cpipe.geometry.affine import IN_PLACE, Affine
from cpipe.geometry.plane.areas import moved
from cpipe.geometry.plane.snapping import DECIMALS
from cpipe.processes.facts import Stock


def nest(items: Sequence[Item], stock: Stock) -> tuple[Sheet, ...]:
    """Each colour of material gets sheets of its own."""
    sheets: list[Sheet] = []
    for colour in dict.fromkeys(item.colour for item in items):
        same_colour = [item for item in items if item.colour == colour]
        sheets += _sheets(same_colour, colour, stock)
    return tuple(sheets)


def _sheets(items: list[Item], colour: str | None, stock: Stock) -> list[Sheet]:
    starts = [IN_PLACE] * len(items)
    if stock.grain or len(items) == 1:  # these start the way round that they have in the finished work
        starts = [Affine(item.placement.matrix, np.zeros(2)) for item in items]
    distinct = {item.cutout for item in items}
    unturned = {
        cutout: footprint_of(shapely.Polygon(hull_of(cutout)) if stock.by_hulls else cutout.shape)
        for cutout in distinct
    }
    footprints = [moved(unturned[item.cutout], start) for item, start in zip(items, starts, strict=True)]

    sheets = []
    for placements in place(footprints, stock):
        outlines = [placement(shapely.get_coordinates(footprints[index])) for index, placement in placements.items()]
        extent = np.concatenate(outlines).max(axis=0)
        corner = _corner_for(extent, stock)
        placed = []
        taken = 0.0
        for index in sorted(placements):
            on_sheet = Affine.moving(corner) @ placements[index]
            placed.append(replace(items[index], placement=on_sheet @ starts[index]))
            taken += footprints[index].area
        reach = corner + extent
        width, height = stock.bed.area if stock.bed else np.round(reach + stock.margin, DECIMALS).tolist()
        used_length = reach[1] if height > width else reach[0]
        sheets.append(Sheet((width, height), tuple(placed), colour, taken=taken, used_length=float(used_length)))
    return sheets


def _corner_for(extent: Floats, stock: Stock) -> Floats:
    """Where on the sheet to put the lower left corner of pieces that together measure `extent`."""
    if stock.bed is None or not stock.centred:
        return stock.corner
    return np.maximum(stock.corner, stock.bed.corner_to_centre(extent))
