"""Putting dovetail keys across the seams of wooden pieces. Lengths are millimetres.

Each straight stretch of a seam has candidate keys, the best first. Stretches of one length are tried
together, and candidates that overlap are all rejected. So the numbering of pieces has no effect, and
congruent pieces with congruent neighbours get the same keys.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Polygon

from cpipe.common.arrays import Floats, cross, unit
from cpipe.errors import GeometryError
from cpipe.fabricate.joints import Seam
from cpipe.fabricate.splitting.dovetail import LARGEST, Dovetail, KeyRules
from cpipe.geometry.affine import Affine
from cpipe.geometry.plane.areas import Area, centroid_of, hull_points, moved, only_area, union

Fits = Callable[[Floats], bool]  # whether the corners of a hull fit the bed

PITCH = 3 * LARGEST  # about how far apart the keys along one long seam are
STRAIGHT_WITHIN = 1e-3
SAME_LENGTH = 0.05  # slots that differ by less are tried together
OFF_CENTRE = 0.5  # a key nearer than this to a centre is on neither side of it
SHIFTS = (0.0, 0.5, -0.5, 1.0, -1.0)  # of the way from a slot's middle to where a key would reach its end


class Keyed(NamedTuple):
    """The pieces with their keys and sockets, and the seams with `keyed` set.

    `wanted` holds, for each seam that has no key only because the bed is too small, that key's depth.
    """

    pieces: list[Polygon]
    seams: list[Seam]
    wanted: list[float]


def keyed(pieces: Sequence[Polygon], seams: Sequence[Seam], rules: KeyRules, fits: Fits) -> Keyed:
    """Key every seam where both pieces stay strong and still fit. The seams number `pieces` from 1."""
    slots = _slots(pieces, seams, rules)
    joiner = _Joiner(pieces, rules, fits)
    for peers in _by_length(slots):
        joiner.fill(peers)

    has_key = {key.slot.seam for keys in joiner.keys_on for key in keys}
    return Keyed(
        pieces=[joiner.finished(index) for index in range(len(pieces))],
        seams=[replace(seam, keyed=seam in has_key) for seam in seams],
        wanted=[depth for seam, depth in joiner.wanted.items() if seam not in has_key],
    )


@dataclass(frozen=True, eq=False)
class _Slot:
    """A straight stretch of a seam, for one key. Going `along` it, the piece at index `left` is on the left."""

    seam: Seam
    middle: Floats
    along: Floats  # of length 1
    length: float
    left: int
    right: int

    def reversed(self) -> _Slot:
        return replace(self, along=-self.along, left=self.right, right=self.left)


@dataclass(frozen=True, eq=False)
class _Key:
    """A dovetail that stands out of the piece on its slot's right, `shift` along from the slot's middle."""

    slot: _Slot
    dovetail: Dovetail
    shift: float

    @property
    def male(self) -> int:
        return self.slot.right

    @property
    def female(self) -> int:
        return self.slot.left

    def placed(self, shape: Area) -> Area:
        x, y = self.slot.along
        place = self.slot.middle + self.shift * self.slot.along
        return moved(shape, Affine(np.array([[x, -y], [y, x]]), place))

    @cached_property
    def footprint(self) -> Area:
        """The material that it relies on, which no other key may use."""
        return union([self.placed(self.dovetail.root), self.placed(self.dovetail.wall)])


def _slots(pieces: Sequence[Polygon], seams: Sequence[Seam], rules: KeyRules) -> list[_Slot]:
    centres = np.array([centroid_of(piece) for piece in pieces])
    body_centre = np.average(centres, axis=0, weights=shapely.area(pieces))
    slots = []
    for seam in seams:
        if not rules.dovetails(seam.line.length):
            continue
        left, right = (number - 1 for number in seam.pieces)
        pair_centre = (centres[left] + centres[right]) / 2
        for start, end in pairwise(shapely.get_coordinates(seam.line.simplify(STRAIGHT_WITHIN))):
            length = float(np.linalg.norm(end - start))
            count = max(1, round(length / PITCH))
            straddles_centre = np.linalg.norm((start + end) / 2 - body_centre) < OFF_CENTRE
            if straddles_centre and count % 2 and rules.dovetails(length / (count + 1)):
                count += 1  # one key at the very centre would make two like halves differ
            for share in (np.arange(count) + 0.5) / count:
                slot = _Slot(seam, start + share * (end - start), unit(end - start), length / count, left, right)
                slots.append(_facing(slot, pair_centre, body_centre))
    return slots


def _facing(slot: _Slot, pair_centre: Floats, body_centre: Floats) -> _Slot:
    """The slot the way round that its key should point, by rules that hold however the work is turned."""
    from_pair = slot.middle - pair_centre
    from_body = slot.middle - body_centre
    anticlockwise_round_pair = slot.along @ from_pair
    anticlockwise_round_body = slot.along @ from_body
    outwards = cross(slot.along, from_body)
    for lead in (anticlockwise_round_pair, anticlockwise_round_body, outwards):
        if abs(lead) > OFF_CENTRE:
            return slot if lead > 0 else slot.reversed()
    return slot


def _by_length(slots: list[_Slot]) -> list[list[_Slot]]:
    """Groups of about one length, the longest first, as the widest crossings matter most."""
    groups: list[list[_Slot]] = []
    for slot in sorted(slots, key=lambda slot: -slot.length):
        if not groups or groups[-1][-1].length - slot.length > SAME_LENGTH:
            groups.append([])
        groups[-1].append(slot)
    return groups


class _Joiner:
    """The keys that are settled so far."""

    def __init__(self, pieces: Sequence[Polygon], rules: KeyRules, fits: Fits) -> None:
        self.pieces = pieces
        self.rules = rules
        self.fits = fits
        self.keys_on: list[list[_Key]] = [[] for _ in pieces]  # keys and sockets
        self.wanted: dict[Seam, float] = {}
        shapely.prepare(pieces)

    def fill(self, slots: list[_Slot]) -> None:
        """Give each slot the best key that it can have, if any."""
        waiting = [self._candidates(slot) for slot in slots]
        while waiting:
            proposed = {}
            for candidates in waiting:
                key = next(candidates, None)
                if key is not None:
                    proposed[key] = candidates
            for key in self._within_bed(_apart(list(proposed))):
                self.keys_on[key.male].append(key)
                self.keys_on[key.female].append(key)
                del proposed[key]
            waiting = list(proposed.values())

    def finished(self, index: int) -> Polygon:
        """The piece with its keys and sockets."""
        piece: Area = self.pieces[index]
        keys = [key.placed(key.dovetail.key) for key in self.keys_on[index] if key.male == index]
        sockets = [key.placed(key.dovetail.socket) for key in self.keys_on[index] if key.female == index]
        if keys:
            piece = union([piece, union(keys)])
        if sockets:
            piece = only_area(piece.difference(union(sockets)))
        if not isinstance(piece, Polygon):
            raise GeometryError("a key would break its piece in two; set target.joint to butt")
        return piece

    def _candidates(self, slot: _Slot) -> Iterator[_Key]:
        """The keys that leave both pieces strong: large before small, and central before shifted."""
        for dovetail in self.rules.dovetails(slot.length):
            play = (slot.length - 2 * dovetail.wall.bounds[2]) / 2 - SAME_LENGTH
            shifts = SHIFTS if play > OFF_CENTRE else SHIFTS[:1]
            for shift in shifts:
                for way_round in (slot, slot.reversed()):
                    key = _Key(way_round, dovetail, shift * play)
                    if self._has_room(key):
                        yield key

    def _has_room(self, key: _Key) -> bool:
        if not self.pieces[key.female].contains(key.placed(key.dovetail.wall)):
            return False
        if not self.pieces[key.male].contains(key.placed(key.dovetail.root)):
            return False
        others = self.keys_on[key.male] + self.keys_on[key.female]
        return not any(key.footprint.intersects(other.footprint) for other in others)

    def _within_bed(self, keys: list[_Key]) -> list[_Key]:
        """The keys whose male pieces still fit the bed with all their keys added."""
        asked: dict[int, list[_Key]] = {}
        for key in keys:
            asked.setdefault(key.male, []).append(key)

        allowed = []
        for male, new_keys in asked.items():
            given = [key for key in self.keys_on[male] if key.male == male]
            outlines = [key.placed(key.dovetail.key) for key in given + new_keys]
            if self.fits(hull_points(shapely.GeometryCollection([self.pieces[male], *outlines]))):
                allowed += new_keys
            else:
                for key in new_keys:
                    self.wanted.setdefault(key.slot.seam, key.dovetail.depth)
        return allowed


def _apart(keys: list[_Key]) -> list[_Key]:
    """Those that clash with none of the others."""
    if len(keys) < 2:
        return keys
    footprints = [key.footprint for key in keys]
    one, other = shapely.STRtree(footprints).query(footprints, "intersects")
    clashing = set(one[one != other].tolist())
    return [key for index, key in enumerate(keys) if index not in clashing]
