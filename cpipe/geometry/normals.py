"""Which way the triangles of a mesh face."""

from __future__ import annotations

import numpy as np

from cpipe.arrays import Floats, Ints

BATCH = 10_000  # triangles at a time, which keeps the work in the cache


def face_normals(vertices: Floats, faces: Ints) -> Floats:
    """For each face, shape (m, 3), a vector that points outwards and is twice as long as the face's area."""
    normals = np.empty(faces.shape)
    for start in range(0, len(faces), BATCH):
        batch = slice(start, start + BATCH)
        first, second, third = vertices.take(faces[batch].T, axis=0)
        normals[batch] = np.cross(second - first, third - first)
    return normals
