"""The boundary of a flat curved region, as a polygon with exact corners.

Points are found along rays from the centre, in the coordinates that make the region round.
A symmetry of the region is a turn or a reflection there, so the polygon shares it.
"""

from __future__ import annotations

import numpy as np

from cpipe.common.arrays import Floats, Ints, cross, directions, unit
from cpipe.paths.region import Region
from cpipe.paths.rows import Rows

FULL_TURN = 2 * np.pi
SEARCH_RAYS = 720  # a side that falls between two of them is found if its neighbours differ
CORNER_ANGLE = 1e-12  # radians to which a corner is found
SAME_CORNER = 1e-7  # radians; where three rows meet, rounding can make two corners of one
SAME_REACH = 1e-12  # rows that stop a ray within this share of each other are one row, written twice
FEWEST_CHORDS = 48  # along each curved side; it divides by 2, 3 and 4, as symmetries do
MOST_HALVINGS = 20  # of a chord; each quarters its sag


def boundary_points(region: Region, sag: float) -> Floats:
    """Points on the boundary, shape (n, 2), in order round it, with every corner among them.

    No chord lies further than `sag`, in the region's own units, from the middle of its arc.
    """
    rounding = region.rounding
    rows = region.pulled_back(rounding)
    corners = _corner_angles(rows)
    if not len(corners):
        along_x = np.linalg.solve(rounding.matrix, [1.0, 0.0])
        corners = np.array([np.arctan2(along_x[1], along_x[0])])
    angles = _first_angles(rows, corners)

    for _ in range(MOST_HALVINGS):
        points = rounding(_points_at(rows, angles))
        middles = (angles + _following(angles)) / 2
        chords = np.roll(points, -1, axis=0) - points
        to_arcs = rounding(_points_at(rows, middles)) - points
        too_far = np.abs(cross(unit(chords), to_arcs)) > sag
        if not too_far.any():
            break
        angles = np.sort(np.concatenate([angles, middles[too_far]]))
    return rounding(_points_at(rows, angles))


def _following(angles: Floats) -> Floats:
    """The next angle after each of some rising ones, once round."""
    return np.append(angles[1:], angles[0] + FULL_TURN)


def _first_angles(rows: Rows, corners: Floats) -> Floats:
    """Each corner, and evenly spaced angles along each side that is curved."""
    sides = []
    for start, end in zip(corners, _following(corners), strict=True):
        angles = np.linspace(start, end, FEWEST_CHORDS, endpoint=False)
        is_straight = (_rows_met(rows, angles[1:]) < rows.linear).all()  # one ray might meet a mere tangent
        sides.append(angles[:1] if is_straight else angles)
    return np.concatenate(sides)


def _corner_angles(rows: Rows) -> Floats:
    """The rising angles at which the boundary passes from one row to another, found by bisection."""
    width = FULL_TURN / SEARCH_RAYS
    edges = np.linspace(0, FULL_TURN, SEARCH_RAYS, endpoint=False)
    met = _rows_met(rows, edges)
    spans = np.column_stack([met, np.roll(met, -1)])  # the rows at the two ends of each span
    while True:
        has_corner = spans[:, 0] != spans[:, 1]
        edges = edges[has_corner]
        spans = spans[has_corner]
        if width < CORNER_ANGLE or not len(edges):
            break
        width /= 2
        met = _rows_met(rows, edges + width)
        edges = np.concatenate([edges, edges + width])
        spans = np.concatenate([np.column_stack([spans[:, 0], met]), np.column_stack([met, spans[:, 1]])])

    if not len(edges):
        return edges
    corners = np.sort(edges)
    return corners[_following(corners) - corners > SAME_CORNER]


def _nearness(rows: Rows, angles: Floats) -> Floats:
    """One over the distance at which each ray meets each row, shape (rows, rays); 0 if it never does."""
    rays = directions(angles).T
    slope = rows.A @ rays
    bulge = np.zeros_like(slope)
    bulge[rows.linear :] = rows.bulge(rays)
    bound = rows.b[:, None]
    return np.asarray((slope + np.sqrt(slope**2 + 4 * bulge * bound)) / (2 * bound))


def _rows_met(rows: Rows, angles: Floats) -> Ints:
    """The row that stops each ray."""
    nearness = _nearness(rows, angles)
    is_nearest = nearness >= nearness.max(axis=0) * (1 - SAME_REACH)
    return np.asarray(is_nearest.argmax(axis=0))


def _points_at(rows: Rows, angles: Floats) -> Floats:
    return np.asarray(directions(angles) / _nearness(rows, angles).max(axis=0)[:, None])
