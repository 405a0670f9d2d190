"""Pieces as a machine makes them, and the sheets that they lie on."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from cpipe.common.arrays import Floats
from cpipe.geometry.affine import Affine
from cpipe.geometry.plane.areas import hull_points
from cpipe.thicken.model import Cutout, Piece, Solid

_HULLS: WeakKeyDictionary[Cutout, Floats] = WeakKeyDictionary()


@dataclass(frozen=True, eq=False)
class Item:
    """Piece `number` as the machine makes it, kerf included, and where it lies on its sheet.

    Until it is nested, `placement` is its place in the finished work.
    """

    number: int
    cutout: Cutout
    placement: Affine
    colour: str | None = None


@dataclass(frozen=True, eq=False)
class Sheet:
    """A sheet of material, or a printer's plate. Coordinates are millimetres, from (0, 0) to `size`."""

    size: tuple[float, float]
    items: tuple[Item, ...]
    colour: str | None
    taken: float  # mm² inside the pieces' outlines, their holes included
    used_length: float  # how far the pieces reach along the longer side

    @property
    def use(self) -> float:
        """The share of the sheet that its pieces take."""
        return self.taken / (self.size[0] * self.size[1])


def hull_of(cutout: Cutout) -> Floats:
    """The corners of its convex hull, shape (n, 2). Many stages ask, so it is worked out once."""
    if cutout not in _HULLS:
        _HULLS[cutout] = hull_points(cutout.shape)
    return _HULLS[cutout]


def outer_points(pieces: Sequence[Piece]) -> Floats:
    """The corners of all the pieces' hulls as they lie in the finished work, shape (n, 2)."""
    return np.concatenate([piece.placement(hull_of(piece.cutout)) for piece in pieces])


def bounds_of(pieces: Sequence[Piece]) -> tuple[Floats, Floats]:
    """The lower left and upper right corners of the pieces, as they lie in the finished work."""
    points = outer_points(pieces)
    return points.min(axis=0), points.max(axis=0)


def longest_side(pieces: Sequence[Piece]) -> float:
    """Millimetres along the longer side of the finished work."""
    low, high = bounds_of(pieces)
    return float((high - low).max())


def on_bed(solid: Solid) -> Floats:
    """A solid's vertices as it is printed, with its bounding box's corner on the origin."""
    posed = solid.pose(solid.mesh.vertices)
    return np.asarray(posed - posed.min(axis=0))
