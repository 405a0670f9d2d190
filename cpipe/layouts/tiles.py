"""What the layouts made of tiles share: their cells and size estimate, and making, moving and choosing tiles."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np
import shapely
from numpy.typing import ArrayLike

from cpipe.common.arrays import Floats
from cpipe.geometry.affine import Affine
from cpipe.layouts.base import Layout
from cpipe.layouts.choosing.model import Extent, Grain, Tilework
from cpipe.layouts.model import Layer, Tile
from cpipe.layouts.path_rules import PathRule, PathRules, read_tile_rules, rule_for
from cpipe.layouts.site import Site
from cpipe.layouts.workload import Workload, outline_points
from cpipe.paths.polytopes import regular_polygon
from cpipe.reading.scalars import fold, shown, suggestion
from cpipe.reading.section import Section

SHAPES = {"triangle": 3, "square": 4, "pentagon": 5, "hexagon": 6, "octagon": 8, "decagon": 10, "dodecagon": 12}
MOST_DIGITS = 8  # in a word that is taken for a number of sides
TUBE_SHARE = 0.02  # of a solid's span: a tube this wide is strong and in proportion

# Rough figures for the size estimate.
VERTICES_ROUND_A_TUBE = 8
CURVATURE_STEP = 10  # tolerances between the curvature sampler's points
MIDPOINT_POINTS = 10  # that the midpoint sampler gives a path when delta is 1


@dataclass(frozen=True, eq=False)
class Tiled(Layout):
    """A layout of tiles, each drawn once: a polygon, a patch or a region. Other kinds build on it."""

    tiles: tuple[Tile, ...]  # placed in millimetres

    @property
    def dimension(self) -> int:
        return self.tiles[0].figure.region.dimension

    @property
    def has_tiles(self) -> bool:
        return self.dimension == 2

    @property
    def has_polygons(self) -> bool:
        return self.tiles[0].figure.sides > 0

    @property
    def tube_width(self) -> float:
        return TUBE_SHARE * span_of(self.tiles[0].vertices)

    def read_paths(self, paths: Section) -> PathRules:
        return read_tile_rules(paths, self.tiles)

    def tilework(self) -> Tilework | None:
        if not self.has_polygons:
            return None
        return Tilework(self.tiles, Grain.of(self.tiles), self.extent())

    def extent(self) -> Extent:
        """The size of all that its flat polygons cover."""
        corners = np.concatenate([tile.vertices for tile in self.tiles])
        return Extent.of(shapely.box(*corners.min(axis=0), *corners.max(axis=0)))

    def estimate(self, rules: PathRules, tolerance: float) -> Workload:
        total = Workload()
        for tile in self.tiles:
            rule = rule_for(tile, rules)
            span = span_of(tile.vertices)
            paths = rule.choice.most_paths(len(tile.figure.leaves))
            vertices = paths * _points_on_a_path(rule, span, tolerance)
            if self.dimension == 3:
                vertices *= VERTICES_ROUND_A_TUBE
            total += Workload(tiles=1, paths=paths, vertices=vertices, span=span, paths_in_a_tile=paths)
        return total

    def layers(self, site: Site) -> list[Layer]:
        cells = [site.cell(tile, site.placement @ tile.placement) for tile in self.tiles]
        return [Layer(cells=tuple(cells), tiled=True)]


def _points_on_a_path(rule: PathRule, span: float, tolerance: float) -> float:
    points = outline_points(span, tolerance)
    if rule.sampler == "curvature":
        points += span / tolerance / CURVATURE_STEP
    elif rule.sampler == "midpoint":
        points += MIDPOINT_POINTS / math.sqrt(rule.delta or 1)
    return points


def span_of(points: Floats) -> float:
    """The longest side of the box round points shaped (count, dimension)."""
    return float(np.ptp(points, axis=0).max())


def regular_tile(name: str, sides: int, edge: float, centre: ArrayLike = (0, 0), facing: float = 0.0) -> Tile:
    """A regular polygon whose side 0 faces `facing`, in radians anticlockwise from +x."""
    inradius = edge / (2 * math.tan(math.pi / sides))
    placement = Affine.moving(centre) @ Affine.turning(facing) @ Affine.scaling(inradius)
    return Tile(name=name, figure=regular_polygon(sides), placement=placement)


def moved_tiles(tiles: list[Tile], by: Affine) -> tuple[Tile, ...]:
    """The tiles with `by` applied after their own placements."""
    return tuple(replace(tile, placement=by @ tile.placement) for tile in tiles)


def first_overlap(outlines: list[Floats], slack: float, among_first: int | None = None) -> tuple[int, int] | None:
    """The lowest pair of indices whose outlines overlap, or None. Each outline is shaped (corners, 2).

    Each is first shrunk by `slack` times the square root of its area, so that touching does not count.
    With `among_first`, one of the pair must be among that many outlines at the start of the list.
    """
    polygons = np.array([shapely.Polygon(outline) for outline in outlines])
    sizes = np.sqrt(shapely.area(polygons))
    cores = shapely.buffer(polygons, -slack * sizes, join_style="mitre")
    meetings = shapely.STRtree(cores).query(cores[:among_first], predicate="intersects")
    pairs = [(first, second) for first, second in meetings.T.tolist() if first < second]
    return min(pairs, default=None)


def chosen_tiles(layout: Section, tiles: list[Tile]) -> list[Tile]:
    """The tiles that `omit` leaves, in their `colours`. Of two colours for a tile, the later wins."""
    omitted: set[Tile] = set()
    for word in layout.optional("omit", list[str]) or []:
        omitted.update(_matching(layout, "omit", word, tiles))

    colours: dict[Tile, str] = {}
    written_colours = layout.optional("colours", dict[str, str]) or {}
    for word, colour in written_colours.items():
        for tile in _matching(layout, "colours", word, tiles):
            colours[tile] = colour

    if len(omitted) == len(tiles):
        raise layout.stop("omit", "leaves no tiles; keep at least one shape")
    return [replace(tile, colour=colours.get(tile)) for tile in tiles if tile not in omitted]


def _matching(layout: Section, key: str, word: str, tiles: list[Tile]) -> list[Tile]:
    """The tiles that a name, a shape or a number of sides picks out. Picking none is a mistake in `key`."""
    named = [tile for tile in tiles if tile.is_named(word)]
    if named:
        return named
    sides = _sides_meant_by(word)
    shaped = [tile for tile in tiles if tile.figure.sides == sides]
    if not shaped:
        side_counts = [str(tile.figure.sides) for tile in tiles]
        names = [tile.name for tile in tiles]
        known = dict.fromkeys(side_counts + names)
        layout.fail_as_misfit(key, f"no tile here matches {shown(word)}; {suggestion(word, known)}")
    return shaped


def _sides_meant_by(word: str) -> int | None:
    """6 for "6", "hexagon" or "hexagons"."""
    if word.isdecimal() and len(word) <= MOST_DIGITS:
        return int(word)
    return SHAPES.get(fold(word).removesuffix("s"))
