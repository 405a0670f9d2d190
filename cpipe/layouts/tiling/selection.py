"""Which tiles are kept for an outline, and the layer that they make. Lengths are millimetres."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import shapely

from cpipe.common.arrays import Bools, Floats
from cpipe.geometry.plane.areas import Area, moved
from cpipe.geometry.plane.notches import without_fine_notches
from cpipe.layouts.base import Context
from cpipe.layouts.choosing.model import Extent, Grain
from cpipe.layouts.choosing.reading import read_edge
from cpipe.layouts.model import Cell, Layer, Tile
from cpipe.layouts.outlines.reading import OUTLINE_TOLERANCE, read_layout_outline
from cpipe.layouts.site import Site
from cpipe.layouts.tiles import Tiled
from cpipe.reading.document import Source
from cpipe.reading.section import Section

TOUCHING = 1e-6  # mm; a tile that only touches the outline is on the side where the rest of it lies


@dataclass(frozen=True, eq=False)
class OutlineTiles(Tiled):
    """Tiles that may fill an `outline`, which is in millimetres."""

    outline: Area | None
    crop: bool  # cut tiles at the outline, rather than keep only those wholly inside
    is_edge_chosen: bool  # by cpipe

    @property
    def is_auto_by_default(self) -> bool:
        return self.is_edge_chosen

    def extent(self) -> Extent:
        return super().extent() if self.outline is None else Extent.of(self.outline)

    @property
    def is_cropped(self) -> bool:
        return self.crop

    @property
    def uncut_outline(self) -> Area | None:
        return None if self.crop else self.outline


def read_tiling_edge(layout: Section, context: Context, tiles: list[Tile]) -> float:
    """The `edge` of a tiling, written or chosen. `tiles` are those of a unit cell, at an edge of 1."""

    def read_extent() -> Extent | None:
        key = layout.one_of(("repeat", "size", "within"), "extent")
        return None if key == "repeat" else Extent.of(read_layout_outline(layout, key, OUTLINE_TOLERANCE))

    return read_edge(layout, context, Grain.of(tiles), read_extent)


def are_kept(corners: Floats, outline: Area, *, crop: bool) -> Bools:
    """For tiles shaped (tiles, corners, 2): whether each reaches the outline, or without `crop` lies inside it."""
    tiles = shapely.polygons(corners)
    margin = -TOUCHING if crop else TOUCHING
    buffered = outline.buffer(margin, join_style="mitre")
    shapely.prepare(buffered)
    if crop:
        return np.asarray(shapely.intersects(buffered, tiles))
    return np.asarray(shapely.contains(buffered, tiles))


def tiled_layer(cells: tuple[Cell, ...], crop_at: Area | None, site: Site, source: Source) -> Layer:
    """The layer of a tiling. `crop_at` is in the layout's own millimetres, and `source` is the layout."""
    if not cells:
        message = "no tile lies inside the outline; use a smaller edge, a larger outline, or `fit: crop`"
        raise source.error("edge", message)
    outline = None if crop_at is None else without_fine_notches(moved(crop_at, site.placement))
    return Layer(cells=cells, tiled=True, crop_outline=outline)
