"""Headings, paragraphs, steps and tables, as blocks for the page. Lengths are millimetres."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from cpipe.emit.guide.page_drawing import ACCENT, BODY, INK, RULE, SMALL, STRONG, Box, Pen, Style, text_width, wrapped
from cpipe.emit.guide.pages import WIDTH, Block, on_one_page

HEADING = Style(12.5, bold=True, colour=ACCENT)
ABOVE_HEADING = 4.5
PADDING = 0.8  # above and below a block's text
INDENT = 6.5  # of a step's text, after its number
GUTTER = 3.0  # between columns
TICK_BOX = 2.6
TICK_PITCH = 4.2  # from a tick box to whatever follows it
MOST_UNBROKEN_ROWS = 10  # of tick boxes
SWATCH = 3.0


class Column(NamedTuple):
    """Text in a column that is `width` wide, after a square of colour if it has a `swatch`."""

    text: str
    width: float
    style: Style = BODY
    swatch: str | None = None

    @property
    def indent(self) -> float:
        """The room that its swatch takes."""
        return SWATCH + 1.5 if self.swatch else 0.0


def draw_lines(pen: Pen, left: float, top: float, lines: Sequence[str], style: Style) -> None:
    """Lines of text, downwards from `top`."""
    for index, line in enumerate(lines):
        pen.text(left, top - style.size - index * style.leading, line, style)


def row(cells: Sequence[Column], *, ruled: bool = False, keep_with_next: bool = False) -> Block:
    """Cells side by side, each wrapped to its column. A `ruled` row has a line below it."""
    texts = [wrapped(cell.text, cell.style, cell.width - cell.indent - GUTTER) for cell in cells]
    tallest = max(len(lines) * cell.style.leading for cell, lines in zip(cells, texts, strict=True))

    def draw(pen: Pen, box: Box) -> None:
        left = box.left
        top = box.top - PADDING
        for cell, lines in zip(cells, texts, strict=True):
            if cell.swatch:
                pen.rectangle(Box(left, top - SWATCH - 0.5, SWATCH, SWATCH), fill=cell.swatch, edge=RULE)
            draw_lines(pen, left + cell.indent, top, lines, cell.style)
            left += cell.width
        if ruled:
            pen.line((box.left, box.bottom), (box.right, box.bottom), RULE)

    return Block(tallest + 2 * PADDING, draw, keep_with_next=keep_with_next)


def heading(text: str) -> Block:
    """The start of a section."""
    lines = wrapped(text, HEADING, WIDTH)

    def draw(pen: Pen, box: Box) -> None:
        draw_lines(pen, box.left, box.top - ABOVE_HEADING, lines, HEADING)
        rule = box.bottom + PADDING
        pen.line((box.left, rule), (box.right, rule), ACCENT, width=0.3)

    return Block(ABOVE_HEADING + len(lines) * HEADING.leading + 2 * PADDING, draw, keep_with_next=True)


def paragraph(text: str, style: Style = BODY, *, keep_with_next: bool = False) -> Block:
    """Text across the page."""
    return row([Column(text, WIDTH, style)], keep_with_next=keep_with_next)


def step(number: int, text: str, *, keep_with_next: bool = False) -> Block:
    """One of a numbered list."""
    figure = Column(str(number), INDENT + GUTTER, STRONG._replace(colour=ACCENT))
    return row([figure, Column(text, WIDTH - INDENT - GUTTER)], keep_with_next=keep_with_next)


def ticks(texts: Sequence[str]) -> list[Block]:
    """A box to tick for each text, under a step, in as many columns as fit."""
    room = WIDTH - INDENT - GUTTER
    widest = max(text_width(text, SMALL) for text in texts) + TICK_PITCH + GUTTER
    columns = max(1, int(room // widest))
    rows = [_tick_row(texts[start : start + columns], room / columns) for start in range(0, len(texts), columns)]
    if len(rows) > MOST_UNBROKEN_ROWS:
        return rows
    return on_one_page(rows)


def _tick_row(texts: Sequence[str], pitch: float) -> Block:
    columns = [wrapped(text, SMALL, pitch - TICK_PITCH) for text in texts]

    def draw(pen: Pen, box: Box) -> None:
        for index, lines in enumerate(columns):
            left = box.left + INDENT + GUTTER + index * pitch
            pen.rectangle(Box(left, box.top - TICK_BOX - 0.4, TICK_BOX, TICK_BOX), edge=INK)
            draw_lines(pen, left + TICK_PITCH, box.top, lines, SMALL)

    return Block(max(map(len, columns)) * SMALL.leading + PADDING, draw)
