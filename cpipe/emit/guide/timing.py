"""How long the work takes, at rates that are stated beside each figure."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from cpipe.emit.guide.blocks import Column, heading, paragraph, row
from cpipe.emit.guide.page_drawing import NOTE, STRONG
from cpipe.emit.guide.pages import WIDTH, Block
from cpipe.emit.guide.plan import Task
from cpipe.emit.guide.wording import LengthFormat, count, duration
from cpipe.fabricate.job import FlatJob

ENGRAVING_SPEED = 300.0  # mm/s, to and fro across each engraving's bounding box
ENGRAVING_PITCH = 0.1  # mm between those passes
MINUTES_A_SEAM = 2
MINUTES_A_MOUNTING = 10  # to glue and trim one print
COLUMNS = (52.0, 24.0)  # mm, for the work and its time


class Estimate(NamedTuple):
    """One kind of work, and how its time was reckoned."""

    work: str
    minutes: float
    basis: str


def estimates(tasks: Sequence[Task], ruler: LengthFormat) -> list[Estimate]:
    """The machines' times, then those by hand. Work whose rate is unknown is left out."""
    found = []
    for task in tasks:
        suffix = f": {task.name}" if len(tasks) > 1 else ""
        for estimate in _on_the_machine(task, ruler):
            found.append(estimate._replace(work=estimate.work + suffix))

    seams = sum(task.runs * len(task.job.seams) for task in tasks if isinstance(task.job, FlatJob))
    if seams:
        found.append(_by_hand("Joining", seams, "seam", MINUTES_A_SEAM))
    all_prints = [task.prints for task in tasks if task.prints]
    for minutes in dict.fromkeys(prints.method.minutes for prints in all_prints):
        number = sum(prints.count for prints in all_prints if prints.method.minutes == minutes)
        found.append(_by_hand("Sun printing", number, "print", minutes))
    mounted = sum(prints.count for prints in all_prints if prints.letter)
    if mounted:
        found.append(_by_hand("Mounting", mounted, "print", MINUTES_A_MOUNTING))
    return found


def time_table(found: Sequence[Estimate]) -> list[Block]:
    """The estimates as a section of the guide; nothing if there are none."""
    if not found:
        return []
    work_width, time_width = COLUMNS
    blocks = [heading("How long it takes")]
    for estimate in found:
        cells = [
            Column(estimate.work, work_width, STRONG),
            Column(duration(estimate.minutes), time_width),
            Column(estimate.basis, WIDTH - work_width - time_width),
        ]
        blocks.append(row(cells, ruled=True, keep_with_next=True))
    caution = "These rates are for planning, and are not machine settings. Setting up and drying take extra time."
    return [*blocks, paragraph(caution, NOTE)]


def _by_hand(work: str, number: int, noun: str, minutes_each: float) -> Estimate:
    return Estimate(work, number * minutes_each, f"{count(number, noun)} at {minutes_each:g} min a {noun}")


def _on_the_machine(task: Task, ruler: LengthFormat) -> list[Estimate]:
    job = task.job
    rate = task.workshop.grams_an_hour
    if rate:
        grams = task.runs * job.mass
        return [Estimate("Printing", 60 * grams / rate, f"{round(grams, 1):g} g at {rate:g} g an hour")]
    speed = task.workshop.cutting_speed
    if not speed or not isinstance(job, FlatJob):
        return []

    cutouts = [item.cutout for sheet in job.sheets for item in sheet.items]
    scored = sum(cutout.scored.length for cutout in cutouts)
    length = job.cut_length + scored
    lines = "cuts and scores" if scored else "cuts"
    basis = f"{ruler.distance(length)} of {lines} at {speed:g} mm/s"
    if job.process.speed is None:
        basis += "; give your own speed as target.speed"
    found = [Estimate("Cutting", length / speed / 60, basis)]

    swept = sum(cutout.engraved.envelope.area for cutout in cutouts)
    if swept:
        minutes = swept / ENGRAVING_PITCH / ENGRAVING_SPEED / 60
        basis = f"Passes {ruler.size([ENGRAVING_PITCH])} apart, at {ENGRAVING_SPEED:g} mm/s"
        found.insert(0, Estimate("Engraving", minutes, basis))
    return found
