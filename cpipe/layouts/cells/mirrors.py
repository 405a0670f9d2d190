"""Mirrors through one point, and the images of corners in them."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from cpipe.common.arrays import Floats
from cpipe.layouts.cells.integer_polygons import Corner, Ring, from_lowest
from cpipe.layouts.cells.splitting import MOST_SIDES

SymmetryKey = Literal["none", "x", "y", "both"] | int

MATRIX_DIGITS = 14  # so that a quarter turn is exact
ON_MIRROR = 8  # steps of the grid; a corner that a mirror moves less than this lies on it


@dataclass(frozen=True)
class Symmetry:
    """Mirrors through one point, at equal angles."""

    key: SymmetryKey = "none"  # as a design writes it
    mirrors: int = 0
    angle: float = 0.0  # of the first mirror, in degrees anticlockwise from +x
    centre: tuple[float, float] = (0.0, 0.0)  # mm

    @property
    def most_sides(self) -> int:
        """Of a cell. The central one needs a side for each mirror."""
        return max(MOST_SIDES, self.mirrors)

    def direction(self, number: float) -> Floats:
        """The unit vector along a mirror. Mirrors 0 and 1 bound the wedge whose images fill the plane."""
        angle = math.radians(self.angle + 180 * number / self.mirrors)
        return np.array([math.cos(angle), math.sin(angle)]).round(MATRIX_DIGITS)

    @cached_property
    def matrices(self) -> Floats:
        """Every turn, from no turn at all, and then every reflection, shaped (2 × mirrors, 2, 2)."""
        turns = []
        reflections = []
        for number in range(self.mirrors):
            angle = 2 * math.pi * number / self.mirrors
            turns.append([[math.cos(angle), -math.sin(angle)], [math.sin(angle), math.cos(angle)]])
            angle += 2 * math.radians(self.angle)
            reflections.append([[math.cos(angle), math.sin(angle)], [math.sin(angle), -math.cos(angle)]])
        return np.array(turns + reflections).round(MATRIX_DIGITS)

    @cached_property
    def products(self) -> list[list[int]]:
        """At [a][b], the number of the matrix that does what b and then a do."""
        products = self.matrices[:, None] @ self.matrices[None, :]
        differences = np.abs(products[:, :, None] - self.matrices).sum(axis=(3, 4))
        return list(differences.argmin(axis=2).tolist())


NO_SYMMETRY = Symmetry()


class CornerImages:
    """The images of corners about the origin. Turning leaves the grid, so each is rounded once and then looked up."""

    def __init__(self, symmetry: Symmetry) -> None:
        self.symmetry = symmetry
        self._images: dict[Corner, list[Corner]] = {}

    def __getitem__(self, corner: Corner) -> list[Corner]:
        """A known corner's image under each of the symmetry's matrices."""
        return self._images[corner]

    def add(self, point: Corner | Floats, kept_by: list[int] | None = None) -> Corner:
        """The corner for a point, moved onto the mirrors that are near it, or that `kept_by` numbers."""
        if kept_by is None and isinstance(point, tuple) and point in self._images:
            return point
        matrices = self.symmetry.matrices
        products = self.symmetry.products
        place = np.array(point, dtype=float)
        if kept_by is None:
            moves = np.abs(matrices @ place - place).max(axis=1)
            kept_by = np.flatnonzero(moves.round(3) < ON_MIRROR).tolist()
        place = (matrices[kept_by] @ place).mean(axis=0)
        rounded = [(x, y) for x, y in np.rint((matrices @ place).round(3)).astype(np.int64).tolist()]
        images = [rounded[min(row[number] for number in kept_by)] for row in products]
        if images[0] not in self._images:
            for number, image in enumerate(images):
                self._images[image] = [images[row[number]] for row in products]
        return images[0]

    def keeping(self, corner: Corner) -> list[int]:
        """The numbers of the matrices that leave a corner where it is."""
        return [number for number, image in enumerate(self[corner]) if image == corner]

    def of_ring(self, ring: Ring) -> list[Ring]:
        """The ring's image under each matrix, running the same way round, from its lowest corner."""
        images = zip(*(self[corner] for corner in ring), strict=True)
        mirrors = self.symmetry.mirrors
        return [from_lowest(list(image if number < mirrors else image[::-1])) for number, image in enumerate(images)]

    def of_rings(self, rings: list[Ring]) -> list[Ring]:
        """All the different images of the rings, in order of their coordinates."""
        return [list(ring) for ring in sorted({tuple(image) for ring in rings for image in self.of_ring(ring)})]

    def originals(self, rings: list[Ring]) -> list[Ring]:
        """The first of each set of rings that are images of one another."""
        seen: set[tuple[Corner, ...]] = set()
        firsts = []
        for ring in rings:
            if tuple(from_lowest(ring)) not in seen:
                firsts.append(from_lowest(ring))
                seen.update(tuple(image) for image in self.of_ring(ring))
        return firsts
