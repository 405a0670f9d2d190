"""What would go wrong in printing a 3D part."""

from __future__ import annotations

import numpy as np

from cpipe.common.arrays import Floats
from cpipe.common.findings import Code, Finding
from cpipe.fabricate.checks.forms import check_form
from cpipe.fabricate.checks.report import Remedy, Report, raising
from cpipe.fabricate.checks.size import check_volume
from cpipe.fabricate.checks.strokes import check_strokes
from cpipe.fabricate.job import SolidJob
from cpipe.fabricate.model import on_bed
from cpipe.geometry.solid.faces import face_normals
from cpipe.layouts.flowers.layout import Flower
from cpipe.layouts.model import Layer
from cpipe.thicken.model import Solid

FIRST_LAYERS = 0.3  # mm above the bed, where an overhang still rests on it
HARMLESS_OVERHANG = 4.0  # mm² within one patch, which a printer bridges
PATCH = 5.0  # mm
FILAMENT_KEYS = ("nozzle", "overhang")  # mistakes under another process, which a setting cannot remove


def check_solid(job: SolidJob) -> tuple[Finding, ...]:
    """The findings about the job's solids."""
    report = Report(job.part)
    longest = max(float(np.ptp(solid.mesh.bounds, axis=0).max()) for solid in job.solids)
    for limit in job.process.stroke_limits(longest):
        check_strokes(job, report, limit)
    for check in (_check_voids, _check_overhangs, _check_loose, check_volume, check_form):
        check(job, report)
    return tuple(report.findings)


def _check_voids(job: SolidJob, report: Report) -> None:
    if not job.process.traps_powder:
        return
    places = [place for solid in job.solids for place in solid.voids]
    # In 3D the gap only says which sealed voids are filled, and none is thicker than the part.
    cause = raising(job.part.stroke.source.child("min_gap"), np.ceil(min(job.size) / 2))
    report.add(Code.SEALED_VOID, places, trouble="a sealed void would trap powder, unless it is filled", cause=cause)


def _check_overhangs(job: SolidJob, report: Report) -> None:
    limit = job.process.overhang
    if limit is None or job.part.form:  # a form's own check tells its bridges from its overhangs
        return
    places = [place for solid in job.solids for place in _steep_patches(solid, limit)]
    trouble = f"surfaces overhang by more than {np.degrees(limit):.0f}°"
    report.add(Code.OVERHANG, places, trouble=trouble, cause=_overhang_cause(job))


def _overhang_cause(job: SolidJob) -> Remedy:
    """Leaves, on flowers that otherwise print without supports; or else the process."""
    layouts = job.part.layout.basic_layouts
    leafy = [each.source.child("leaves") for each in layouts if isinstance(each, Flower) and each.leaves]
    if leafy and all(each.prints_head_down for each in layouts):
        others = tuple((key, "0") for key in leafy[1:])
        return Remedy(leafy[0], "print with supports, or set {key} to 0", "0", others)

    target = job.process.source
    value = None if any(target.has(key) for key in FILAMENT_KEYS) else "sls"
    powder = ((target.child("material"), "nylon"),) if target.has("material") else ()
    return Remedy(target.child("process"), "print with supports, or use {key}: sls", value, powder)


def _check_loose(job: SolidJob, report: Report) -> None:
    places = [place for solid in job.solids for place in solid.loose]
    with_causes = [(place, _loose_cause(job, place)) for place in places]
    report.add_by_cause(Code.LOOSE_PIECE, with_causes, trouble="loose piece(s), not joined to the main body")


def _loose_cause(job: SolidJob, place: Floats) -> Remedy:
    if job.part.form:  # its drawing is flat, so it has no path near the place
        return Remedy(job.part.stroke.source.child("width"), "raise {key} until they meet")

    def distance(layer: Layer) -> float:
        points = np.concatenate([path for cell in layer.cells for path in job.drawing.paths(cell)])
        return float(np.linalg.norm(points - place, axis=1).min())

    member = min(job.drawing.layers, key=distance).member
    if member and job.part.layout.stand:
        return Remedy(member.entry.child("move"), "change {key} until it stands in the base, or meets another member")
    stroke = member.stroke if member else job.part.stroke.source
    return Remedy(stroke.child("width"), "raise {key} until they meet")


def _steep_patches(solid: Solid, limit: float) -> list[Floats]:
    """A point in each patch that faces down by more than `limit` radians from the vertical."""
    vertices = on_bed(solid)
    normals = face_normals(vertices, solid.mesh.faces)
    areas = np.linalg.norm(normals, axis=1) / 2
    faces_down = -normals[:, 2] > 2 * areas * np.sin(limit) + 1e-9
    in_the_air = (vertices[:, 2] > FIRST_LAYERS)[solid.mesh.faces].any(axis=1)
    steep = faces_down & in_the_air

    middles = solid.mesh.vertices[solid.mesh.faces[steep]].mean(axis=1)
    _, first_face, patch = np.unique(np.floor(middles / PATCH), axis=0, return_index=True, return_inverse=True)
    steep_area = np.bincount(patch.ravel(), areas[steep])
    return list(middles[first_face[steep_area > HARMLESS_OVERHANG]])
