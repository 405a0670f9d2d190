"""Between manifold3d solids and meshes of arrays."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from manifold3d import Error, Manifold, Mesh64, OpType
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from cpipe.arrays import Bools, Floats, Ints
from cpipe.errors import GeometryError
from cpipe.geometry.mesh import Mesh
from cpipe.geometry.normals import face_normals


class Surfaces(NamedTuple):
    """The connected surfaces of a closed mesh. Each bounds a lump of material or a sealed void."""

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
        raise GeometryError(
            f"a solid could not be formed ({solid.status().name}); change the size or stroke.width a little"
        )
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


def in_fixed_order(mesh: Mesh) -> Mesh:
    """The same mesh, with vertices and faces sorted by where they lie.

    manifold3d orders faces by when their solids were made, which threads leave to chance.
    """
    vertex_order = np.lexsort(mesh.vertices.T)
    new_number = np.argsort(vertex_order)
    faces = new_number[mesh.faces]

    from_lowest_vertex = (faces.argmin(axis=1)[:, None] + np.arange(3)) % 3
    faces = np.take_along_axis(faces, from_lowest_vertex, axis=1)

    first_edges = faces[:, 0] * len(vertex_order) + faces[:, 1]  # no two faces have the same
    face_order = np.argsort(first_edges, kind="stable")
    return Mesh(
        vertices=mesh.vertices[vertex_order],
        faces=faces[face_order],
        tints=None if mesh.tints is None else mesh.tints[face_order],
        palette=mesh.palette,
    )


def with_faces(mesh: Mesh, keep: Bools) -> Mesh:
    """Only the faces that `keep` marks, and the vertices that they use."""
    faces = mesh.faces.compress(keep, axis=0)
    used = np.zeros(len(mesh.vertices), dtype=bool)
    used[faces] = True
    new_number = np.cumsum(used) - 1
    return Mesh(
        vertices=mesh.vertices.compress(used, axis=0),
        faces=new_number[faces],
        tints=None if mesh.tints is None else mesh.tints[keep],
        palette=mesh.palette,
    )


def in_one_mesh(meshes: list[Mesh]) -> Mesh:
    """The vertices and faces of all the meshes, one mesh after another. Nothing is united."""
    if len(meshes) == 1:
        return meshes[0]
    palette = palette_of(colour for mesh in meshes for colour in mesh.palette)
    faces = []
    tints = []
    first_vertex = 0
    for mesh in meshes:
        faces.append(mesh.faces + first_vertex)
        new_tint = np.array([palette.index(colour) for colour in mesh.palette])
        tints.append(new_tint[tints_of(mesh)])
        first_vertex += len(mesh.vertices)
    vertices = np.concatenate([mesh.vertices for mesh in meshes])
    return Mesh(vertices, np.concatenate(faces), np.concatenate(tints), palette)


def palette_of(colours: Iterable[str | None]) -> tuple[str | None, ...]:
    """None, and then each of the colours once, in a fixed order."""
    return (None, *sorted({colour for colour in colours if colour}))


def tints_of(mesh: Mesh) -> Ints:
    """Each face's place in the mesh's palette."""
    return np.zeros(len(mesh.faces), dtype=np.int64) if mesh.tints is None else mesh.tints
