"""Rounding a mesh to float32 so that it stays watertight, and checking that it is."""

from __future__ import annotations

from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from cpipe.common.arrays import Floats, Ints
from cpipe.geometry.failures import Failure, OperationError
from cpipe.geometry.plane.snapping import DECIMALS
from cpipe.geometry.repeats.hashing import PAIR_FACTOR, X_FACTOR, Y_FACTOR, Z_FACTOR, Hashes, is_among, scrambled
from cpipe.geometry.solid.degenerate_faces import Singles, open_up, without_area
from cpipe.geometry.solid.mesh import Mesh
from cpipe.parallel.threads import in_parallel

BATCH = 40_000  # triangles at a time, which keeps the work in the cache
LEAST_NUDGE = 2e-4  # mm; two steps of the grid, so that separated vertices stay apart as decimals
NUDGE_LENGTHS = 3  # multiples of the nudge that are tried in turn, in case another vertex is in the way
NUDGING_ROUNDS = 100  # each separates one more vertex from those in the same place, or in the same line

_SINGLES: WeakKeyDictionary[Mesh, Singles] = WeakKeyDictionary()  # a cache, shared by the file formats


class _Tally(NamedTuple):
    """What one batch of triangles adds. An edge rises if it runs from a lower hash to a higher."""

    odd_edges: Hashes  # those rising edges whose own hashes are odd, apart so that two cores can sort them
    even_edges: Hashes
    imbalance: int  # the sum of the rising edges' hashes, less that of the falling ones
    volume: float  # six times the signed volume between the triangles and z = 0


def single_precision(mesh: Mesh) -> Singles:
    """The vertices as float32, nudged so that no two are equal and every triangle has an area.

    Welding equal vertices would pinch the surface. No face changes its corners, so a closed mesh stays closed.
    """
    if mesh not in _SINGLES:
        _SINGLES[mesh] = _nudged(mesh)
    return _SINGLES[mesh]


def _nudged(mesh: Mesh) -> Singles:
    vertices = _on_grid(mesh.vertices)
    coarsest_step = float(np.spacing(np.abs(vertices).max()))
    nudge = max(LEAST_NUDGE, 2 * coarsest_step)
    _separate_duplicates(vertices, nudge)

    doubtful = mesh.faces
    for attempt in range(NUDGING_ROUNDS):
        straight = _straight_faces(vertices, doubtful, coarsest_step)
        if not len(straight):
            break
        before = vertices.copy()
        moved = open_up(vertices, straight, unrounded=mesh.vertices, nudge=nudge * (1 + attempt % NUDGE_LENGTHS))
        vertices[moved] = _on_grid(vertices[moved].astype(float))
        _separate_duplicates(vertices, nudge)
        has_moved = (vertices != before).any(axis=1)
        has_moved[moved] = True  # even one that landed on another, and was parted from it back to where it began
        doubtful = mesh.faces[has_moved[mesh.faces].any(axis=1)]
    return vertices


def _on_grid(points: Floats) -> Singles:
    singles = np.round(points, DECIMALS).astype(np.float32)
    singles += 0  # which turns -0.0 into 0.0
    return singles


def _separate_duplicates(vertices: Singles, nudge: float) -> None:
    """Move equal vertices apart, in place."""
    for attempt in range(NUDGING_ROUNDS):
        hashes = _point_hashes(*vertices.T)
        repeated = _repeats(hashes)
        if not len(repeated):
            break
        alike = np.flatnonzero(is_among(hashes, repeated))
        _, firsts = np.unique(hashes[alike], return_index=True)
        duplicates = np.delete(alike, firsts)
        axis = attempt % 2  # never z, so that flat faces stay level
        vertices[duplicates, axis] += nudge
        vertices[duplicates] = _on_grid(vertices[duplicates].astype(float))


def _straight_faces(vertices: Singles, faces: Ints, step: float) -> Ints:
    batches = (faces[start : start + BATCH] for start in range(0, len(faces), BATCH))
    found = in_parallel(lambda batch: without_area(vertices, batch, step), batches)
    return np.concatenate([faces[:0], *found])


def require_closed(corners: Singles) -> None:
    """Raise GeometryError unless the triangles, shape (triangles, 3 corners, 3 axes), enclose a volume.

    Equal coordinates are welded, and every edge must then occur once in each direction. Points
    and edges are compared by 64-bit hashes. No rising edge may repeat, and the falling edges must
    have the same checksum, which spares sorting them too.
    """
    batches = (corners[start : start + BATCH] for start in range(0, len(corners), BATCH))
    tallies = in_parallel(_tally, batches)

    no_edges = np.empty(0, np.uint64)
    odd_edges = np.concatenate([no_edges, *(tally.odd_edges for tally in tallies)])
    even_edges = np.concatenate([no_edges, *(tally.even_edges for tally in tallies)])
    is_balanced = sum(tally.imbalance for tally in tallies) % 2**64 == 0
    half_rise = 2 * (len(odd_edges) + len(even_edges)) == 3 * len(corners)
    if not is_balanced or not half_rise or any(map(len, in_parallel(_repeats, [odd_edges, even_edges]))):
        raise OperationError(Failure.NOT_CLOSED)

    volume = sum(tally.volume for tally in tallies)
    if not volume > 0:
        raise OperationError(Failure.NO_VOLUME)


def _tally(corners: Singles) -> _Tally:
    x, y, z = np.ascontiguousarray(corners.transpose(2, 1, 0))  # each is (3 corners, triangles)
    starts = _point_hashes(x, y, z)
    ends = starts[[1, 2, 0]]
    edges = scrambled(np.minimum(starts, ends) * PAIR_FACTOR + np.maximum(starts, ends))
    rising_edges = np.compress((starts < ends).ravel(), edges.ravel())
    imbalance = 2 * int(rising_edges.sum()) - int(edges.sum())

    twice_projected_area = (x[1] - x[0]) * (y[2] - y[0]) - (x[2] - x[0]) * (y[1] - y[0])
    volume = (twice_projected_area * z.sum(axis=0)).sum(dtype=np.float64)
    is_odd = (rising_edges & np.uint64(1)).astype(bool)
    return _Tally(
        odd_edges=np.compress(is_odd, rising_edges),
        even_edges=np.compress(~is_odd, rising_edges),
        imbalance=imbalance,
        volume=float(volume),
    )


def _repeats(hashes: Hashes) -> Hashes:
    """Those that occur more than once, in rising order."""
    in_order = np.sort(hashes)
    return in_order[1:][in_order[1:] == in_order[:-1]]


def _point_hashes(x: Singles, y: Singles, z: Singles) -> Hashes:
    """Equal for points whose coordinates have the same bits."""
    keys = x.view(np.uint32) * X_FACTOR
    keys += y.view(np.uint32) * Y_FACTOR
    keys += z.view(np.uint32) * Z_FACTOR
    return scrambled(keys)
