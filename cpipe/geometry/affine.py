"""Affine maps, which carry central paths to central paths."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from cpipe.common.arrays import Floats
from cpipe.errors import RegionError

SINGULAR_RATIO = 1e-12  # of least to greatest stretch; a flatter map has no usable inverse


@dataclass(frozen=True, eq=False)
class Affine:
    """The map z = matrix · x + shift. `f @ g` applies g first."""

    matrix: Floats  # (dimension, dimension)
    shift: Floats  # (dimension,)

    @classmethod
    def of(cls, matrix: ArrayLike, shift: ArrayLike | None = None) -> Affine:
        """A checked map; raises RegionError for a singular matrix."""
        linear = np.array(matrix, dtype=float)
        stretches = np.linalg.svd(linear, compute_uv=False)
        if not stretches[-1] > SINGULAR_RATIO * stretches[0]:
            raise RegionError("the matrix is singular: it flattens the region; make its rows independent")
        if shift is None:
            shift = np.zeros(len(linear))
        return cls(linear, np.array(shift, dtype=float))

    @classmethod
    def scaling(cls, factor: float, dimension: int = 2) -> Affine:
        """An enlargement by `factor` about the origin."""
        return cls(np.eye(dimension) * factor, np.zeros(dimension))

    @classmethod
    def moving(cls, shift: ArrayLike) -> Affine:
        """A translation by `shift`, whose length sets the dimension."""
        vector = np.array(shift, dtype=float)
        return cls(np.eye(len(vector)), vector)

    @classmethod
    def turning(cls, angle: float, dimension: int = 2, plane: tuple[int, int] = (0, 1)) -> Affine:
        """A turn of `angle` radians, from the first axis of `plane` towards the second."""
        matrix = np.eye(dimension)
        cosine = np.cos(angle)
        sine = np.sin(angle)
        matrix[np.ix_(plane, plane)] = [[cosine, -sine], [sine, cosine]]
        return cls(matrix, np.zeros(dimension))

    def __call__(self, points: Floats) -> Floats:
        """Map points, given along the last axis."""
        return points @ self.matrix.T + self.shift

    def __matmul__(self, first: Affine) -> Affine:
        """The map that applies `first`, and then this one."""
        return Affine(self.matrix @ first.matrix, self(first.shift))

    def inverse(self) -> Affine:
        """The map that undoes this one."""
        back = np.linalg.inv(self.matrix)
        return Affine(back, -back @ self.shift)

    def objectives(self, objectives: Floats) -> Floats:
        """The objectives whose paths are the images of these objectives' paths, along the last axis."""
        return objectives @ np.linalg.inv(self.matrix)

    @property
    def stretch(self) -> float:
        """The most that the map lengthens anything."""
        return float(np.linalg.norm(self.matrix, 2))


def images_of(points: Floats, maps: Sequence[Affine]) -> Floats:
    """The points (n, dimension) under each of the maps, shaped (maps, n, dimension)."""
    matrices = np.array([each.matrix for each in maps])
    shifts = np.array([each.shift for each in maps])
    return np.asarray(points @ matrices.transpose(0, 2, 1) + shifts[:, None])


IN_PLACE = Affine.scaling(1)
MIRROR = Affine.of(np.diag([-1.0, 1.0]))  # in the plane, x becomes −x
