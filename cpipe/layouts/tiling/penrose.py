"""Penrose's rhombs, by de Bruijn's method: a rhomb for each crossing in five families of parallel lines.

Family j is the points z where z·eⱼ + OFFSET is whole, for the five unit vectors eⱼ. The families and the
numbers of its two lines name a rhomb, whatever the extent.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from cpipe.common.arrays import Floats, Ints, directions
from cpipe.geometry.affine import Affine
from cpipe.geometry.plane.areas import Area, hull_points
from cpipe.layouts.base import Context
from cpipe.layouts.model import Cell, Layer, Tile
from cpipe.layouts.outlines.reading import read_layout_outline
from cpipe.layouts.path_rules import PathDefaults, PathRules, read_tile_rules
from cpipe.layouts.placing import turn_of
from cpipe.layouts.site import Site
from cpipe.layouts.tiles import chosen_tiles, span_of
from cpipe.layouts.tiling.selection import OutlineTiles, are_kept, read_tiling_edge, tiled_layer
from cpipe.layouts.workload import Workload
from cpipe.paths.polytopes import from_vertices
from cpipe.reading.document import Source
from cpipe.reading.section import Section

FAMILIES = 5
FIFTH = 2 * math.pi / FAMILIES
STAR = directions(math.pi / 2 + FIFTH * np.arange(FAMILIES))  # the eⱼ; the first points up
OFFSET = 0.2  # equal offsets give five-fold symmetry, and a whole sum gives Penrose's matching rules
SPREAD = 2.5  # a rhomb lies about this many times as far from the origin as its crossing
SPARE_LINES = 2  # beyond the outline on each side, since that is only about
FAMILIES_APART = {"thick": 1, "thin": 2}
MEAN_AREA = 0.812  # of a rhomb with edges of 1
USUAL_PATHS = PathDefaults(per_leaf=2, eta=0.1)  # more paths, or slimmer leaves, would run together in a thin rhomb


@dataclass(frozen=True, eq=False)
class Penrose(OutlineTiles):
    """Rhombs that fill an outline. `tiles` has one of each kind, with a corner at the origin and a side along e₀."""

    placement: Affine  # from edges to millimetres
    outline: Area
    source: Source

    def read_paths(self, paths: Section) -> PathRules:
        return read_tile_rules(paths, self.tiles, defaults=USUAL_PATHS)

    def estimate(self, rules: PathRules, tolerance: float) -> Workload:
        corners = hull_points(self.outline)
        box_with_border = np.ptp(corners, axis=0) / self.placement.stretch + 2
        rhombs = float(np.prod(box_with_border)) / MEAN_AREA
        one_of_each = super().estimate(rules, tolerance)
        return one_of_each.times(rhombs / len(FAMILIES_APART)) + Workload(span=span_of(corners))

    def layers(self, site: Site) -> list[Layer]:
        cells = [cell for tile in self.tiles for family in range(FAMILIES) for cell in self._cells(site, tile, family)]
        return [tiled_layer(tuple(cells), self.outline if self.crop else None, site, self.source)]

    def _cells(self, site: Site, tile: Tile, family: int) -> list[Cell]:
        """The copies of a rhomb whose first side runs along this family's vector."""
        partner = (family + FAMILIES_APART[tile.name]) % FAMILIES
        reach = self.placement.inverse()(hull_points(self.outline))
        lines, corners = _crossings([family, partner], reach)

        home = Affine.turning(family * FIFTH) @ tile.placement
        shifts = self.placement(corners)
        is_kept = are_kept(home(tile.figure.vertices) + shifts[:, None], self.outline, crop=self.crop)

        matrix = site.placement.matrix @ home.matrix
        places = site.placement(shifts[is_kept])
        return [
            site.cell(tile, Affine(matrix, place), family, *numbers)
            for numbers, place in zip(lines[is_kept].tolist(), places, strict=True)
        ]


def _crossings(pair: list[int], reach: Floats) -> tuple[Ints, Floats]:
    """Where two families cross, for rhombs near the hull of the points `reach`. Lengths are edges.

    Gives the numbers of the two lines, and the first corner of the rhomb, both shaped (crossings, 2).
    """
    heights = reach @ STAR[pair].T / SPREAD
    first = np.floor(heights.min(axis=0)).astype(int) - SPARE_LINES
    last = np.ceil(heights.max(axis=0)).astype(int) + SPARE_LINES
    lines = np.mgrid[first[0] : last[0] + 1, first[1] : last[1] + 1].reshape(2, -1).T.astype(np.int64)

    points = np.linalg.solve(STAR[pair], (lines - OFFSET).T).T
    strips = np.ceil(points @ STAR.T + OFFSET)
    strips[:, pair] = lines
    return lines, strips @ STAR


def _rhomb(name: str, placement: Affine) -> Tile:
    first = STAR[0]
    second = STAR[FAMILIES_APART[name]]
    figure = from_vertices(np.array([np.zeros(2), first, first + second, second]))
    return Tile(name=name, figure=figure, placement=placement)


def read_penrose(layout: Section, context: Context) -> Penrose:
    """The Penrose tiling. `rotate` turns the tiles, and leaves the outline as it is."""
    layout.required("tiling", str)
    unit_rhombs = [_rhomb(name, Affine.scaling(1)) for name in FAMILIES_APART]
    placement = turn_of(layout) @ Affine.scaling(read_tiling_edge(layout, context, unit_rhombs))
    tiles = chosen_tiles(layout, [_rhomb(name, placement) for name in FAMILIES_APART])
    if layout.has("repeat"):
        raise layout.stop("repeat", "the Penrose tiling never repeats; use `size: [200mm, 150mm]` or within instead")
    extent = layout.one_of(("size", "within"), "extent")
    if layout.peek("fit") == "seamless":
        raise layout.stop("fit", "a Penrose tiling never repeats; use another tiling, or `fit: crop`")
    return Penrose(
        tiles=tuple(tiles),
        placement=placement,
        outline=read_layout_outline(layout, extent, context.tolerance),
        crop=layout.get("fit", "crop") == "crop",
        is_edge_chosen=not layout.has("edge"),
        source=layout.source,
    )
