"""Convex regions as lists of inequalities."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from cpipe.common.arrays import Floats
from cpipe.errors import RegionError
from cpipe.geometry.affine import Affine
from cpipe.paths.centre import analytic_centres
from cpipe.paths.rows import Rows

Quadratic = tuple[ArrayLike, ArrayLike, float]  # (Q, a, b) of the row xᵀQx + a·x ≤ b

EIGENVALUE_NOISE = 1e-14  # of the largest; a smaller eigenvalue of either sign is a rounded zero


@dataclass(frozen=True, eq=False)
class Region(Rows):
    """A bounded convex region. Its paths depend on its rows, so redundant rows are kept."""

    @classmethod
    def of(
        cls,
        A: ArrayLike,
        b: ArrayLike,
        quadratic: Sequence[Quadratic] = (),
        weights: ArrayLike | None = None,
    ) -> Region:
        """The region A·x ≤ b and, for each (Q, a, b) in `quadratic`, xᵀQx + a·x ≤ b.

        `A` is shaped (rows, dimension) and `b` (rows,). Raises RegionError for malformed or non-convex rows.
        `weights` has an entry for each row, linear rows first; weight w counts a row w times.
        """
        try:
            all_normals = list(np.array(A, dtype=float))
            all_bounds = list(np.array(b, dtype=float))
            all_forms = []
            for form, normal, bound in quadratic:
                all_forms.append(form)
                all_normals.append(normal)
                all_bounds.append(bound)
            normals = np.array(all_normals, dtype=float)
            bounds = np.array(all_bounds, dtype=float)
            forms = np.array(all_forms, dtype=float)
            counts = np.ones(len(bounds)) if weights is None else np.array(weights, dtype=float)
        except (TypeError, ValueError) as error:
            raise RegionError("every row must be a list of numbers, all of one length") from error
        if normals.ndim != 2 or normals.size == 0 or bounds.shape != normals.shape[:1]:
            raise RegionError("A must be a list of rows, and b must have one number for each")
        size = normals.shape[1]
        if quadratic and forms.shape[1:] != (size, size):
            raise RegionError(f"each Q must have {size} rows of {size} numbers")
        if counts.shape != bounds.shape or not (counts > 0).all():
            raise RegionError(f"expected {len(bounds)} positive weights, one for each row")
        if not all(np.isfinite(array).all() for array in (normals, bounds, forms, counts)):
            raise RegionError("every number of a region must be finite")
        roots = np.array([_root(form) for form in forms]).reshape(-1, size, size)
        return cls(A=normals, b=bounds, weights=counts, roots=roots)

    @cached_property
    def rounding(self) -> Affine:
        """The map from coordinates in which the region is round about its analytic centre, at 0."""
        maps = analytic_centres(self.stack)
        return Affine(matrix=maps.matrix[:, :, 0], shift=maps.shift[:, 0])

    @property
    def centre(self) -> Floats:
        """The analytic centre. Raises RegionError if the region is unbounded, empty or flat."""
        return self.rounding.shift

    def placed(self, placement: Affine) -> Region:
        """The image of the region under `placement`."""
        rows = self.pulled_back(placement.inverse())
        return Region(A=rows.A, b=rows.b, weights=rows.weights, roots=rows.roots)


def _root(form: Floats) -> Floats:
    """L with LᵀL = Q, for the symmetric part Q of `form`."""
    values, vectors = np.linalg.eigh((form + form.T) / 2)
    noise = EIGENVALUE_NOISE * np.abs(values).max()
    if values[0] < -noise:
        raise RegionError("the region is non-convex: Q has a negative eigenvalue; make it positive semidefinite")
    lengths = np.sqrt(np.where(values > noise, values, 0))
    return np.asarray(lengths[:, None] * vectors.T)
