"""The work in order, with a box to tick for every file and every print."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from cpipe.common.arrays import Floats
from cpipe.common.findings import Code
from cpipe.emit.guide.bill import dyes_of, paper_size
from cpipe.emit.guide.blocks import heading, step, ticks
from cpipe.emit.guide.forms import two_colour_steps
from cpipe.emit.guide.mounting import HEADING as MOUNTING
from cpipe.emit.guide.pages import Block, together
from cpipe.emit.guide.plan import Prints, Task
from cpipe.emit.guide.wording import LengthFormat, colour_name, count, listed, times
from cpipe.fabricate.batches.plates import meshes_on
from cpipe.fabricate.job import FlatJob, SolidJob
from cpipe.fabricate.model import Sheet, on_bed

MOST_PRINT_BOXES = 120  # more would be a page of boxes


class Instruction(NamedTuple):
    """An instruction, and the things to tick off under it."""

    text: str
    boxes: Sequence[str] = ()


def checklist(tasks: Sequence[Task], ruler: LengthFormat) -> list[Block]:
    """The numbered steps from the first file to the finished piece."""
    is_alone = len(tasks) == 1
    steps = []
    negatives = [task for task in tasks if task.prints]
    for task in negatives:
        steps += _making(task, ruler, is_alone=is_alone)
    for task in negatives:
        if task.prints:
            steps.append(_sun_printing(task, task.prints, ruler, is_alone=is_alone))
    for task in tasks:
        if not task.prints:
            steps += _making(task, ruler, is_alone=is_alone)
    if any(task.prints and task.prints.letter for task in tasks):
        steps.append(Instruction(f"Glue, trim and hang the prints and frames: see “{MOUNTING}”."))

    blocks = [heading("What to do")]
    for number, (text, boxes) in enumerate(steps, start=1):
        blocks.append(step(number, text, keep_with_next=bool(boxes)))
        if boxes:
            blocks += ticks(boxes)
    return together(blocks)


def _making(task: Task, ruler: LengthFormat, *, is_alone: bool) -> list[Instruction]:
    job = task.job
    steps = []
    if task.stems.has_template:
        steps.append(
            Instruction(f"Print {task.stems.template}.pdf at 100 %. It is a full-size plan to lay the work out on.")
        )
    if isinstance(job, SolidJob):
        steps += _solid_steps(task, job, ruler)
    else:
        steps.append(_sheet_step(task, job, ruler, is_alone=is_alone))
    steps += map(Instruction, two_colour_steps(job, ruler))
    if job.batch:
        steps += _batch_steps(task)
    elif task.has_seams and isinstance(job, FlatJob):
        which = "the map" if is_alone else f"the map of “{task.name}”"
        steps.append(Instruction(f"Join the {len(job.pieces)} pieces as {which} shows. {job.process.joining}"))
    elif task.has_map and is_alone and not job.part.form:
        steps.append(Instruction("Lay the pieces out as the map shows."))
    if job.part.form:
        steps += map(Instruction, job.part.form.assembly_steps)
    return steps


def _batch_steps(task: Task) -> list[Instruction]:
    job = task.job
    steps = []
    if any(copy.label for copy in job.batch):
        steps.append(Instruction(f"Sort the pieces by the maps of the {task.workshop.output}s, which name each one."))
    if task.has_seams and isinstance(job, FlatJob):
        steps.append(Instruction(f"Join the pieces of each as its map shows. {job.process.joining}"))
    elif task.has_assembly:
        steps.append(Instruction("Lay out the pieces of each as its map shows."))
    return steps


def _sheet_step(task: Task, job: FlatJob, ruler: LengthFormat, *, is_alone: bool) -> Instruction:
    workshop = task.workshop
    how_often = times(task.runs)
    if len(job.sheets) == 1:
        what = f"{task.file_name(0)} {how_often}"
    else:
        whose = "" if is_alone else f" of “{task.name}”"
        what = f"the {count(len(job.sheets), workshop.output)}{whose}, each {how_often}"
    sentences = [f"{workshop.verb} {what}."]
    if task.runs > 1:
        sentences.append(f"{workshop.stock} may warp in one exposure, so each print gets a new negative.")
    if workshop.by_weight:
        height = ruler.both([job.depth])
        sentences.append(f"Keep the slicer at 100 %; the height must be {height}.")
    sentences += job.process.file_advice
    if job.process.kerf:
        kerf = ruler.both([job.process.kerf])
        sentences.append(f"A kerf of {kerf} is already allowed for, so add no offset.")
    if job.process.is_cut_out and task.has_assembly and not job.process.numbers:
        sentences.append("Mark each piece's number on its back as you lift it out.")

    boxes = []
    if len(job.sheets) > 1:
        boxes = [task.file_name(index) for index in range(len(job.sheets))]
    return Instruction(" ".join(sentences), boxes)


def _solid_steps(task: Task, job: SolidJob, ruler: LengthFormat) -> list[Instruction]:
    verb = task.workshop.verb
    printed = map(on_bed, job.solids)
    if job.plates:
        printed = map(partial(_plate_vertices, job), job.plates)
    sizes = [ruler.both(np.ptp(vertices, axis=0).tolist()) for vertices in printed]
    if len(sizes) == 1:
        text = f"{verb} {task.file_name(0)} once. It must measure {sizes[0]} in the slicer; do not let it be scaled."
        steps = [Instruction(text)]
    else:
        boxes = [f"{task.file_name(index)}: {size}" for index, size in enumerate(sizes)]
        text = f"{verb} these {len(sizes)} files, each once. Check each size in the slicer; do not let it be scaled."
        steps = [Instruction(text, boxes)]
    if any(finding.code == Code.OVERHANG for finding in job.findings):
        supports = "Turn on supports in the slicer: some surfaces overhang too far to print without them."
        steps = [Instruction(supports), *steps]
    if job.process.separate and job.part.layout.stand and len(job.solids) > 1:
        steps.append(Instruction("Stand each piece in its socket in the base, as the picture shows."))
    return steps


def _plate_vertices(job: SolidJob, plate: Sheet) -> Floats:
    return np.concatenate([mesh.vertices for mesh in meshes_on(plate, job.solids)])


def _sun_printing(task: Task, prints: Prints, ruler: LengthFormat, *, is_alone: bool) -> Instruction:
    text = f"Make {count(prints.count, 'sun print')}"
    if prints.shape:
        text += f" for the {prints.shape}"
    text += " with the negative" if is_alone else f" with “{task.name}”"
    text += f", on {ruler.size(paper_size(prints, ruler))}"
    if prints.method.is_coloured:
        dyes = [f"{colour_name(colour)} ({colour})" for colour in dyes_of(task)]
        text += f", in {listed(dyes)}"
    text += f". See “{prints.method.heading}”."
    boxes = []
    if 1 < prints.count <= MOST_PRINT_BOXES:
        boxes = [str(number) for number in range(1, prints.count + 1)]
    return Instruction(text, boxes)
