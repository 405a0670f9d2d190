"""From an outline and a seed to the corners of its cells."""

from __future__ import annotations

import math
from itertools import compress
from typing import NamedTuple

import shapely

from cpipe.common.arrays import Floats
from cpipe.errors import RegionError
from cpipe.geometry.affine import Affine
from cpipe.geometry.plane.areas import Area, only_area
from cpipe.layouts.cells.fitting import fitted_faces, sharp_corners
from cpipe.layouts.cells.integer_polygons import Corner, Ring, boundary_edges, from_lowest
from cpipe.layouts.cells.merging import without_short_edges
from cpipe.layouts.cells.regularising import regularised
from cpipe.layouts.cells.sites import even_sites
from cpipe.layouts.cells.splitting import convex_parts
from cpipe.paths.draws import Draws

GRID_BITS = 16  # a cell is between 2¹⁶ and 2¹⁷ steps of the grid across
SIZE_DIGITS = 6  # of a cell's size, so that the last digits of an area decide nothing
ON_OUTLINE = 2  # steps of the grid; rounding moves a corner less than this
LONGEST_IN_WIDTHS = 1.5  # the largest spacing that corners are fitted for, in mean widths of the outline

TOO_THIN = "the outline is too thin to hold cells; widen it"


class Mosaic(NamedTuple):
    """Convex cells, anticlockwise, in whole steps of a grid."""

    rings: list[Ring]
    step: float  # mm; a power of two, so that corners convert to millimetres exactly
    images: dict[int, list[Affine]] | None = None  # if symmetric: for one of each set of like cells, the maps to all
    own_mirrors: dict[int, Floats] | None = None  # for those cells, the matrices that take each to itself


def mosaic(outline: Area, count: int, draws: Draws) -> Mosaic:
    """About `count` cells that fill an outline in millimetres. Raises RegionError if it is too intricate."""
    step, spacing = grid_for(outline, count)
    on_grid = only_area(shapely.set_precision(shapely.transform(outline, lambda points: points / step), 1))
    # Without a precision of its own, so that relaxing rounds nothing.
    on_grid = shapely.set_precision(on_grid, 0)
    if on_grid.is_empty:
        raise RegionError(TOO_THIN)

    sites = even_sites(on_grid, count, spacing, draws)

    spacing = fitting_spacing(on_grid, spacing)
    sharp = sharp_corners(on_grid, spacing)
    faces = fitted_faces(on_grid, sites, sharp, spacing)

    # Merging first brings an edge to each nearby concave corner, which often saves a cut.
    holed = [face for face in faces if len(face) > 1]
    plain = [face[0] for face in faces if len(face) == 1]
    pinned = {corner for face in holed for ring in face for corner in ring}
    plain = without_short_edges(plain, pinned, sharp, spacing)

    faces = holed + [[ring] for ring in plain]
    rings = [part for face in faces for part in convex_parts(face, spacing)]
    sharp |= at_closed_holes(rings, on_grid)
    rings = without_short_edges(rings, set(), sharp, spacing)
    sharp |= at_closed_holes(rings, on_grid)
    rings = regularised(rings, on_grid, sharp, spacing)
    rings = without_short_edges(rings, set(), sharp, spacing)
    return Mosaic(rings=sorted(from_lowest(ring) for ring in rings), step=step)


def grid_for(outline: Area, count: int) -> tuple[float, float]:
    """The grid's step in millimetres, and the spacing in steps: the side of a square with one cell's area."""
    size = _rounded(math.sqrt(outline.area / count))
    _, exponent = math.frexp(size)
    step = math.ldexp(1, exponent - 1 - GRID_BITS)
    return step, size / step


def fitting_spacing(outline: Area, spacing: float) -> float:
    """The spacing that says what is short. In strokes that are thinner than a cell, their width sets it."""
    mean_width = 2 * outline.area / outline.length
    return min(spacing, _rounded(LONGEST_IN_WIDTHS * mean_width))


def at_closed_holes(rings: list[Ring], outline: Area) -> set[Corner]:
    """The corners on holes so small that merging closed them. They must stay there, to hold the holes' rims."""
    outer = {start for start, _ in boundary_edges(rings)}
    inner = sorted({corner for ring in rings for corner in ring} - outer)
    if not inner:
        return set()
    boundary = outline.boundary
    shapely.prepare(boundary)
    return set(compress(inner, shapely.dwithin(boundary, shapely.points(inner), ON_OUTLINE)))


def _rounded(length: float) -> float:
    return float(f"{length:.{SIZE_DIGITS}g}")
