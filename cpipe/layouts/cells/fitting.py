"""Voronoi cells cut at an outline, with each stretch of the outline replaced by a few chords.

Lengths are steps of the grid. Every corner that is kept lies on the outline, so the leaves reach the rim.
"""

from __future__ import annotations

from collections import Counter
from itertools import pairwise

import numpy as np
import shapely
from shapely import Polygon

from cpipe.common.arrays import Floats, Shapes
from cpipe.geometry.plane.areas import Area, polygons_of
from cpipe.layouts.cells.integer_polygons import Corner, Ring, bend_at, from_lowest, starting_at, turn

Face = list[Ring]  # a cell's outer ring, and then its holes

SAG = 0.13  # of the spacing: how far the outline may stray from a chord
SHARP_TURN = 0.6  # radians; the outline has a corner where it turns more, and a curve where it turns less
AREA_CHANGE = 0.3  # the most that chords may add to a cell or take from it, as a share; it binds in thin strokes


def sharp_corners(outline: Area, spacing: float) -> set[Corner]:
    """The outline's own corners, but not those of detail that is too fine for the cells to follow."""
    corners = set()
    for face in as_faces(polygons_of(outline)):
        for ring in face:
            significant = set(_with_chords(ring, fixed=set(), sag=SAG * spacing / 2))
            for position, corner in enumerate(ring):
                if corner in significant and abs(turn(*bend_at(ring, position))) > SHARP_TURN:
                    corners.add(corner)
    return corners


def fitted_faces(outline: Area, sites: Floats, sharp: set[Corner], spacing: float) -> list[Face]:
    """The pieces into which the sites' Voronoi diagram cuts the outline. They keep the `sharp` corners."""
    lines: list[shapely.Geometry] = [outline.boundary]
    if len(sites) > 1:
        lines.append(shapely.voronoi_polygons(shapely.MultiPoint(sites), extend_to=outline, only_edges=True))
    network = shapely.union_all(lines, grid_size=1)
    pieces = polygons_of(shapely.polygonize(shapely.get_parts(network)))
    faces = as_faces(pieces[shapely.contains(outline, shapely.point_on_surface(pieces))])

    uses = Counter(corner for face in faces for ring in face for corner in ring)
    fixed = sharp | {corner for corner, count in uses.items() if count > 1}
    return [_simplified(face, fixed, sag=SAG * spacing) for face in faces]


def as_faces(polygons: Shapes) -> list[Face]:
    """The polygons in an order, and from starting corners, that depend only on their coordinates."""
    rings, owners = shapely.get_rings(shapely.orient_polygons(polygons), return_index=True)
    coordinates = np.rint(shapely.get_coordinates(rings)).astype(np.int64)
    corners = [(x, y) for x, y in coordinates.tolist()]
    ends = np.cumsum(shapely.get_num_coordinates(rings)).tolist()

    faces: list[Face] = [[] for _ in polygons]
    for owner, (start, end) in zip(owners.tolist(), pairwise([0, *ends]), strict=True):
        faces[owner].append(from_lowest(corners[start : end - 1]))
    return sorted([outer, *sorted(holes)] for outer, *holes in faces)


def _simplified(face: Face, fixed: set[Corner], sag: float) -> Face:
    """The face with as few chords as leave it a polygon of much the same area."""
    if all(corner in fixed for ring in face for corner in ring):
        return face
    area = Polygon(face[0], face[1:]).area
    while sag >= 1:
        rings = [_with_chords(ring, fixed, sag) for ring in face]
        if all(len(ring) >= 3 for ring in rings):
            polygon = Polygon(rings[0], rings[1:])
            if polygon.is_valid and polygon.exterior.is_ccw and abs(polygon.area - area) <= AREA_CHANGE * area:
                return rings
        sag /= 2
    return face


def _with_chords(ring: Ring, fixed: set[Corner], sag: float) -> Ring:
    """The ring's `fixed` corners, and those that Douglas and Peucker's method keeps between them."""
    anchors = [position for position, corner in enumerate(ring) if corner in fixed] or [0]
    ring = starting_at(ring, anchors[0])
    kept = [position - anchors[0] for position in anchors]
    points = np.array([*ring, ring[0]], dtype=float)

    waiting = list(pairwise([*kept, len(ring)]))
    while waiting:
        start, end = waiting.pop()
        if end - start < 2:
            continue
        distances = _distances_from_chord(points[start : end + 1])
        if distances.max() > sag:
            farthest = start + int(distances.argmax())
            kept.append(farthest)
            waiting += [(start, farthest), (farthest, end)]
    return [ring[position] for position in sorted(kept)]


def _distances_from_chord(points: Floats) -> Floats:
    """Whole steps from each of the (n, 2) points to the segment between the first and the last."""
    x, y = (points - points[0]).T
    squared_length = max(x[-1] * x[-1] + y[-1] * y[-1], 1)
    shares = np.clip((x * x[-1] + y * y[-1]) / squared_length, 0, 1)
    return np.asarray(np.rint(np.sqrt((x - shares * x[-1]) ** 2 + (y - shares * y[-1]) ** 2)))
