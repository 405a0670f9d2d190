"""Finding pieces that are congruent under rotation and translation. Lengths are millimetres."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import numpy as np
import shapely

from cpipe.common.arrays import Floats, Ints
from cpipe.fabricate.model import hull_of
from cpipe.geometry.affine import Affine
from cpipe.geometry.plane.areas import centroid_of
from cpipe.geometry.repeats.hashing import is_among
from cpipe.thicken.model import Cutout, Piece

SAME_WITHIN = 0.1  # about what a laser or a printer can hold
FIRST_TRIED = 16  # points that are tried before all are, as most turns fail at once
CELL = 0.7 * SAME_WITHIN  # the side of a square in which any two points are the same
CELLS_IN_A_COLUMN = 2**32  # far more than any piece has


def alike_groups(pieces: Sequence[Piece]) -> tuple[tuple[int, ...], ...]:
    """The pieces' numbers, counted from 1, in groups of the same shape, marks and colour.

    A piece may be turned to match, but not turned over. Every piece is in one group, if only by
    itself. Groups and their numbers are in rising order.
    """
    cutouts = list(dict.fromkeys(piece.cutout for piece in pieces))
    first_like = dict(zip(cutouts, (first for first, _ in matches(cutouts)), strict=True))
    groups: dict[tuple[int, str | None], list[int]] = {}
    for number, piece in enumerate(pieces, start=1):
        groups.setdefault((first_like[piece.cutout], piece.colour), []).append(number)
    return tuple(tuple(group) for group in groups.values())


def matches(cutouts: Sequence[Cutout]) -> list[tuple[int, Affine]]:
    """For each cutout, the index of the first that is like it, and the turn and move that lay it on that one."""
    shapes = [_Comparable(cutout) for cutout in cutouts]
    measures = np.array([shape.measures for shape in shapes])
    is_first = np.zeros(len(shapes), dtype=bool)
    found = []
    for index, shape in enumerate(shapes):
        is_close = (np.abs(measures - measures[index]) <= SAME_WITHIN).all(axis=1)
        for first in np.flatnonzero(is_first & is_close):
            placement = shape.laid_on(shapes[first])
            if placement is not None:
                found.append((int(first), placement))
                break
        else:
            is_first[index] = True
            found.append((index, Affine.scaling(1)))
    return found


class _Comparable:
    """A cutout, with what is needed to compare it."""

    def __init__(self, cutout: Cutout) -> None:
        self.cutout = cutout
        self.centre = centroid_of(cutout.shape)
        self.radii = (hull_of(cutout) - self.centre) @ [1, 1j]

    @property
    def measures(self) -> list[float]:
        """Three lengths that no rotation changes."""
        shape = self.cutout.shape
        hull = shapely.convex_hull(shapely.linestrings(self.radii.real, self.radii.imag))
        perimeter_radius = float(shapely.length(hull)) / (2 * np.pi)
        return [np.abs(self.radii).max(), shape.area / shape.length, perimeter_radius]

    @cached_property
    def lines(self) -> Sequence[shapely.Geometry]:
        """What is cut, the outline of what is engraved, and what is scored."""
        lines = [self.cutout.shape.boundary, self.cutout.engraved.boundary, self.cutout.scored]
        shapely.prepare(lines)
        return lines

    @cached_property
    def points(self) -> list[Floats]:
        """The corners of each of `lines`."""
        return [shapely.get_coordinates(lines) for lines in self.lines]

    @cached_property
    def cells(self) -> list[Ints]:
        """For each of `lines`, the squares that hold its corners, in rising order."""
        return [np.sort(_cells_of(points)) for points in self.points]

    def laid_on(self, other: _Comparable) -> Affine | None:
        """The rigid motion onto the other, or None. Only those that match its farthest corner to a corner are tried."""
        longest = self.radii[np.abs(self.radii).argmax()]
        misfits = np.abs(np.abs(other.radii) - abs(longest))
        for index in np.argsort(misfits, kind="stable"):
            if misfits[index] > SAME_WITHIN:
                break
            turn = Affine.turning(float(np.angle(other.radii[index] / longest)))
            placement = Affine.moving(other.centre) @ turn @ Affine.moving(-self.centre)
            if self._lies_on(other, placement) and other._lies_on(self, placement.inverse()):
                return placement
        return None

    def _lies_on(self, other: _Comparable, placement: Affine) -> bool:
        for points, lines, cells in zip(self.points, other.lines, other.cells, strict=True):
            placed = placement(points)
            # A copy has nearly all its corners on the other's, which is far quicker to see than a distance is.
            unsure = placed[~is_among(_cells_of(placed), cells)]
            few = unsure[:: len(unsure) // FIRST_TRIED + 1]
            for tried in (few, unsure):
                if not shapely.dwithin(lines, shapely.points(tried), SAME_WITHIN).all():
                    return False
        return True


def _cells_of(points: Floats) -> Ints:
    """The number of the square that each of the (n, 2) points lies in."""
    columns, rows = np.floor(points / CELL).astype(np.int64).T
    return np.asarray(columns * CELLS_IN_A_COLUMN + rows)
