"""The bill of materials. Lengths are millimetres."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely

from cpipe.emit.guide.blocks import Column, heading, row
from cpipe.emit.guide.page_drawing import BODY, NOTE, SMALL, STRONG
from cpipe.emit.guide.pages import WIDTH, Block, together
from cpipe.emit.guide.plan import Prints, Task
from cpipe.emit.guide.wording import LengthFormat, colour_name, count, listed
from cpipe.fabricate.job import FlatJob
from cpipe.geometry.plane.fitting_angle import extents, squared_angles
from cpipe.processes.workshop import SunMethod
from cpipe.thicken.inks import inks_on

TRIMMED_BORDER = 25.0  # round a print that is trimmed to its frame
COATING_ML_A_SQUARE_METRE = 100  # a generous guess for one brushed coat
COATING_STEP = 5  # ml
EDGES_TRIED = 12  # of a print's outline, along the edge of its paper
NAME_COLUMN = 44.0
DYE_COLUMNS = 3


class Supply(NamedTuple):
    """One line of the bill."""

    name: str
    amount: str
    colour: str | None = None


def bill(tasks: Sequence[Task], ruler: LengthFormat) -> list[Block]:
    """A table of everything to buy or borrow."""
    blocks = [heading("What you need")]
    blocks += map(_line, [*_sheets(tasks, ruler), *_pens(tasks), *_by_weight(tasks), *_surfaces(tasks, ruler)])
    blocks += _coatings(tasks)
    blocks += map(_line, _tools(tasks, ruler))
    return together(blocks)


def _line(supply: Supply) -> Block:
    amount = Column(supply.amount, WIDTH - NAME_COLUMN, swatch=supply.colour)
    return row([Column(supply.name, NAME_COLUMN, STRONG), amount], ruled=True)


def paper_size(prints: Prints, ruler: LengthFormat) -> tuple[float, ...]:
    """The smallest handy rectangle for one print and its border, short side first."""
    sizes = extents(prints.outline, squared_angles(prints.outline, edges=EDGES_TRIED))
    smallest = sizes[np.argmin(np.round(sizes.prod(axis=1)))]
    border = TRIMMED_BORDER if prints.letter else prints.method.border
    return ruler.rounded_up(np.sort(smallest) + 2 * border)


def _sheets(tasks: Sequence[Task], ruler: LengthFormat) -> list[Supply]:
    """Like sheets are counted together, whichever part they are for."""
    counts: Counter[Supply] = Counter()
    for task in tasks:
        job = task.job
        if task.workshop.by_weight or not isinstance(job, FlatJob):
            continue
        for sheet in job.sheets:
            size = f"of {ruler.both(sheet.size)}"
            if job.process.bed is None:
                size = f"of at least {ruler.both(ruler.rounded_up(sheet.size))}"
            if job.process.is_cut_out:
                size += f", {ruler.both([job.process.thickness])} thick"
            colour = sheet.colour if job.process.is_cut_out else None
            if colour:
                size += f", in {colour_name(colour)} ({colour})"
            counts[Supply(task.workshop.stock, size, colour)] += task.runs
    return [kind._replace(amount=f"{count(number, 'sheet')} {kind.amount}") for kind, number in counts.items()]


def _pens(tasks: Sequence[Task]) -> list[Supply]:
    """A pen for each layer of a plot."""
    pens = []
    for task in tasks:
        if isinstance(task.job, FlatJob):
            inks = inks_on(task.job.pieces[0].cutout)
            for layer, ink in enumerate(inks, start=1):
                if ink.width:
                    pen = f"{ink.width:g} mm, in {colour_name(ink.colour)} ({ink.colour})"
                    pens.append(Supply(f"Pen for layer {layer}", pen, ink.colour))
    return list(dict.fromkeys(pens))


def _by_weight(tasks: Sequence[Task]) -> list[Supply]:
    grams: dict[str, float] = defaultdict(float)
    for task in tasks:
        if task.workshop.by_weight:
            grams[task.workshop.stock] += task.runs * task.job.mass
    return [Supply(stock, f"{round(mass, 1):g} g if printed solid, before any waste") for stock, mass in grams.items()]


def _surfaces(tasks: Sequence[Task], ruler: LengthFormat) -> list[Supply]:
    lines: dict[SunMethod, list[str]] = defaultdict(list)
    for task in tasks:
        prints = task.prints
        if prints is None:
            continue
        size = paper_size(prints, ruler)
        line = f"{count(prints.count, 'piece')} of {ruler.size(size)}"
        if prints.shape:
            line += f" for the {prints.shape}"
        elif len(tasks) > 1:
            line += f" for {task.name}"
        lines[replace(prints.method, notes=())].append(line + _source_of(prints, size, ruler))
    return [Supply(method.surface, "\n".join([*method.grade, *amounts])) for method, amounts in lines.items()]


def _source_of(prints: Prints, size: Sequence[float], ruler: LengthFormat) -> str:
    """What to cut the pieces from, where that is not plain."""
    if prints.method.stock_sheet is None:
        return ""
    short, long = prints.method.stock_sheet
    upright = int(short // size[0]) * int(long // size[1])
    sideways = int(short // size[1]) * int(long // size[0])
    from_each = max(upright, sideways)
    if not from_each:
        return ", from a roll"
    if prints.count == 1:
        return ""
    sheets = count(math.ceil(prints.count / from_each), "sheet")
    return f", cut from {sheets} of {ruler.size(prints.method.stock_sheet)}"


def _coatings(tasks: Sequence[Task]) -> list[Block]:
    """Each print's area is shared evenly among its colours."""
    millilitres: dict[str, dict[str | None, float]] = defaultdict(lambda: defaultdict(float))
    for task in tasks:
        prints = task.prints
        if prints is None:
            continue
        square_metres = prints.count * shapely.Polygon(prints.outline).area / 1e6
        colours: Sequence[str | None] = dyes_of(task) if prints.method.is_coloured else [None]
        for colour in colours:
            millilitres[prints.method.coating][colour] += square_metres * COATING_ML_A_SQUARE_METRE / len(colours)

    blocks = []
    width = (WIDTH - NAME_COLUMN) / DYE_COLUMNS
    for coating, amounts in millilitres.items():
        cells = [_coating_cell(colour, amount, width) for colour, amount in amounts.items()]
        for start in range(0, len(cells), DYE_COLUMNS):
            name = Column("" if start else coating, NAME_COLUMN, STRONG)
            blocks.append(row([name, *cells[start : start + DYE_COLUMNS]], keep_with_next=True))
        basis = f"Allowing {COATING_ML_A_SQUARE_METRE} ml to a square metre, and nothing for trials"
        blocks.append(row([Column("", NAME_COLUMN, NOTE), Column(basis, WIDTH - NAME_COLUMN, NOTE)], ruled=True))
    return blocks


def _coating_cell(colour: str | None, millilitres: float, width: float) -> Column:
    text = f"{COATING_STEP * math.ceil(millilitres / COATING_STEP)} ml"
    if colour:
        text += f" {colour_name(colour)} {colour}"
    return Column(text, width, SMALL if colour else BODY, swatch=colour)


def dyes_of(task: Task) -> list[str]:
    """The colours of a print: the part's own, then those of its tiles."""
    of_tiles = [cell.colour for layer in task.job.drawing.layers for cell in layer.cells if cell.colour]
    return list(dict.fromkeys([*task.job.process.colours, *of_tiles]))


def _tools(tasks: Sequence[Task], ruler: LengthFormat) -> list[Supply]:
    supplies: list[Supply] = []
    joiners = dict.fromkeys(task.workshop.joiner for task in tasks if task.has_seams)
    if joiners:
        supplies.append(Supply("For the seams", "\n".join(joiners)))

    all_prints = [task.prints for task in tasks if task.prints]
    if all_prints:
        largest = np.max([paper_size(prints, ruler) for prints in all_prints], axis=0)
        tools = dict.fromkeys(prints.method.tools for prints in all_prints)
        glass = f"A pane of plain glass of at least {ruler.size(largest)}"
        supplies.append(Supply("For printing", f"{glass}; {'; '.join(tools)}"))
    if any(prints.letter for prints in all_prints):
        things = ["PVA glue", "a small brush", "weights", "a craft knife", "a cutting mat", "fixings for your wall"]
        if any(prints.window is None for prints in all_prints):
            things.append("a stiff backing board as large as the finished piece")
        supplies.append(Supply("For mounting", listed(things)))
    return supplies
