"""What all the guide's maps have in common: their padding, and how a piece and its label look."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np
from shapely import Polygon

from cpipe.emit.guide.page_drawing import INK, Box, Pen
from cpipe.fabricate.model import hull_of
from cpipe.geometry.affine import Affine
from cpipe.thicken.model import Cutout

PALENESS = 0.8  # the share of white in a piece's holes
LEGIBLE_PIECE = 8.0  # mm across a typical piece on the page, which leaves room for its number
LABEL_POINTS = (5.5, 9.0)  # the least and the most
POINTS_A_MILLIMETRE = 0.75  # of a label's type, for the size of its piece on the page
PADDING = 2.0  # mm above and below a map


def pale(colour: str, share: float = PALENESS) -> str:
    """The colour mixed with that share of white."""
    channels = bytes(round(channel + share * (255 - channel)) for channel in bytes.fromhex(colour[1:]))
    return "#" + channels.hex()


def padded(box: Box) -> Box:
    """The box, less the room above and below a map."""
    return Box(box.left, box.bottom + PADDING, box.width, box.height - 2 * PADDING)


def label_points(across: float) -> float:
    """The size of type for the label of a piece that is `across` millimetres on the page."""
    return float(np.clip(POINTS_A_MILLIMETRE * across, *LABEL_POINTS))


def typical_size(cutouts: Sequence[Cutout]) -> float:
    """The side, in millimetres, of a square as large as the hull of the median cutout."""
    areas = {cutout: Polygon(hull_of(cutout)).area for cutout in set(cutouts)}
    return math.sqrt(np.median([areas[cutout] for cutout in cutouts]))


def draw_piece(pen: Pen, cutout: Cutout, to_page: Affine, tint: str, *, is_etched: bool) -> None:
    """An etched piece is paler, so that its marks show."""
    colour = pale(tint, 0.5) if is_etched else tint
    pen.forms.draw(cutout, to_page, colour=colour, holes=pale(tint), edge=INK if is_etched else tint)
