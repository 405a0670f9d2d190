"""The faces of meshes: their normals and colours, and sorting, choosing and gathering them."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from cpipe.common.arrays import Bools, Floats, Ints
from cpipe.geometry.solid.mesh import Mesh

BATCH = 10_000  # triangles at a time, which keeps the work in the cache


def sides_of(corners: NDArray[np.floating]) -> NDArray[np.floating]:
    """The two sides that leave each triangle's first corner, shape (2, 3 axes, n), from corners of shape (n, 3, 3)."""
    by_corner = np.ascontiguousarray(corners.transpose(1, 2, 0))
    return by_corner[1:] - by_corner[0]


def normals_of(sides: NDArray[np.floating]) -> NDArray[np.floating]:
    """The cross product of each pair from `sides_of`, shape (3 axes, n). Spelt out, it is quicker than `np.cross`."""
    (ux, uy, uz), (vx, vy, vz) = sides
    return np.array([uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx])


def face_normals(vertices: Floats, faces: Ints) -> Floats:
    """For each face, shape (m, 3), a vector that points outwards and is twice as long as the face's area."""
    normals = np.empty(faces.shape)
    for start in range(0, len(faces), BATCH):
        batch = slice(start, start + BATCH)
        normals[batch] = normals_of(sides_of(vertices.take(faces[batch], axis=0))).T
    return normals


def in_fixed_order(mesh: Mesh) -> Mesh:
    """The same mesh, with vertices and faces sorted by where they lie.

    manifold3d orders faces by when their solids were made, which threads leave to chance.
    """
    vertex_order = np.lexsort(mesh.vertices.T)
    new_number = np.empty_like(vertex_order)
    new_number[vertex_order] = np.arange(len(vertex_order))
    faces = new_number[mesh.faces]

    from_lowest_vertex = (faces.argmin(axis=1)[:, None] + np.arange(3)) % 3
    faces = np.take_along_axis(faces, from_lowest_vertex, axis=1)

    first_edges = faces[:, 0] * len(vertex_order) + faces[:, 1]  # no two faces have the same
    face_order = np.argsort(first_edges)
    return Mesh(
        vertices=mesh.vertices.take(vertex_order, axis=0),
        faces=faces.take(face_order, axis=0),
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
    """Each face's index in the mesh's palette."""
    return np.zeros(len(mesh.faces), dtype=np.int64) if mesh.tints is None else mesh.tints
