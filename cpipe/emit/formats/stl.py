"""Binary STL, in millimetres, written by numpy-stl."""

from __future__ import annotations

import io
from collections.abc import Sequence
from typing import Any

import numpy as np
import stl
from numpy.typing import NDArray

from cpipe.common.arrays import Ints
from cpipe.emit.model import Label, as_ascii
from cpipe.geometry.solid.degenerate_faces import Singles
from cpipe.geometry.solid.faces import normals_of, sides_of
from cpipe.geometry.solid.mesh import Mesh
from cpipe.geometry.solid.watertight import BATCH, require_closed, single_precision
from cpipe.parallel.threads import in_parallel

Records = NDArray[Any]  # of numpy-stl's dtype, one for each triangle


def write(meshes: Sequence[Mesh], label: Label) -> bytes:
    """All the meshes as one list of triangles. Raises if what was written is not watertight."""
    records = np.zeros(sum(len(mesh.faces) for mesh in meshes), dtype=stl.Mesh.dtype)
    _fill(records, meshes)
    stream = io.BytesIO()
    stl.Mesh(records, calculate_normals=False).save("mesh.stl", stream, mode=stl.Mode.BINARY, update_normals=False)
    del records  # the check needs the memory

    # numpy-stl's own header holds the time, which would change the bytes of every build.
    stream.seek(0)
    stream.write(as_ascii(label.provenance).ljust(stl.HEADER_SIZE).encode()[: stl.HEADER_SIZE])
    data = stream.getvalue()

    written = np.frombuffer(data, dtype=stl.Mesh.dtype, offset=stl.HEADER_SIZE + stl.COUNT_SIZE)
    require_closed(written["vectors"])
    return data


def _fill(records: Records, meshes: Sequence[Mesh]) -> None:
    batches = []
    done = 0
    for mesh in meshes:
        vertices = single_precision(mesh)
        for start in range(0, len(mesh.faces), BATCH):
            faces = mesh.faces[start : start + BATCH]
            batches.append((records[done : done + len(faces)], vertices, faces))
            done += len(faces)
    in_parallel(lambda batch: _fill_batch(*batch), batches)


def _fill_batch(records: Records, vertices: Singles, faces: Ints) -> None:
    corners = vertices.take(faces, axis=0)
    records["vectors"] = corners
    records["normals"] = _unit_normals(corners)


def _unit_normals(corners: Singles) -> Singles:
    """Shape (n, 3), from corners of shape (n, 3, 3). numpy-stl's own normals are not of unit length."""
    normals = normals_of(sides_of(corners))
    lengths = np.sqrt((normals * normals).sum(axis=0))

    # A sliver that rounding made straight has no normal, so it faces up.
    straight = lengths == 0
    normals[2, straight] = 1
    lengths[straight] = 1
    unit_normals: Singles = normals / lengths + np.float32(0)  # adding zero turns -0.0 into 0.0
    return unit_normals.T
