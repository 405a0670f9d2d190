"""Choosing the seams of a body that is larger than the bed.

Paths of neighbouring tiles meet only at corners, and each leaf is a closed loop. So a body is
split along the sides of its tiles if it can be, then between leaves, and across strokes only
when neither will do. Each way is tried for real, and judged by the pieces that it gives.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Polygon

from cpipe.fabricate.joints import Seam, limbs_at_seams, lines_round, seams_between
from cpipe.fabricate.splitting.across import divided_across
from cpipe.fabricate.splitting.borders import borders_between
from cpipe.fabricate.splitting.constraints import SplitConstraints
from cpipe.fabricate.splitting.crossings import cuts_along, widened_beside
from cpipe.fabricate.splitting.grouping import Group, groupings, wedges
from cpipe.fabricate.splitting.rejoining import fragment_area, rejoined
from cpipe.fabricate.splitting.round_groups import is_round, round_groupings
from cpipe.fabricate.splitting.seams import IndexedBody, part_along
from cpipe.fabricate.splitting.tile_shares import (
    TilePlan,
    TileShares,
    has_room_for_leaves,
    single_leaves,
    tiles_under,
    whole_tiles,
)
from cpipe.geometry.plane.areas import hull_points
from cpipe.geometry.plane.necks import necks_beside

MORE_PIECES = 1.5  # times as many as cutting across strokes gives: the most that good seams may cost
MORE_EQUAL_PIECES = 3  # the same for equal wedges, which are easier to assemble and keep the symmetry
GROUPINGS_TRIED = 3
MOST_LEAVES = 5000  # beyond which splitting between leaves gains nothing on splitting between tiles


@dataclass(frozen=True, eq=False)
class Division:
    """Pieces that fit. Together they are the body, with `added` mm² more beside seams that would be too thin."""

    pieces: list[Polygon]
    added: float = 0.0

    @cached_property
    def seams(self) -> list[Seam]:
        """Where the pieces meet; they are numbered from 1."""
        return seams_between(self.pieces)


class _Faults(NamedTuple):
    """What is wrong with a division, worst first, so that the least compares lowest."""

    necks: int
    too_many: bool
    has_long_limbs: bool
    fragments: int


def divided(body: Polygon, tiles: Sequence[TilePlan], constraints: SplitConstraints) -> Division:
    """The first division with no fault, or else the one with the least. `tiles` are in the body's coordinates."""
    least_area = fragment_area(body, constraints)
    surely_allowed = MORE_PIECES * _fewest_across(body, constraints)
    tiles = tiles_under(body, tiles)
    for division in _in_wedges(body, tiles, constraints):
        is_few = len(division.pieces) <= MORE_EQUAL_PIECES * _fewest_across(body, constraints)
        if is_few and not any(_faults(division, constraints, least_area)):
            return division

    tried = []
    for division in _along_the_pattern(body, tiles, constraints):
        faults = _faults(division, constraints, least_area)
        tried.append((division, faults))
        if not any(faults) and len(division.pieces) <= surely_allowed:
            return division

    across = _across(body, constraints)
    if not tried:
        return across
    tried.append((across, _faults(across, constraints, least_area)))
    allowed = MORE_PIECES * len(across.pieces)
    ranks = [faults._replace(too_many=len(division.pieces) > allowed) for division, faults in tried]
    return tried[ranks.index(min(ranks))][0]


def _fewest_across(body: Polygon, constraints: SplitConstraints) -> int:
    """About the least that cutting across strokes could give: a grid, less what lies off the body."""
    size = np.ptp(np.reshape(body.bounds, (2, 2)), axis=0)
    grid = min(np.ceil(size / constraints.room).prod(), np.ceil(size / constraints.room[::-1]).prod())
    return max(2, math.ceil(grid * body.convex_hull.area / size.prod()))


def _in_wedges(body: Polygon, tiles: list[TilePlan], constraints: SplitConstraints) -> Iterator[Division]:
    """Divisions into a middle piece and equal wedges, if the tiles repeat round a centre."""
    if len(tiles) > 1 and is_round(tiles):
        shares = whole_tiles(body, tiles, constraints)
        for groups in islice(round_groupings(shares, constraints), GROUPINGS_TRIED):
            yield _parted(body, shares, groups, constraints, to_rim=True)


def _along_the_pattern(body: Polygon, tiles: list[TilePlan], constraints: SplitConstraints) -> Iterator[Division]:
    """Divisions in the order of preference, each worked out only when asked for."""
    if not tiles:
        return
    if len(tiles) == 1:
        leaves = single_leaves(body, tiles, constraints)
        count = min(len(tiles[0].corners), len(leaves.polygons))
        if count > 1:
            yield _along_borders(body, leaves, wedges(leaves, count, constraints), constraints)
        return

    by_tiles = _grouped(body, whole_tiles(body, tiles, constraints), constraints)
    largest = max(tiles, key=lambda tile: Polygon(tile.corners).area)
    if not has_room_for_leaves(largest, constraints):  # strokes are cut whatever the grouping
        yield next(by_tiles)
        return
    yield from by_tiles
    if sum(len(tile.corners) for tile in tiles) <= MOST_LEAVES:
        yield from _grouped(body, single_leaves(body, tiles, constraints), constraints)


def _grouped(body: Polygon, shares: TileShares, constraints: SplitConstraints) -> Iterator[Division]:
    for groups in islice(groupings(shares, constraints), GROUPINGS_TRIED):
        yield _along_borders(body, shares, groups, constraints)


def _along_borders(body: Polygon, shares: TileShares, groups: list[Group], constraints: SplitConstraints) -> Division:
    division = _parted(body, shares, groups, constraints)
    return Division(rejoined(division.pieces, constraints), division.added)


def _parted(
    body: Polygon, shares: TileShares, groups: list[Group], constraints: SplitConstraints, *, to_rim: bool = False
) -> Division:
    """A piece for each group, even where two would fit the bed together."""
    material = IndexedBody(body)
    borders = borders_between(groups, shares, material, to_rim=to_rim)
    widened = widened_beside(borders, material, constraints)
    if widened is not body:
        material = IndexedBody(widened)
    pieces = []
    added = widened.area - body.area
    for piece in part_along(material, cuts_along(borders, material, constraints)):
        division = Division([piece]) if constraints.fits(hull_points(piece)) else _across(piece, constraints)
        pieces += division.pieces
        added += division.added
    return Division(pieces, added)


def _across(body: Polygon, constraints: SplitConstraints) -> Division:
    """The body split across its strokes, with holes trimmed wherever a seam would leave thin material."""
    pieces = divided_across(body, constraints)
    safe = list(pieces)
    for number, lines in lines_round(seams_between(pieces)).items():
        safe[number - 1] = widened_beside(shapely.get_parts(lines), IndexedBody(pieces[number - 1]), constraints)
    return Division(safe, added=float((shapely.area(safe) - shapely.area(pieces)).sum()))


def _faults(division: Division, constraints: SplitConstraints, least_area: float) -> _Faults:
    """The faults that the seams cause, not those of the design itself. A fragment is under `least_area` mm²."""
    pieces = division.pieces
    necks = []
    for number, lines in lines_round(division.seams).items():
        necks += necks_beside(
            pieces[number - 1], constraints.least - constraints.tolerance, lines, reach=constraints.least
        )
    return _Faults(
        necks=len(necks),
        too_many=False,
        has_long_limbs=any(limbs_at_seams(pieces, division.seams, constraints.stroke)),
        fragments=sum(piece.area < least_area for piece in pieces),
    )
