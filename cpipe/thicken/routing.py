"""What a router's round bit really leaves of a shape. Lengths are millimetres."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely
from shapely import LineString, Polygon

from cpipe.common.arrays import cross
from cpipe.geometry.plane.areas import Area, grown, mitred, only_area, oriented_rings, polygons_of, union
from cpipe.geometry.plane.gaps import close_gaps
from cpipe.geometry.plane.snapping import tidy
from cpipe.processes.router import BIT_ROOM
from cpipe.thicken.model import FlatBody

LEAST_TURN = math.radians(40)  # a gentler bend is a chord of a curve
SHARPEST_TURN = math.radians(135)  # a sharper notch is no joint, and its dog-bone would be long
OVERCUT = 0.02  # by which a dog-bone passes its corner, so that the two never only touch


def routed_body(body: FlatBody, bit: float, tolerance: float) -> FlatBody:
    """The body with material wherever a bit of that diameter cannot go."""
    distinct = dict.fromkeys(piece.cutout for piece in body.pieces)
    cutouts = {cutout: replace(cutout, shape=routed(cutout.shape, bit, tolerance)) for cutout in distinct}
    return replace(body, pieces=tuple(replace(piece, cutout=cutouts[piece.cutout]) for piece in body.pieces))


def routed(shape: Area, bit: float, tolerance: float, dog_bones: Sequence[Polygon] = ()) -> Area:
    """`shape` less the dog-bones, with the bit's radius in every other inside corner, and no gap that it cannot enter.

    Edges that the bit can follow are left untouched, so that a round hole stays a circle.
    """
    if dog_bones:
        shape = tidy(only_area(shape.difference(union(list(dog_bones)))), tolerance)
    closed = close_gaps(shape, bit, tolerance)
    uncut = polygons_of(closed.difference(mitred(shape, tolerance)))
    if not len(uncut):
        return shape
    # Each fillet is taken out to its thin ends, which lie within the tolerance of the edges.
    surroundings = union(shapely.buffer(uncut, bit / 2, quad_segs=2))
    fillets = closed.intersection(surroundings)
    return tidy(union([shape, fillets]), tolerance)


def dog_bones_in(shape: Area, bit: float, tolerance: float, *, near: Area | None = None) -> list[Polygon]:
    """What the bit sweeps to clear each sharp inside corner of `shape`, or only those that lie in `near`."""
    radius = BIT_ROOM * bit / 2
    found = []
    for ring in oriented_rings(shape):
        points = shapely.get_coordinates(shapely.remove_repeated_points(ring))[:-1]
        leaving = np.roll(points, -1, axis=0) - points
        lengths = np.linalg.norm(leaving, axis=1)
        leaving /= lengths[:, np.newaxis]
        arriving = np.roll(leaving, 1, axis=0)
        turns = np.arctan2(-cross(arriving, leaving), np.sum(arriving * leaving, axis=1))  # away from the material
        is_wanted = (turns > LEAST_TURN) & (turns < SHARPEST_TURN)
        is_wanted &= np.maximum(lengths, np.roll(lengths, 1)) > radius  # shorter sides are the chords of a fillet
        if near is not None:
            is_wanted &= shapely.intersects_xy(near, *points.T)
        for index in np.flatnonzero(is_wanted):
            outwards = leaving[index] - arriving[index]
            outwards /= np.linalg.norm(outwards)
            touching_both_sides = points[index] + outwards * radius / math.cos(turns[index] / 2)
            touching_the_corner = points[index] + outwards * (radius - OVERCUT)
            swept = grown(LineString([touching_both_sides, touching_the_corner]), radius, tolerance)
            found += list(polygons_of(swept))
    return found
