"""How near the middles of two pieces may come, in each direction. Lengths are millimetres.

One piece slides towards the other along the line between their middles, until their padded outlines touch.
So a piece may reach into any concavity that it can enter straight, and is never hooked round its neighbour.

Directions are sorted into sectors by arithmetic alone, since trigonometry differs between machines in its last digit.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations_with_replacement

import numpy as np

from cpipe.common.arrays import Floats, Ints, cross, runs
from cpipe.fabricate.nesting.shapes import Pose

SECTORS = 1024  # round the circle; pieces stay apart by up to about 0.5 % of their size more than they need
HALF = SECTORS // 2
QUARTER = SECTORS // 4
STEP = 2.0**-8  # distances are rounded up to this, which also covers the error of single precision
NEAR_ZERO = 1e-9
OUTER = 0.65  # of the farthest contact; slides that reach this far usually go all the way round
PAIR_WORK = 400  # for measuring two poses, in the units of `Effort`,
CORNERS_WORK = 0.13  # and for each pair of their corners

Measured = dict[tuple[Pose, Pose], Floats]  # the distances already known, for a fixed and a moving pose


class Contacts:
    """The distances of contact for every pair of `poses`, which are then known by their place in that list."""

    def __init__(self, poses: Sequence[Pose], measured: Measured) -> None:
        table = np.empty((len(poses), len(poses), SECTORS + 1), dtype=np.float32)
        for first, moving in enumerate(poses):
            for second, fixed in enumerate(poses):
                if (fixed, moving) not in measured:
                    distances = _contact_distances(fixed.outline, moving.outline).astype(np.float32)
                    measured[moving, fixed] = np.concatenate([distances[HALF:], distances[:HALF]])
                    measured[fixed, moving] = distances
                table[first, second, :SECTORS] = measured[fixed, moving]
        table[..., SECTORS] = table[..., 0]  # where the circle closes
        self._table = table.ravel()
        self._starts = np.arange(0, table.size, SECTORS + 1).reshape(len(poses), len(poses))

    def entries(self, other_poses: Ints) -> Ints:
        """Where the table starts for each pose against each of m pieces with these poses, shape (poses, m)."""
        return self._starts.take(other_poses, axis=1)

    def depths(self, entries: Ints, middles: Floats, other_middles: Floats) -> Floats:
        """How far each of n pieces must back away from each of m others, shape (n, m); 0 where they are apart.

        Middles have shapes (n, 2) and (m, 2). `entries` has the row for each piece's pose, or one row for them all.
        A search spends most of its time here, so arrays are changed in place.
        """
        x = middles[:, :1] - other_middles[:, 0]
        y = middles[:, 1:] - other_middles[:, 1]
        sectors = _unwrapped_sector_of(x, y)
        sectors += entries
        x *= x
        y *= y
        x += y
        depths = self._table.take(sectors)
        depths -= np.sqrt(x, out=x)
        return np.maximum(depths, 0, out=depths)


def work_to_measure(poses: Sequence[Pose], measured: Measured, limit: float) -> float:
    """What `Contacts` would cost for these poses. Counting stops once it passes `limit`."""
    work = 0.0
    for fixed, moving in combinations_with_replacement(poses, 2):
        if (fixed, moving) not in measured:
            work += PAIR_WORK + CORNERS_WORK * len(fixed.shape.outline) * len(moving.shape.outline)
        if work > limit:
            break
    return work


def _sector_of(x: Floats, y: Floats) -> Ints:
    """Sectors run anticlockwise from the negative x axis, and are equal along the sides of |x| + |y| = 1."""
    return _unwrapped_sector_of(x, y) & (SECTORS - 1)


def _unwrapped_sector_of(x: Floats, y: Floats) -> Ints:
    """The same, but that the negative x axis may be given as `SECTORS`, and not as 0."""
    sizes = np.abs(x)
    sizes += np.abs(y)
    sizes += NEAR_ZERO
    quarters = 1 - x / sizes
    np.copysign(quarters, y, out=quarters)
    quarters *= QUARTER
    quarters += HALF
    return quarters.astype(np.int64)


def _sector_starts() -> Floats:
    """The unit vector at which each sector begins, shape (SECTORS, 2)."""
    quarters = np.arange(-HALF, HALF) / QUARTER
    x = 1 - np.abs(quarters)
    y = np.copysign(1 - np.abs(x), quarters)
    return np.stack([x, y], axis=1) / np.sqrt(x * x + y * y)[:, None]


SECTOR_STARTS = _sector_starts()


def _contact_distances(fixed: Floats, moving: Floats) -> Floats:
    """For each sector, the farthest that `moving` can be from `fixed` and still touch it. Both run anticlockwise."""
    starts, ends = np.concatenate([_slides(fixed, -moving), _slides(-moving, fixed)], axis=1)
    reaches = np.maximum(_lengths(starts), _lengths(ends))

    # Most slides (edges of the no-fit polygon) lie deep inside, and the outer ones show which of those cannot matter.
    is_outer = reaches >= OUTER * reaches.max()
    farthest = _farthest(starts[is_outer], ends[is_outer])
    may_matter = ~is_outer & (reaches > farthest.min())
    farthest = np.maximum(farthest, _farthest(starts[may_matter], ends[may_matter]))
    return (np.round(farthest / STEP) + 1) * STEP


def _farthest(starts: Floats, ends: Floats) -> Floats:
    """How far from the origin the slides get in each sector: at one of their ends, or on the sector's border."""
    start_sectors = _sector_of(*starts.T)
    end_sectors = _sector_of(*ends.T)
    farthest = np.zeros(SECTORS)
    np.maximum.at(farthest, start_sectors, _lengths(starts))
    np.maximum.at(farthest, end_sectors, _lengths(ends))

    sweeps = cross(starts, ends)  # the outermost slides all run anticlockwise
    borders_crossed = np.where(sweeps > NEAR_ZERO, (end_sectors - start_sectors) % SECTORS, 0)
    borders_crossed[borders_crossed > HALF + 1] = 0  # rounding has swapped ends that lie on one border
    slide, step = runs(borders_crossed)
    borders = (start_sectors[slide] + step + 1) & (SECTORS - 1)
    slants = cross(SECTOR_STARTS.take(borders, axis=0), (ends - starts).take(slide, axis=0))
    reaches = np.maximum(_lengths(starts), _lengths(ends))
    crossings = np.minimum(sweeps[slide] / np.maximum(slants, NEAR_ZERO), reaches[slide])
    np.maximum.at(farthest, borders, crossings)
    np.maximum.at(farthest, borders - 1, crossings)
    return farthest


def _lengths(vectors: Floats) -> Floats:
    return np.sqrt(vectors[:, 0] ** 2 + vectors[:, 1] ** 2)


def _slides(ring: Floats, other: Floats) -> Floats:
    """The starts and ends, shape (2, n, 2), of the ring's edges, each moved by every corner that can slide along it."""
    edges = np.diff(ring, axis=0, append=ring[:1])
    leaving = np.diff(other, axis=0, append=other[:1])
    arriving = np.concatenate([leaving[-1:], leaving[:-1]])
    is_tangent = (cross(arriving, edges[:, None]) >= -NEAR_ZERO) & (cross(edges[:, None], leaving) >= -NEAR_ZERO)
    edge, corner = np.nonzero(is_tangent)
    starts = ring[edge] + other[corner]
    return np.stack([starts, starts + edges[edge]])
