"""Where the pieces of a divided body meet. Lengths are millimetres."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely
from shapely import LineString, MultiLineString, Polygon

from cpipe.common.arrays import Floats, Ints, cross, unit
from cpipe.geometry.plane.areas import Area, oriented_rings, padded_bounds, polygons_of
from cpipe.geometry.plane.limbs import Limb, long_limbs

TOUCHING = 2e-4  # edges this close are the same edge, rounded differently
SHORTEST_SEAM = 0.01  # pieces that share less only meet at a point
PROBES = np.array([0.02, 0.5, 0.98])  # shares of an edge at which to look for a piece beyond it


@dataclass(frozen=True, eq=False)
class Seam:
    """One crossing of the material, from a void or another seam to the next.

    `line` is in the finished work, and ignores any key. `pieces` are the numbers of the two that
    meet there, counted from 1, the lower first and on the line's left. A seam
    that is not `keyed` is only glued or welded.
    """

    line: LineString
    pieces: tuple[int, int]
    keyed: bool = False

    def counted_on(self, earlier: int) -> Seam:
        """The same seam, with `earlier` added to both piece numbers."""
        return self.renumbered({number: number + earlier for number in self.pieces})

    def renumbered(self, new_numbers: Mapping[int, int]) -> Seam:
        """The same seam, given each piece's new number by its old one."""
        left, right = (new_numbers[number] for number in self.pieces)
        if left < right:
            return replace(self, pieces=(left, right))
        return replace(self, line=self.line.reverse(), pieces=(right, left))


def seams_between(polygons: Sequence[Polygon]) -> list[Seam]:
    """Every stretch of outline that two polygons share. Piece 1 is `polygons[0]`, and none is keyed."""
    if len(polygons) < 2:
        return []
    edges, owners = _edges_facing_others(_without_empty_holes(polygons))
    if not len(edges):
        return []
    lines = np.asarray(shapely.linestrings(edges))
    one, other = shapely.STRtree(lines).query(lines, "dwithin", TOUCHING)
    once = owners[one] < owners[other]
    one = one[once]
    other = other[once]
    shared = _shared_stretches(edges[one], edges[other])

    stretches: dict[tuple[int, int], list[Floats]] = {}
    for index in np.lexsort((other, one)):
        if (shared[index, 0] != shared[index, 1]).any():
            pieces = (int(owners[one[index]]) + 1, int(owners[other[index]]) + 1)
            stretches.setdefault(pieces, []).append(shared[index])

    seams = []
    for pieces in sorted(stretches):
        merged = shapely.line_merge(shapely.MultiLineString(stretches[pieces]), directed=True)
        seams += [Seam(line, pieces) for line in shapely.get_parts(merged) if line.length >= SHORTEST_SEAM]
    return seams


def lines_round(seams: Sequence[Seam]) -> dict[int, MultiLineString]:
    """The seams of each piece that has any, by its number."""
    lines: dict[int, list[LineString]] = {}
    for seam in seams:
        for number in seam.pieces:
            lines.setdefault(number, []).append(seam.line)
    return {number: shapely.multilinestrings(own) for number, own in lines.items()}


def limbs_at_seams(shapes: Sequence[Area], seams: Sequence[Seam], stroke: float) -> Iterator[Limb]:
    """The long limbs that end on the seams. Piece 1 is `shapes[0]`, and no limb counts as narrower than `stroke`."""
    for number, lines in lines_round(seams).items():
        for polygon in polygons_of(shapes[number - 1]):
            yield from long_limbs(polygon, stroke, lines)


def _without_empty_holes(polygons: Sequence[Polygon]) -> list[Polygon]:
    """Only a hole that has room for another of the polygons can have a seam, and few have."""
    tree = shapely.STRtree(shapely.envelope(polygons))
    plainer = []
    for polygon in polygons:
        rings = shapely.get_rings(polygon)
        if len(rings) == 1:
            plainer.append(polygon)
            continue
        holes = rings[1:]
        with_room, _ = tree.query(shapely.box(*padded_bounds(holes, TOUCHING)), "contains")
        plainer.append(Polygon(rings[0], [holes[index] for index in sorted(set(with_room))]))
    return plainer


def _edges_facing_others(polygons: Sequence[Polygon]) -> tuple[Floats, Ints]:
    """The few edges with another polygon just beyond them, shaped (n, 2, 2), and the index of each one's own."""
    tree = shapely.STRtree(polygons)
    shapely.prepare(tree.geometries)
    boxes = shapely.bounds(polygons)
    found = []
    owners = []
    for index, polygon in enumerate(polygons):
        edges = _edges_of(polygon)
        steps = edges[:, 1] - edges[:, 0]
        outwards = unit(steps)[:, ::-1] * [1, -1]
        beyond = edges[:, 0] + TOUCHING * outwards
        x = beyond[:, 0] + PROBES[:, None] * steps[:, 0]
        y = beyond[:, 1] + PROBES[:, None] * steps[:, 1]
        faces_another = np.zeros(x.shape, dtype=bool)  # for each probe of each edge
        for neighbour in tree.query(shapely.box(*padded_bounds(polygon, TOUCHING))):
            if neighbour != index:
                left, bottom, right, top = boxes[neighbour].tolist()
                near = (x >= left) & (x <= right) & (y >= bottom) & (y <= top)
                faces_another[near] |= shapely.contains_xy(polygons[neighbour], x[near], y[near])
        found.append(edges[faces_another.any(axis=0)])
        owners.append(np.full(len(found[-1]), index))
    return np.concatenate(found), np.concatenate(owners)


def _edges_of(polygon: Polygon) -> Floats:
    """Shaped (n, 2, 2), each with the material on its left."""
    points, ring_of_point = shapely.get_coordinates(oriented_rings(polygon), return_index=True)
    is_edge = (ring_of_point[:-1] == ring_of_point[1:]) & (points[:-1] != points[1:]).any(axis=1)
    return np.asarray(np.stack([points[:-1], points[1:]], axis=1)[is_edge])


def _shared_stretches(edges: Floats, others: Floats) -> Floats:
    """The stretch of each edge that its other runs back along; a point if there is none. All are (n, 2, 2)."""
    starts = edges[:, :1]
    ends = edges[:, 1:]
    lengths = np.linalg.norm(ends - starts, axis=-1)
    forwards = unit(ends - starts)
    offsets = others[:, ::-1] - starts
    along = (offsets * forwards).sum(axis=-1)
    along = np.where(along < TOUCHING, 0, along)
    shares = np.where(along > lengths - TOUCHING, 1, along / lengths)[..., None]
    stretches = (1 - shares) * starts + shares * ends  # exact at both ends, so that stretches join up

    aside = cross(unit(others[:, 1:] - others[:, :1]), stretches - others[:, :1])
    is_shared = (np.abs(aside) <= TOUCHING).all(axis=1) & (along[:, 0] < along[:, 1])
    return np.where(is_shared[:, None, None], stretches, starts)
