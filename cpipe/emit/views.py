"""What the page draws, as data for JSON: a flat drawing, a picture, or a mesh.

Lengths are millimetres, with y up. Only a view that has `marks` is in the coordinates of the part.
Each of the `labels` has the width of its piece as its `room`.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from cpipe.common.arrays import Floats
from cpipe.design.model import Design
from cpipe.emit import flat_views, overlays
from cpipe.emit.naming import holds_light
from cpipe.emit.paint_layers import Drawn, as_text, bounds
from cpipe.emit.pictures import mockup, render
from cpipe.emit.pictures.finished import finished_findings, finished_pieces
from cpipe.emit.pictures.overview import design_picture, lit_part_picture
from cpipe.emit.pictures.png_file import png_bytes
from cpipe.emit.pictures.scenes import sample_of, scene_of, stands_in_space
from cpipe.fabricate.batches.display import indices_shown, shown
from cpipe.fabricate.job import FlatJob, Job, SolidJob
from cpipe.fabricate.model import bounds_of

MOCKUP_PIXELS = 1800  # across; more than a plain picture, since the piece fills only part of it
PICTURE_PIXELS = 1200

# The page's typed arrays, little-endian.
FLOAT32 = "<f4"
UINT32 = "<u4"
UINT8 = "u1"


class View(StrEnum):
    """A way of looking at a part."""

    PIECE = "piece"
    LIT = "lit"
    FLAT = "flat"  # the pieces of a form, before they are put together
    LINES = "lines"
    SHEETS = "sheets"
    MOCKUP = "mockup"
    PICTURE = "picture"


@dataclass(frozen=True)
class Preview:
    """One `view` of a part, out of its `choices`. `drawn["kind"]` is flat, solid or picture."""

    choices: list[View]
    view: View
    drawn: Drawn


def preview(design: Design, jobs: Sequence[Job], *, part: int, wanted: str) -> Preview:
    """The wanted view of `jobs[part]`, or its first view if it has no such one."""
    job = jobs[part]
    choices = _choices(job, jobs)
    view = View(wanted) if wanted in choices else choices[0]
    if view is View.MOCKUP:
        drawn = _picture(design, jobs, MOCKUP_PIXELS)
    elif view is View.PICTURE:
        drawn = _picture(design, jobs, PICTURE_PIXELS)
    elif view is View.LIT:
        drawn = _as_picture(lit_part_picture(job))
    elif view is View.PIECE and isinstance(job, FlatJob) and stands_in_space(job):
        drawn = _solid(job, design, view)
    elif isinstance(job, SolidJob) and job.part.form and view is View.LINES:
        drawn = flat_views.centre_lines(sample_of(job))  # a form's paths are drawn flat, and then bent
    elif isinstance(job, FlatJob) and view is View.SHEETS:
        drawn = flat_views.sheets(job)
    else:
        drawn = _part(job, design, view)
    if view is View.PIECE:
        is_one_flat_piece = drawn["kind"] == "flat" and not job.batch
        drawn["measures"] = overlays.measures(job.part, job.size, fills_bounds=is_one_flat_piece)
    return Preview(choices=choices, view=view, drawn=drawn)


def _choices(job: Job, jobs: Sequence[Job]) -> list[View]:
    finished = [View.PIECE, View.LIT] if holds_light(job) else [View.PIECE]
    if isinstance(job, SolidJob):
        return [*finished, View.LINES, View.PICTURE]
    if stands_in_space(job):
        finished.append(View.FLAT)
    whole_design = View.MOCKUP if mockup.has_mockup(jobs) else View.PICTURE
    return [*finished, View.LINES, View.SHEETS, whole_design]


def _picture(design: Design, jobs: Sequence[Job], pixels: int) -> Drawn:
    return _as_picture(design_picture(jobs, design, pixels))


def _as_picture(image: Image.Image) -> Drawn:
    return {"kind": "picture", "png": as_text(png_bytes(image)), "bounds": [0, 0, *image.size]}


def _part(job: Job, design: Design, view: View) -> Drawn:
    """The piece or its centre lines, with a mark at each place that a finding is about."""
    on_show: Job
    if isinstance(job, SolidJob):
        on_show = shown(job)
        drawn = _solid(on_show, design, view)
    else:
        on_show = shown(job)
        drawn = flat_views.centre_lines(on_show) if view is View.LINES else flat_views.piece(on_show, design)
    findings = finished_findings(on_show)
    drawn["marks"] = [{"code": finding.code, "at": place} for finding in findings for place in finding.places]
    drawn["labels"] = _batch_labels(job, on_show) if job.batch else []
    if view is View.PIECE and not job.part.form:
        drawn["handles"] = overlays.handles(on_show.drawing.layers)
    return drawn


def _batch_labels(job: Job, on_show: Job) -> list[Drawn]:
    """The label of each copy that is on show and has one, at the middle of its lower or front edge."""
    if isinstance(on_show, SolidJob):
        extents = [solid.mesh.vertices for solid in on_show.solids]
    else:
        extents = [np.array(bounds_of([piece])) for piece in finished_pieces(on_show)]
    labels = []
    start = 0
    for index in indices_shown(job):
        copy = job.batch[index]
        end = start + len(copy.numbers)
        points = np.concatenate(extents[start:end])
        start = end
        place = points.min(axis=0)
        width = np.ptp(points[:, 0])
        place[0] += width / 2
        if copy.label:
            labels.append({"text": copy.label, "at": place.tolist(), "room": width})
    return labels


def _solid(job: Job, design: Design, view: View) -> Drawn:
    scene = scene_of(job)
    drawn: Drawn = {"kind": "solid", "bounds": bounds(scene.vertices)}
    if scene.has_sharp_edges:
        bearing, elevation = np.radians(render.views_of(scene)[0]).tolist()
        drawn["camera"] = {"bearing": -bearing, "elevation": elevation}  # the page's bearing is anticlockwise
        drawn["ground"] = "#" + bytes(render.background_of(scene, design.wall)).hex()
    if view is View.LINES:
        ends = np.concatenate([_segment_ends(path) for path in flat_views.paths_of(job)])
        drawn["lines"] = _packed(ends, FLOAT32)
    else:
        drawn["vertices"] = _packed(scene.vertices, FLOAT32)
        drawn["faces"] = _packed(scene.faces, UINT32)
        colours = scene.colours
        if scene.has_sharp_edges:
            darkness = render.inside_darkness(scene, np.arange(len(scene.faces)))
            colours = colours * (1 - render.OCCLUSION_STRENGTH * darkness[:, None])
        drawn["colours"] = _packed(colours, UINT8)
    return drawn


def _segment_ends(path: Floats) -> Floats:
    """The points a, b, c, d as a, b, b, c, c, d: two for each segment."""
    return np.repeat(path, 2, axis=0)[1:-1]


def _packed(array: NDArray[Any], element_type: str) -> str:
    return as_text(array.astype(element_type).tobytes())
