"""A table, and the grid of cells that it is found in."""

from __future__ import annotations

from dataclasses import dataclass, field

from cpipe.errors import Place

MOST_ROWS = 2_000  # pieces in one build; a large school has about half as many pupils
MOST_TABLE_BYTES = 10_000_000


@dataclass(frozen=True)
class Row:
    """One row: its `number` as a spreadsheet shows it, and NFC text for every column, by folded name."""

    number: int
    cells: dict[str, str]
    plain: dict[str, str] = field(default_factory=dict)  # where a workbook's format changes a cell: 1200 for $1,200

    def value(self, column: str) -> str:
        """The cell as a setting takes it, without a workbook's currency, units or grouping. Empty if there is none."""
        return self.plain.get(column, self.cells.get(column, ""))


@dataclass(frozen=True)
class Table:
    """Folded column names in the file's order, and the rows under them that are not empty.

    `notes` tell the user what had to be assumed in reading it.
    """

    columns: tuple[str, ...]
    rows: tuple[Row, ...]
    header_number: int = 1
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class GridRow:
    """A row as it is stored, before the header is known."""

    number: int
    cells: list[str]
    fault: str = ""  # why the row cannot be split into cells
    cell_faults: dict[int, str] = field(default_factory=dict)  # why a cell is unfit for use, by its index
    shown: dict[int, str] = field(default_factory=dict)  # a workbook's cell in its format, by its index

    @property
    def filled(self) -> int:
        """How many cells are not empty."""
        return sum(1 for cell in self.cells if cell)


def row_place(file: str, number: int) -> Place:
    """The place of a whole row."""
    return Place(file, line=number, column=1)
