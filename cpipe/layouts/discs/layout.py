"""What rosettes and hyperbolic tilings share: graded strokes, an exact diameter, and a rim or a crown."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import cast

from cpipe.geometry.affine import Affine
from cpipe.geometry.plane.areas import moved
from cpipe.geometry.width import Width
from cpipe.layouts.base import Context
from cpipe.layouts.choosing import rule
from cpipe.layouts.choosing.model import Extent, Grain, Tilework
from cpipe.layouts.discs.edge import circle, crown_scale, reaching_rim
from cpipe.layouts.discs.limits import TileLimits
from cpipe.layouts.discs.polygons import GradedTile, Outline, as_complex, graded_tiles, pitch_of
from cpipe.layouts.model import Layer
from cpipe.layouts.path_rules import PathRules
from cpipe.layouts.placing import turn_of
from cpipe.layouts.site import Site
from cpipe.layouts.tiles import Tiled, chosen_tiles, moved_tiles
from cpipe.layouts.workload import Workload
from cpipe.reading.section import Section

WIDTH_DECIMALS = 6  # so that alike tiles get the very same width, and are thickened once
TWO_PATH_LOAD = 0.7  # just under the load at which the rule gives a leaf one path

# Strokes from a rim's outer edge to the leaves' tips. A wide rim would hide tips that went right through it.
TIPS_IN_A_NARROW_RIM = 0.5
TIPS_IN_A_WIDE_RIM = 1.5
WIDE_RIM = 1.75  # strokes


@dataclass(frozen=True, eq=False)
class Disc(Tiled):
    """Graded tiles whose outermost corners lie on a circle round the origin. Lengths are millimetres."""

    diameter: float  # of the finished lace, strokes included
    has_rim: bool  # otherwise it ends in a crown of leaves
    tip_depth: float  # strokes from the rim's outer edge to the leaves' tips
    has_points: bool  # the crown's leaves end in sharp corners
    thinnest: float  # stroke, in the finished work
    grain: Grain  # as if every tile were enlarged until its stroke was the widest

    @property
    def is_auto_by_default(self) -> bool:
        return True

    @property
    def is_cropped(self) -> bool:
        return self.has_rim

    def extent(self) -> Extent:
        return _extent_of(self.diameter)

    def tilework(self) -> Tilework:
        return Tilework(self.tiles, self.grain, self.extent())

    def estimate(self, rules: PathRules, tolerance: float) -> Workload:
        return super().estimate(rules, tolerance) + Workload(span=self.diameter)

    def layers(self, site: Site) -> list[Layer]:
        tiles = cast("tuple[GradedTile, ...]", self.tiles)
        widths = [self._width_of(tile, site.width) for tile in tiles]
        size = site.placement.stretch
        radius = self.diameter / 2
        if site.framed:  # frames keep inside their tiles
            scale = 1.0
        elif self.has_rim:
            scale = 1 - self.tip_depth * site.width.tip / size / radius
        else:
            pen_radii = [width.tip / 2 / size for width in widths]
            scale = crown_scale(tiles, pen_radii, radius, has_points=self.has_points)
        if scale <= 0:
            raise site.stroke_source.error("width", "is wider than the whole lace; check its units")

        placement = site.placement @ Affine.scaling(scale)
        cells = []
        for number, (tile, width) in enumerate(zip(tiles, widths, strict=True)):
            cells.append(replace(site, width=width).cell(tile, placement @ tile.placement, number))
        outline = moved(circle(radius, site.tolerance / size), site.placement)
        if self.has_rim:
            return [Layer(cells=tuple(cells), tiled=True, crop_outline=outline)]
        return [Layer(cells=tuple(cells), tiled=True)]

    def _width_of(self, tile: GradedTile, widest: Width) -> Width:
        return Width(*(graded_width(width, tile.stroke_share, self.thinnest) for width in widest))


def graded_width(widest: float, share: float, thinnest: float) -> float:
    """That share of a width, but no less than `thinnest`. A width that is written thinner is not widened."""
    return max(round(widest * share, WIDTH_DECIMALS), min(widest, thinnest))


def _extent_of(diameter: float) -> Extent:
    return Extent(area=math.pi * diameter**2 / 4, mean_width=diameter / 2, span=diameter)


def read_disc(
    layout: Section, context: Context, outlines: Sequence[Outline], limits: TileLimits, *, pitch: float, rim: bool
) -> Disc:
    """The lace of `outlines`, which fill a circle of radius 1.

    `pitch` is that of the tiles with the widest stroke. `rim` is the kind's default, which `stroke.rim` overrides.
    """
    diameter = layout.required("diameter", float)
    has_rim = bool(context.stroke.data.get("rim", rim))
    if has_rim:
        outlines = reaching_rim(outlines)
    tiles = chosen_tiles(layout, list(graded_tiles(outlines)))

    making = context.making()
    extent = _extent_of(2 * limits.radius)
    widest = rule.stroke_for(pitch * limits.radius, extent, making)
    is_rim_wide = rule.rim_for(widest, extent, making) >= WIDE_RIM * widest

    pitches = _pitches(cast("list[GradedTile]", tiles), limits, widest)
    grain = Grain.of(tiles)._replace(pitch=pitch, pitches=pitches)

    return Disc(
        tiles=moved_tiles(tiles, by=turn_of(layout) @ Affine.scaling(diameter / 2)),
        diameter=diameter,
        has_rim=has_rim,
        tip_depth=TIPS_IN_A_WIDE_RIM if is_rim_wide else TIPS_IN_A_NARROW_RIM,
        has_points=context.stroke.data.get("corners", "filled") == "filled",
        thinnest=limits.thinnest,
        grain=grain.scaled(diameter / 2),
    )


def _pitches(tiles: list[GradedTile], limits: TileLimits, widest: float) -> dict[int, float]:
    """The pitch that chooses the paths for each number of sides, in radii, for a stroke of `widest` millimetres.

    It suits the most crowded tile. But leaves shrink to single paths only if even the roomiest needs that.
    """
    found = defaultdict(list)
    for tile in tiles:
        width = graded_width(widest, tile.stroke_share, limits.thinnest)
        found[tile.figure.sides].append(abs(pitch_of([as_complex(tile.vertices)])) * widest / width)
    for_two_paths = widest / TWO_PATH_LOAD / limits.radius
    return {sides: max(min(each), min(max(each), for_two_paths)) for sides, each in found.items()}
