"""The algebra of a list of convex inequalities."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from cpipe.common.arrays import Floats
from cpipe.geometry.affine import Affine
from cpipe.paths.stack import Inequalities, Maps, Stack


class Rows(Inequalities):
    """The inequalities of one region. Points are columns: `x` has shape (dimension, count)."""

    @cached_property
    def stack(self) -> Stack:
        """The rows as a stack of one."""
        return Stack(A=self.A[..., None], b=self.b[:, None], weights=self.weights[:, None], roots=self.roots[..., None])

    def bulge(self, x: Floats) -> Floats:
        """The quadratic term of each curved row, shaped (curved rows, count)."""
        return self.stack.bulge(x)

    def slacks(self, x: Floats) -> Floats:
        """Each row's right side less its left, shaped (rows, count). All are positive inside."""
        return self.stack.slacks(x)

    def pulled_back(self, change: Affine) -> Rows:
        """The same inequalities in y, where x = change(y)."""
        return rows_at(self.stack.pulled_back(stacked_maps([change])), column=0)

    def divided(self, sizes: Floats) -> Rows:
        """Each row divided by a positive number, which changes no path."""
        return rows_at(self.stack.divided(sizes[:, None]), column=0)


def stackable_groups(regions: Sequence[Rows]) -> list[list[int]]:
    """The regions' numbers, in groups that agree in dimension and in their counts of linear and curved rows."""
    groups: dict[tuple[int, ...], list[int]] = defaultdict(list)
    for number, region in enumerate(regions):
        groups[(*region.A.shape, len(region.roots))].append(number)
    return list(groups.values())


def stacked(regions: Sequence[Rows]) -> Stack:
    """A column for each region of one stackable group."""
    return Stack(
        A=_as_columns([region.A for region in regions]),
        b=_as_columns([region.b for region in regions]),
        weights=_as_columns([region.weights for region in regions]),
        roots=_as_columns([region.roots for region in regions]),
    )


def stacked_maps(maps: Sequence[Affine]) -> Maps:
    """A column for each map."""
    matrix = _as_columns([each.matrix for each in maps])
    return Maps(matrix=matrix, shift=_as_columns([each.shift for each in maps]))


def rows_at(stack: Stack, column: int) -> Rows:
    """One region of a stack."""
    return Rows(*(field[..., column] for field in (stack.A, stack.b, stack.weights, stack.roots)))


def _as_columns(arrays: list[Floats]) -> Floats:
    return np.stack(arrays, axis=-1)
