"""Flowing blocks down pages, and sizing the pictures among them so that the pages are full. Lengths are millimetres."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from cpipe.emit.guide.page_drawing import NOTE, RULE, Box, Pen, shortened
from cpipe.emit.model import Label

PAGE = (210.0, 279.4)  # fits both A4 and Letter
MARGIN = 15.0
FOOT = 17.0  # below the blocks, for the footer
WIDTH = PAGE[0] - 2 * MARGIN
HEIGHT = PAGE[1] - MARGIN - FOOT

# What a choice of page breaks is charged. The first two multiply the square of a share of the page.
EMPTY_COST = 10.0  # for room that nothing can fill
SQUEEZE_COST = 4.0  # for height that pictures must give up
BREAK_COST = 0.9  # for a break within a section
PAGE_COST = 0.4


@dataclass(frozen=True)
class Block:
    """Something as wide as the page's text that is never split across pages. `draw` fills the box that it is given."""

    height: float  # the least
    draw: Callable[[Pen, Box], None]
    stretch: float = 0.0  # how much taller it can usefully be
    keep_with_next: bool = False
    prefers_next: bool = False  # it stays with the next unless that leaves a page too empty


Page = list[Block]


def together(blocks: Sequence[Block]) -> list[Block]:
    """The blocks, asking to share a page if they can fit on one."""
    if not blocks or sum(block.height for block in blocks) > HEIGHT:
        return list(blocks)
    return [*(replace(block, prefers_next=True) for block in blocks[:-1]), blocks[-1]]


def on_one_page(blocks: Sequence[Block]) -> list[Block]:
    """Like `together`, but never split to fill a page."""
    return [replace(block, keep_with_next=block.keep_with_next or block.prefers_next) for block in together(blocks)]


def write(blocks: Sequence[Block], label: Label, *, one_page: bool) -> bytes:
    """The PDF. With `one_page`, whatever would not fit is made smaller."""
    pages = [list(blocks)] if one_page else _fullest_pages(blocks)
    pen = Pen(PAGE, label)
    for number, page in enumerate(pages, start=1):
        with pen.page():
            _draw_blocks(pen, page)
            _draw_footer(pen, label, f"Page {number} of {len(pages)}")
    return pen.finish()


def _fullest_pages(blocks: Sequence[Block]) -> list[Page]:
    """The breaks that cost least over the whole document."""
    runs = _unbroken_runs(blocks)
    # For each number of runs, the least that they can cost, and the run at which their last page then starts.
    best = [(0.0, 0)]
    for end in range(1, len(runs) + 1):
        break_cost = BREAK_COST if runs[end - 1][-1].prefers_next else 0.0
        choices: list[tuple[float, int]] = []
        least = 0.0
        most = 0.0
        for start in reversed(range(end)):
            least += sum(block.height for block in runs[start])
            most += sum(block.height + block.stretch for block in runs[start])
            if choices and least > HEIGHT:
                break
            choices.append((best[start][0] + _page_cost(most) + break_cost, start))
        best.append(min(choices))

    pages: list[Page] = []
    end = len(runs)
    while end:
        start = best[end][1]
        pages.insert(0, [block for run in runs[start:end] for block in run])
        end = start
    return pages


def _page_cost(wanted_height: float) -> float:
    spare = 1 - wanted_height / HEIGHT
    weight = EMPTY_COST if spare > 0 else SQUEEZE_COST
    return PAGE_COST + weight * spare**2


def _unbroken_runs(blocks: Sequence[Block]) -> list[list[Block]]:
    runs: list[list[Block]] = []
    for block in blocks:
        if runs and runs[-1][-1].keep_with_next:
            runs[-1].append(block)
        else:
            runs.append([block])
    return runs


def _draw_blocks(pen: Pen, page: Page) -> None:
    least = sum(block.height for block in page)
    stretch = sum(block.stretch for block in page)
    spare = max(HEIGHT - least, 0.0)
    share = min(spare / stretch, 1.0) if stretch else 0.0
    shrink = min(HEIGHT / least, 1.0)
    with pen.apart():
        pen.canvas.translate(MARGIN, FOOT + HEIGHT)
        pen.canvas.scale(shrink, shrink)
        bottom = 0.0
        for block in page:
            height = block.height + share * block.stretch
            bottom -= height
            block.draw(pen, Box(0.0, bottom, WIDTH, height))


def _draw_footer(pen: Pen, label: Label, page_number: str) -> None:
    right = MARGIN + WIDTH
    pen.line((MARGIN, 13.5), (right, 13.5), RULE)
    pen.text(MARGIN, 10, shortened(label.provenance, NOTE, 0.8 * WIDTH), NOTE)
    pen.text(right, 10, page_number, NOTE, align="right")
