"""The printable guide: its sections, in order."""

from __future__ import annotations

from collections.abc import Sequence

from PIL import Image

from cpipe.design.model import Design
from cpipe.emit.guide import pages
from cpipe.emit.guide.batch_maps import batch_maps
from cpipe.emit.guide.bill import bill
from cpipe.emit.guide.blocks import heading, paragraph, step
from cpipe.emit.guide.checklist import checklist
from cpipe.emit.guide.cover import cover
from cpipe.emit.guide.forms import light_warning, parts_lists
from cpipe.emit.guide.maps import part_maps
from cpipe.emit.guide.mounting import mounting
from cpipe.emit.guide.page_drawing import NOTE
from cpipe.emit.guide.pages import Block, on_one_page, together
from cpipe.emit.guide.plan import Task, tasks_of
from cpipe.emit.guide.timing import estimates, time_table
from cpipe.emit.guide.wording import LengthFormat
from cpipe.emit.model import Label
from cpipe.emit.naming import Stems
from cpipe.fabricate.job import FlatJob, Job
from cpipe.processes.base import FlatProcess
from cpipe.processes.treatments.stencilling import Stencilling, painting_method


def write(
    design: Design,
    jobs: Sequence[Job],
    pictures: Sequence[Image.Image],
    mockup: Image.Image | None,
    stems: Sequence[Stems],
    label: Label,
) -> bytes:
    """The PDF. `pictures` and `stems` have one for each job."""
    ruler = LengthFormat(design.guide_units)
    tasks = tasks_of(jobs, stems, pictures)
    times = estimates(tasks, ruler)
    is_alone = len(tasks) == 1

    blocks = cover(design.title, tasks, mockup, times, ruler)
    blocks += light_warning(jobs)
    blocks += _warnings(jobs)
    blocks += bill(tasks, ruler)
    blocks = on_one_page(blocks)
    blocks += parts_lists(tasks, ruler)
    blocks += checklist(tasks, ruler)
    blocks += time_table(times)
    blocks += _methods(tasks)
    blocks += _maps(tasks, ruler, is_alone=is_alone)
    blocks += mounting(tasks, ruler)

    is_one_piece = is_alone and len(stems[0].outputs) == 1 and not tasks[0].has_map
    return pages.write(blocks, label, one_page=is_one_piece)


def _warnings(jobs: Sequence[Job]) -> list[Block]:
    findings = [paragraph(str(finding)) for job in jobs for finding in job.findings]
    return [heading("Before you buy anything"), *findings] if findings else []


def _maps(tasks: Sequence[Task], ruler: LengthFormat, *, is_alone: bool) -> list[Block]:
    blocks = []
    for task in tasks:
        if task.job.batch and task.has_map:
            blocks += batch_maps(task, ruler, is_alone=is_alone)
        elif isinstance(task.job, FlatJob) and task.has_map:
            blocks += part_maps(task, task.job, ruler, is_alone=is_alone)
    return blocks


def _methods(tasks: Sequence[Task]) -> list[Block]:
    """Each method once, with the notes of all the parts that use it."""
    of_each = [task.prints.method if task.prints else task.job.process.method(max(task.job.size)) for task in tasks]
    methods = [method for method in of_each if method]
    for process in [task.job.process for task in tasks if not task.prints]:
        if isinstance(process, FlatProcess) and isinstance(process.treatment, Stencilling):
            methods.append(painting_method(process.is_seamless))
    blocks = []
    for title in dict.fromkeys(method.heading for method in methods):
        alike = [method for method in methods if method.heading == title]
        section = [heading(title)]
        section += [step(number, text) for number, text in enumerate(alike[0].steps, start=1)]
        remarks = [*dict.fromkeys(note for method in alike for note in method.notes), alike[0].credit]
        if any(remarks):
            section.append(paragraph(" ".join(remarks).strip(), NOTE))
        blocks += together(section)
    return blocks
