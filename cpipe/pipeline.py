"""The stages in order. Each is a function from one value to the next; only the first and last touch the disk.

design.yaml → load → arrange → solve → thicken → split → nest → check → emit → store
              Design Layers    Drawing Body      Pieces  Sheets Findings Files

A form gives the layout its outlines, and `assemble` thickens the drawing into the form's pieces or solids.
A batch takes each entry through these alone, and then nests them all together: see fabricate/batches.
Stages whose libraries are slow to load are imported when they are first needed.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from cpipe.assemble.stage import form_body, form_solids
from cpipe.common.arguments import as_path
from cpipe.common.progress import Step
from cpipe.design.load import DesignMapping, is_design_mapping, load, loads
from cpipe.design.model import Design, Part
from cpipe.fabricate.batches.gathering import each_alone, gathered
from cpipe.fabricate.batches.rows import for_each_entry, seconds_to_make
from cpipe.fabricate.batches.solving import SharedSolver
from cpipe.fabricate.checks.flat import check_flat, check_material
from cpipe.fabricate.checks.pixels import refuse_excess_pixels
from cpipe.fabricate.checks.print_fit import with_window_findings
from cpipe.fabricate.job import FlatJob, Job, SolidJob
from cpipe.fabricate.nesting.solids import turned_to_fit
from cpipe.fabricate.nesting.stage import nest
from cpipe.fabricate.preparing import prepare
from cpipe.fabricate.splitting.stage import split
from cpipe.layouts.model import Drawing
from cpipe.layouts.solve import solve
from cpipe.parallel.pool import in_processes, uses_processes
from cpipe.parallel.threads import in_parallel
from cpipe.processes.base import FlatProcess, SolidProcess
from cpipe.thicken.inks import with_inks
from cpipe.thicken.model import FlatBody
from cpipe.thicken.plates import with_plate_letters
from cpipe.thicken.routing import routed_body
from cpipe.thicken.stage import flat_body

if TYPE_CHECKING:
    from cpipe.emit.model import File

Progress = Callable[[str], None]  # called with each step's name
MAKING_STEPS = 3  # solving, thickening and fitting


def quietly(step: str) -> None:
    """Reports no progress."""


def read(design: str | PathLike[str] | DesignMapping) -> Design:
    """Load a design from its file or from a dict, with every default filled in."""
    if is_design_mapping(design):
        return loads(design)
    return load(as_path("design", design, "a Design, a dict with str keys, or the path of a design file"))


def sized(design: Design) -> Design:
    """The design at exactly the width or height that its `resize` asks for, if any."""
    if design.parts[0].goal is None:  # spares most designs the imports
        return design
    from cpipe.fabricate.sizing import at_exact_size

    return at_exact_size(design)


def draw(part: Part) -> Drawing:
    """Place the cells of one part or batch entry, and solve each distinct motif once."""
    return _standing(part, solve(part.layout.layers(part.site()), part.tolerance))


def _standing(part: Part, drawing: Drawing) -> Drawing:
    """The drawing with its solids on the part's base, if it has one."""
    if part.layout.stand is None:
        return drawing
    from cpipe.thicken.resting import on_base

    return on_base(drawing, part.layout.stand)


def make(part: Part, progress: Progress = quietly) -> Job:
    """Turn the part's centre lines into material, fit it to its machine, and check it."""
    if not part.batch:
        progress(Step(f"solving {part.name}", done=0, total=MAKING_STEPS))
        return _make_one(part, draw(part), position=None, progress=progress)
    jobs = for_each_entry(part, partial(_make_entry, solver=SharedSolver()), progress)
    progress(f"nesting {part.name}")
    return gathered(part, jobs)


def _make_entry(entry: Part, position: int, solver: SharedSolver) -> Job:
    drawing = solver.solve(entry.layout.layers(entry.site()), entry.tolerance)
    return _make_one(entry, _standing(entry, drawing), position=position, progress=quietly)


def _make_one(part: Part, drawing: Drawing, *, position: int | None, progress: Progress) -> Job:
    """`position` is the part's place in a batch, counted from 1, if it is an entry of one."""
    progress(Step(f"thickening {part.name}", done=1, total=MAKING_STEPS))
    if isinstance(part.process, SolidProcess):
        return _make_solid(part, part.process, drawing, progress)
    return _make_flat(part, part.process, drawing, position, progress)


def _flat_body(part: Part, process: FlatProcess, drawing: Drawing) -> FlatBody:
    body = form_body(part, process, drawing) if part.form else flat_body(part, process, drawing)
    return routed_body(body, process.bit, part.tolerance) if process.bit else body


def _make_flat(part: Part, process: FlatProcess, drawing: Drawing, position: int | None, progress: Progress) -> FlatJob:
    body = _flat_body(part, process, drawing)
    progress(Step(f"fitting {part.name} to the machine", done=2, total=MAKING_STEPS))
    pieces, seams, widened = split(body, drawing, process, min_gap=part.stroke.min_gap, tolerance=part.tolerance)
    if process.bit and seams:
        from cpipe.fabricate.splitting.dog_bones import with_dog_bones

        pieces = with_dog_bones(pieces, seams, process, part.tolerance)
    pieces = with_plate_letters(with_inks(pieces, body), body, part.tolerance)
    may_turn = process.bed is not None or part.stroke.per_tile
    items = prepare(pieces, process, may_turn=may_turn, tolerance=part.tolerance, position=position or 1)
    sheets = each_alone(items, process.stock) if position else nest(items, process.stock)
    refuse_excess_pixels(sheets, process)
    job = FlatJob(part, process, drawing, body, pieces, sheets, findings=(), seams=seams, widened=widened)
    return replace(job, findings=check_flat(job))


def make_unsplit(part: Part) -> FlatJob:
    """A flat part on no sheet, with only the findings about its material. It is quick, for trying a change."""
    assert isinstance(part.process, FlatProcess)
    drawing = draw(part)
    body = _flat_body(part, part.process, drawing)
    job = FlatJob(part, part.process, drawing, body, body.pieces, sheets=(), findings=())
    return replace(job, findings=check_material(job))


def _make_solid(part: Part, process: SolidProcess, drawing: Drawing, progress: Progress) -> SolidJob:
    from cpipe.fabricate.checks.solid import check_solid
    from cpipe.thicken.solid import thicken_solid

    def report(done: int) -> None:
        if len(drawing.layers) > 1:
            progress(Step(f"thickening {part.name}", done=done, total=len(drawing.layers)))

    if part.form:
        solids = form_solids(part, process, drawing)
    else:
        gap = part.stroke.min_gap
        base = part.layout.stand
        solids = thicken_solid(drawing, process, base=base, min_gap=gap, tolerance=part.tolerance, begun=report)
    solids = turned_to_fit(solids, process.bed)
    job = SolidJob(part, process, drawing, solids, findings=())
    return replace(job, findings=check_solid(job))


def make_all(design: Design, progress: Progress = quietly) -> tuple[Job, ...]:
    """A job for each part, made in parallel and then checked against each other."""
    parts = sorted(design.parts, key=lambda part: -part.workload().vertices)  # the largest starts first
    seconds = sum(map(seconds_to_make, parts))

    def report(done: int) -> None:
        progress(Step(f"making {parts[done].name}", done=done, total=len(parts)))

    if uses_processes(len(parts), seconds):  # a worker cannot report its own steps
        made = in_processes(make, parts, seconds=seconds, begun=report)
    else:
        made = in_parallel(partial(make, progress=progress), parts)
    jobs = {part.name: job for part, job in zip(parts, made, strict=True)}
    return with_window_findings([jobs[part.name] for part in design.parts])


def emit(design: Design, jobs: Sequence[Job], progress: Progress = quietly) -> tuple[File, ...]:
    """Every file of the output folder, in memory."""
    from cpipe.emit.files import all_files

    return all_files(design, jobs, progress)


def store(files: Sequence[File], folder: Path) -> None:
    """Replace the build in `folder`, wholly or not at all."""
    from cpipe.store.folder import replace_build

    replace_build(folder, files)
