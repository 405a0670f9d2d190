"""Finding where flat material is too narrow to hold. Lengths are millimetres.

A neck is a short way across the material. It runs from one ring of the outline to another, or from
a ring to itself with something wider on both sides. A tapering tip holds nothing, so it is no neck.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import shapely
from shapely import LinearRing, LineString, Polygon
from shapely.geometry.base import BaseGeometry

from cpipe.common.arrays import Floats, Ints, Shapes
from cpipe.geometry.plane.areas import Area, oriented_rings, padded_bounds, polygons_of, ready_to_offset
from cpipe.geometry.plane.proximity import close_pairs
from cpipe.geometry.plane.rings import neighbours_in_rings, points_of

LEAST_CORE = 0.75  # perimeter, in least widths, of the smallest of `_cores`; a smaller one is only a bulge in a tip
POCKET_TURN = 0.95 * np.pi  # a ring must bend round the material by half a turn to hold some by a neck
ARC_SEGMENTS = 8  # to a quarter circle, which keeps an offset within 0.5 % of its distance
END_SHARE = 0.01  # of a chord, left off each end when asking whether it lies in the material


class Neck(NamedTuple):
    """The (x, y) middle of the shortest way across, and that way's length."""

    place: Floats
    width: float


def necks_of(shape: Area, least: float) -> list[Neck]:
    """Every neck narrower than `least`, in an order that depends only on the shape.

    Rings are taken singly or in close pairs, so the work grows about linearly with the number of holes.
    """
    if least <= 0:
        return []
    chords = []
    for polygon in polygons_of(shape):
        rings = oriented_rings(polygon)
        chords += _between_rings(rings, least)
        for index in np.flatnonzero(_turn_round_material(rings) > POCKET_TURN):
            chords += _within_ring(rings[index], polygon, least)
    return [Neck(shapely.get_coordinates(chord).mean(axis=0), chord.length) for chord in chords]


def necks_beside(polygon: Polygon, least: float, lines: BaseGeometry, reach: float) -> list[Neck]:
    """Those of the polygon's necks whose middles are within `reach` of the lines."""
    rings = shapely.get_rings(polygon)
    shapely.prepare(lines)
    # A neck's ends are under half of `least` from its middle, so farther holes play no part.
    is_near = shapely.dwithin(lines, rings[1:], reach + least)
    necks = necks_of(Polygon(rings[0], list(rings[1:][is_near])), least)
    return [neck for neck in necks if lines.dwithin(shapely.Point(neck.place), reach)]


def _between_rings(rings: Shapes, least: float) -> list[LineString]:
    """The shortest chord of each stretch along which two rings run close."""
    chords = []
    for ring, other in rings[close_pairs(rings, least)]:
        nearby = shapely.clip_by_rect(LineString(ring), *padded_bounds(other, 2 * least))
        within_reach = other.intersection(nearby.buffer(least, quad_segs=ARC_SEGMENTS))
        stretches = shapely.get_parts(shapely.line_merge(within_reach))
        if not len(stretches):  # so near the limit that the offset's chords miss it
            stretches = np.array([other])
        chords += list(shapely.shortest_line(stretches, ring))
    return [chord for chord in chords if chord.length < least]


def _turn_round_material(rings: Shapes) -> Floats:
    """For each ring, the most radians by which any one stretch of it turns left, which is towards its material."""
    points, counts = points_of(rings)
    _, after = neighbours_in_rings(counts)
    places = points.view(complex).ravel()
    edges = places[after] - places
    turns = np.angle(edges[after] * edges.conj())
    starts = np.cumsum(counts) - counts
    totals = np.add.reduceat(turns, starts)
    # A stretch that passes the ring's start is the whole ring, less one that does not.
    return np.maximum(_best_runs(turns, starts), totals + _best_runs(-turns, starts))


def _best_runs(values: Floats, starts: Ints) -> Floats:
    """For each group of values, which begins at one of `starts`, the largest sum of neighbouring ones."""
    sums = np.cumsum(values)
    counts = np.diff(starts, append=len(values))
    # Sinking each group below all before it lets one running minimum serve them all.
    sums -= np.repeat(np.arange(len(starts)), counts) * (np.ptp(sums) + 4 * np.pi)
    lowest_before = np.minimum.accumulate(sums - values)
    return np.asarray(np.maximum.reduceat(sums - lowest_before, starts))


def _within_ring(ring: LinearRing, polygon: Polygon, least: float) -> list[LineString]:
    """The shortest chord for each way of parting the ring's cores."""
    cores = _cores(ring, least)
    if len(cores) < 2:
        return []
    feet = shapely.get_point(shapely.shortest_line(cores, ring), 1)
    core_positions = np.sort(shapely.line_locate_point(ring, feet))

    # A chord parts two cores when its ends lie between different pairs of them, going round the ring.
    chords, end_positions = _short_chords(ring, least)
    gaps = np.sort(np.searchsorted(core_positions, end_positions) % len(cores), axis=1)
    parting = gaps[:, 0] != gaps[:, 1]
    chords = chords[parting]
    gaps = gaps[parting]

    shapely.prepare(polygon)
    trimmed = chords + END_SHARE * (chords[:, ::-1] - chords)
    lengths = np.linalg.norm(chords[:, 1] - chords[:, 0], axis=1)
    shortest: dict[tuple[int, ...], LineString] = {}
    for index in np.argsort(lengths, kind="stable"):
        way = tuple(gaps[index])
        if way not in shortest and polygon.covers(LineString(trimmed[index])):
            shortest[way] = LineString(chords[index])
    return list(shortest.values())


def _cores(ring: LinearRing, least: float) -> Shapes:
    """Where the centre of a disc `least` across can go on the material's side, if this were the only ring."""
    material = Polygon(ring)
    if not ring.is_ccw:
        material = Polygon(shapely.box(*padded_bounds(ring, 2 * least)).exterior, [ring])
    cores = polygons_of(ready_to_offset(material, -least / 2).buffer(-least / 2, quad_segs=ARC_SEGMENTS))
    return cores[shapely.length(cores) > LEAST_CORE * least]


def _short_chords(ring: LinearRing, least: float) -> tuple[Floats, Floats]:
    """Chords under `least` from a corner to an edge, shaped (n, 2, 2), and how far round the ring their ends are."""
    points = shapely.get_coordinates(ring)
    steps = np.diff(points, axis=0)
    step_lengths = np.linalg.norm(steps, axis=1)
    positions = np.cumsum(step_lengths) - step_lengths
    edges = shapely.linestrings(np.stack([points[:-1], points[1:]], axis=1))
    corner, edge = shapely.STRtree(np.asarray(edges)).query(shapely.points(points[:-1]), "dwithin", least)

    along = np.einsum("ij,ij->i", points[corner] - points[edge], steps[edge])
    share = np.clip(along / np.maximum(step_lengths[edge] ** 2, np.finfo(float).tiny), 0, 1)
    chords = np.stack([points[corner], points[edge] + share[:, None] * steps[edge]], axis=1)
    end_positions = np.stack([positions[corner], positions[edge] + share * step_lengths[edge]], axis=1)

    # A chord no shorter than the way round only follows the ring.
    way_round = np.ptp(end_positions, axis=1)
    way_round = np.minimum(way_round, ring.length - way_round)
    crosses = way_round > np.linalg.norm(chords[:, 1] - chords[:, 0], axis=1) + END_SHARE * least
    return chords[crosses], end_positions[crosses]
