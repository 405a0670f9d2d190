"""Polygons as arrays of complex corners, anticlockwise, and the tiles that are made from them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cpipe.common.arrays import Floats
from cpipe.geometry.affine import Affine
from cpipe.layouts.model import Tile
from cpipe.paths.polytopes import Figure, from_vertices

Corners = NDArray[np.complex128]

LEAST_TURN = np.radians(2)  # a corner that turns less would grow no leaf worth the name
SAME_SHAPE = 1e-7  # of a side; polygons whose corners agree this far share a figure


class Outline(NamedTuple):
    """A tile that has no figure yet."""

    name: str
    corners: Corners
    stroke_share: float = 1.0  # of the widest stroke


@dataclass(frozen=True, eq=False)
class GradedTile(Tile):
    """A tile whose strokes are a share of the part's `stroke.width`."""

    stroke_share: float = 1.0


def as_complex(points: Floats) -> Corners:
    """Points shaped (..., 2) as complex numbers."""
    return np.asarray(points[..., 0] + 1j * points[..., 1])


def as_points(corners: Corners) -> Floats:
    """Complex numbers as points shaped (..., 2)."""
    return np.stack([corners.real, corners.imag], axis=-1)


def is_convex(corners: Corners) -> bool:
    """Whether the polygon turns clearly left at every corner, and goes round once."""
    sides = np.roll(corners, -1) - corners
    turns = np.angle(np.roll(sides, -1) / sides)
    return bool(turns.min() > LEAST_TURN and turns.sum() < 3 * np.pi)


def pitch_of(polygons: Sequence[Corners]) -> float:
    """The mean distance between the polygons' paths at two a leaf, as `Grain` measures it."""
    area = sum((each.conj() * np.roll(each, -1)).imag.sum() / 2 for each in polygons)
    length = sum(2 * np.abs(each - each.mean()).sum() for each in polygons)
    return float(area / length)


def graded_tiles(outlines: Sequence[Outline]) -> list[GradedTile]:
    """A tile for each convex outline. Those that are alike but for place, size and mirroring share a figure."""
    figures = _Figures()
    tiles = []
    for outline in outlines:
        figure, placement = figures.matching(outline.corners)
        tiles.append(GradedTile(outline.name, figure, placement, stroke_share=outline.stroke_share))
    return tiles


class _Figures:
    """The figures met so far. Each has its middle at 0 and its first corner at 1."""

    def __init__(self) -> None:
        self._shapes: dict[int, list[Corners]] = {}  # by number of sides, like the figures
        self._figures: dict[int, list[Figure]] = {}

    def matching(self, corners: Corners) -> tuple[Figure, Affine]:
        """A figure in the polygon's shape, and the map that lays it on the polygon."""
        sides = len(corners)
        shapes = self._shapes.setdefault(sides, [])
        figures = self._figures.setdefault(sides, [])
        middle = corners.mean()
        spokes = corners - middle

        # A row for each corner that could come first; then the same, mirrored.
        starts, steps = np.ogrid[:sides, :sides]
        forwards = spokes[(starts + steps) % sides] / spokes[:, None]
        backwards = (spokes[(starts - steps) % sides] / spokes[:, None]).conj()
        views = np.concatenate([forwards, backwards])
        known = np.reshape(shapes, (-1, 1, sides))
        matches = np.argwhere(np.abs(known - views).max(axis=2) < SAME_SHAPE)
        if len(matches):
            number, view = matches[0].tolist()
        else:
            number, view = len(shapes), 0
            shapes.append(forwards[0])
            figures.append(from_vertices(as_points(forwards[0])))

        first = spokes[view % sides]
        across = -1j * first if view >= sides else 1j * first
        return figures[number], Affine(as_points(np.array([first, across])).T, as_points(np.array(middle)))
