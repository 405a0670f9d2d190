"""The closed sheet under each piece of a flat print. Lengths are millimetres."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import lru_cache

import numpy as np
import shapely

from cpipe.geometry.plane.areas import (
    Area,
    as_area,
    holes_of,
    mitred,
    moved,
    only_area,
    polygons_of,
    punched,
    silhouette,
    union,
)
from cpipe.geometry.plane.snapping import tidy
from cpipe.processes.base import FlatProcess
from cpipe.processes.fittings import Stake
from cpipe.thicken.model import Piece

SAME_CIRCLE = 0.04  # the share by which a fitting's hole may miss its true perimeter; its area may miss twice that
SEAM_GAP = 0.1  # between a piece's backing and its neighbour
LEDGE = 0.01  # by which the backing of a split piece passes its lace, so that their edges never cross
TOLERANCE = 0.002  # for tidying, which must keep the ledge


@lru_cache(maxsize=2)  # each plate, and each picture, asks for the same
def backings_under(pieces: tuple[Piece, ...], whole: tuple[Piece, ...], process: FlatProcess) -> Sequence[Area]:
    """For each piece, in its cutout's coordinates: its outline filled in, but for the holes of fittings.

    `whole` is the work before splitting. A void that a seam crosses is shared among the pieces round it.
    """
    filled = {cutout: _filled(cutout.shape, process) for cutout in {piece.cutout for piece in (*pieces, *whole)}}
    if len(pieces) == len(whole):
        return [filled[piece.cutout] for piece in pieces]

    taken = [moved(filled[piece.cutout], piece.placement) for piece in pieces]
    work = union([moved(filled[piece.cutout], piece.placement) for piece in whole])
    backings = []
    for index, piece in enumerate(pieces):
        own = taken[index]
        hull = own.convex_hull
        others = [area for other, area in enumerate(taken) if other != index and area.intersects(hull)]
        free = work.intersection(hull).difference(union([mitred(area, SEAM_GAP + LEDGE) for area in others]))
        parts = polygons_of(union([own, only_area(free)]).buffer(LEDGE, join_style="mitre", mitre_limit=2))
        joined = as_area(parts[shapely.intersects(parts, own)])
        taken[index] = union([own, only_area(joined.intersection(free))])
        backings.append(tidy(moved(joined, piece.placement.inverse()), TOLERANCE))
    return backings


def _filled(shape: Area, process: FlatProcess) -> Area:
    holes = np.concatenate([holes_of(part) for part in polygons_of(shape)])
    is_open = np.zeros(len(holes), dtype=bool)
    for fitting in process.fittings:
        if not isinstance(fitting, Stake) and fitting.hole:
            has_its_length = abs(shapely.length(holes) / (math.pi * fitting.hole) - 1) < SAME_CIRCLE
            has_its_area = abs(shapely.area(holes) / (math.pi * fitting.hole**2 / 4) - 1) < 2 * SAME_CIRCLE
            is_open |= has_its_length & has_its_area
    return punched(silhouette(shape), holes[is_open])
