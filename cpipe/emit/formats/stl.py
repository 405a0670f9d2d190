"""Binary STL, in millimetres: a header, the number of triangles, and a record for each."""

from __future__ import annotations

import io
import struct
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cpipe.common.arrays import Ints
from cpipe.emit.model import Label, as_ascii
from cpipe.geometry.solid.degenerate_faces import Singles, normals_of, sides_of
from cpipe.geometry.solid.mesh import Mesh
from cpipe.geometry.solid.watertight import BATCH, require_closed, single_precision
from cpipe.parallel.threads import in_parallel

HEADER_BYTES = 80
START = struct.Struct(f"<{HEADER_BYTES}sI")  # the header and the number of triangles
RECORD = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("unused", "<u2")])

Records = NDArray[Any]  # of `RECORD`, one for each triangle


def write(meshes: Sequence[Mesh], label: Label) -> bytes:
    """All the meshes as one list of triangles. Raises if what was written is not watertight."""
    count = sum(len(mesh.faces) for mesh in meshes)
    header = as_ascii(label.provenance).ljust(HEADER_BYTES).encode()

    # The records are made in the stream's own memory, which spares copying a large file.
    stream = io.BytesIO(bytes(START.size + count * RECORD.itemsize))
    stream.write(START.pack(header, count))
    _fill(np.frombuffer(stream.getbuffer(), dtype=RECORD, offset=START.size), meshes)
    data = stream.getvalue()

    require_closed(np.frombuffer(data, dtype=RECORD, offset=START.size)["corners"])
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
    records["corners"] = corners
    records["normal"] = _unit_normals(corners)


def _unit_normals(corners: Singles) -> Singles:
    """Shape (n, 3), from corners of shape (n, 3, 3)."""
    normals = normals_of(sides_of(corners))
    lengths = np.sqrt((normals * normals).sum(axis=0))

    # A sliver that rounding made straight has no normal, so it faces up.
    straight = lengths == 0
    normals[2, straight] = 1
    lengths[straight] = 1
    unit_normals: Singles = normals / lengths + np.float32(0)  # adding zero turns -0.0 into 0.0
    return unit_normals.T
