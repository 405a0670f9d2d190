"""Where a print hangs behind the cut parts of its design."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from cpipe.common.arrays import Floats
from cpipe.geometry.affine import IN_PLACE, Affine
from cpipe.layouts.model import Drawing

CORNER_TOLERANCE = 0.05  # mm by which a tile's corners may miss those of the print


def places_behind(backing: Drawing, fronts: Sequence[Drawing]) -> list[Affine]:
    """A map for each copy of the print `backing`, from where it was drawn to where it hangs.

    A print that is cropped to the shape of some tiles in `fronts` goes behind each; any other stays put.
    """
    window = backing.layers[0].crop_corners
    if window is None or len(backing.layers) > 1:
        return [IN_PLACE]
    fits = [_fit(window, tile) for tile in _tiles(fronts)]
    places = [fit for fit in fits if fit is not None]
    return places or [IN_PLACE]


def near_misses(backing: Drawing, fronts: Sequence[Drawing]) -> list[Floats]:
    """The corners of the tiles that have the print's shape, if none of them has its size."""
    window = backing.layers[0].crop_corners
    if window is None or len(backing.layers) > 1:
        return []
    tiles = list(_tiles(fronts))
    if any(_fit(window, tile) is not None for tile in tiles):
        return []
    return [tile for tile in tiles if _fit(window * side_of(tile) / side_of(window), tile) is not None]


def side_of(corners: Floats) -> float:
    """The length of a polygon's first side."""
    return float(np.linalg.norm(corners[1] - corners[0]))


def _tiles(drawings: Sequence[Drawing]) -> Iterator[Floats]:
    for drawing in drawings:
        for layer in drawing.layers:
            if layer.tiled:
                yield from (cell.vertices for cell in layer.cells)


def _fit(window: Floats, tile: Floats) -> Affine | None:
    """The turn and shift that lay the window on the tile, corner for corner, if there are any."""
    if len(tile) != len(window):
        return None
    window_centre = window.mean(axis=0)
    tile_centre = tile.mean(axis=0)
    # As complex numbers, where to multiply is to turn.
    crop_corners = (window - window_centre) @ [1, 1j]
    tile_corners = (tile - tile_centre) @ [1, 1j]
    turn = tile_corners[0] / crop_corners[0]
    if not np.allclose(crop_corners * turn / abs(turn), tile_corners, atol=CORNER_TOLERANCE):
        return None
    return Affine.moving(tile_centre) @ Affine.turning(np.angle(turn)) @ Affine.moving(-window_centre)
