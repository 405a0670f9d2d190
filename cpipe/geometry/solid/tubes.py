"""Tubes with round ends along paths that meet. Lengths are millimetres."""

from __future__ import annotations

from collections import defaultdict

import numpy as np
from manifold3d import Manifold

from cpipe.common.arrays import Floats, distances_along, points_along
from cpipe.geometry.plane.strokes import pen_positions
from cpipe.geometry.solid.congruence import with_copies
from cpipe.geometry.solid.hidden_ends import Cover, lies_along
from cpipe.geometry.solid.manifolds import checked, united
from cpipe.geometry.solid.sweep import ball, stretches
from cpipe.geometry.width import Width

JUNCTION_DECIMALS = 4  # ends that agree to this many share a ball
COPY_SHARE = 1e-3  # of the tolerance; leaves that differ by less differ only by rounding
NO_COVER = Cover()

Junction = tuple[float, ...]  # a point, rounded
Leaf = list[Floats]  # paths that end at one junction


def tubes(paths: list[Floats], width: Width, tolerance: float, *, cover: Cover = NO_COVER) -> list[Manifold]:
    """Overlapping solids whose union is every path's tube, with round ends. A path has shape (n, 3).

    Tubes that meet end flat inside one ball: dozens of coinciding round ends would
    unite into a mass of slivers. Ends that `cover` hides are left out.
    """
    solids = []
    for is_hidden, leaves in _leaves_by_hidden_tip(paths, width, tolerance, cover).items():
        # Uniting a leaf's tubes is the slow part, and a regular solid's leaves are often all alike.
        for leaf, motions in with_copies(leaves, slack=COPY_SHARE * tolerance):
            pieces = [piece for path in leaf for piece in stretches(*pen_positions(path, width, tolerance), tolerance)]
            if not is_hidden:
                pieces.append(ball(width.tip / 2, tolerance).translate(tuple(leaf[0][-1])))
            if motions:
                original = checked(united(pieces))
                pieces = [original, *(original.transform(motion) for motion in motions)]
            solids += pieces

    radius = width.centre / 2
    for from_one_start in _meeting(paths, at=0).values():
        start = from_one_start[0][0]
        if not cover.hides_ball(start, radius + tolerance):
            solids.append(ball(radius, tolerance).translate(tuple(start)))
    return solids


def _leaves_by_hidden_tip(paths: list[Floats], width: Width, tolerance: float, cover: Cover) -> dict[bool, list[Leaf]]:
    """The leaves, by whether their tips lie inside `cover` or a straight tube, and so need no ball."""
    radius = width.tip / 2
    never_widens = width.tip <= width.centre
    straight_paths = np.reshape([path for path in paths if len(path) == 2], (-1, 2, 3))

    def is_hidden(tip: Floats) -> bool:
        if cover.hides_ball(tip, radius + tolerance):
            return True
        return never_widens and lies_along(tip, straight_paths, slack=COPY_SHARE * tolerance, clear_of_ends=radius)

    leaves = defaultdict(list)
    for leaf in _meeting(_without_hidden_starts(paths, width, tolerance, cover), at=-1).values():
        leaves[is_hidden(leaf[0][-1])].append(leaf)
    return leaves


def _without_hidden_starts(paths: list[Floats], width: Width, tolerance: float, cover: Cover) -> list[Floats]:
    """Paths that start together lose the same length, so that alike leaves stay alike."""
    if width.centre != width.tip:
        return paths  # a taper would change with the length of its path
    shortened = []
    for from_one_start in _meeting(paths, at=0).values():
        hidden = cover.hidden_length(from_one_start, radius=width.centre / 2 + tolerance)
        shortened += [_beyond(path, hidden) for path in from_one_start]
    return shortened


def _beyond(path: Floats, distance: float) -> Floats:
    """The path without its first `distance`."""
    if not distance:
        return path
    start = points_along(path, np.array([distance]))
    return np.vstack([start, path[distances_along(path) > distance]])


def _meeting(paths: list[Floats], *, at: int) -> dict[Junction, list[Floats]]:
    """The paths that meet at each junction: with their starts if `at` is 0, or with their tips if it is -1."""
    meeting = defaultdict(list)
    for path in paths:
        meeting[tuple(np.round(path[at], JUNCTION_DECIMALS))].append(path)
    return meeting
