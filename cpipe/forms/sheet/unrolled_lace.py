"""A periodic tiling on an unrolled cylinder or cone: whole periods round, and one more as a lap.

Lengths are millimetres.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np
import shapely

from cpipe.forms.sheet.development import Development
from cpipe.forms.sheet.surface import filling_section, tile_size_on
from cpipe.geometry.plane.areas import Area
from cpipe.layouts.base import Context
from cpipe.layouts.choosing import rule
from cpipe.layouts.choosing.model import Extent, Grain, Tilework
from cpipe.layouts.discs.polygons import Corners, Outline, as_complex, graded_tiles
from cpipe.layouts.discs.rings import LEVEL_DECIMALS, Strip
from cpipe.layouts.model import Layer, Tile
from cpipe.layouts.openings.fitting import fitted_openings
from cpipe.layouts.openings.model import Openings, OpeningSettings
from cpipe.layouts.openings.reading import read_openings
from cpipe.layouts.site import Site
from cpipe.layouts.tiles import Tiled, chosen_tiles
from cpipe.layouts.tiling.unit_cell import read_unit_cell
from cpipe.reading.document import Source
from cpipe.reading.section import Section

if TYPE_CHECKING:
    from cpipe.reading.fonts.font import Font

MOST_TILES = 20_000
EDGE_DIGITS = 6  # enough to give the same number of periods again
MOST_OF_A_CIRCLE = 0.98  # that a cone's sheet may take, lap included

# These decide where tiles and labels lie, so they are part of users' artwork.
FEWEST_PERIODS = 5  # round; with fewer the lap would reach the front half
FRONT_SHARE = 0.45  # of a turn, for labels and windows: nearly all that is seen from one side
MOST_STRETCH = 1.12  # up or down the slope, to end the pattern on a row


@dataclass(frozen=True, eq=False)
class UnrolledLace(Tiled):
    """Whole tiles from end to end, which the top and bottom edges crop."""

    development: Development
    copies: tuple[tuple[int, int], ...]  # each tile's row and column; a lap tile has those of the tile under it
    grain: Grain  # at half height
    openings: OpeningSettings | None

    @property
    def ends(self) -> tuple[float, float]:
        """How far along the surface the outermost corners lie."""
        corners = as_complex(np.concatenate([tile.vertices for tile in self.tiles]))
        along = self.development.places(corners).real
        return float(along.min()), float(along.max())

    def band(self, start: float, end: float, tolerance: float, margin: float = 0.0) -> Area:
        """The sheet between two places along the surface, and `margin` beyond its top and bottom edges."""
        reach = self.development.slant / 2 + margin
        return self.development.flat_area(shapely.box(start, -reach, end, reach), tolerance)

    def layers(self, site: Site) -> list[Layer]:
        cells = [site.cell(tile, tile.placement, *copy) for tile, copy in zip(self.tiles, self.copies, strict=True)]
        outline = self.band(*self.ends, site.tolerance)
        return [Layer(tuple(cells), tiled=True, crop_outline=outline, openings=self._openings(site.tolerance))]

    def _openings(self, tolerance: float) -> Openings:
        """Fitted to the front as if it were a rectangle, and then bent, so that text is level on a cone."""
        if self.openings is None:
            return Openings()
        half_width = FRONT_SHARE * self.development.girth / 2
        half_height = self.development.slant / 2
        straight = fitted_openings(self.openings, shapely.box(-half_width, -half_height, half_width, half_height))

        def flat(area: Area) -> Area:
            return self.development.flat_area(area, tolerance)

        labels = [
            replace(
                label,
                letters=flat(label.letters),
                area=flat(label.area),
                fitted_area=flat(label.fitted_area),
                clear=flat(label.clear),
            )
            for label in straight.labels
        ]
        return Openings(tuple(map(flat, straight.windows)), tuple(labels))

    def extent(self) -> Extent:
        return _extent_of(self.development)

    def tilework(self) -> Tilework:
        return Tilework(self.tiles, self.grain, self.extent())

    @property
    def is_auto_by_default(self) -> bool:
        return True

    @property
    def is_cropped(self) -> bool:
        return True

    @property
    def has_openings(self) -> bool:
        return self.openings is not None

    @property
    def has_plate(self) -> bool:
        return self.openings is not None and any(label.style == "plate" for label in self.openings.labels)

    @property
    def fonts(self) -> tuple[Font, ...]:
        return tuple(label.font for label in self.openings.labels if label.font) if self.openings else ()


def _extent_of(development: Development) -> Extent:
    """A band has no ends, so its mean width is its height."""
    girth, slant = development.girth, development.slant
    return Extent(area=girth * slant, mean_width=slant, span=max(girth / math.pi, slant))


def read_unrolled_lace(section: Section, context: Context, development: Development, form: Source) -> UnrolledLace:
    """`edge` holds at half height, and is rounded to whole periods. `form` is the key that gives the diameters."""
    section = filling_section(section, kinds=("tiling",))
    if section.peek("tiling") == "penrose":
        raise section.stop("tiling", "needs to repeat to go round, and penrose does not; try `tiling: hexagonal`")
    cell = read_unit_cell(section)
    strip = Strip.of(cell)
    grain = Grain.of(cell.tiles)
    edge_in_periods = Grain.of(graded_tiles(strip.tiles)).tile_size / grain.tile_size
    wanted_edge = section.peek("edge") or _chosen_edge(section, context, development, grain)

    periods = max(round(rule.steady(development.girth * edge_in_periods / wanted_edge)), FEWEST_PERIODS)
    sheet_angle = abs(development.curvature) * development.girth
    while sheet_angle and periods < MOST_TILES and not strip.stays_convex(sheet_angle / periods):
        periods += 1
    period = development.girth / periods
    edge = period * edge_in_periods
    section.record["edge"] = rule.rounded(edge, EDGE_DIGITS)

    bottom, top = (development.pattern_height(side * development.slant / 2) / period for side in (-1, 1))
    if (periods + 1) * len(strip.tiles) * ((top - bottom) / -strip.step.imag + 1) > MOST_TILES:
        raise section.stop("edge", f"gives over {MOST_TILES:,} tiles; raise it, or check the units of the form")
    rows = _rows(strip, bottom, top)
    straight = _round_the_sheet(rows, periods)
    width = np.ptp(np.concatenate([outline.corners.real for outline in straight.values()]))
    if sheet_angle * width / periods > MOST_OF_A_CIRCLE * 2 * math.pi:
        message = "is so flat that its sheet and lap would take more than a full circle; make it taller"
        section.reading.document.report(form.path, message)
        raise section.stop("edge", "makes the lap too wide for so flat a cone; lower it, or make the cone taller")

    tiles, copies = _bent_tiles(section, straight, development, period, periods)
    openings = read_openings(section, context) if section.has("label") or section.has("window") else None
    section.finish("on an unrolled cylinder or cone")
    return UnrolledLace(tiles, development, copies, grain.scaled(edge), openings)


def _chosen_edge(section: Section, context: Context, development: Development, grain: Grain) -> float:
    """The rule's edge, but large enough that the tiles at a cone's narrow end stay open."""
    extent = _extent_of(development)
    making = context.making()
    size = tile_size_on(extent, grain, section, context)
    narrowest = 2 * math.pi * min(development.bottom_radius, development.top_radius) / development.girth
    least = rule.least_stroke(extent, making) / rule.SMALL_TILE_LOAD * grain.tile_size / grain.pitch
    return max(size, least / narrowest) / grain.tile_size


def _rows(strip: Strip, bottom: float, top: float) -> list[Outline]:
    """One tile of each row that reaches between those heights, in periods, centred between them.

    The pattern is stretched a little if both edges then run through the middles of rows, leaving half flowers.
    """
    row_height = -strip.step.imag
    half_rows = (top - bottom) / 2 / row_height
    stretch = half_rows / max(round(rule.steady(half_rows)), 1)
    if not 1 / MOST_STRETCH <= rule.steady(stretch) <= MOST_STRETCH:
        stretch = 1.0

    def placed(corners: Corners) -> Corners:
        return corners.real + 1j * (stretch * corners.imag + (top + bottom) / 2)

    tallest = max(float(np.ptp(tile.corners.imag)) for tile in strip.tiles)
    reach = math.ceil(half_rows / stretch + tallest / row_height) + 1
    rows = []
    for row in range(-reach, reach + 1):
        for tile in strip.tiles:
            corners = placed(tile.corners + row * strip.step)
            overlap = min(corners.imag.max() - bottom, top - corners.imag.min())
            if round(overlap, LEVEL_DECIMALS) > 0:
                rows.append(tile._replace(corners=corners))
    return rows


def _round_the_sheet(rows: list[Outline], periods: int) -> dict[tuple[int, int], Outline]:
    """Each row's tile, once more than goes round, by its row and column. The lap is centred on the back."""
    start = -(periods + 1) / 2
    outlines = {}
    for row, tile in enumerate(rows):
        first = math.ceil(round(start - tile.corners.mean().real, LEVEL_DECIMALS))
        for column in range(first, first + periods + 1):
            outlines[row, column] = tile._replace(corners=tile.corners + column)
    return outlines


def _bent_tiles(
    section: Section, straight: dict[tuple[int, int], Outline], development: Development, period: float, periods: int
) -> tuple[tuple[Tile, ...], tuple[tuple[int, int], ...]]:
    """The tiles on the sheet that `omit` leaves, and the row and column that name each one's random draws."""
    outlines = [each._replace(corners=development.flat_pattern(each.corners * period)) for each in straight.values()]
    tiles: list[Tile] = list(graded_tiles(outlines))
    copies = {tile.placement: (row, column % periods) for tile, (row, column) in zip(tiles, straight, strict=True)}
    kept = chosen_tiles(section, tiles)
    return tuple(kept), tuple(copies[tile.placement] for tile in kept)
