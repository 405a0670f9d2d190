"""The `cells` layout: its settings, how they are read, its size and its tiles."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace

from cpipe.errors import DesignError, RegionError
from cpipe.geometry.plane.areas import Area, hull_points, moved
from cpipe.geometry.plane.notches import without_fine_notches
from cpipe.layouts.base import Context, Layout
from cpipe.layouts.cells.placing import placed_cells
from cpipe.layouts.cells.recent import mosaic_at
from cpipe.layouts.cells.symmetry import NO_SYMMETRY, Symmetry, has_symmetry, read_symmetry, symmetry_of
from cpipe.layouts.choosing.model import Extent, Grain, Tilework
from cpipe.layouts.choosing.reading import read_cell_count
from cpipe.layouts.choosing.rule import cell_size
from cpipe.layouts.model import Layer, Tile
from cpipe.layouts.openings.model import Openings, OpeningSettings
from cpipe.layouts.outlines.reading import OUTLINE_TOLERANCE, read_layout_outline
from cpipe.layouts.path_rules import PathDefaults, PathRules, read_tile_rules
from cpipe.layouts.site import Site
from cpipe.layouts.tiles import Tiled, chosen_tiles, regular_tile, span_of
from cpipe.layouts.workload import Workload
from cpipe.reading.document import Source
from cpipe.reading.section import Section, Stop

USUAL_PATHS = PathDefaults(per_leaf=2, eta=0.16)  # open leaves, slim enough that each cell reads as a flower
USUAL_SIDES = 6
HEXAGON_AREA = 3 * math.sqrt(3) / 2  # with edges of 1


@dataclass(frozen=True, eq=False)
class Cells(Layout):
    """Convex cells that fill an outline. They depend on the seed, so they are made only when placed."""

    count: int
    outline: Area  # mm; what the cells are fitted to
    crop: Area | None  # the same to the design's tolerance, or None to leave the cells' own straight edges
    shapes: dict[int, Tile]  # an unnamed regular tile with its colour, for each number of sides that is not omitted
    source: Source
    symmetry: Symmetry = NO_SYMMETRY
    is_count_chosen: bool = False  # by cpipe
    openings: Openings = field(default_factory=Openings)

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

    @property
    def is_auto_by_default(self) -> bool:
        return self.is_count_chosen

    def tilework(self) -> Tilework:
        """Cells are of even size, so those of any number of sides count as hexagons."""
        usual = _usual_grain()
        extent = Extent.of(self.outline)
        grain = usual.scaled(cell_size(extent, self.count) / usual.tile_size)
        pitches = dict.fromkeys(self.shapes, grain.pitch)
        return Tilework(list(self.shapes.values()), grain._replace(pitches=pitches), extent)

    def read_paths(self, paths: Section) -> PathRules:
        return read_tile_rules(paths, list(self.shapes.values()), defaults=USUAL_PATHS)

    def estimate(self, rules: PathRules, tolerance: float) -> Workload:
        edge = math.sqrt(self.outline.area / self.count / HEXAGON_AREA)
        sides = min(self.shapes, key=lambda sides: abs(sides - USUAL_SIDES))
        one_cell = Tiled((regular_tile("", sides=sides, edge=edge),)).estimate(rules, tolerance)
        return one_cell.times(self.count) + Workload(span=span_of(hull_points(self.outline)))

    def layers(self, site: Site) -> list[Layer]:
        try:
            pattern = mosaic_at(site, self.outline, self.count, self.symmetry)
        except RegionError as error:
            raise self.source.error("cells", str(error)) from None
        cells = placed_cells(pattern, self.shapes, site)
        if not cells:
            raise self.source.error("omit", "leaves no cells; keep at least one shape")
        crop = None if self.crop is None else without_fine_notches(moved(self.crop, site.placement))
        return [Layer(cells=cells, tiled=True, crop_outline=crop, openings=self.openings.moved(site.placement))]


def _usual_grain() -> Grain:
    return Grain.of([regular_tile("", sides=USUAL_SIDES, edge=1.0)])


def read_cells(layout: Section, context: Context) -> Cells:
    """Cells in `within` or `size`. `omit` and `colours` pick them by their number of sides."""
    is_chosen = not layout.has("cells")
    layout.record["cells"] = None  # it comes first, whether it is written or follows from the outline
    extent = layout.one_of(("size", "within"), "extent")
    outline = read_layout_outline(layout, extent, OUTLINE_TOLERANCE)
    crop = None
    if layout.get("fit", "crop") == "crop":
        crop = read_layout_outline(layout, extent, context.tolerance)
    openings = Openings()
    if context.openings:
        openings, outline = _round_openings(layout, context.openings, outline)

    symmetry = read_symmetry(
        layout, outline, symmetry_of(outline) if is_chosen and not layout.has("symmetry") else NO_SYMMETRY
    )
    count = read_cell_count(layout, context, _usual_grain(), Extent.of(outline), symmetry.mirrors)
    regular_tiles = [regular_tile("cell", sides=sides, edge=1.0) for sides in range(3, symmetry.most_sides + 1)]
    shapes = {tile.figure.sides: replace(tile, name="") for tile in chosen_tiles(layout, regular_tiles)}
    return Cells(
        count=count,
        outline=outline,
        crop=crop,
        shapes=shapes,
        source=layout.source,
        symmetry=symmetry,
        is_count_chosen=is_chosen,
        openings=openings,
    )


def _round_openings(layout: Section, settings: OpeningSettings, outline: Area) -> tuple[Openings, Area]:
    """The openings, and what the cells fill: the rest of the outline, or all of it if only that has the symmetry."""
    from cpipe.layouts.openings.fitting import fitted_openings, left_for_lace

    try:
        openings = fitted_openings(settings, outline)
    except DesignError as error:
        layout.reading.document.problems.extend(error.problems)
        raise Stop from None
    rest = left_for_lace(outline, settings, openings)
    return openings, rest if has_symmetry(rest, layout.data.get("symmetry", "none")) else outline
