"""The surface that a fan of central paths sweeps."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from cpipe.common.arrays import Floats, distances_along, unit
from cpipe.layouts.model import Skin

FIRST_SHARE = 0.04  # all ribs start at one point, where there is no surface yet
ROW_DENSITY = 0.6  # times the root of length over tolerance, since a chord's sag goes with its square
FEWEST_ROWS = 10
MOST_ROWS = 80
SMOOTHING_PASSES = 2  # ribs are polylines, and their corners would show in the offset


def surface(ribs: Sequence[Floats], skin: Skin, tolerance: float) -> tuple[Floats, Floats]:
    """Points and unit normals, each shaped (ribs, rows, 3), with rows running out from the ribs' start.

    `ribs` are polylines (n, 3) in order across the surface. They and `tolerance` are in millimetres.
    """
    known = [distances_along(rib) for rib in ribs]
    lengths = np.array([distances[-1] for distances in known]) * skin.shares
    rows = int(np.clip(ROW_DENSITY * np.sqrt(lengths.max() / tolerance), FEWEST_ROWS, MOST_ROWS))
    shares = np.linspace(FIRST_SHARE, 1, rows)
    points = np.empty((len(ribs), rows, 3))
    for number, rib in enumerate(ribs):
        for axis in range(3):
            points[number, :, axis] = np.interp(shares * lengths[number], known[number], rib[:, axis])
    along = np.gradient(points, axis=1)
    normals = unit(np.cross(_across_ribs(points, skin), along))
    for _ in range(SMOOTHING_PASSES):
        normals[1:-1] = unit(normals[:-2] + 2 * normals[1:-1] + normals[2:])
    return points, normals


def _across_ribs(points: Floats, skin: Skin) -> Floats:
    """The direction towards the next rib at each point."""
    if skin.closed:
        return np.roll(points, -1, axis=0) - np.roll(points, 1, axis=0)
    return np.gradient(points, axis=0)
