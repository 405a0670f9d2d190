"""3MF, in millimetres, with an object for each piece."""

from __future__ import annotations

import io
import zipfile
from collections.abc import Iterator, Sequence
from html import escape

import numpy as np

from cpipe.common.arrays import Floats, Ints
from cpipe.emit.formats.two_parts import part_ranges, slicer_files
from cpipe.emit.model import Label
from cpipe.geometry.solid.mesh import Mesh
from cpipe.geometry.solid.watertight import require_closed, single_precision

COMPRESSION_LEVEL = 2  # of 9, for speed
UNIX = 3  # a zip entry's "made on" code, fixed so that the bytes are the same on every system
DECIMALS = 4  # of a millimetre
ROWS_AT_A_TIME = 10_000  # bounds the memory for the text
_VERTEX = f'<vertex x="%.{DECIMALS}f" y="%.{DECIMALS}f" z="%.{DECIMALS}f"/>\n'
_TRIANGLE = '<triangle v1="%d" v2="%d" v3="%d"/>\n'
# Bambu Studio and OrcaSlicer make parts only of components, which PrusaSlicer would drop to the bed one by one.
# So for them the second part is also painted: 8 is their code for the second filament.
_SECOND_TRIANGLE = '<triangle v1="%d" v2="%d" v3="%d" paint_color="8"/>\n'

_XML = '<?xml version="1.0" encoding="UTF-8"?>\n'
_CONTENT_TYPES = (
    '<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">'
    '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
    '<Default Extension="model" ContentType="application/vnd.ms-package.3dmanufacturing-3dmodel+xml"/></Types>'
)
_CONFIG_TYPE = '<Default Extension="config" ContentType="application/xml"/>'
_RELATIONSHIPS = (
    '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">'
    '<Relationship Target="/3D/3dmodel.model" Id="rel0" Type="http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"/>'
    "</Relationships>"
)


def write(meshes: Sequence[Mesh], label: Label) -> bytes:
    """A zip archive with the meshes in their own coordinates. Raises if one is not watertight as written.

    A mesh from `as_two_parts` is one object with a part on each of two extruders.
    """
    in_two_parts = {number: mesh for number, mesh in enumerate(meshes, start=1) if mesh.tints is not None}
    content_types = _CONTENT_TYPES.replace("</Types>", _CONFIG_TYPE + "</Types>") if in_two_parts else _CONTENT_TYPES
    parts = {
        "[Content_Types].xml": [content_types.encode()],
        "_rels/.rels": [_RELATIONSHIPS.encode()],
        "3D/3dmodel.model": _model(meshes, label),
    }
    if in_two_parts:
        parts |= {path: [text.encode()] for path, text in slicer_files(in_two_parts).items()}
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=COMPRESSION_LEVEL) as archive:
        for name, chunks in parts.items():
            with archive.open(name, "w") as entry:  # dated 1980, whatever the clock says
                entry.write(_XML.encode())
                for chunk in chunks:
                    entry.write(chunk)
            archive.getinfo(name).create_system = UNIX
    return stream.getvalue()


def _model(meshes: Sequence[Mesh], label: Label) -> Iterator[bytes]:
    yield b'<model unit="millimeter" xml:lang="en-US" xmlns="http://schemas.microsoft.com/3dmanufacturing/core/2015/02">\n'
    yield f'<metadata name="Title">{escape(label.heading)}</metadata>\n'.encode()
    yield f'<metadata name="Description">{escape(label.provenance)}</metadata>\n<resources>\n'.encode()
    numbers = range(1, len(meshes) + 1)
    for number, mesh in zip(numbers, meshes, strict=True):
        yield from _object(number, mesh)
    items = "".join(f'<item objectid="{number}"/>' for number in numbers)
    yield f"</resources><build>{items}</build></model>\n".encode()


def _object(number: int, mesh: Mesh) -> Iterator[bytes]:
    vertices = np.round(single_precision(mesh).astype(float), DECIMALS) + 0.0  # turns -0.0 into 0.0
    as_a_slicer_reads = vertices.astype(np.float32)
    parts = [mesh.faces[faces.start : faces.stop] for faces in part_ranges(mesh)]
    for faces in parts:
        require_closed(as_a_slicer_reads.take(faces, axis=0))
    yield f'<object id="{number}" type="model"><mesh><vertices>\n'.encode()
    yield from _formatted(_VERTEX, vertices)
    yield b"</vertices><triangles>\n"
    for template, faces in zip((_TRIANGLE, _SECOND_TRIANGLE), parts, strict=False):
        yield from _formatted(template, faces)
    yield b"</triangles></mesh></object>\n"


def _formatted(template: str, rows: Floats | Ints) -> Iterator[bytes]:
    """The template filled in with each row, in chunks."""
    for start in range(0, len(rows), ROWS_AT_A_TIME):
        chunk = rows[start : start + ROWS_AT_A_TIME]
        yield (template * len(chunk) % tuple(chunk.ravel().tolist())).encode()
