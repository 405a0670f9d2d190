"""The files for a machine: one sheet or solid, in each format that its process asks for."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import replace
from functools import cache, partial

import numpy as np

from cpipe.emit.formats.table import ARC_FORMATS, MESH_FORMATS, arc_writer, mesh_writer, sheet_writer
from cpipe.emit.formats.two_parts import as_one_body, as_two_parts
from cpipe.emit.model import File, Label
from cpipe.fabricate.batches.plates import meshes_on
from cpipe.fabricate.job import FlatJob, Job, SolidJob
from cpipe.fabricate.model import Sheet
from cpipe.fabricate.nesting.solids import centred_on
from cpipe.geometry.solid.mesh import Mesh
from cpipe.processes.facts import Format

Details = dict[str, object]  # for a file's entry in the manifest


def fabrication_files(job: Job, index: int, stem: str, label: Label) -> list[File]:
    """The files of the job's sheet or solid at `index`, counted from 0. Each is `stem` with an extension."""
    written = _write_solid(job, index, label) if isinstance(job, SolidJob) else _write_sheet(job, index, label)
    return [
        File(f"{stem}.{kind}", data, role="fabricate", part=job.part.name, details=details)
        for kind, (data, details) in written.items()
    ]


def _write_solid(job: SolidJob, index: int, label: Label) -> dict[Format, tuple[bytes, Details]]:
    details = _contents(job, job.plates[index]) if job.plates else {}
    meshes = cache(partial(_solid_meshes, job, index))
    return {
        kind: _write_meshes(kind, meshes(_has_two_parts(job, kind)), label, details) for kind in job.process.formats
    }


def _solid_meshes(job: SolidJob, index: int, in_two_parts: bool) -> list[Mesh]:
    """The meshes of one file, as they are printed."""
    join = as_two_parts if in_two_parts else as_one_body
    numbers = [item.number - 1 for item in job.plates[index].items] if job.plates else [index]
    solids = list(job.solids)
    for number in numbers:
        solid = solids[number]
        if solid.backing:
            solids[number] = replace(solid, mesh=join(solid.mesh, solid.backing), backing=None)
    if job.plates:
        meshes = meshes_on(job.plates[index], solids)
    else:
        meshes = [Mesh(centred_on(job.process.bed, solids[index]), solids[index].mesh.faces)]
    if in_two_parts:
        return [replace(mesh, tints=solids[number].mesh.tints) for mesh, number in zip(meshes, numbers, strict=True)]
    return meshes


def _has_two_parts(job: Job, kind: Format) -> bool:
    """Whether a file of this kind keeps the backing apart, to print in its own colour."""
    backing = job.process.backing
    return kind is Format.THREE_MF and backing is not None and backing.colour not in (None, job.process.colours[0])


def _write_sheet(job: FlatJob, index: int, label: Label) -> dict[Format, tuple[bytes, Details]]:
    sheet = job.sheets[index]
    details = _sheet_details(job, sheet)

    @cache
    def meshes(in_two_parts: bool) -> list[Mesh]:
        from cpipe.emit.formats.extrusion import extruded

        return extruded(sheet, job, in_two_parts=in_two_parts)

    written = {}
    for kind in job.process.formats:
        if kind in MESH_FORMATS:
            written[kind] = _write_meshes(kind, meshes(_has_two_parts(job, kind)), label, details)
        elif kind in ARC_FORMATS and job.process.has_arcs:
            write_arcs = arc_writer(kind)
            written[kind] = (write_arcs(sheet, job.process, label, job.part.tolerance), details)
        else:
            write = sheet_writer(kind)
            written[kind] = (write(sheet, job.process, label), details)
    return written


def _contents(job: Job, sheet: Sheet) -> Details:
    """The numbers of the sheet's pieces and, if a batch gives them any, their labels in the same order."""
    numbers = [item.number for item in sheet.items]
    details: Details = {"pieces": numbers}
    if job.batch:
        owners = [bisect_right(job.batch, number, key=lambda copy: copy.numbers.start) - 1 for number in numbers]
        labels = [job.batch[owner].label for owner in owners]
        if any(labels):
            details["labels"] = labels
    return details


def _sheet_details(job: FlatJob, sheet: Sheet) -> Details:
    details = _contents(job, sheet)
    details["size_mm"] = list(sheet.size)
    if sheet.colour:
        details["colour"] = sheet.colour
    return details


def _write_meshes(kind: Format, meshes: Sequence[Mesh], label: Label, details: Details) -> tuple[bytes, Details]:
    """The size stated is that of the meshes, which a slicer shows, and not that of their sheet."""
    extremes = np.concatenate([mesh.bounds for mesh in meshes])
    size = [round(side, 2) for side in np.ptp(extremes, axis=0).tolist()]
    write = mesh_writer(kind)
    data = write(meshes, replace(label, size=tuple(size)))
    return data, details | {"size_mm": size}
