"""Adding a row to a table file, and moving rows between two.

A file is read afresh each time, since someone may have corrected or removed rows in a spreadsheet.
"""

from __future__ import annotations

from pathlib import Path

from cpipe.errors import OutputError
from cpipe.reading.cell_text import folded
from cpipe.reading.cell_text import tidy as tidy
from cpipe.reading.tables import MOST_ROWS, read_table, table_bytes
from cpipe.store.files import write_atomically

Cells = dict[str, str]  # one row, by column


def rows_of(path: Path) -> list[Cells]:
    """The table's rows. A missing file has none."""
    _, rows = _read(path)
    return rows


def add_row(path: Path, cells: Cells) -> None:
    """Add a row, and any columns that are new with it, atomically. A missing file is created."""
    columns, rows = _read(path)
    if len(rows) >= MOST_ROWS:
        raise OutputError(f"{path} is full; rename it, and a new one will be started")

    new_row = {folded(column): cell for column, cell in cells.items()}
    columns += [column for column in new_row if column not in columns]
    _write(path, columns, [*rows, new_row])


def move_rows(source: Path, destination: Path, *, column: str, cell: str) -> None:
    """Move the rows that have `cell` in `column`. They are added first, so that a failure loses none."""
    columns, rows = _read(source)
    moving = [row for row in rows if row.get(column) == cell]
    if not moving:
        return
    arrived = [_filled(row) for row in rows_of(destination)]  # by an earlier try that failed half way
    for row in moving:
        if _filled(row) not in arrived:
            add_row(destination, row)
    _write(source, columns, [row for row in rows if row not in moving])


def _filled(row: Cells) -> Cells:
    return {column: cell for column, cell in row.items() if cell}


def _read(path: Path) -> tuple[list[str], list[Cells]]:
    if not path.exists():
        return [], []
    try:
        data = path.read_bytes()
    except OSError as error:
        raise OutputError(
            f"{path}: cannot read it: {error.strerror}; if a spreadsheet has it open, close it"
        ) from error
    table = read_table(data, str(path), may_have_no_rows=True)
    return list(table.columns), [row.cells for row in table.rows]


def _write(path: Path, columns: list[str], rows: list[Cells]) -> None:
    try:
        write_atomically(path, table_bytes(columns, rows))
    except OutputError as error:
        raise OutputError(f"{error}\nIf a spreadsheet has {path.name} open, close it.") from error
