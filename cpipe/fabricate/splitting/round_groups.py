"""Grouping the tile shares of a lace that repeats round a centre: a middle piece, and rings of equal wedges."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from cpipe.common.arrays import Floats
from cpipe.fabricate.splitting.constraints import SplitConstraints
from cpipe.fabricate.splitting.grouping import Group, connected, neighbours_of
from cpipe.fabricate.splitting.tile_shares import TilePlan, TileShares

SAME_PLACE = 0.01  # mm
FEWEST_PERIODS = 3
SIDE_LENGTHS_OF_A_TILING = 2  # at most; its own rows make better seams than wedges would
TURN_DECIMALS = 6  # shares whose angles agree this far keep their order, from the middle outwards
FIRST_ANGLE = 0.1  # radians; angles start here, where no tile is likely to have its middle


def is_round(tiles: Sequence[TilePlan]) -> bool:
    """Whether tiles of many sizes repeat round a centre, as in a rosette."""
    corners = [tile.corners for tile in tiles]
    sides = np.concatenate([np.linalg.norm(each - np.roll(each, 1, axis=0), axis=1) for each in corners])
    if (np.diff(np.sort(sides)) > SAME_PLACE).sum() < SIDE_LENGTHS_OF_A_TILING:
        return False
    return _periods(_levels(_from_centre(np.array([each.mean(axis=0) for each in corners])))) >= FEWEST_PERIODS


def round_groupings(shares: TileShares, constraints: SplitConstraints) -> Iterator[list[Group]]:
    """Groupings with a middle piece that fits, those with the fewest rings of wedges, then pieces, first."""
    lace = _RoundLace(shares, constraints)
    if lace.periods < FEWEST_PERIODS:
        return
    options = []
    for count in range(len(lace.levels) - 1, 0, -1):
        middle = lace.members(0, count)
        rings = lace.rings_from(count) if lace.is_a_piece(middle) else None
        if rings:
            options.append((len(rings), [middle, *(wedge for ring in rings for wedge in ring)]))
    for _, groups in sorted(options, key=lambda option: (option[0], len(option[1]))):
        yield groups


def _from_centre(points: Floats) -> np.ndarray:
    """Points (n, 2) as complex numbers, measured from their mean."""
    return np.asarray((points - points.mean(axis=0)) @ [1, 1j])


def _levels(places: np.ndarray) -> list[Group]:
    """The numbers of the places at each distance from 0, from the middle outwards."""
    order = np.argsort(np.abs(places), kind="stable")
    steps = np.flatnonzero(np.diff(np.abs(places[order])) > SAME_PLACE) + 1
    return [level.tolist() for level in np.split(order, steps)]


def _periods(levels: list[Group]) -> int:
    """How often the levels repeat in a turn, judged by their counts. A lone central place suits any number."""
    counts = [len(level) for level in levels]
    return int(np.gcd.reduce(counts[1:] if counts[0] == 1 and len(counts) > 1 else counts))


class _RoundLace:
    """Tile shares by their distance from the centre and their angle round it."""

    def __init__(self, shares: TileShares, constraints: SplitConstraints) -> None:
        self.shares = shares
        self.constraints = constraints
        self.neighbours = neighbours_of(shares, constraints)
        places = _from_centre(shapely.get_coordinates(shapely.centroid(shares.polygons)))
        self.turns = (np.angle(places) - FIRST_ANGLE) / (2 * np.pi) % 1
        self.levels = _levels(places)
        self.periods = _periods(self.levels)
        self._rings: dict[int, list[list[Group]] | None] = {len(self.levels): []}

    def members(self, first: int, end: int) -> Group:
        """The shares of the levels from `first` up to but not including `end`."""
        return [member for level in self.levels[first:end] for member in level]

    def is_a_piece(self, group: Group) -> bool:
        """Whether the shares hang together and fit the bed."""
        is_connected = len(connected(group[0], group, self.neighbours)) == len(group)
        return is_connected and self.constraints.fits(self.shares.extent_of(group))

    def rings_from(self, first: int) -> list[list[Group]] | None:
        """The wedges of each ring from that level outwards, each ring as deep as it can be. None if none fit."""
        if first not in self._rings:
            self._rings[first] = None
            for end in range(len(self.levels), first, -1):
                wedges = self._wedges(self.members(first, end))
                outer = self.rings_from(end) if wedges else None
                if outer is not None:
                    self._rings[first] = [wedges, *outer]
                    break
        return self._rings[first]

    def _wedges(self, members: Group) -> list[Group]:
        """The fewest equal wedges that these shares make, or none if no wedge is a piece."""
        in_turn = sorted(members, key=lambda member: round(self.turns[member], TURN_DECIMALS))
        in_a_period = len(in_turn) // self.periods
        for count in range(2, self.periods + 1):
            if self.periods % count:
                continue
            for start in range(in_a_period):
                wedges = np.roll(in_turn, -start).reshape(count, -1).tolist()
                if all(self.is_a_piece(wedge) for wedge in wedges):
                    return list(wedges)
        return []
