"""Bending a periodic tiling into rings round the origin.

With a period along x, the point (x, y) goes to the radius exp(k y) and the angle k x, clockwise from straight up.
That keeps small shapes, so tiles grow with their radius. Only corners are moved, and the sides stay straight.
A rosette takes a whole turn for its periods; the unrolled sheet of a cone takes less.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count

import numpy as np

from cpipe.layouts.discs.polygons import Corners, Outline, as_complex, is_convex
from cpipe.layouts.tiling.unit_cell import UnitCell

LEVEL_DECIMALS = 3  # of a period; tiles whose middles agree this far in height lie in one ring


@dataclass(frozen=True, eq=False)
class Strip:
    """A periodic tiling, turned and scaled so that it repeats at 1 along x. A largest tile's middle is at 0."""

    tiles: tuple[Outline, ...]  # those of one unit cell, from the highest down, all with middles at or below y = 0
    step: complex  # from one row of unit cells to the next below

    @classmethod
    def of(cls, cell: UnitCell) -> Strip:
        """The strip along the lattice's first step. Squares stand on a corner, so that a leaf points outwards."""
        period, other = as_complex(cell.lattice).tolist()
        if len(cell.tiles) == 1 and cell.tiles[0].figure.sides == 4 and math.isclose(abs(period), abs(other)):
            period = max(period + other, period - other, key=lambda diagonal: -round(abs(diagonal), LEVEL_DECIMALS))
        step = other / period
        step = -step if step.imag > 0 else step

        polygons = [as_complex(tile.vertices) / period for tile in cell.tiles]
        largest = max(polygons, key=lambda each: round(float(np.abs(each - each.mean()).sum()), LEVEL_DECIMALS))
        tiles = []
        for tile, polygon in zip(cell.tiles, polygons, strict=True):
            corners = polygon - largest.mean()
            rows_down = math.floor(round(corners.mean().imag / step.imag, LEVEL_DECIMALS))
            tiles.append(Outline(tile.name, corners - rows_down * step))
        return cls(tuple(sorted(tiles, key=depth_of)), step)

    def downwards(self, first_row: int = 0) -> Iterator[Outline]:
        """One tile of each ring, from the top down, without end."""
        for row in count(first_row):
            for tile in self.tiles:
                yield tile._replace(corners=tile.corners + row * self.step)

    def stays_convex(self, period_angle: float) -> bool:
        """Whether every tile does, when one period is bent through that many radians."""
        return all(is_convex(bent(tile.corners, period_angle)) for tile in self.tiles)


def depth_of(tile: Outline) -> float:
    """How many periods below y = 0 a strip's tile has its middle."""
    return round(-float(tile.corners.mean().imag), LEVEL_DECIMALS)


def bent(points: Corners, period_angle: float) -> Corners:
    """Points of a strip, with one period bent through that many radians. The origin goes to (0, 1)."""
    return np.asarray(1j * np.exp(-1j * period_angle * points))


def ring_of(tile: Outline, periods: int, period_angle: float) -> list[Outline]:
    """So many bent copies of a strip's tile, one period apart, clockwise."""
    return [tile._replace(corners=bent(tile.corners + number, period_angle)) for number in range(periods)]
