"""Points spread evenly over an outline, by Lloyd's relaxation from a seeded start."""

from __future__ import annotations

import math

import numpy as np
import shapely

from cpipe.common.arrays import Floats, Shapes
from cpipe.geometry.plane.areas import Area
from cpipe.geometry.plane.notches import has_rough_ring
from cpipe.layouts.cells.clipped_centroids import clipped_centroids
from cpipe.paths.draws import Draws

SPOTS_ACROSS = 4  # places where a site may start, across one cell
MOST_SPOTS = 2_000_000  # in the box round the outline; a very thin outline gets a coarser grid
ROUNDS = 10  # enough to even out the sizes; many more would give a honeycomb
OVERSHOOT = 1.7  # going past the centroid does the work of about two rounds in one


def even_sites(outline: Area, count: int, spacing: float, draws: Draws) -> Floats:
    """At most `count` points, shaped (n, 2). `spacing` is the side of a square with one cell's area."""
    shapely.prepare(outline)
    sites = scattered_sites(outline, count, spacing, draws)
    if len(sites) < 2:
        return sites
    for _ in range(ROUNDS):
        sites = sites + OVERSHOOT * (share_centroids(sites, outline) - sites)
    return sites


def scattered_sites(outline: Area, count: int, spacing: float, draws: Draws) -> Floats:
    """One point from each of `count` equal stretches of a walk to and fro across the outline."""
    left, bottom, right, top = outline.bounds
    step = max(spacing / SPOTS_ACROSS, math.sqrt((right - left) * (top - bottom) / MOST_SPOTS))
    # A drawn offset keeps the spots off the outline itself, where rounding would decide.
    xs = np.arange(left + step * draws.uniform(), right, step)
    ys = np.arange(bottom + step * draws.uniform(), top, step)
    columns, rows = np.nonzero(shapely.contains_xy(outline, xs[:, None], ys[None, :]))

    bands = rows // SPOTS_ACROSS
    along = np.where(bands % 2 == 0, columns, -columns)
    walk = np.lexsort((rows, along, bands))
    spots = np.column_stack([xs[columns], ys[rows]])[walk]

    count = min(count, len(spots))
    sites = np.empty((count, 2))
    for number in range(count):
        first = number * len(spots) // count
        last = (number + 1) * len(spots) // count - 1
        spot = spots[draws.integer(first, last)]
        # Off the grid, no four sites share a circle, so the diagram has no ties.
        nudge = np.array([draws.uniform(-0.5, 0.5), draws.uniform(-0.5, 0.5)])
        sites[number] = spot + step * nudge
    return sites


def share_centroids(sites: Floats, outline: Area) -> Floats:
    """The centroid of the part of the outline nearest each site. A site with no part stays where it is."""
    diagram = shapely.voronoi_polygons(shapely.multipoints(sites), extend_to=outline, ordered=True)
    cells: Shapes = shapely.get_parts(diagram)
    is_cut = ~shapely.contains_properly(outline, cells)
    if has_rough_ring(outline):
        centroids: Floats = shapely.get_coordinates(shapely.centroid(cells))
        centroids[is_cut] = clipped_centroids(cells[is_cut], outline, sites[is_cut])
        return centroids
    cells[is_cut] = shapely.intersection(cells[is_cut], outline)
    has_part = shapely.area(cells) > 0
    centroids = sites.copy()
    centroids[has_part] = shapely.get_coordinates(shapely.centroid(cells[has_part]))
    return centroids
