"""The algebra of many regions' rows at once.

The last axis of every array counts columns, and column i of a point belongs to column i of the rows.
Rows with only one column serve every point, which is quicker than repeating them.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from cpipe.common.arrays import Floats, Ints


def columns_of(array: Floats, columns: Ints) -> Floats:
    """The numbered columns of the last axis. A lone column stands for all of them."""
    if array.shape[-1] == 1:
        return array
    return array.take(columns, axis=-1)


def times(matrices: Floats, vectors: Floats) -> Floats:
    """Each of the matrices (m, n, count or 1) times its own column of `vectors` (n, count)."""
    if matrices.shape[-1] == 1:
        return matrices[:, :, 0] @ vectors
    return np.asarray(np.einsum("mnp,np->mp", matrices, vectors))


def transposed(matrices: Floats) -> Floats:
    """Each of the matrices (m, n, count), transposed."""
    return matrices.swapaxes(0, 1)


class Maps(NamedTuple):
    """An affine map, matrix · x + shift, for each column."""

    matrix: Floats  # (dimension, dimension, count)
    shift: Floats  # (dimension, count)

    def take(self, columns: Ints) -> Maps:
        """The maps numbered `columns`."""
        return Maps(*(columns_of(field, columns) for field in self))


@dataclass(frozen=True, eq=False)
class Inequalities:
    """A[i]·x ≤ b[i], where the last len(roots) rows add ‖roots[j]·x‖² on the left. The base of `Rows` and `Stack`."""

    A: Floats  # (rows, dimension)
    b: Floats  # (rows,)
    weights: Floats  # (rows,): how many times each row counts in the barrier
    roots: Floats  # (curved rows, dimension, dimension): each L of a quadratic form Q = LᵀL

    @property
    def dimension(self) -> int:
        """How many coordinates a point has."""
        return int(self.A.shape[1])

    @property
    def linear(self) -> int:
        """How many rows are linear."""
        return len(self.b) - len(self.roots)

    @property
    def is_curved(self) -> bool:
        """Whether any row is quadratic."""
        return len(self.roots) > 0


class Stack(Inequalities):
    """Regions that have equally many rows of each kind. Each field has one more axis, the last, for the region."""

    def take(self, columns: Ints) -> Stack:
        """The rows of the regions numbered `columns`."""
        if self.b.shape[-1] == 1:
            return self
        return Stack(*(field.take(columns, axis=-1) for field in (self.A, self.b, self.weights, self.roots)))

    def bulge(self, x: Floats) -> Floats:
        """The quadratic term of each curved row, shaped (curved rows, count)."""
        bulges = np.empty((len(self.roots), x.shape[1]))
        for number, root in enumerate(self.roots):
            bulges[number] = (times(root, x) ** 2).sum(axis=0)
        return bulges

    def slacks(self, x: Floats) -> Floats:
        """Each row's right side less its left, shaped (rows, count). All are positive inside."""
        slack = self.b - times(self.A, x)
        slack[self.linear :] -= self.bulge(x)
        return slack

    def normals(self, x: Floats) -> Floats:
        """Each row's gradient, shaped (rows, dimension, count)."""
        normals = np.empty((*self.A.shape[:2], x.shape[1]))
        normals[:] = self.A
        for number, root in enumerate(self.roots, start=self.linear):
            normals[number] += 2 * times(transposed(root), times(root, x))
        return normals

    def seen_from(self, origin: Floats) -> Stack:
        """The same inequalities in y, where x = y + origin. `origin` is shaped (dimension, count)."""
        return replace(self, A=self.normals(origin), b=self.slacks(origin))

    def pulled_back(self, change: Maps) -> Stack:
        """The same inequalities in y, where x = change(y)."""
        moved = self.seen_from(change.shift)
        matrix = np.moveaxis(change.matrix, -1, 0)
        normals = np.moveaxis(moved.A, -1, 0) @ matrix
        roots = np.moveaxis(moved.roots, -1, 0) @ matrix[:, None]
        return replace(moved, A=np.moveaxis(normals, 0, -1), roots=np.moveaxis(roots, 0, -1))

    def divided(self, sizes: Floats) -> Stack:
        """Each row divided by a positive number, which changes no path. `sizes` is shaped (rows, count)."""
        roots = self.roots / np.sqrt(sizes[self.linear :])[:, None, None]
        return replace(self, A=self.A / sizes[:, None], b=self.b / sizes, roots=roots)
