"""The centroid of an outline's part in each convex cell, in a time that is linear in the outline's points.

An overlay compares each edge with all that lie near it, which in a rough outline is hundreds. Clipping by one side of
the cell after another (Sutherland and Hodgman's method) gives the same centroid without that.
"""

from __future__ import annotations

from itertools import pairwise

import numpy as np
import shapely

from cpipe.common.arrays import Floats, Shapes, cross
from cpipe.geometry.plane.areas import Area, oriented_rings


def clipped_centroids(cells: Shapes, outline: Area, sites: Floats) -> Floats:
    """Shaped (n, 2), like the cells' `sites`. A cell that holds none of the outline gets its site."""
    rings = oriented_rings(outline)
    ring_points = [shapely.get_coordinates(ring)[:-1] for ring in rings]
    tree = shapely.STRtree(rings)
    centroids = sites.copy()
    for number in np.flatnonzero(shapely.intersects(outline, cells)):
        site = sites[number]
        corners = shapely.get_coordinates(shapely.orient_polygons(cells[number])) - site
        area = 0.0
        moment = np.zeros(2)
        for ring in np.sort(tree.query(cells[number])):
            points = ring_points[ring] - site
            for start, end in pairwise(corners):
                points = _left_of(points, start, end)
            following = np.roll(points, -1, axis=0)
            triangles = cross(points, following) / 2  # signed areas, each with its third corner at the site
            area += triangles.sum()
            moment += triangles @ (points + following) / 3
        if area > 0:
            centroids[number] = site + moment / area
    return centroids


def _left_of(points: Floats, start: Floats, end: Floats) -> Floats:
    """The ring of (n, 2) points, with each stretch right of the line from `start` to `end` replaced by a chord."""
    heights = cross(end - start, points - start)
    is_kept = heights >= 0
    crossing = np.flatnonzero(is_kept != np.roll(is_kept, -1))
    following = (crossing + 1) % max(len(points), 1)
    shares = heights[crossing] / (heights[crossing] - heights[following])
    on_line = points[crossing] + shares[:, None] * (points[following] - points[crossing])
    return np.insert(points[is_kept], np.cumsum(is_kept)[crossing], on_line, axis=0)
