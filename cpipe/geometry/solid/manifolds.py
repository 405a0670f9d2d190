"""Conversion from arrays to manifold3d solids, and the connected components of a mesh."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from manifold3d import Error, Manifold, Mesh64, OpType
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from cpipe.common.arrays import Floats, Ints
from cpipe.geometry.failures import Failure, OperationError
from cpipe.geometry.solid.faces import face_normals
from cpipe.geometry.solid.mesh import Mesh


class Surfaces(NamedTuple):
    """The connected surfaces of a closed mesh. Each bounds a body or a sealed void."""

    of_face: Ints  # the number of each face's surface
    volumes: Floats  # mm³ inside each surface; negative for a void
    areas: Floats  # mm² of each surface


def grid_faces(index: Ints) -> Ints:
    """Triangles, shape (m, 3), over a grid of vertex numbers, facing along (first axis × second axis)."""
    corner = index[:-1, :-1]
    along_first = index[1:, :-1]
    opposite = index[1:, 1:]
    along_second = index[:-1, 1:]
    first_halves = np.stack([corner, along_first, opposite], axis=-1)
    second_halves = np.stack([corner, opposite, along_second], axis=-1)
    return np.concatenate([first_halves, second_halves]).reshape(-1, 3)


def manifold_of(vertices: Floats, faces: Ints) -> Manifold:
    """The solid inside a closed surface, given as in `Mesh`. Raises GeometryError if there is none."""
    mesh = Mesh64(np.ascontiguousarray(vertices), np.ascontiguousarray(faces, dtype=np.uint64))
    return checked(Manifold(mesh))


def united(solids: list[Manifold]) -> Manifold:
    """The union of the solids."""
    return Manifold.batch_boolean(solids, OpType.Add)


def checked(solid: Manifold) -> Manifold:
    """The solid itself. Raises GeometryError if it is empty or faulty, which manifold3d does not."""
    if solid.status() != Error.NoError or solid.is_empty():
        raise OperationError(Failure.NO_SOLID, solid.status().name)
    return solid


def connected_surfaces(mesh: Mesh) -> Surfaces:
    """Group the faces that are joined through shared vertices, and measure each group."""
    first, second, third = mesh.faces.T
    link_starts = np.tile(first, 2)
    link_ends = np.concatenate([second, third])
    links = coo_array(
        (np.ones(len(link_starts), dtype=bool), (link_starts, link_ends)),
        shape=(len(mesh.vertices), len(mesh.vertices)),
    )
    _, surface_of_vertex = connected_components(links, directed=False)
    surface_of_face = surface_of_vertex[first]

    # Each face spans a tetrahedron with the origin.
    normals = face_normals(mesh.vertices, mesh.faces)
    corners = mesh.vertices.take(first, axis=0)
    volumes = np.bincount(surface_of_face, weights=np.einsum("fx,fx->f", normals, corners)) / 6
    areas = np.bincount(surface_of_face, weights=np.sqrt(np.einsum("fx,fx->f", normals, normals))) / 2
    return Surfaces(of_face=surface_of_face, volumes=volumes, areas=areas)
