"""Finding triangles that rounding has left with zero area, and moving a vertex of each to restore it."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from cpipe.common.arrays import Bools, Floats, Ints
from cpipe.geometry.plane.snapping import DECIMALS
from cpipe.geometry.solid.faces import normals_of, sides_of

Singles = NDArray[np.float32]

SUSPECT_HEIGHT = 8  # float32 steps; rounding cannot account for a triangle that is taller


def without_area(vertices: Singles, faces: Ints, step: float) -> Ints:
    """Those of `faces` whose corners lie in a line: in float32, as STL holds them, or in decimals, as 3MF does.

    `step` is the spacing of float32 numbers at the largest coordinate, in millimetres.
    """
    corners = vertices.take(faces, axis=0)
    is_suspect = _is_lower_than(corners, height=SUSPECT_HEIGHT * step)
    if not is_suspect.any():
        return faces[:0]
    suspects = corners[is_suspect]

    exact = suspects.astype(float)
    in_grid_steps = np.round(exact * 10**DECIMALS)
    is_straight = _is_straight(exact) | _is_straight(in_grid_steps)
    for first in range(3):  # a reader that works in float32 may measure from any corner
        is_straight |= _is_straight(np.roll(suspects, first, axis=1))
    return np.asarray(faces[is_suspect][is_straight])


def open_up(vertices: Singles, faces: Ints, *, unrounded: Floats, nudge: float) -> Ints:
    """Move the middle corner of each straight face `nudge` millimetres aside, in place. Gives the moved vertices.

    It goes to the side where it lay in `unrounded`, along x or y: never z, so that flat faces stay level.
    """
    moved: set[int] = set()
    for face in faces:
        if not moved.isdisjoint(face.tolist()):
            continue  # a neighbour's move may have opened it
        corners = vertices[face]
        opposite_sides = np.roll(corners, 1, axis=0) - np.roll(corners, -1, axis=0)
        middle = int(np.linalg.norm(opposite_sides, axis=1).argmax())
        axis = int(np.abs(opposite_sides[middle, :2]).argmin())  # the one more nearly across the line

        apex, start, end = np.roll(unrounded[face], -middle, axis=0)
        line = end - start
        aside = np.cross(np.cross(line, apex - start), line)
        vertices[face[middle], axis] += nudge if aside[axis] >= 0 else -nudge
        moved.add(int(face[middle]))
    return np.array(sorted(moved), dtype=np.int64)


def _is_lower_than(corners: Singles, height: float) -> Bools:
    """Whether each triangle, shape (n, 3, 3), may be under `height` mm tall. It errs towards yes."""
    sides = sides_of(corners)
    length = np.abs(sides).reshape(6, -1).sum(axis=0)
    return np.asarray(np.abs(normals_of(sides)).max(axis=0) <= height * length)


def _is_straight(corners: Floats | Singles) -> Bools:
    return np.asarray(~normals_of(sides_of(corners)).any(axis=0))
