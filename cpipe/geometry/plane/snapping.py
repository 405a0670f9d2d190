"""Snapping an outline to the grid, in a fixed order, and repairing rings that cross or touch."""

from __future__ import annotations

import numpy as np
import shapely

from cpipe.common.arrays import Floats, Ints, cross
from cpipe.geometry.failures import Failure, OperationError
from cpipe.geometry.plane.areas import Area, as_area, only_area, polygons_of, union
from cpipe.geometry.plane.rings import neighbours_in_rings, points_of

DECIMALS = 4  # of a millimetre, in every coordinate
GRID = 10.0**-DECIMALS
SAFE_CLEARANCE = 3 * GRID  # rounding two points to the grid cannot close a gap this wide
SHORTEST_EDGE = 0.033  # mm; slicers weld vertices that are closer than 0.03
SHORTEST_EDGE_IN_TOLERANCES = 1.65  # SHORTEST_EDGE at a tolerance of 0.02 mm; a finer one keeps shorter edges
SHORTEST_CHORD = 1e-12  # mm; only keeps a division finite

DISC_RADIUS = 0.06  # mm of material added where two outlines touch
DISC_SEGMENTS = 2  # to a quarter circle; more would make edges shorter than SHORTEST_EDGE
DISC_GROWTH = 1.5  # from one round of repair to the next, in case a disc makes a new contact
REPAIR_ROUNDS = 6  # each adds a disc at every contact
MOST_NEAR_CONTACTS = 30  # they are repaired one at a time
DISCS_TO_DOUBLE = 10  # their discs grow too, by DISC_RADIUS in this many


def tidy(shape: Area, tolerance: float) -> Area:
    """The shape on the grid, without very short edges, and with a small disc added wherever rings met.

    Raises GeometryError rather than return nothing, or something that a machine would misread.
    """
    shortest = min(SHORTEST_EDGE, SHORTEST_EDGE_IN_TOLERANCES * tolerance)
    for attempt in range(REPAIR_ROUNDS):
        if shape.is_empty:
            break
        shape = _on_grid(shape, shortest)
        if not shape.is_empty and _is_simple(shape):
            return only_area(shape.normalize())
        shape = _repaired(shape, radius=DISC_RADIUS * DISC_GROWTH**attempt)
    raise OperationError(Failure.NO_OUTLINE)


def safe_to_turn(shape: Area, tolerance: float) -> Area:
    """A tidy shape without the near-contacts that rounding could close once it is turned on a sheet."""
    for attempt in range(MOST_NEAR_CONTACTS):
        nearest = shapely.minimum_clearance_line(shape)
        if nearest.length > SAFE_CLEARANCE:
            return shape
        radius = DISC_RADIUS * (1 + attempt / DISCS_TO_DOUBLE)
        disc = nearest.centroid.buffer(radius, quad_segs=DISC_SEGMENTS)
        shape = tidy(union([shape, disc]), tolerance)
    raise OperationError(Failure.NEAR_CONTACTS)


def _is_simple(shape: Area) -> bool:
    """Whether no rings cross or touch. Every step keeps holes inside their exteriors, so that is all to check."""
    return bool(shapely.is_simple(shape.boundary))


def _on_grid(shape: Area, shortest: float) -> Area:
    """Rounded, with no edge under `shortest` mm, and without the rings that this leaves no area."""
    rings, polygon_of_ring = shapely.get_rings(polygons_of(shape), return_index=True)
    points, counts = points_of(rings)
    rounded = np.round(points, DECIMALS) + 0.0  # the sum turns -0.0 into 0.0
    corners, ring_of_corner = _without_short_edges(rounded, np.repeat(np.arange(len(rings)), counts), shortest)

    ring_is_kept = np.bincount(ring_of_corner, minlength=len(rings)) >= 3
    exterior_of_ring = np.searchsorted(polygon_of_ring, polygon_of_ring)
    ring_is_kept &= ring_is_kept[exterior_of_ring]  # a speck that collapsed takes its holes along
    if not ring_is_kept.any():
        return shapely.Polygon()

    # Shapely wants rings and polygons numbered without gaps.
    corner_is_kept = ring_is_kept[ring_of_corner]
    new_ring_number = np.cumsum(ring_is_kept) - 1
    new_ring_of_corner = new_ring_number[ring_of_corner[corner_is_kept]]
    kept_rings = np.asarray(shapely.linearrings(corners.compress(corner_is_kept, axis=0), indices=new_ring_of_corner))
    _, new_polygon_of_ring = np.unique(polygon_of_ring[ring_is_kept], return_inverse=True)
    return as_area(np.asarray(shapely.polygons(kept_rings, indices=new_polygon_of_ring)))


def _without_short_edges(points: Floats, ring_of_point: Ints, shortest: float) -> tuple[Floats, Ints]:
    """Drop whichever end of each short edge is less of a corner. Returns both arrays, thinned alike."""
    while len(points):
        before, after = neighbours_in_rings(np.bincount(ring_of_point))
        edges = points.take(after, axis=0) - points
        short = np.flatnonzero(edges[:, 0] ** 2 + edges[:, 1] ** 2 < shortest**2)
        if not len(short):
            break

        # An end's bulge is its distance from the chord between its two neighbours.
        ends = np.stack([short, after[short]])
        chords = points[after[ends]] - points[before[ends]]
        chord_lengths = np.maximum(np.linalg.norm(chords, axis=-1), SHORTEST_CHORD)
        bulge = np.abs(cross(edges[ends], chords)) / chord_lengths
        flatter_ends = np.where(bulge[0] < bulge[1], ends[0], ends[1])
        drop = np.zeros(len(points), dtype=bool)
        drop[flatter_ends] = True

        # Never two neighbours in one round, or a run of short edges would vanish whole.
        goes_first = drop & (np.arange(len(points)) % 2 == 0)
        must_wait = goes_first[before] | goes_first[after]
        drop &= goes_first | ~must_wait
        points = points.compress(~drop, axis=0)
        ring_of_point = ring_of_point[~drop]
    return points, ring_of_point


def _repaired(shape: Area, radius: float) -> Area:
    """The shape made valid, with a disc of `radius` mm added wherever two rings still touch."""
    valid = shapely.make_valid(shape, method="structure", keep_collapsed=False)
    snapped = shapely.set_precision(valid, GRID)

    lines = shapely.get_rings(polygons_of(snapped))
    if len(lines):
        lines = shapely.get_parts(shapely.node(shapely.multilinestrings(lines)))  # cut wherever they meet
    ends = np.concatenate([shapely.get_point(lines, 0), shapely.get_point(lines, -1)])
    places, uses = np.unique(shapely.get_coordinates(ends), axis=0, return_counts=True)
    contacts = np.asarray(shapely.points(places[uses > 2]))  # a ring on its own has two ends in one place

    discs = shapely.buffer(contacts, radius, quad_segs=DISC_SEGMENTS)
    unsnapped = shapely.set_precision(snapped, 0)  # or every later overlay would round as well
    return union([unsnapped, *discs])
