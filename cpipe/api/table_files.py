"""Adding a row to a table file."""

from __future__ import annotations

from pathlib import Path

from cpipe.errors import OutputError
from cpipe.reading.cell_text import folded
from cpipe.reading.cell_text import tidy as tidy
from cpipe.reading.tables import MOST_ROWS, read_table, table_bytes
from cpipe.store.files import write_atomically


def add_row(path: Path, cells: dict[str, str]) -> None:
    """Add a row, and any columns that are new with it, atomically. A missing file is created.

    The file is read afresh, since someone may have corrected or removed rows in a spreadsheet.
    """
    columns: list[str] = []
    rows: list[dict[str, str]] = []
    if path.exists():
        table = read_table(path.read_bytes(), str(path), may_have_no_rows=True)
        columns = list(table.columns)
        rows = [row.cells for row in table.rows]
    if len(rows) >= MOST_ROWS:
        raise OutputError(f"{path} is full; rename it, and a new one will be started")

    new_row = {folded(column): cell for column, cell in cells.items()}
    columns += [column for column in new_row if column not in columns]
    try:
        write_atomically(path, table_bytes(columns, [*rows, new_row]))
    except OutputError as error:
        raise OutputError(f"{error}\nIf a spreadsheet has {path.name} open, close it.") from error
