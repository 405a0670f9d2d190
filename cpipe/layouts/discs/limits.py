"""How small the tiles of a round lace may get. Lengths are millimetres of the finished work.

Like the rule of choice, these numbers are part of users' artwork, and may not change. They go by the process
and `detail` alone, so that a resolved design, which has its stroke written, gets the same tiles.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

from cpipe.layouts.base import Context
from cpipe.layouts.choosing.model import Detail
from cpipe.layouts.choosing.rule import steady
from cpipe.reading.section import Section, Stop

# The load of the smallest tiles: their stroke over the pitch of their paths.
LAST_LOAD: dict[Detail, float] = {"coarse": 0.42, "medium": 0.66, "fine": 0.8}
LAST_INK_LOAD: dict[Detail, float] = {"coarse": 0.3, "medium": 0.42, "fine": 0.55}
HEAVIEST_FIRST_LOAD = 0.62  # of the largest tiles; beyond it there is no lace
LEAST_SHARE: dict[Detail, float] = {"coarse": 0.25, "medium": 0.11, "fine": 0.04}  # of the largest tiles' size


class TileLimits(NamedTuple):
    """What the process and `detail` allow in one round lace."""

    radius: float
    thinnest: float  # stroke
    finest_stroke: Callable[[float], float]  # the same at any diameter
    last_load: float
    least_share: float
    finer_material: str  # advice for a lace that is too small

    def load(self, pitch: float) -> float:
        """That of the thinnest stroke on paths whose `pitch` is given in radii of the lace."""
        return steady(self.thinnest / (pitch * self.radius))

    def allow(self, pitch: float, share: float) -> bool:
        """Whether tiles of that pitch, in radii, and that share of the largest ones' size, are worth making."""
        return self.load(pitch) <= self.last_load and steady(share) >= self.least_share

    def too_small(self, layout: Section, pitch: float, other_cure: str) -> Stop:
        """Report that even the largest tiles, of that pitch in radii, would fuse."""
        growth = self.load(pitch) / HEAVIEST_FIRST_LOAD
        # A process may need wider strokes in a larger piece.
        growth *= max(self.finest_stroke(2 * self.radius * growth) / self.thinnest, 1.0)
        fact = f"at {2 * self.radius:.0f} mm across, strokes of {self.thinnest:g} mm would fill these tiles"
        larger = f"make it at least {math.ceil(2 * self.radius * growth)} mm across"
        cures = [cure for cure in (larger, other_cure, self.finer_material) if cure]
        return layout.stop("diameter", f"{fact}; {', or '.join(cures)}")


def read_tile_limits(layout: Section, context: Context, diameter: float) -> TileLimits:
    """The limits for a lace of that `diameter`, as it is written."""
    detail: Detail = layout.get("detail", "medium")
    making = context.read_making()
    finished = diameter * context.scale * making.resize
    loads = LAST_LOAD if making.strokes_are_material else LAST_INK_LOAD
    return TileLimits(
        radius=finished / 2,
        thinnest=making.stroke or making.finest_stroke(finished),
        finest_stroke=making.finest_stroke,
        last_load=loads[detail],
        least_share=LEAST_SHARE[detail],
        finer_material=making.finer_material,
    )
