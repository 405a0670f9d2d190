"""The outlines of tiles and layers. Lengths are millimetres."""

from __future__ import annotations

import numpy as np
import shapely
from shapely import Polygon

from cpipe.common.arrays import Shapes
from cpipe.geometry.affine import Affine, images_of
from cpipe.geometry.plane.areas import OUTLINE_SHARE, Area, as_area, mitred, only_area, union
from cpipe.layouts.model import Layer
from cpipe.paths.boundary import boundary_points
from cpipe.paths.polytopes import Figure

SEAM_SHARE = 2e-3  # of the smallest tile's size; typed tiles meet only to about three digits


def tile_of(figure: Figure, placement: Affine, tolerance: float) -> Polygon:
    """The placed figure. A curved one's own vertices only sketch it, so it is drawn afresh."""
    if not figure.region.is_curved:
        return Polygon(placement(figure.vertices))
    sag = OUTLINE_SHARE * tolerance / placement.stretch
    return Polygon(placement(boundary_points(figure.region, sag)))


def outline_of(layer: Layer, tolerance: float) -> Area:
    """The window, or else the tiles taken together."""
    if layer.crop_outline is not None:
        return layer.crop_outline
    by_motif = layer.placements_by_motif().items()
    tiles = np.concatenate([_tiles_of(motif.figure, placements, tolerance) for motif, placements in by_motif])
    if len(tiles) == 1:
        return as_area(tiles)
    seam = SEAM_SHARE * float(np.sqrt(shapely.area(tiles).min()))
    overlapping = union(mitred(tiles, seam))
    return only_area(mitred(overlapping, -seam).simplify(seam / 2))


def _tiles_of(figure: Figure, placements: list[Affine], tolerance: float) -> Shapes:
    if figure.region.is_curved:
        return np.array([tile_of(figure, placement, tolerance) for placement in placements])
    return np.asarray(shapely.polygons(images_of(figure.vertices, placements)))
