"""Closing the cracks that rounding leaves between shapes which share an edge."""

import numpy as np
import shapely

from cpipe.geometry.plane.areas import Area, lines_of, mitred, only_area, padded_bounds, polygons_of

# These are multiples of the widest crack's width.
SHORTEST_EDGE = 10  # a gap with less edge is the inside of a corner
WIDE_MOUTH = 0.85
OVERLAP = 0.03  # more than the error of an offset
NOISE = 1e-3


def without_cracks(area: Area, inks: list[Area], width: float) -> Area:
    """The area with gaps narrower than `width` closed, if there is a crack between two of the `inks` that made it.

    Otherwise the very same area, so that no point of a sound drawing moves.
    """
    if not width or len(inks) < 2 or area.is_empty:
        return area
    tree = shapely.STRtree(inks)
    first, second = tree.query(shapely.box(*padded_bounds(inks, width)))
    if (first == second).all() or not _has_crack(area, tree, width):
        return area
    closed = mitred(mitred(area, width / 2), -width / 2)
    return only_area(closed.simplify(NOISE * width))


def _has_crack(area: Area, inks: shapely.STRtree, width: float) -> bool:
    """Whether a narrow gap between two inks is enclosed or ends abruptly. A cusp widens gradually instead."""
    paper = shapely.box(*padded_bounds(area, 2 * width)).difference(area)
    wide = paper.buffer(-width / 2).buffer((0.5 + OVERLAP) * width)
    shapely.prepare(area)
    shapely.prepare(wide)
    for gap in polygons_of(paper.difference(wide)):
        is_enclosed = not wide.dwithin(gap, NOISE * width)
        if not is_enclosed and gap.length < SHORTEST_EDGE * width:
            continue
        if len(inks.query(gap, "dwithin", NOISE * width)) < 2:
            continue
        if is_enclosed or _has_narrow_mouth(gap, area, width):
            return True
    return False


def _has_narrow_mouth(gap: shapely.Polygon, area: Area, width: float) -> bool:
    """Whether the gap is well short of `width` at a place where it opens into wider paper."""
    points = shapely.get_coordinates(gap.exterior)
    edges = np.stack([points[:-1], points[1:]], axis=1)
    is_wall = shapely.dwithin(area, shapely.points(edges.mean(axis=1)), NOISE**2 * width)
    mouths = shapely.get_parts(shapely.line_merge(lines_of(shapely.linestrings(edges[~is_wall]))))
    return bool((2 * shapely.minimum_bounding_radius(mouths) < WIDE_MOUTH * width).any())
