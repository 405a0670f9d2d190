"""Footprints → placements on as few beds as can be found. Lengths are millimetres."""

from __future__ import annotations

from collections import deque
from collections.abc import Sequence

import numpy as np
import shapely
from shapely import Polygon

from cpipe.common.arrays import Floats
from cpipe.errors import GeometryError
from cpipe.fabricate.nesting.filling import SLACK
from cpipe.fabricate.nesting.packing import pack
from cpipe.fabricate.nesting.shapes import NestShape
from cpipe.geometry.affine import Affine
from cpipe.geometry.plane.areas import moved
from cpipe.geometry.plane.fitting_angle import ROUNDING
from cpipe.processes.facts import Stock

ALIKE_DECIMALS = 8  # footprints that agree to this many are one shape


def on_beds(footprints: Sequence[Polygon], room: Floats, stock: Stock) -> list[dict[int, Affine]]:
    """For each sheet, its footprints' placements by their index, inside (0, 0) to `room`."""
    corners = shapely.bounds(footprints)[:, :2]
    waiting = _by_shape(footprints, corners, room, stock)
    for shape in waiting:
        _refuse_unfit(shape, stock)

    if len(footprints) == 1:  # a lone piece is turned only if it must be
        (shape,) = waiting
        pose = shape.square_poses[0]
        return [{0: Affine.moving(-pose.low) @ pose.turn @ Affine.moving(-corners[0])}]

    sheets = []
    for packing in pack(list(waiting), room):
        placements = {}
        for pose, shift in packing.spots:
            index = waiting[pose.shape].popleft()
            placements[index] = Affine.moving(shift) @ pose.turn @ Affine.moving(-corners[index])
        confirm([moved(footprints[index], placement) for index, placement in placements.items()], room, stock.spacing)
        sheets.append(placements)
    return sheets


def confirm(placed: Sequence[Polygon], room: Floats, spacing: float) -> None:
    """Raise GeometryError unless the exact footprints on a sheet keep inside its room, and `spacing` apart."""
    box = shapely.total_bounds(placed)
    is_inside = (box[:2] >= -2 * SLACK).all() and (box[2:] <= room + 2 * SLACK).all()
    first, second = shapely.STRtree(placed).query(placed, "dwithin", spacing - ROUNDING)
    if not is_inside or (first != second).any():
        raise GeometryError("nesting could not keep the margin and the spacing; change either a little")


def _by_shape(
    footprints: Sequence[Polygon], corners: Floats, room: Floats, stock: Stock
) -> dict[NestShape, deque[int]]:
    """The indices of the pieces that have each shape. A shape has its bounding box's corner on the origin."""
    shapes: dict[bytes, NestShape] = {}
    indices: dict[NestShape, deque[int]] = {}
    for index, footprint in enumerate(footprints):
        ring = shapely.get_coordinates(footprint) - corners[index]
        key = ring.round(ALIKE_DECIMALS).tobytes()
        if key not in shapes:
            shapes[key] = NestShape(Polygon(ring), room, stock.spacing, stock.grain)
        shape = shapes[key]
        shape.copies += 1
        indices.setdefault(shape, deque()).append(index)
    return indices


def _refuse_unfit(shape: NestShape, stock: Stock) -> None:
    if shape.fitting_angle is not None:
        return
    size = " × ".join(f"{side:.0f}" for side in np.ptp(shape.hull, axis=0))
    remedy = "use a larger bed or a smaller margin"
    if stock.grain:
        raise stock.source.error(
            "grain", f"keeps a {size} mm piece from turning to fit the bed; remove it, or {remedy}"
        )
    raise stock.source.error("bed", f"is too small for a {size} mm piece; {remedy}")
