"""Holes, hubs and hanging loops, each with its ring of material. Lengths are millimetres."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import shapely

from cpipe.common.arrays import Floats, directions
from cpipe.geometry.plane.areas import Area, centroid_of, disc, grown, holes_of, only_area, polygons_of, union
from cpipe.geometry.plane.gaps import close_gaps
from cpipe.processes.fittings import Fitting

LOOP_OVERLAP = 0.85  # of the loop's wall that sinks into the piece
CLOSING_REACH = 2  # gaps from a ring, beyond which it narrows no void
NEAR_ENOUGH = 1e-3  # mm short of that overlap, at which the loop stops sliding


def fitted(shape: Area, fittings: Sequence[Fitting], gap: float, tolerance: float) -> tuple[Area, list[Floats]]:
    """The shape with its fittings, and the (x, y) centre of each.

    Voids narrower than `gap` that the rings leave are filled; the fittings' own holes never are.
    """
    if not fittings:
        return shape, []
    centres = []
    rings = []
    holes = []
    for fitting in fittings:
        centre = _loop_centre(shape, fitting) if fitting.at is None else np.array(fitting.at)
        centres.append(centre)
        rings.append(disc(centre, fitting.outer, tolerance))
        if fitting.hole:
            holes.append(disc(centre, fitting.hole, tolerance))
    with_rings = _closed_round(union(rings), shape, gap, tolerance)
    return only_area(with_rings.difference(union(holes))), centres


def _closed_round(rings: Area, shape: Area, gap: float, tolerance: float) -> Area:
    """Both together, closed only where the rings make new voids. An outline's own notches stay as they are."""
    bare = union([shape, rings])
    voids = np.concatenate([holes_of(part) for part in polygons_of(bare)])
    touched = union([rings, *voids[shapely.dwithin(voids, rings, tolerance)]])
    near = grown(touched, CLOSING_REACH * max(gap, tolerance), tolerance)
    closed = close_gaps(bare, gap, tolerance)
    return union([bare, closed.intersection(near)])


def _loop_centre(shape: Area, loop: Fitting) -> Floats:
    """Slide the loop in towards the centre of mass until it grips, so that the piece hangs true."""
    centre = _slid_towards(centroid_of(shape), shape, loop)
    if shape.distance(shapely.Point(centre)) < loop.outer / 2:
        return centre
    # It slid down a bay or between islands, so it takes the outermost point instead.
    points = shapely.get_coordinates(shape)
    return _slid_towards(points[points.dot(directions(loop.angle)).argmax()], shape, loop)


def _slid_towards(middle: Floats, shape: Area, loop: Fitting) -> Floats:
    outwards = directions(loop.angle)
    wall = (loop.outer - loop.hole) / 2
    grip = loop.outer / 2 - LOOP_OVERLAP * wall  # from the loop's centre to the piece, once it holds

    furthest = float((shapely.get_coordinates(shape) - middle).dot(outwards).max())
    distance = furthest + loop.outer
    while distance > 0:
        slack = shape.distance(shapely.Point(middle + distance * outwards)) - grip
        if slack <= NEAR_ENOUGH:
            break
        distance -= slack  # nothing is nearer, so this cannot overshoot
    return np.asarray(middle + distance * outwards)
