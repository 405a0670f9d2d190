"""What the guide adds for a form or a backing: the warning for lights, the parts list, and changing filament."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from cpipe.emit.guide.blocks import Column, heading, paragraph, row
from cpipe.emit.guide.page_drawing import STRONG
from cpipe.emit.guide.pages import WIDTH, Block, together
from cpipe.emit.guide.plan import Task
from cpipe.emit.guide.wording import LengthFormat, colour_name, ranges
from cpipe.emit.naming import holds_light
from cpipe.fabricate.job import FlatJob, Job
from cpipe.fabricate.model import bounds_of
from cpipe.processes.facts import Format

LIGHT_WARNING = "LED only, never a flame or a hot bulb. Wood, paper and plastic burn or melt."
WARNING = STRONG._replace(colour="#b3261e")
COLUMN_SHARES = (0.12, 0.26, 0.24, 0.22, 0.16)  # of the page's width


def light_warning(jobs: Sequence[Job]) -> list[Block]:
    """The warning, if any part holds a light."""
    return [paragraph(LIGHT_WARNING, WARNING)] if any(map(holds_light, jobs)) else []


def parts_lists(tasks: Sequence[Task], ruler: LengthFormat) -> list[Block]:
    """For each form of several flat pieces, a table of them. Of a batch, it lists those of the first."""
    blocks = []
    for task in tasks:
        if isinstance(task.job, FlatJob) and task.job.sample.body.assembly and task.has_assembly:
            title = "Parts" if len(tasks) == 1 else f"Parts of {task.name}"
            lines = [_line(["Number", "Part", "Size", "Colour", task.workshop.output.capitalize()], is_head=True)]
            blocks += together([heading(title), *lines, *_part_lines(task.job, ruler)])
    return blocks


def _part_lines(job: FlatJob, ruler: LengthFormat) -> list[Block]:
    body = job.sample.body
    assert body.assembly is not None
    sheet_of = {item.number: index for index, sheet in enumerate(job.sheets, start=1) for item in sheet.items}
    boxes = np.array([bounds_of([piece]) for piece in body.pieces])
    numbers: list[list[int]] = [[] for _ in body.pieces]
    for number, piece in enumerate(job.sample.pieces, start=1):
        # A split piece belongs to the whole one whose box it passes least.
        low, high = bounds_of([piece])
        beyond = np.maximum(boxes[:, 0] - low, high - boxes[:, 1]).max(axis=1)
        numbers[beyond.argmin()].append(number)

    lines = []
    for name, piece, box, own in zip(body.assembly.names, body.pieces, boxes, numbers, strict=True):
        colour = piece.colour or job.process.colours[0]
        sheets = ranges({sheet_of[number] for number in own})
        texts = [ranges(own), name.capitalize(), ruler.size(box[1] - box[0]), colour_name(colour), sheets]
        lines.append(_line(texts, colour=colour))
    return lines


def _line(texts: Sequence[str], colour: str | None = None, *, is_head: bool = False) -> Block:
    cells = [Column(text, share * WIDTH) for text, share in zip(texts, COLUMN_SHARES, strict=True)]
    cells[3] = cells[3]._replace(swatch=colour)
    if is_head:
        cells = [cell._replace(style=STRONG) for cell in cells]
    return row(cells, ruled=True, keep_with_next=is_head)


def two_colour_steps(job: Job, ruler: LengthFormat) -> list[str]:
    """How to print a backing in its own colour, if it has one."""
    backing = job.process.backing
    if backing is None or backing.colour in (None, job.process.colours[0]) or job.process.name != "fdm":
        return []
    lace = colour_name(job.process.colours[0])
    behind = colour_name(str(backing.colour))
    which = "open the 3MF" if Format.THREE_MF in job.process.formats else "add 3mf to target.formats and open that file"
    steps = [f"With two extruders, {which}: the lace ({lace}) is on extruder 1, and the backing ({behind}) on 2."]
    if isinstance(job, FlatJob):
        height = ruler.both([backing.thickness])
        steps.append(
            f"With one nozzle, start in {behind} and change filament at a height of {height}: "
            f"the first layer above it is {lace}. Choose layers that end at exactly that height."
        )
    return steps
