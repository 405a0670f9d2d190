"""Holes, hubs and hanging loops, each with its ring of material, and stakes. Lengths are millimetres."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import shapely

from cpipe.common.arrays import Floats, directions
from cpipe.geometry.affine import Affine
from cpipe.geometry.plane.areas import Area, centroid_of, disc, grown, holes_of, moved, only_area, polygons_of, union
from cpipe.geometry.plane.gaps import close_gaps
from cpipe.processes.fittings import Fitting, Stake
from cpipe.thicken.stakes import stake_under

LOOP_OVERLAP = 0.85  # of the loop's wall that overlaps the piece
CLOSING_REACH = 2  # gaps from a ring, beyond which it narrows no void
NEAR_ENOUGH = 1e-3  # mm short of that overlap, at which the loop stops sliding
WIDEST_TIP = 4  # a tip's width over its length; this includes a hexagon's corner, but no round top
MOST_TILT = np.radians(15)  # at which a piece may hang, for its loop to be on its tip
CENTRED_ENOUGH = 0.25  # of the loop's wall, by which a loop may miss a tip


def fitted(shape: Area, fittings: Sequence[Fitting], gap: float, tolerance: float) -> tuple[Area, list[Floats]]:
    """The shape with its fittings, and the (x, y) centre of each, or a stake's tip.

    Voids narrower than `gap` that the rings leave are filled; the fittings' own holes never are.
    """
    if not fittings:
        return shape, []
    centres = []
    rings = []
    holes = []
    for fitting in fittings:
        if isinstance(fitting, Stake):
            material, tip = stake_under(shape, fitting, tolerance)
            centres.append(tip)
            rings.append(material)
            continue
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
    """On the piece's tip, if it has one there; or else in line with its centre of mass, so that it hangs straight."""
    middle = centroid_of(shape)
    tip = _tip_beside(middle, shape, loop)
    centre = _slid_towards(middle if tip is None else tip, shape, loop)
    if shape.distance(shapely.Point(centre)) < loop.outer / 2:
        return centre
    # It met no material, as in a U or between islands, so it takes the outermost point instead.
    points = shapely.get_coordinates(shape)
    return _slid_towards(points[points.dot(directions(loop.angle)).argmax()], shape, loop)


def _tip_beside(middle: Floats, shape: Area, loop: Fitting) -> Floats | None:
    """The (x, y) of a lone pointed tip that is near the loop's line through `middle`, but not on it."""
    to_upright = Affine.turning(np.pi / 2 - loop.angle) @ Affine.moving(-middle)
    upright = moved(shape, to_upright)
    left, _, right, top = upright.bounds
    length = loop.outer / 2
    end_left, _, end_right, _ = upright.intersection(shapely.box(left, top - length, right, top)).bounds
    if end_right - end_left > WIDEST_TIP * length:
        return None

    points = shapely.get_coordinates(upright)
    highest = points[points[:, 1] >= top - NEAR_ENOUGH, 0]
    sideways = (highest.min() + highest.max()) / 2
    wall = (loop.outer - loop.hole) / 2
    if not CENTRED_ENOUGH * wall < abs(sideways) <= top * np.tan(MOST_TILT):
        return None
    return to_upright.inverse()(np.array([sideways, top - length]))


def _slid_towards(middle: Floats, shape: Area, loop: Fitting) -> Floats:
    """The loop's centre, moved in towards `middle` along its angle until its ring overlaps the piece."""
    outwards = directions(loop.angle)
    wall = (loop.outer - loop.hole) / 2
    seated = loop.outer / 2 - LOOP_OVERLAP * wall  # from the loop's centre to the piece, at that overlap

    furthest = float((shapely.get_coordinates(shape) - middle).dot(outwards).max())
    distance = furthest + loop.outer
    while distance > 0:
        slack = shape.distance(shapely.Point(middle + distance * outwards)) - seated
        if slack <= NEAR_ENOUGH:
            break
        distance -= slack  # nothing is nearer, so this cannot overshoot
    return np.asarray(middle + distance * outwards)
