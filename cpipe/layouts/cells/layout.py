"""The `cells` layout: its settings, how they are read, its size and its tiles."""

from __future__ import annotations

import math
from collections import defaultdict
from dataclasses import dataclass, replace

import numpy as np

from cpipe.common.arrays import unit
from cpipe.errors import RegionError
from cpipe.geometry.affine import Affine
from cpipe.geometry.plane.areas import Area, hull_points, moved
from cpipe.geometry.plane.notches import without_fine_notches
from cpipe.layouts.base import Context, Layout
from cpipe.layouts.cells.mosaic import GRID_BITS, Mosaic, mosaic
from cpipe.layouts.cells.splitting import MOST_SIDES
from cpipe.layouts.model import Layer, Tile
from cpipe.layouts.outlines.reading import read_layout_outline
from cpipe.layouts.path_rules import PathDefaults, PathRules, read_tile_rules
from cpipe.layouts.site import Site
from cpipe.layouts.tiles import Tiled, chosen_tiles, regular_tile, span_of
from cpipe.layouts.workload import Workload
from cpipe.paths.draws import Draws
from cpipe.paths.polytopes import Figure
from cpipe.paths.region import Region
from cpipe.reading.document import Source
from cpipe.reading.section import Section

OUTLINE_TOLERANCE = 0.02  # mm; cells are fitted to an outline this fine, so that `tolerance` cannot move them
USUAL_PATHS = PathDefaults(per_leaf=2, eta=0.16)  # open leaves, slim enough that each cell reads as a flower
USUAL_SIDES = 6
HEXAGON_AREA = 3 * math.sqrt(3) / 2  # with edges of 1
FIGURE_UNIT = 2 ** (GRID_BITS - 1)  # steps of the grid; it gives a cell an inradius near 1, like other figures


@dataclass(frozen=True, eq=False)
class Cells(Layout):
    """Convex cells that fill an outline. They depend on the seed, so they are made only when placed."""

    count: int
    outline: Area  # mm; what the cells are fitted to
    crop: Area | None  # the same to the design's tolerance, or None to leave the cells' own straight edges
    shapes: dict[int, Tile]  # an unnamed regular tile with its colour, for each number of sides that is not omitted
    source: Source

    @property
    def has_tiles(self) -> bool:
        return True

    @property
    def has_polygons(self) -> bool:
        return True

    @property
    def is_cropped(self) -> bool:
        return self.crop is not None

    @property
    def uncut_outline(self) -> Area | None:
        return None if self.is_cropped else self.outline

    def read_paths(self, paths: Section) -> PathRules:
        return read_tile_rules(paths, list(self.shapes.values()), defaults=USUAL_PATHS)

    def estimate(self, rules: PathRules, tolerance: float) -> Workload:
        edge = math.sqrt(self.outline.area / self.count / HEXAGON_AREA)
        sides = min(self.shapes, key=lambda sides: abs(sides - USUAL_SIDES))
        one_cell = Tiled((regular_tile("", sides=sides, edge=edge),)).estimate(rules, tolerance)
        return one_cell.times(self.count) + Workload(span=span_of(hull_points(self.outline)))

    def layers(self, site: Site) -> list[Layer]:
        try:
            pattern = mosaic(self.outline, self.count, Draws(site.seed, *site.identity, "cells"))
        except RegionError as error:
            raise self.source.error("cells", str(error)) from None
        tiles = _tiles(pattern, self.shapes)
        if not tiles:
            raise self.source.error("omit", "leaves no cells; keep at least one shape")
        cells = tuple(site.cell(tile, site.placement @ tile.placement, number) for number, tile in tiles)
        crop = None if self.crop is None else without_fine_notches(moved(self.crop, site.placement))
        return [Layer(cells=cells, tiled=True, crop_outline=crop)]


def _tiles(pattern: Mosaic, shapes: dict[int, Tile]) -> list[tuple[int, Tile]]:
    """A numbered tile for each cell whose number of sides is in `shapes`. Like cells are worked out together."""
    numbers_by_sides = defaultdict(list)
    for number, ring in enumerate(pattern.rings):
        numbers_by_sides[len(ring)].append(number)

    scaling = np.eye(2) * FIGURE_UNIT * pattern.step
    no_curves = np.zeros((0, 2, 2))
    tiles = {}
    for sides in sorted(numbers_by_sides.keys() & shapes.keys()):
        numbers = numbers_by_sides[sides]
        rings = np.array([pattern.rings[number] for number in numbers])  # (cells, sides, 2)
        middles = rings.sum(axis=1) // sides
        starts = (rings - middles[:, None]) / FIGURE_UNIT
        ends = np.roll(starts, -1, axis=1)
        normals = unit(ends - starts)[..., ::-1] * [1, -1]  # a quarter turn clockwise points outwards
        bounds = (normals * starts).sum(axis=2)
        leaves = np.stack([normals, np.roll(normals, -1, axis=1)], axis=2)
        for row, number in enumerate(numbers):
            region = Region(A=normals[row], b=bounds[row], weights=np.ones(sides), roots=no_curves)
            figure = Figure(region, vertices=ends[row], leaves=tuple(leaves[row]))
            placement = Affine(scaling, shift=middles[row] * pattern.step)
            tiles[number] = Tile(name="cell", figure=figure, placement=placement, colour=shapes[sides].colour)
    return sorted(tiles.items())


def read_cells(layout: Section, context: Context) -> Cells:
    """Cells in `within` or `size`. `omit` and `colours` pick them by their number of sides."""
    count = layout.required("cells", int, "60")
    extent = layout.one_of(("size", "within"), "extent")
    outline = read_layout_outline(layout, extent, OUTLINE_TOLERANCE)
    crop = None
    if layout.get("fit", "crop") == "crop":
        crop = read_layout_outline(layout, extent, context.tolerance)

    regular_tiles = [regular_tile("cell", sides=sides, edge=1.0) for sides in range(3, MOST_SIDES + 1)]
    shapes = {tile.figure.sides: replace(tile, name="") for tile in chosen_tiles(layout, regular_tiles)}
    return Cells(count=count, outline=outline, crop=crop, shapes=shapes, source=layout.source)
