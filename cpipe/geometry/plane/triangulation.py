"""Constrained Delaunay triangulation of points and edges."""

from __future__ import annotations

from typing import TYPE_CHECKING, cast

import numpy as np
import pythoncdt

from cpipe.common.arrays import Bools, Floats, Ints
from cpipe.geometry.failures import Failure, OperationError

if TYPE_CHECKING:
    from typing_extensions import Buffer

SUPER_VERTICES = 3


def triangles_between(points: Floats, edges: Ints) -> Ints:
    """Anticlockwise triangles, shape (m, 3), that fill all that `edges` enclose, voids included.

    `points` has shape (n, 2), and `edges` holds pairs of their numbers. Concavities of the outline may
    be filled too. This is constrained Delaunay, as ear clipping is quadratic with thousands of holes.
    """
    triangles = with_super_triangle(points, edges) - SUPER_VERTICES
    return np.asarray(triangles[~has_any(triangles < 0)])


def triangles_inside(points: Floats, edges: Ints) -> Ints:
    """As `triangles_between`, but with none in a void or a concavity, which takes twice as long."""
    triangulation = _triangulation(points, edges)
    triangulation.erase_outer_triangles_and_holes()
    return np.asarray(triangulation.triangles_array()["vertices"].astype(np.int64))


def has_any(flags: Bools) -> Bools:
    """For each triangle, whether any of its three flags is set. Far quicker than `any` along so short an axis."""
    return flags[:, 0] | flags[:, 1] | flags[:, 2]


def with_super_triangle(points: Floats, edges: Ints) -> Ints:
    """Triangles, shape (m, 3), that fill a super-triangle round all the points. Its vertices are numbered first.

    This leans on a pythoncdt internal, to spare the time of its erase methods.
    tests/geometry/test_triangulation.py fails if that changes.
    """
    triangulation = _triangulation(points, edges)
    return np.asarray(triangulation.triangles_array(copy=False)["vertices"].astype(np.int64))


def _triangulation(points: Floats, edges: Ints) -> pythoncdt.Triangulation:
    triangulation = pythoncdt.Triangulation(
        pythoncdt.VertexInsertionOrder.AUTO,
        pythoncdt.IntersectingConstraintEdges.NOT_ALLOWED,
        0.0,  # how near an edge a point must be to count as on it
    )
    try:
        # Arrays are buffers, but NumPy's stubs say so only from Python 3.12.
        triangulation.insert_vertices(cast("Buffer", points))
        triangulation.insert_edges(cast("Buffer", edges.astype(np.uint32)))
    except RuntimeError as error:
        raise OperationError(Failure.NO_TRIANGLES, str(error)) from error
    return triangulation
