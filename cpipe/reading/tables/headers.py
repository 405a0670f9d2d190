"""Finding the header among a grid's first rows, under any title."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from cpipe.reading.cell_text import folded
from cpipe.reading.tables.model import GridRow

DEEPEST_HEADER = 30  # rows with something in them; no title block is longer
ALWAYS_KNOWN = frozenset({"seed", "copies"})  # columns that any batch understands


class Header(NamedTuple):
    """A row's position in its grid, and how many of its cells name a known column."""

    position: int
    known: int


def find_header(grid: Sequence[GridRow], wanted: frozenset[str]) -> Header:
    """The row that names most of the `wanted` columns. `grid` has no empty rows, and at least one row."""
    names = wanted | ALWAYS_KNOWN
    top = grid[:DEEPEST_HEADER]
    counts = [len(names & set(map(folded, row.cells))) for row in top]
    most = max(counts)
    if not most:
        return Header(position=_first_under_title(top), known=0)

    best = [position for position, count in enumerate(counts) if count == most]
    # A title can be the very word that heads a column, but it stands alone.
    wide = [position for position in best if top[position].filled > 1]
    return Header(position=(wide or best)[0], known=most)


def _first_under_title(top: Sequence[GridRow]) -> int:
    """The position of the first row below any title: a lone cell, padded with empty ones or with a gap below."""
    for position, row in enumerate(top):
        if row.filled == 1:
            continue
        if position == 0:
            return 0
        above = top[position - 1]
        is_set_apart = len(above.cells) > 1 or row.number > above.number + 1
        return position if is_set_apart else 0
    return 0
