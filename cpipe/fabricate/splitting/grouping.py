"""Gathering tile shares into connected groups, each of which fits the bed."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import numpy as np
import shapely

from cpipe.common.arrays import Floats
from cpipe.fabricate.splitting.constraints import SplitConstraints
from cpipe.fabricate.splitting.tile_shares import TileShares
from cpipe.geometry.affine import Affine

Group = list[int]  # numbers of tile shares

SWEEP_DEGREES = (0, 90, 180, 270, 30, 45, 60, 120, 135, 150)  # the directions that common tilings run in
GRAIN_DEGREES = (0, 180)
MOST_WINDOWS = 24  # places tried for each group
SMALL_SHARE = 0.3  # of the mean group's area; a group with less counts as small
EQUAL_WORTH = 1.5  # times as many wedges, which it is worth making to have them all alike
DECIMALS = 2  # sizes that agree to this many are equal, whatever the rounding


def wedges(shares: TileShares, leaves: int, constraints: SplitConstraints) -> list[Group]:
    """For a lone tile: few runs of neighbouring leaves, equal if that costs little, and any hub by itself."""
    options = []
    for count in range(2, leaves + 1):
        runs = [run.tolist() for run in np.array_split(np.arange(leaves), count)]
        if count == leaves or all(constraints.fits(shares.extent_of(run)) for run in runs):
            options.append(runs)
        if options and leaves % len(options[-1]) == 0:
            break
    fewest = options[0]
    equal = options[-1]
    chosen = equal if len(equal) <= EQUAL_WORTH * len(fewest) else fewest
    hub = [[number] for number in range(leaves, len(shares.polygons))]
    return chosen + hub


def groupings(shares: TileShares, constraints: SplitConstraints) -> Iterator[list[Group]]:
    """Different ways of grouping, those with the fewest groups first."""
    neighbours = neighbours_of(shares, constraints)
    sweeps = []
    for degrees in GRAIN_DEGREES if constraints.grain else SWEEP_DEGREES:
        groups = _swept(shares, neighbours, constraints.room, Affine.turning(np.radians(degrees)))
        sweeps.append(sorted(sorted(group) for group in groups))
    seen = []
    for groups in sorted(sweeps, key=lambda groups: _likely_count(groups, shares)):
        if groups not in seen:
            seen.append(groups)
            yield _Balancer(groups, shares, neighbours, constraints).balanced()


def _likely_count(groups: list[Group], shares: TileShares) -> float:
    """The number of groups expected after balancing, which removes about half of the small ones."""
    areas = np.array([shares.areas[group].sum() for group in groups])
    return len(groups) - float((areas < SMALL_SHARE * areas.mean()).sum()) / 2


def neighbours_of(shares: TileShares, constraints: SplitConstraints) -> list[list[int]]:
    """Those that share a side. Where omitted tiles leave one with none, those that share a corner."""
    polygons = shares.polygons
    padded = shapely.buffer(polygons, shares.slack, join_style="bevel")
    pairs = shapely.STRtree(polygons).query(padded, "intersects")
    first, second = pairs[:, pairs[0] < pairs[1]]
    shared = shapely.length(shapely.intersection(shapely.boundary(polygons[first]), padded[second]))
    by_side = shared > max(constraints.stroke, 20 * shares.slack)
    has_a_side = np.isin(np.arange(len(polygons)), [first[by_side], second[by_side]])
    meet = by_side | ~has_a_side[first] | ~has_a_side[second]

    neighbours: list[list[int]] = [[] for _ in polygons]
    for one, other in sorted(zip(first[meet].tolist(), second[meet].tolist(), strict=True)):
        neighbours[one].append(other)
        neighbours[other].append(one)
    return neighbours


def _swept(shares: TileShares, neighbours: list[list[int]], room: Floats, turn: Affine) -> list[Group]:
    """Groups from the bottom up: each is the most that a `room` holds along with the lowest ungrouped tile share."""
    starts = np.cumsum([0, *map(len, shares.extents[:-1])])
    points = turn(np.concatenate(shares.extents))
    low = np.round(np.minimum.reduceat(points, starts), DECIMALS)
    high = np.round(np.maximum.reduceat(points, starts), DECIMALS)
    width, depth = room - 10.0**-DECIMALS

    is_left = np.ones(len(low), dtype=bool)
    groups = []
    for seed in np.lexsort(low.T).tolist():
        if not is_left[seed]:
            continue
        in_row = is_left & (high[:, 1] <= low[seed, 1] + depth)
        near = np.flatnonzero(in_row & (low[:, 0] >= high[seed, 0] - width) & (high[:, 0] <= low[seed, 0] + width))
        group = [seed]
        if seed in near:
            lefts = np.unique(low[near, 0])
            lefts = lefts[lefts <= low[seed, 0]]
            lefts = lefts[:: -(-len(lefts) // MOST_WINDOWS)]
            inside = (low[near, 0] >= lefts[:, None]) & (high[near, 0] <= lefts[:, None] + width)
            best = np.round(inside @ shares.areas[near], DECIMALS).argmax()
            group = connected(seed, near[inside[best]].tolist(), neighbours)
        is_left[group] = False
        groups.append(group)
    return groups


def connected(seed: int, members: Iterable[int], neighbours: list[list[int]]) -> Group:
    """The seed, and those of the members that can be reached from it through each other."""
    unreached = set(members) - {seed}
    reached = [seed]
    for member in reached:  # which grows as it goes
        for neighbour in neighbours[member]:
            if neighbour in unreached:
                unreached.remove(neighbour)
                reached.append(neighbour)
    return reached


class _Balancer:
    """Removes small groups: moves all of one's members to its neighbours, or else enlarges it with some of theirs."""

    def __init__(
        self, groups: list[Group], shares: TileShares, neighbours: list[list[int]], constraints: SplitConstraints
    ) -> None:
        self.groups = [list(group) for group in groups]
        self.shares = shares
        self.neighbours = neighbours
        self.constraints = constraints
        self.owner = {member: number for number, group in enumerate(groups) for member in group}
        self.small = SMALL_SHARE * shares.areas.sum() / len(groups)

    def balanced(self) -> list[Group]:
        for number in sorted(range(len(self.groups)), key=self._area):
            if self._area(number) < self.small and not self._dissolve(number):
                while self._area(number) < self.small and self._enlarge(number):
                    pass
        return [group for group in self.groups if group]

    def _area(self, number: int) -> float:
        return round(float(self.shares.areas[self.groups[number]].sum()), DECIMALS)

    def _takes(self, number: int, member: int) -> bool:
        return self.constraints.fits(self.shares.extent_of([*self.groups[number], member]))

    def _move(self, member: int, number: int) -> None:
        self.groups[self.owner[member]].remove(member)
        self.groups[number].append(member)
        self.owner[member] = number

    def _dissolve(self, number: int) -> bool:
        """Move every member to a neighbouring group, or else move none. Returns whether the group is now empty."""
        members = list(self.groups[number])
        for _ in members:  # each round may open the way for the next
            before = len(self.groups[number])
            for member in list(self.groups[number]):
                others = sorted({self.owner[neighbour] for neighbour in self.neighbours[member]} - {number})
                taker = next((other for other in others if self._takes(other, member)), None)
                if taker is not None:
                    self._move(member, taker)
            if len(self.groups[number]) == before:
                break
        if not self.groups[number]:
            return True
        for member in members:
            self._move(member, number)
        return False

    def _enlarge(self, number: int) -> bool:
        """Add the nearest member that a neighbouring group can spare. Returns whether there was one."""
        middle = self.shares.extent_of(self.groups[number]).mean(axis=0)
        beside = {neighbour for member in self.groups[number] for neighbour in self.neighbours[member]}

        def distance(member: int) -> tuple[float, int]:
            offset = self.shares.extents[member].mean(axis=0) - middle
            return round(float(np.hypot(*offset)), DECIMALS), member

        for member in sorted(beside - set(self.groups[number]), key=distance):
            rest = [other for other in self.groups[self.owner[member]] if other != member]
            if self.shares.areas[rest].sum() < self.small:
                continue
            if len(connected(rest[0], rest, self.neighbours)) == len(rest) and self._takes(number, member):
                self._move(member, number)
                return True
        return False
