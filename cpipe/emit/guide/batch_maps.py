"""The guide's section on a batch: whose piece is whose on each sheet, and how those of several pieces go together."""

from __future__ import annotations

from collections.abc import Sequence

from cpipe.emit.guide.blocks import Column, heading, paragraph, row
from cpipe.emit.guide.maps import TINTS, assembly_map, tints_of
from cpipe.emit.guide.page_drawing import SMALL
from cpipe.emit.guide.pages import WIDTH, Block, together
from cpipe.emit.guide.plan import Task
from cpipe.emit.guide.sheet_maps import SheetMaps
from cpipe.emit.guide.wording import LengthFormat, count
from cpipe.fabricate.job import Copy, FlatJob, SolidJob

NAMED_PIECE = 17.0  # mm across a typical piece on the page, which leaves room for a first name
KEY_COLUMNS = 4

AnyCopy = Copy[FlatJob] | Copy[SolidJob]


def batch_maps(task: Task, ruler: LengthFormat, *, is_alone: bool) -> list[Block]:
    """The sheets with a name on each piece. A name that is too long for its piece is given a number instead."""
    job = task.job
    copies: Sequence[AnyCopy] = job.batch
    maps = SheetMaps(task, tints=[tint for copy in copies for tint in _tints(copy)], least_piece=NAMED_PIECE)
    names = []
    key = {}
    for copy in copies:
        own = copy.piece_names(copy.label)
        if not all(map(maps.has_room_for, own, copy.numbers)):
            own = copy.piece_names(str(copy.position))
            key[copy.position] = copy.label
        names += own

    title = "Which piece is which" if is_alone else f"Which piece of {task.name} is which"
    summary = f"{count(len(names), 'piece')} in all."
    if len(names) > len(copies):
        summary += " The number after a slash is a piece's place on its own map."
    if isinstance(job, FlatJob) and job.process.mirror:
        summary += " They are seen from the back, as the files are mirrored."
    blocks = [heading(title), paragraph(summary, keep_with_next=True)]
    blocks = together(blocks + maps.rows(names) + _key(key))

    for copy in copies:
        if isinstance(copy.job, FlatJob) and len(copy.numbers) > 1 and not copy.repeat:
            title = f"Map of {copy.label or task.name}"
            blocks += together(assembly_map(task, copy.job, ruler, title=title))
    return blocks


def _tints(copy: AnyCopy) -> list[str]:
    """As on its own map, if it has one."""
    if isinstance(copy.job, FlatJob):
        return tints_of(copy.job)
    return [TINTS[0]] * len(copy.numbers)


def _key(labels: dict[int, str]) -> list[Block]:
    cells = [Column(f"{position}: {label}", WIDTH / KEY_COLUMNS, SMALL) for position, label in labels.items() if label]
    return [row(cells[start : start + KEY_COLUMNS]) for start in range(0, len(cells), KEY_COLUMNS)]
