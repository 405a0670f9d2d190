"""The rosette: a periodic tiling bent into rings, whose tiles shrink towards a central flower."""

from __future__ import annotations

import math
from itertools import groupby

import numpy as np

from cpipe.layouts.base import Context
from cpipe.layouts.discs.layout import Disc, read_disc
from cpipe.layouts.discs.limits import HEAVIEST_FIRST_LOAD, TileLimits, read_tile_limits
from cpipe.layouts.discs.polygons import Corners, Outline, pitch_of
from cpipe.layouts.discs.rings import Strip, bent, depth_of, ring_of
from cpipe.layouts.tiling.unit_cell import read_unit_cell
from cpipe.reading.section import Section

CENTRE = "centre"  # the central tile's name
MOST_PERIODS = 200  # that are tried, for advice
MOST_TILES = 4000  # rings stop here, however fine the process
SAME_RADIUS = 1e-3  # as a ratio; typed corners agree only roughly


def read_rosette(layout: Section, context: Context) -> Disc:
    """`rosette` periods of a `tiling` round a circle."""
    if layout.peek("tiling") == "penrose":
        raise layout.stop("rosette", "needs a tiling that repeats, and penrose does not; try `tiling: hexagonal`")
    strip = Strip.of(read_unit_cell(layout))
    periods = layout.required("rosette", int)
    if not strip.stays_convex(2 * math.pi / periods):
        raise layout.stop("rosette", f"{periods} periods round bend these tiles out of shape; {_more_periods(strip)}")

    limits = read_tile_limits(layout, context, layout.required("diameter", float, "200mm"))
    pitch = _outer_pitch(strip, periods)
    if limits.load(pitch) > HEAVIEST_FIRST_LOAD:
        raise limits.too_small(layout, pitch, _fewer_periods(strip, periods, limits))
    return read_disc(layout, context, _outlines(strip, periods, limits), limits, pitch=pitch, rim=False)


def _more_periods(strip: Strip) -> str:
    for periods in range(3, MOST_PERIODS + 1):
        if strip.stays_convex(2 * math.pi / periods):
            return f"use at least {periods}"
    return "use tiles with sharper corners"


def _fewer_periods(strip: Strip, periods: int, limits: TileLimits) -> str:
    for fewer in range(periods - 1, 2, -1):
        if strip.stays_convex(2 * math.pi / fewer) and limits.load(_outer_pitch(strip, fewer)) <= HEAVIEST_FIRST_LOAD:
            return f"use `rosette: {fewer}`"
    return ""


def _outer_radius(strip: Strip, periods: int) -> float:
    """That of the bent strip's outermost corner."""
    return max(float(np.abs(bent(tile.corners, 2 * math.pi / periods)).max()) for tile in strip.tiles)


def _outer_pitch(strip: Strip, periods: int) -> float:
    """The pitch that the tiling has at its outermost ring, in radii of the rosette."""
    flat_pitch = pitch_of([tile.corners for tile in strip.tiles])
    return flat_pitch * 2 * math.pi / periods / _outer_radius(strip, periods)


def _outlines(strip: Strip, periods: int, limits: TileLimits) -> list[Outline]:
    """The rings from the outside in, and then the central tile, in a circle of radius 1."""
    angle = 2 * math.pi / periods
    pitch = _outer_pitch(strip, periods)
    radius = _outer_radius(strip, periods)

    kept: list[Outline] = []
    for depth, level in groupby(strip.downwards(), key=depth_of):
        share = math.exp(-angle * depth)
        is_worth_making = limits.allow(pitch * share, share) and len(kept) * periods < MOST_TILES
        if not is_worth_making and len(kept) >= len(strip.tiles):
            break
        kept += [tile._replace(stroke_share=share) for tile in level]

    rings = [each for tile in kept for each in ring_of(tile, periods, angle)]
    rings = [each._replace(corners=each.corners / radius) for each in rings]
    centre = _central_corners(rings)
    return [*rings, Outline(CENTRE, centre, stroke_share=min(pitch_of([centre]) / pitch, 1.0))]


def _central_corners(rings: list[Outline]) -> Corners:
    """The innermost corners, anticlockwise. They lie on a circle, so their polygon is convex."""
    corners = np.concatenate([outline.corners for outline in rings])
    radii = np.abs(corners)
    innermost = corners[radii < radii.min() * (1 + SAME_RADIUS)]
    innermost = innermost[np.argsort(np.angle(innermost * np.exp(0.1j)))]
    is_new = np.abs(innermost - np.roll(innermost, 1)) > SAME_RADIUS * radii.min()
    return np.asarray(innermost[is_new])
