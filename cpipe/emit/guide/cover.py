"""The top of the first page: the title, the finished piece with its size, and the main figures."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import partial

import numpy as np
from PIL import Image

from cpipe.emit.guide.blocks import GUTTER, draw_lines
from cpipe.emit.guide.mounting import hung_corners
from cpipe.emit.guide.page_drawing import ACCENT, MUTED, NOTE, SMALL, Box, Pen, Style, shortened, text_width, wrapped
from cpipe.emit.guide.pages import WIDTH, Block
from cpipe.emit.guide.plan import Task
from cpipe.emit.guide.timing import Estimate
from cpipe.emit.guide.wording import LengthFormat, count, duration
from cpipe.emit.pictures import mockup as mockups
from cpipe.emit.pictures import previews
from cpipe.emit.pictures.scenes import stands_in_space
from cpipe.fabricate.job import FlatJob

TITLE = Style(26, bold=True)
LONG_TITLE = Style(15, bold=True)
KICKER = Style(8, bold=True, colour=ACCENT)
FIGURE = Style(12, bold=True)
PANEL = "#eef2f7"

# Millimetres.
SHORTEST_PICTURE = 42.0
TALLEST_PICTURE = 150.0
DIMENSION_ROOM = 7.0  # beside and below a picture
TICK = 1.0  # half the mark at the end of a dimension line
FIGURES_HEIGHT = 17.0
MOST_PICTURES = 12  # of parts, side by side


def cover(
    title: str, tasks: Sequence[Task], mockup: Image.Image | None, times: Sequence[Estimate], ruler: LengthFormat
) -> list[Block]:
    """Without a mock-up, a design of several parts shows them side by side."""
    job = tasks[0].job
    size: Sequence[float] = ()
    if mockup:
        size = np.ptp(hung_corners(tasks), axis=0).tolist()
        picture = _measured_picture(mockup, size, mockups.BORDER, ruler)
    elif len(tasks) > 1:
        picture = _gallery(tasks[:MOST_PICTURES], ruler)
    elif stands_in_space(job):
        size = job.size
        picture = _measured_picture(tasks[0].picture, (), 0.0, ruler)
    elif job.batch:
        size = job.size[:2]
        picture = _measured_picture(tasks[0].picture, (), 0.0, ruler)
    else:
        size = job.size[:2]
        picture = _measured_picture(tasks[0].picture, size, previews.BORDER, ruler)
    return [_title(title), picture, _figures(tasks, size, times, ruler)]


def _title(title: str) -> Block:
    style = TITLE if text_width(title, TITLE) <= WIDTH else LONG_TITLE
    lines = wrapped(" ".join(title.split()), style, WIDTH)

    def draw(pen: Pen, box: Box) -> None:
        draw_lines(pen, box.left, box.top, ["CENTRAL PATH ART  ·  MAKER'S GUIDE"], KICKER)
        draw_lines(pen, box.left, box.top - KICKER.leading, lines, style)

    return Block(KICKER.leading + len(lines) * style.leading + 2, draw)


def _measured_picture(image: Image.Image, size: Sequence[float], border: float, ruler: LengthFormat) -> Block:
    """`border` is the picture's margin round the work, as a share of its longer side. No `size`, no dimensions."""
    inset = DIMENSION_ROOM if size else 0.0
    below = DIMENSION_ROOM + 1 if size else GUTTER
    tallest = min(TALLEST_PICTURE, (WIDTH - inset) * image.height / image.width)
    shortest = min(tallest, SHORTEST_PICTURE)

    def draw(pen: Pen, box: Box) -> None:
        filled = pen.picture(image, Box(box.left, box.bottom + below, box.width - inset, box.height - below))
        if size:
            margin = max(filled.width, filled.height) * border / (1 + 2 * border)
            _dimension(pen, filled.left + margin, filled.right - margin, filled.bottom, ruler.size(size[:1]))
            with pen.apart():
                pen.canvas.rotate(90)
                _dimension(pen, filled.bottom + margin, filled.top - margin, -filled.right, ruler.size(size[1:]))

    return Block(shortest + below, draw, stretch=tallest - shortest)


def _dimension(pen: Pen, left: float, right: float, edge: float, text: str) -> None:
    """A measured line just below the height `edge`."""
    y = edge - 2 * TICK
    pen.line((left, y), (right, y), MUTED)
    for x in (left, right):
        pen.line((x, y - TICK), (x, y + TICK), MUTED)
    pen.text((left + right) / 2, y - SMALL.leading, text, SMALL, align="centre")


def _gallery(tasks: Sequence[Task], ruler: LengthFormat) -> Block:
    columns = len(tasks) if len(tasks) <= 3 else math.ceil(math.sqrt(len(tasks)))
    rows = math.ceil(len(tasks) / columns)
    pitch = (WIDTH + GUTTER) / columns
    width = pitch - GUTTER
    caption = 2 * SMALL.leading + GUTTER
    steepest = max(task.picture.height / task.picture.width for task in tasks)
    tallest = min(TALLEST_PICTURE, rows * (width * steepest + caption))
    shortest = min(tallest, SHORTEST_PICTURE + rows * caption)

    def draw(pen: Pen, box: Box) -> None:
        height = box.height / rows
        for index, task in enumerate(tasks):
            row, column = divmod(index, columns)
            cell = Box(box.left + column * pitch, box.top - (row + 1) * height + caption, width, height - caption)
            filled = pen.picture(task.picture.reduce(columns), cell)
            lines = [shortened(task.name, SMALL, width), ruler.size(task.job.size)]
            draw_lines(pen, filled.left, filled.bottom - 1, lines, SMALL)

    return Block(shortest, draw, stretch=tallest - shortest)


def _figures(tasks: Sequence[Task], size: Sequence[float], times: Sequence[Estimate], ruler: LengthFormat) -> Block:
    """Each figure has a name above it and a remark below."""
    figures = []
    if size:
        name = "Size of one" if any(task.job.batch for task in tasks) else "Finished size"
        figures.append((name, ruler.size(size), ruler.other.size(size)))
    pieces = sum(task.runs * _piece_count(task) for task in tasks)
    files = sum(len(task.stems.outputs) for task in tasks)
    figures.append(("To make", count(pieces, "piece"), f"from {count(files, 'file')}"))
    all_prints = [task.prints for task in tasks if task.prints]
    if all_prints:
        number = sum(prints.count for prints in all_prints)
        negatives = sum(prints.negatives for prints in all_prints)
        shapes = [f"{prints.count} {prints.shape}" for prints in all_prints if prints.shape]
        remark = ", ".join(shapes) or f"from {count(negatives, 'negative')}"
        figures.append(("To expose", count(number, "sun print"), remark))
    if times:
        total = duration(sum(estimate.minutes for estimate in times))
        figures.append(("Time", f"about {total}", "at the rates in this guide"))
    return Block(FIGURES_HEIGHT, partial(_draw_figures, figures))


def _piece_count(task: Task) -> int:
    """As the maps number them: the islands on one film are one piece."""
    return len(task.job.pieces) if isinstance(task.job, FlatJob) else task.job.piece_count


def _draw_figures(figures: Sequence[tuple[str, str, str]], pen: Pen, box: Box) -> None:
    pen.rectangle(box, fill=PANEL)
    widest = box.width / 3
    widths = [min(widest, max(text_width(value, FIGURE), text_width(remark, NOTE))) for _, value, remark in figures]
    gap = (box.width - 2 * GUTTER - sum(widths)) / len(figures)
    left = box.left + GUTTER
    for (name, value, remark), width in zip(figures, widths, strict=True):
        pen.text(left, box.top - 4.5, name, KICKER)
        pen.text(left, box.top - 10, value, FIGURE)
        pen.text(left, box.top - 14.2, shortened(remark, NOTE, widest), NOTE)
        left += width + gap
