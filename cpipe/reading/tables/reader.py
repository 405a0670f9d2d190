"""A table file's bytes → its columns and rows, or every problem with them."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable

from cpipe.errors import DesignError, Place, Problem
from cpipe.reading.cell_text import folded
from cpipe.reading.tables import code_pages
from cpipe.reading.tables.delimited import read_delimited
from cpipe.reading.tables.headers import ALWAYS_KNOWN, find_header
from cpipe.reading.tables.model import MOST_ROWS, MOST_TABLE_BYTES, GridRow, Row, Table, row_place
from cpipe.reading.tables.workbooks import is_workbook, read_workbook

_TOTAL_LABELS = {"total", "totals", "total:", "grand_total"}  # folded
_DOTTED_KEY = re.compile(r"\w\.\w")  # such a column may be a setting
_LABEL_COLUMN = "name"


def read_table(data: bytes, name: str, wanted_columns: Iterable[str] = (), *, may_have_no_rows: bool = False) -> Table:
    """Read CSV, TSV or xlsx, told apart by content. `name` is what messages call the file.

    `wanted_columns` help to find the header, and their cells are checked for lost letters and the like.
    Whether each is present and filled in is for the caller to judge. Raises DesignError with every problem.
    """
    if len(data) > MOST_TABLE_BYTES:
        message = f"the file is over the limit of {MOST_TABLE_BYTES:,} bytes; copy the table into a new one"
        raise DesignError.at(Place(name), message)
    wanted = frozenset(map(folded, wanted_columns))
    read_grid = read_workbook if is_workbook(data) else read_delimited
    grid, notes = read_grid(data, name, wanted)
    if not grid:
        raise DesignError.at(Place(name), "the table is empty; give it a row of column names, then a row a piece")

    position = find_header(grid, wanted).position
    header = grid[position]
    names = [folded(cell) for cell in header.cells]
    body = [row for row in grid[position + 1 :] if not _repeats(header, row)]

    lacks_rows = not body and not may_have_no_rows
    faults = [(header.number, message) for message in _header_faults(header, names, wanted, lacks_rows=lacks_rows)]
    for row in body:
        faults += [(row.number, message) for message in _row_faults(row, names, wanted)]
    if len(grid) - position - 1 > MOST_ROWS:
        message = f"the table has more than {MOST_ROWS:,} rows, which is the limit; split it here"
        faults.append((grid[position + 1 + MOST_ROWS].number, message))
    if faults:
        raise DesignError(Problem(row_place(name, number), f"row {number}", message) for number, message in faults)

    names = _numbered_repeats(names)
    if len(body) > 1 and _is_total(body[-1]):
        total = body.pop()
        notes.append(f"{name}: row {total.number} is a total, and was left out")
    return Table(
        columns=tuple(column for column in names if column),
        rows=tuple(_named(row, names) for row in body),
        header_number=header.number,
        notes=tuple(notes),
    )


def _repeats(header: GridRow, row: GridRow) -> bool:
    """Whether the row is a copy of the header, as in lists that were pasted one under another."""
    return header.filled > 1 and row.cells == header.cells


def _is_total(row: GridRow) -> bool:
    """Whether the row has a label such as Total, and then nothing but numbers."""
    label, *figures = (cell for cell in row.cells if cell)
    are_numbers = all(re.fullmatch(r"[\d.,]+", figure) for figure in figures)
    return folded(label) in _TOTAL_LABELS and bool(figures) and are_numbers


def _header_faults(header: GridRow, names: list[str], wanted: frozenset[str], *, lacks_rows: bool) -> list[str]:
    if header.fault:
        return [header.fault]
    used = (wanted or {_LABEL_COLUMN}) | ALWAYS_KNOWN
    repeated = [name for name, count in Counter(names).items() if count > 1]
    ambiguous = [name for name in repeated if name in used or _DOTTED_KEY.search(name)]
    faults = [f'more than one column is called "{name}"; rename all but one' for name in ambiguous]
    if lacks_rows:
        faults.append("there are no rows under this header; add a row for each piece")
    return faults


def _numbered_repeats(names: list[str]) -> list[str]:
    """With a second `note` called `note_2`, and so on, so that no column is lost."""
    taken = set(names)
    last_numbers: dict[str, int] = {}
    distinct = []
    for name in names:
        numbered = name
        while name and name in last_numbers and numbered in taken:
            last_numbers[name] += 1
            numbered = f"{name}_{last_numbers[name]}"
        last_numbers.setdefault(name, 1)
        taken.add(numbered)
        distinct.append(numbered)
    return distinct


def _row_faults(row: GridRow, names: list[str], wanted: frozenset[str]) -> list[str]:
    if row.fault:
        return [row.fault]
    faults = []
    extra = [cell for cell in row.cells[len(names) :] if cell]
    if extra and names:
        advice = "name its column, or put quotation marks round a cell that holds a comma or semicolon"
        faults.append(f'"{extra[0]}" lies beyond the last column; {advice}')
    for index, (name, cell) in enumerate(zip(names, row.cells, strict=False)):
        if name not in wanted:
            continue
        if index in row.cell_faults:
            faults.append(f"{name}: {row.cell_faults[index]}")
        elif code_pages.is_garbled(cell):
            cause = f'"{cell}" has letters that were garbled by a wrong encoding'
            faults.append(f"{name}: {cause}; type them again, and {code_pages.SAVE_AS_UTF8}")
    return faults


def _named(row: GridRow, names: list[str]) -> Row:
    """The row's cells by column name. Missing cells are empty, and a column with no name is left out."""
    cells = dict.fromkeys(names, "")
    cells.update(zip(names, row.cells, strict=False))
    cells.pop("", None)
    plain = {}
    for index, text in row.shown.items():
        name = names[index]
        if name and text != cells[name]:
            plain[name] = cells[name]
            cells[name] = text
    return Row(row.number, cells, plain)
