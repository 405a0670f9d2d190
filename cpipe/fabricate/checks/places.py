"""Moving a finding's places onto the finished work. Lengths are millimetres."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import shapely

from cpipe.common.arrays import Floats
from cpipe.geometry.plane.areas import inner_point, moved
from cpipe.thicken.model import Piece

NEAR_ENOUGH = 0.5  # to material, for a place in a slit or on an edge to stay where it is


def on_pieces(places: Sequence[Floats], pieces: Sequence[Piece]) -> list[Floats]:
    """Each (x, y) as it is if it is on or next to a piece, and otherwise moved into the nearest material."""
    if not places or not pieces:
        return list(places)
    shapes = np.array([moved(piece.cutout.shape, piece.placement) for piece in pieces])
    shapely.prepare(shapes)
    tree = shapely.STRtree(shapes)
    found = []
    for place in places:
        point = shapely.Point(place)
        near = shapes[tree.query(point.buffer(NEAR_ENOUGH))]
        if shapely.dwithin(near, point, NEAR_ENOUGH).any():
            found.append(place)
        else:
            shape = shapes[tree.nearest(point)]
            edge = shapely.get_point(shapely.shortest_line(shape, point), 0)
            found.append(inner_point(shape.intersection(edge.buffer(2 * NEAR_ENOUGH))))
    return found
