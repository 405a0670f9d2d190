"""Simple outlines that are sure to cover a piece and its share of the spacing. Lengths are millimetres."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import shapely
from shapely import Polygon

from cpipe.common.arrays import Floats
from cpipe.geometry.plane.areas import Area, each_without_holes, mitred, polygons_of, union, without_holes

HULL_ROUGHNESS = 0.3  # by which a hull may be coarsened, for speed
BLUNT_MITRE = 1.2  # times the padding; keeps a sharp corner from claiming room far beyond its tip
NARROWEST_CONCAVITY = 6  # times the roughness; nothing useful reaches into a narrower one
LEAST_CONCAVITY = 0.01  # share of the hull's area; a smaller concavity is not worth its corners
CONCAVITY_OVERLAP = 1e-4  # added to a concavity, so that rounding leaves no sliver across its mouth


class Sides(NamedTuple):
    """A convex outline's sides: where each starts, (n, 2), and its heading in radians, (n,), in rising order."""

    starts: Floats
    headings: Floats


def sides_of(corners: Floats) -> Sides:
    """Of a convex outline whose corners run anticlockwise, shape (n, 2)."""
    steps = np.roll(corners, -1, axis=0) - corners
    headings = np.arctan2(steps[:, 1], steps[:, 0])
    order = np.argsort(headings, kind="stable")
    return Sides(corners[order], headings[order])


def summed(one: Sides, other: Sides) -> Floats:
    """The Minkowski sum of two convex outlines, as a closed ring of shape (n, 2).

    Only corners that face the same way can add up to a corner of it.
    """
    headings = np.concatenate([one.headings, other.headings])
    of_one = one.starts.take(one.headings.searchsorted(headings), axis=0, mode="wrap")
    of_other = other.starts.take(other.headings.searchsorted(headings), axis=0, mode="wrap")
    return shapely.get_coordinates(shapely.convex_hull(shapely.linestrings(of_one + of_other)))


def footprint_of(shape: Area) -> Polygon:
    """The area on a sheet that no other piece may enter.

    Holes count as taken, because they are cut first: a piece inside one would drop before its own turn.
    So does the space between the islands of a piece that has several.
    """
    filled = union(each_without_holes(polygons_of(shape)))
    if isinstance(filled, Polygon):
        return filled
    return Polygon(shapely.get_coordinates(filled.convex_hull))


def padded_hull(hull: Floats, padding: float) -> Polygon:
    """A convex polygon with few corners, which holds everything within `padding` of the hull, shape (n, 2)."""
    exact = Polygon(hull)
    rough = exact.simplify(HULL_ROUGHNESS)
    lost = shapely.distance(rough, shapely.points(hull)).max()
    padded = rough.buffer(padding + lost, join_style="mitre", mitre_limit=BLUNT_MITRE)
    # Coarsening must not push out the sides of a rounded rectangle, or fewer would fit in a row.
    rectangle = mitred(shapely.oriented_envelope(exact), padding)
    return Polygon(shapely.get_coordinates(padded.intersection(rectangle).convex_hull))


def with_concavities(cover: Polygon, footprint: Polygon, *, padding: float, roughness: float) -> Polygon:
    """The footprint's padded hull, `cover`, less its larger concavities, which are true to within `roughness`."""
    reach = padding + NARROWEST_CONCAVITY * roughness / 2
    dilated = footprint.simplify(roughness / 4).buffer(reach + roughness, quad_segs=4)
    closed = dilated.buffer(padding - reach, quad_segs=4).simplify(roughness / 2)

    outline = cover
    for concavity in polygons_of(cover.difference(closed)):
        if concavity.area < LEAST_CONCAVITY * cover.area:
            continue
        opening = mitred(concavity, CONCAVITY_OVERLAP)
        if opening.distance(footprint) >= padding:
            outline = max(polygons_of(outline.difference(opening)), key=lambda polygon: polygon.area)
    return without_holes(outline)
