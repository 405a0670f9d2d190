"""The lines along which groups of tile shares meet. Lengths are millimetres."""

from __future__ import annotations

from collections import defaultdict
from itertools import pairwise

import numpy as np
import shapely
from shapely import LineString

from cpipe.common.arrays import Floats, Shapes, directions
from cpipe.fabricate.splitting.grouping import Group
from cpipe.fabricate.splitting.seams import OVERSHOOT, IndexedBody
from cpipe.fabricate.splitting.tile_shares import TileShares

Side = tuple[int, int]  # from one corner's number to another's, with its tile share on the left


def borders_between(groups: list[Group], shares: TileShares, material: IndexedBody, *, to_rim: bool = False) -> Shapes:
    """Straight lines that meet only at their ends, and that reach right out of the material.

    With `to_rim`, those that leave the outermost tiles go on across any void, and through the rim beyond it.
    """
    corners, sides = _sides(shares)
    group_of = {member: number for number, group in enumerate(groups) for member in group}
    lines = []
    arriving: dict[int, list[Side]] = defaultdict(list)
    leaving: dict[int, list[Side]] = defaultdict(list)
    for (start, end), owner in sides.items():
        opposite = sides.get((end, start))
        if opposite is None:
            arriving[end].append((start, end))
            leaving[start].append((start, end))
        elif group_of[owner] < group_of[opposite]:
            lines.append(LineString(corners[[start, end]]))

    # Strokes stand out past the outermost tiles. Where two groups meet there, halve the open angle.
    for corner, arrivals in arriving.items():
        for arrival in arrivals:
            back = _bearing(corners[arrival[0]] - corners[corner])
            openings = {
                side: (_bearing(corners[side[1]] - corners[corner]) - back) % (2 * np.pi) for side in leaving[corner]
            }
            departure = min(openings, key=openings.__getitem__)
            if group_of[sides[arrival]] != group_of[sides[departure]]:
                way_out = directions(back + openings[departure] / 2)
                through_rim = _line_through_rim(corners[corner], way_out, shares, material) if to_rim else []
                lines += through_rim or _line_outwards(corners[corner], way_out, material)
    return np.array(lines, dtype=object)


def _sides(shares: TileShares) -> tuple[Floats, dict[Side, int]]:
    """The (n, 2) corners, and the tile share of each side. A corner in the middle of a side divides it."""
    rings = shapely.get_exterior_ring(shapely.orient_polygons(shares.polygons))
    points, owner = shapely.get_coordinates(rings, return_index=True)
    vertices = np.asarray(shapely.points(points))
    tree = shapely.STRtree(vertices)
    number = np.arange(len(points))  # of the first point that is the same corner
    np.minimum.at(number, *tree.query(vertices, "dwithin", shares.slack))

    starts = np.flatnonzero((owner[:-1] == owner[1:]) & (number[:-1] != number[1:]))
    lines = shapely.linestrings(np.stack([points[starts], points[starts + 1]], axis=1))
    on_line: dict[int, set[int]] = defaultdict(set)
    for line, point in tree.query(lines, "dwithin", shares.slack).T.tolist():
        on_line[line].add(int(number[point]))

    sides = {}
    for line, start in enumerate(starts.tolist()):
        stops = np.array(sorted(on_line[line]))
        in_order = stops[np.argsort(points[stops] @ (points[start + 1] - points[start]))]
        for side in pairwise(in_order.tolist()):
            sides[side] = int(owner[start])
    return points, sides


def _bearing(vector: Floats) -> float:
    return float(np.arctan2(vector[1], vector[0]))


def _line_through_rim(corner: Floats, way_out: Floats, shares: TileShares, material: IndexedBody) -> list[LineString]:
    """A line from the corner to just past the body's outer edge; none if a tile is in its way."""
    edge = material.filled.exterior
    ray = LineString([corner + shares.slack * way_out, corner + edge.length * way_out])
    exits = shapely.get_coordinates(edge.intersection(ray))
    if not len(exits):
        return []
    length = np.linalg.norm(exits - corner, axis=1).min()
    if shapely.intersects(shares.polygons, LineString([ray.coords[0], corner + length * way_out])).any():
        return []
    return [LineString([corner, corner + (length + OVERSHOOT) * way_out])]


def _line_outwards(corner: Floats, way_out: Floats, material: IndexedBody) -> list[LineString]:
    """A line from the corner to just past the material; none if the corner is already clear."""
    shapely.prepare(material.body)
    if not shapely.intersects_xy(material.body, *corner):
        return []
    ray = LineString([corner, corner + material.filled.exterior.length * way_out])
    rings = [material.filled.exterior, *shapely.get_exterior_ring(material.holes[material.holes_meeting(ray)])]
    exits = shapely.get_coordinates(shapely.intersection(rings, ray))
    if not len(exits):
        return []
    length = np.linalg.norm(exits - corner, axis=1).min() + OVERSHOOT
    return [LineString([corner, corner + length * way_out])]
