"""Holes, hubs, hanging loops and stakes, as a design asks for them. Lengths are millimetres."""

from __future__ import annotations

import math
from dataclasses import dataclass

from cpipe.common.arrays import Point
from cpipe.reading.section import Section

HOLE_DIAMETER = 4.0  # the default
LEAST_HUB_WALL = 1.0
STAKE_WALLS = 1.7  # the narrowest default stake, in default walls


@dataclass(frozen=True)
class Fitting:
    """A disc of material, `outer` across, with a hole in it. With `at` None it is a loop on the piece's edge."""

    at: Point | None
    outer: float
    hole: float  # diameter; 0 for none
    angle: float = 0.0  # of a loop from the piece's middle, in radians anticlockwise from +x


@dataclass(frozen=True)
class Stake(Fitting):
    """A spike below the piece. A size that is None suits the piece, and such a width is at least `outer`."""

    length: float | None = None
    width: float | None = None


def read_fittings(target: Section, wall: float) -> tuple[Fitting, ...]:
    """The hub, the holes, the loop and the stake. `wall` is the default for the material round a hole."""
    fittings = []
    if target.takes("hub") and "hub" in target.data:
        fittings.append(_read_hub(target.child("hub"), wall))
    for hole in target.children("holes"):
        fittings.append(_read_hole(hole, wall))
    if target.peek("loop", False) is not False:
        fittings.append(_read_loop(target.child("loop"), wall))
    if target.peek("stake", False) is not False:
        fittings.append(_read_stake(target.child("stake"), wall))
    return tuple(fittings)


def _read_stake(stake: Section, wall: float) -> Stake:
    length = stake.optional("length", float)
    width = stake.optional("width", float)
    if length and width and length < width:
        stake.fail("length", f"is less than the stake's width; make it at least {width:g} mm")
    return Stake(at=None, outer=STAKE_WALLS * wall, hole=0.0, length=length, width=width)


def _read_hub(hub: Section, wall: float) -> Fitting:
    outer = hub.required("diameter", float, example="30mm")
    hole = hub.optional("hole", float) or 0.0
    if outer < hole + 2 * LEAST_HUB_WALL:
        trouble = f"leaves under {LEAST_HUB_WALL:g} mm of the hub round it"
        hub.fail("hole", f"{trouble}; make the hub at least {hole + 2 * wall:g} mm across")
    x, y = hub.get("at", [0.0, 0.0])
    return Fitting(at=(x, y), outer=outer, hole=hole)


def _read_hole(hole: Section, wall: float) -> Fitting:
    diameter = hole.get("diameter", HOLE_DIAMETER)
    x, y = hole.required("at", list[float], example="[0, 20mm]")
    outer = diameter + 2 * hole.get("wall", wall)
    return Fitting(at=(x, y), outer=outer, hole=diameter)


def _read_loop(loop: Section, wall: float) -> Fitting:
    diameter = loop.get("diameter", HOLE_DIAMETER)
    outer = diameter + 2 * loop.get("wall", wall)
    angle = math.radians(loop.get("angle", 90.0))
    return Fitting(at=None, outer=outer, hole=diameter, angle=angle)
