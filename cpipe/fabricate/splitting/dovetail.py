"""The shape of one key, and the material that it needs round it. Lengths are millimetres.

A key's `size` is the width of the crossing that it is made for. It is drawn with the seam along
the x axis, and stands out towards +y: from the male piece, into a socket in the female piece.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache

import shapely
from shapely import Polygon

from cpipe.geometry.plane.areas import Area, mitred, only_area

# Shares of a key's size.
DEPTH = 0.4
NECK = 0.24
FLARE = 0.07  # how far the head overhangs the neck on each side
WALL = 0.2  # the least material round a socket

LARGEST = 30.0  # a wider crossing gets keys of this size
SHRINKING = 0.8  # from one size that is tried to the next
LEAST_GRIP = 2  # clearances of flare, or the key would slip out
TO_SPARE = 1.02  # on a bridge, for rounding
SIZE_DECIMALS = 1  # so that crossings that are alike get the very same key
OFF_SEAM = 0.01  # keeps a shape clearly to one side of the seam, however that was rounded
ARC_SEGMENTS = 8  # to a quarter circle, which loses less than `TO_SPARE` adds


@dataclass(frozen=True)
class Dovetail:
    """A key and its socket. `root` must be solid in the male piece, and `wall`, round the socket, in the female."""

    depth: float
    key: Polygon
    socket: Area
    root: Polygon
    wall: Area


@dataclass(frozen=True)
class KeyRules:
    """The play round a key, and the narrowest material that holds."""

    clearance: float
    least_bridge: float

    def dovetails(self, crossing: float) -> list[Dovetail]:
        """Those that a crossing of this width has room for, the largest first."""
        found = []
        size = round(min(crossing, LARGEST), SIZE_DECIMALS)
        while size >= self.smallest:
            found.append(_dovetail(size, self))
            if size == self.smallest:
                break
            size = max(round(size * SHRINKING, SIZE_DECIMALS), self.smallest)
        return found

    @property
    def smallest(self) -> float:
        """The size whose neck and two walls are each just a bridge. It is at least 3 mm, as a bridge is 1 mm."""
        fixed = 3 * TO_SPARE * self.least_bridge + 2 * self.clearance
        with_usual_flare = fixed / (1 - 2 * FLARE)
        with_least_flare = fixed + 2 * LEAST_GRIP * self.clearance
        return round(max(with_usual_flare, with_least_flare), SIZE_DECIMALS) + 10.0**-SIZE_DECIMALS


@cache
def _dovetail(size: float, rules: KeyRules) -> Dovetail:
    bridge = TO_SPARE * rules.least_bridge
    depth = DEPTH * size
    half_neck = max(NECK * size, bridge) / 2
    half_head = half_neck + max(FLARE * size, LEAST_GRIP * rules.clearance)
    right_side = [(half_neck, -OFF_SEAM), (half_neck, 0), (half_head, depth)]
    left_side = [(-x, y) for x, y in reversed(right_side)]
    key = Polygon(right_side + left_side)
    socket = mitred(key, rules.clearance)

    thickness = max(WALL * size, bridge)
    ahead = shapely.box(-size, OFF_SEAM, size, 2 * size)
    wall = only_area(socket.buffer(thickness, quad_segs=ARC_SEGMENTS).intersection(ahead))
    root = shapely.box(-half_neck - bridge, -thickness, half_neck + bridge, -OFF_SEAM)
    return Dovetail(depth, key=key, socket=socket, root=root, wall=wall)
