"""Convex cells that meet themselves round a form's chart. Lengths are millimetres of the chart.

The cells are part of a seed's artwork, so every number here is fixed for good.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np
import shapely

from cpipe.common.arrays import Floats
from cpipe.forms.round.layout import RoundLayout, chosen_tile_size
from cpipe.forms.round.profile import Profile
from cpipe.geometry.affine import Affine
from cpipe.geometry.plane.areas import hull_points
from cpipe.layouts.base import Context
from cpipe.layouts.cells.integer_polygons import from_lowest
from cpipe.layouts.cells.mosaic import Mosaic, grid_for
from cpipe.layouts.cells.placing import placed_cells
from cpipe.layouts.cells.sites import OVERSHOOT, ROUNDS, scattered_sites, share_centroids
from cpipe.layouts.choosing.model import Grain
from cpipe.layouts.choosing.reading import MOST_CELLS
from cpipe.layouts.choosing.rule import steady
from cpipe.layouts.model import Layer
from cpipe.layouts.site import Site
from cpipe.layouts.tiles import chosen_tiles, moved_tiles, regular_tile
from cpipe.paths.draws import Draws
from cpipe.reading.section import Section

MOST_SIDES = 10
FEWEST_ROUND = 4  # cells
SPARE_ROWS = 2.0  # of sites beyond each rim, so that whole cells cover the chart


@dataclass(frozen=True, eq=False, kw_only=True)
class RoundCells(RoundLayout):
    """About `count` cells. `tiles` has a regular one for each number of sides that is not omitted."""

    count: int

    def layers(self, site: Site) -> list[Layer]:
        girth = self.profile.girth
        chart = shapely.box(-girth / 2, 0, girth / 2, self.profile.chart_height)
        spacing = math.sqrt(chart.area / self.count)
        sites = _even_sites(chart, spacing, Draws(site.seed, *site.identity, "round cells"))
        step, _ = grid_for(chart, self.count)
        rings = []
        for corners in _cells_round(sites, girth, self.profile.chart_height):
            on_grid = hull_points(shapely.MultiPoint(np.round(corners / step)).convex_hull)[::-1]
            rings.append(from_lowest([(int(x), int(y)) for x, y in on_grid]))
        shapes = {tile.figure.sides: tile for tile in self.tiles}
        cells = placed_cells(Mosaic(sorted(rings), step), shapes, site)
        return [self.layer_of(list(cells), site, periods=1)]


def _thrice(sites: Floats, girth: float) -> Floats:
    """The sites, and then their copies one turn to either side."""
    return np.concatenate([sites + np.array([turns * girth, 0]) for turns in (0, -1, 1)])


def _even_sites(chart: shapely.Polygon, spacing: float, draws: Draws) -> Floats:
    """Points spread evenly round the chart and beyond its rims, by Lloyd's relaxation."""
    left, bottom, right, top = chart.bounds
    girth = right - left
    spare = SPARE_ROWS * spacing
    band = shapely.box(left, bottom - spare, right, top + spare)
    three_turns = shapely.box(left - girth, bottom - spare, right + girth, top + spare)
    sites = scattered_sites(band, round(steady(band.area / spacing**2)), spacing, draws)
    for _ in range(ROUNDS):
        centroids = share_centroids(_thrice(sites, girth), three_turns)[: len(sites)]
        sites = sites + OVERSHOOT * (centroids - sites)
    return sites


def _cells_round(sites: Floats, girth: float, height: float) -> list[Floats]:
    """The corners of each cell that reaches the chart.

    They are the centroids of the Delaunay triangles round its site. Voronoi's corners would leave very short sides.
    """
    from scipy.spatial import Delaunay

    points = _thrice(sites, girth)
    triangles = Delaunay(points).simplices
    centroids = points[triangles].mean(axis=1)
    by_site = np.argsort(triangles.ravel(), kind="stable")
    cells = np.split(centroids[by_site // 3], np.cumsum(np.bincount(triangles.ravel())))[: len(sites)]
    return [cell for cell in cells if len(cell) >= 3 and cell[:, 1].max() > 0 and cell[:, 1].min() < height]


def read_round_cells(layout: Section, context: Context, profile: Profile) -> RoundCells:
    """`cells` of them. `omit` and `colours` pick them by their number of sides."""
    area = profile.girth * profile.chart_height
    hexagon = Grain.of([regular_tile("", sides=6, edge=1.0)])
    fewest = math.ceil(steady(area / (profile.girth / FEWEST_ROUND) ** 2))
    if layout.has("cells"):
        count = layout.required("cells", int)
        if count < fewest:
            raise layout.stop("cells", f"are too few to go round this form; use at least {fewest}")
    else:
        size = chosen_tile_size(layout, context, profile, hexagon)
        count = layout.get("cells", min(max(round(steady(area / size**2)), fewest), MOST_CELLS))

    edge = math.sqrt(area / count) / hexagon.tile_size
    shapes = [regular_tile("cell", sides=sides, edge=6 / sides) for sides in range(3, MOST_SIDES + 1)]
    tiles = moved_tiles([replace(tile, name="") for tile in chosen_tiles(layout, shapes)], by=Affine.scaling(edge))
    grain = hexagon.scaled(edge)
    grain = grain._replace(pitches={tile.figure.sides: grain.pitch for tile in tiles})
    return RoundCells(tiles, profile=profile, grain=grain, copies=count / len(tiles), count=count)
