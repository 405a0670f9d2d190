"""The rotations at which a piece fits a rectangle.

A `hull` is the corners of a convex hull in order, shape (n, 2), in millimetres. Angles are
radians, anticlockwise.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from cpipe.common.arrays import Floats, directions

ROUNDING = 1e-6  # mm by which an exact fit may seem too large
LENGTH_DECIMALS = 2  # edges that agree to this many keep their order, whatever the rounding
EDGES_TRIED = 60  # a round hull has hundreds, all much alike
SLANT_STEP = 0.1  # degrees between the turns of last resort
ANGLES_IN_A_GROUP = 15  # neighbouring turns that are ruled out together; odd, so that one is in the middle


def extents(hull: Floats, angles: Floats) -> Floats:
    """Width and height of the hull after each turn, shape (angles, 2)."""
    widths = np.ptp(hull @ directions(0 - angles).T, axis=0)
    heights = np.ptp(hull @ directions(np.pi / 2 - angles).T, axis=0)
    return np.stack([widths, heights], axis=1)


def squared_angles(hull: Floats, edges: int) -> Floats:
    """The turns that lay one of the hull's longest `edges` along a side of the sheet: four for each."""
    sides = np.roll(hull, -1, axis=0) - hull
    lengths = np.round(np.linalg.norm(sides, axis=1), LENGTH_DECIMALS)
    longest = sides[np.argsort(-lengths, kind="stable")[:edges]]
    levelling_turns = -np.arctan2(longest[:, 1], longest[:, 0])
    quarter_turns = np.arange(4) * np.pi / 2
    return np.add.outer(levelling_turns, quarter_turns).ravel()


def fitting_angle(hull: Floats, room: Floats, grain: bool = False) -> float | None:
    """A turn that fits the hull into `room`, a width and a height; None if no turn does.

    It is 0 if that fits, else a square turn, else a slanting one. With `grain` it can only be 0,
    since a half turn fits no better; give the hull as it lies in the finished work.
    """
    if grain:
        fits_as_it_lies = (np.ptp(hull, axis=0) <= room + ROUNDING).all()
        return 0.0 if fits_as_it_lies else None

    diagonal = np.hypot(*room)
    if np.ptp(hull, axis=0).max() > diagonal:
        return None

    for angles in _turns_to_try(hull, room):
        fits = (extents(hull, angles) <= room + ROUNDING).all(axis=1)
        if fits.any():
            return float(angles[fits.argmax()])
    return None


def _turns_to_try(hull: Floats, room: Floats) -> Iterator[Floats]:
    """Upright turns, square ones and slanting ones, but none that is sure to fail."""
    yield np.array([0, np.pi / 2])

    groups = np.radians(np.arange(0, 180, SLANT_STEP)).reshape(-1, ANGLES_IN_A_GROUP)
    sizes = extents(hull, groups[:, ANGLES_IN_A_GROUP // 2])
    # A turn changes no extent by more than its angle times the hull's diameter.
    half_a_group = np.radians(SLANT_STEP * ANGLES_IN_A_GROUP / 2)
    most_change = half_a_group * np.hypot(*sizes[0])
    may_fit = (sizes - most_change <= room + ROUNDING).all(axis=1)
    if may_fit.any():
        yield squared_angles(hull, edges=EDGES_TRIED)
        yield groups[may_fit].ravel()
