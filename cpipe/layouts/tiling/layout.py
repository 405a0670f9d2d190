"""The `tiling` layout: its settings, how they are read, its size and its cells."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from cpipe.common.arrays import Floats, Ints, cross
from cpipe.geometry.affine import Affine
from cpipe.geometry.plane.areas import Area, hull_points, mitred, moved
from cpipe.layouts.base import Context
from cpipe.layouts.choosing.model import Extent
from cpipe.layouts.model import Cell, Layer, Tile
from cpipe.layouts.outlines.reading import read_layout_outline
from cpipe.layouts.path_rules import PathRules
from cpipe.layouts.placing import turn_of
from cpipe.layouts.site import Site
from cpipe.layouts.tiles import Tiled, chosen_tiles, moved_tiles, span_of
from cpipe.layouts.tiling.penrose import read_penrose
from cpipe.layouts.tiling.repeating import Seamless, SeamlessLayer
from cpipe.layouts.tiling.seamless import Periods, read_periods
from cpipe.layouts.tiling.selection import OutlineTiles, are_kept, read_tiling_edge, tiled_layer
from cpipe.layouts.tiling.unit_cell import read_unit_cell
from cpipe.layouts.workload import Workload
from cpipe.reading.document import Source
from cpipe.reading.section import Section

Fit = Literal["crop", "whole", "seamless"]


@dataclass(frozen=True, eq=False)
class Tiling(OutlineTiles):
    """The tiles of a unit cell, and either `repeat` or an `outline` to fill. Lengths are in millimetres."""

    lattice: Floats  # shaped (2, 2); each row is a step from one unit cell to the next
    repeat: tuple[int, int] | None  # unit cells along each step
    source: Source
    periods: Periods | None = None  # for `fit: seamless`, whose `outline` they give

    @property
    def is_cropped(self) -> bool:
        """A seamless pattern goes on past its edges, so no stroke ends there and it needs no rim."""
        return self.crop and self.periods is None

    def estimate(self, rules: PathRules, tolerance: float) -> Workload:
        unit_cell = super().estimate(rules, tolerance)
        return unit_cell.times(self._unit_cell_count()) + Workload(span=self._lattice_span())

    def layers(self, site: Site) -> list[Layer]:
        if self.periods:
            rectangle = moved(self.periods.outline, site.placement)
            return [SeamlessLayer(cells=self._cells(site), tiled=True, crop_outline=rectangle)]
        return [tiled_layer(self._cells(site), self.outline if self.crop else None, site, self.source)]

    def extent(self) -> Extent:
        one = super().extent()
        if self.repeat is None:
            return one
        return one.scaled(math.sqrt(self._unit_cell_count()))

    def _unit_cell_count(self) -> float:
        """How many unit cells there are; for an outline, a generous guess."""
        if self.repeat:
            columns, rows = self.repeat
            return float(columns) * rows
        assert self.outline is not None
        corners = np.concatenate([tile.vertices for tile in self.tiles])
        box_with_border = np.ptp(hull_points(self.outline), axis=0) + np.ptp(corners, axis=0)
        unit_cell_area = abs(cross(*self.lattice))
        return float(np.prod(box_with_border) / unit_cell_area)

    def _lattice_span(self) -> float:
        """Millimetres across all the repeats, or across one unit cell if there is an outline."""
        counts = np.array(self.repeat or (1, 1), dtype=float)
        box = counts @ np.abs(self.lattice)
        return float(box.max())

    def _cells(self, site: Site) -> tuple[Cell, ...]:
        """A cell for each copy of each tile: row by row, then column by column, then in the tiles' order."""
        placed_lattice = self.lattice @ site.placement.matrix.T
        found: list[tuple[tuple[int, int], Cell]] = []
        for tile in self.tiles:
            home = site.placement @ tile.placement
            steps = self._steps_of(tile)
            shifts = home.shift + steps @ placed_lattice
            indices = self.periods.first_copy(steps) if self.periods else steps  # they name its random draws
            for (column, row), index, shift in zip(steps.tolist(), indices.tolist(), shifts, strict=True):
                cell = site.cell(tile, Affine(home.matrix, shift), *index)
                found.append(((row, column), cell))
        found.sort(key=lambda entry: entry[0])
        return tuple(cell for _, cell in found)

    def _steps_of(self, tile: Tile) -> Ints:
        """The (column, row) of each copy, shaped (copies, 2). The copy at (0, 0) stays put whatever the extent."""
        if self.repeat:
            return _grid(first=np.zeros(2), last=np.array(self.repeat) - 1)
        outline = self._covered()

        # Measured in lattice steps, two boxes show which copies could reach the outline.
        to_steps = np.linalg.inv(self.lattice)
        outline_corners = hull_points(outline) @ to_steps
        tile_corners = tile.vertices @ to_steps
        candidates = _grid(
            first=np.floor(outline_corners.min(axis=0) - tile_corners.max(axis=0)),
            last=np.ceil(outline_corners.max(axis=0) - tile_corners.min(axis=0)),
        )
        shifts = candidates @ self.lattice
        return candidates[are_kept(tile.vertices + shifts[:, None], outline, crop=self.crop)]

    def _covered(self) -> Area:
        """What the tiles must cover: the outline, and for a seamless pattern the tiles' reach beyond it too."""
        assert self.outline is not None
        if self.periods is None:
            return self.outline
        return mitred(self.outline, max(span_of(tile.vertices) for tile in self.tiles) / 2)


class SeamlessTiling(Tiling, Seamless):
    """A tiling that has `periods`."""


def _grid(first: Floats, last: Floats) -> Ints:
    """Every pair of whole numbers from `first` to `last` inclusive, shaped (pairs, 2)."""
    columns = slice(int(first[0]), int(last[0]) + 1)
    rows = slice(int(first[1]), int(last[1]) + 1)
    return np.mgrid[columns, rows].reshape(2, -1).T.astype(np.int64)


def read_tiling(layout: Section, context: Context) -> Tiled:
    """A named or typed tiling. `rotate` turns the tiles, and leaves the outline as it is."""
    if layout.peek("tiling") == "penrose":
        return read_penrose(layout, context)
    lattice, tiles = read_unit_cell(layout)
    tiles = chosen_tiles(layout, tiles)
    turn = turn_of(layout)
    edge = read_tiling_edge(layout, context, tiles)
    placement = turn @ Affine.scaling(edge)

    repeat = None
    outline: Area | None = None
    extent = layout.one_of(("repeat", "size", "within"), "extent")
    if extent == "repeat":
        columns, rows = layout.required("repeat", list[int])
        repeat = (columns, rows)
    else:
        outline = read_layout_outline(layout, extent, context.tolerance)

    usual_fit: Fit = "whole" if repeat else "crop"
    fit = layout.get("fit", usual_fit)
    periods = None
    if fit == "seamless":
        periods = read_periods(layout, context, placement(lattice))
        placement = periods.alignment @ placement
        outline = periods.outline
    crop = fit != "whole"
    if repeat and crop:
        message = "has no effect with repeat, which gives whole tiles; remove it, or use size or within"
        layout.fail_as_misfit("fit", message)

    kind = SeamlessTiling if periods else Tiling
    return kind(
        tiles=moved_tiles(tiles, by=placement),
        lattice=placement(lattice),
        repeat=repeat,
        outline=outline,
        crop=crop,
        is_edge_chosen=not layout.has("edge"),
        source=layout.source,
        periods=periods,
    )
