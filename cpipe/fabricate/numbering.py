"""Scoring a piece's number on it, where it has the most room."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely

from cpipe.common.arrays import Floats
from cpipe.fabricate.model import Item
from cpipe.geometry.plane.areas import inner_point, lines_of, only_area, union
from cpipe.geometry.plane.overlapping_lines import SAME_POINT
from cpipe.geometry.plane.union import union_of_many
from cpipe.geometry.width import Width
from cpipe.layouts.solve import solve
from cpipe.layouts.text.layout import Text, set_text
from cpipe.thicken.model import Cutout
from cpipe.thicken.scoring import as_lines

NUMBER_HEIGHT = 8.0  # mm, where there is room
LEGIBLE_HEIGHT = 2.0  # mm; in a smaller digit, the burnt lines run together
SMALLEST_HEIGHT = 1.0  # mm; a smaller digit would be a burnt dot, and is left off
FILL_SHARE = 0.85  # of the largest circle that fits between the piece's edges and marks
CIRCLE_TOLERANCE = 0.05  # mm
SCORE_RADIUS = 0.125  # mm; half the width of a burnt line


class Room(NamedTuple):
    """A circle in a cutout's own coordinates, in millimetres."""

    centre: Floats
    radius: float


def room_on(cutout: Cutout) -> Room:
    """The largest circle on the material that is clear of every mark."""
    burnt = shapely.buffer(shapely.get_parts(cutout.scored), SCORE_RADIUS, quad_segs=2)
    marks = union([cutout.engraved, union_of_many(burnt)])
    clear = cutout.shape if marks.is_empty else only_area(cutout.shape.difference(marks))
    if clear.is_empty:
        return Room(centre=inner_point(cutout.shape), radius=0.0)
    radius = shapely.maximum_inscribed_circle(clear, CIRCLE_TOLERANCE)  # a line out from its centre
    return Room(centre=shapely.get_coordinates(radius)[0], radius=radius.length)


def numbered(item: Item, room: Room, tolerance: float, *, number: int) -> Item:
    """The item with `number` scored in `room`. If that is not legible, its cutout's `cramped_number` says so."""
    text = Text(lines=(str(number),), height=NUMBER_HEIGHT)
    layer = set_text(text, Width.even(0))
    drawing = solve([layer], tolerance)
    strokes = [path for cell in layer.cells for path in drawing.paths(cell)]
    reach = float(np.linalg.norm(np.concatenate(strokes), axis=1).max())
    scale = min(1.0, FILL_SHARE * room.radius / reach)

    cutout = item.cutout
    height = scale * NUMBER_HEIGHT
    if height < LEGIBLE_HEIGHT:
        cutout = replace(cutout, cramped_number=room.centre)
    if height >= SMALLEST_HEIGHT:
        digits = as_lines([room.centre + scale * stroke for stroke in strokes])
        digits = shapely.remove_repeated_points(digits, SAME_POINT)
        cutout = replace(cutout, scored=lines_of([cutout.scored, *digits]))
    return replace(item, cutout=cutout)
