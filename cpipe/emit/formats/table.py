"""Which module writes each format.

A new format is a member of `Format`, a module here with a `write` function, and an entry below.
The tables hold module names, so that a build imports only the libraries that it needs.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from importlib import import_module
from typing import cast

from cpipe.emit.model import Label
from cpipe.fabricate.model import Sheet
from cpipe.geometry.solid.mesh import Mesh
from cpipe.processes.base import FlatProcess
from cpipe.processes.facts import Format

SheetWriter = Callable[[Sheet, FlatProcess, Label], bytes]
ArcWriter = Callable[[Sheet, FlatProcess, Label, float], bytes]
MeshWriter = Callable[[Sequence[Mesh], Label], bytes]

SHEET_FORMATS = {
    Format.DXF: "dxf",
    Format.SVG: "svg",
    Format.PDF: "pdf",
    Format.PNG: "png",
}
ARC_FORMATS = (Format.DXF, Format.SVG)  # their `write` also takes a tolerance for arcs
MESH_FORMATS = {
    Format.STL: "stl",
    Format.THREE_MF: "threemf",
}


def sheet_writer(kind: Format) -> SheetWriter:
    """The `write` function of one of `SHEET_FORMATS`."""
    write: SheetWriter = import_module(f"cpipe.emit.formats.{SHEET_FORMATS[kind]}").write
    return write


def arc_writer(kind: Format) -> ArcWriter:
    """The `write` function of one of `ARC_FORMATS`."""
    return cast(ArcWriter, sheet_writer(kind))


def mesh_writer(kind: Format) -> MeshWriter:
    """The `write` function of one of `MESH_FORMATS`."""
    write: MeshWriter = import_module(f"cpipe.emit.formats.{MESH_FORMATS[kind]}").write
    return write
