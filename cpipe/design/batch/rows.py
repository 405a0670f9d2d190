"""A table reduced to the cells that matter, in one spelling; and each row's label and seed."""

from __future__ import annotations

import hashlib
import json
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass

from cpipe.design.batch.row_templates import SEED_KEY
from cpipe.reading import scalars
from cpipe.reading.document import dotted
from cpipe.reading.scalars import Misread, shown
from cpipe.reading.tables import Table, table_bytes
from cpipe.reading.yaml.placeholders import Slot
from cpipe.reading.yaml.schema import ValueKind

COPIES_COLUMN = "copies"
NAME_COLUMN = "name"
FIRST_ROW = 2  # under a header with no title above it, as in the stored table
SEED_BYTES = 6  # so many that no two rows share a seed, and few enough for a spreadsheet's 15 digits

_NUMBER_KINDS = {ValueKind.INTEGER, ValueKind.NUMBER, ValueKind.LENGTH, ValueKind.OFFSET, ValueKind.ANGLE}


@dataclass(frozen=True)
class BatchRow:
    """One row, with only the cells that a build uses."""

    number: int  # as the spreadsheet shows it
    stored_number: int  # in the stored table, which has no title and no empty rows
    cells: dict[str, str]
    label: str

    @property
    def mention(self) -> str:
        """How a mistake in the user's table names it."""
        return self._named(self.number)

    @property
    def origin(self) -> str:
        """How the output names it, however the table was laid out."""
        return self._named(self.stored_number)

    def copies(self) -> int:
        """How many pieces it asks for; 0 leaves it out. Raises Misread."""
        copies = scalars.integer(self.cells[COPIES_COLUMN])
        if copies < 0:
            raise Misread(f"expected 0 or more, not {shown(self.cells[COPIES_COLUMN])}")
        return copies

    def _named(self, number: int) -> str:
        if not self.label:
            return f"row {number}"
        if len(self.label) > scalars.LONGEST_SHOWN:
            return f"row {number} ({self.label[: scalars.LONGEST_SHOWN]}...)"
        return f"row {number} ({self.label})"


def reduced_rows(table: Table, slots: Sequence[Slot]) -> list[BatchRow]:
    """The rows with the columns that `slots` take, those that label them, and `copies`."""
    label_columns = _label_columns(table, slots)
    taken = {column for slot in slots for column in slot.columns if column in table.columns}
    columns = sorted({*taken, *label_columns, COPIES_COLUMN})
    spellers = {column: _speller(column, slots) for column in columns}
    lettered = {column for slot in slots if slot.kind is ValueKind.TEXT for column in slot.columns}

    rows = []
    for stored_number, row in enumerate(table.rows, start=FIRST_ROW):
        texts = {column: row.cells.get(column, "") if column in lettered else row.value(column) for column in columns}
        cells = {column: spellers[column](text) for column, text in texts.items()}
        # Always filled, so that no row of the stored table is empty.
        cells[COPIES_COLUMN] = _plain_number(cells[COPIES_COLUMN]) or "1"
        words = " ".join(cells[column] for column in label_columns).split()
        rows.append(BatchRow(row.number, stored_number, cells, label=" ".join(words)))
    return rows


def stored_table(rows: Sequence[BatchRow]) -> bytes:
    """A CSV file that reduces to these same rows."""
    return table_bytes(list(rows[0].cells), [row.cells for row in rows])


def row_seeds(rows: Sequence[BatchRow], design_seed: int) -> list[int]:
    """A seed for each row, from its own filled cells and how many alike rows come before it."""
    seen: Counter[str] = Counter()
    seeds = []
    for row in rows:
        cells = [[column, cell] for column, cell in row.cells.items() if cell and column != COPIES_COLUMN]
        identity = json.dumps([design_seed, cells])
        digest = hashlib.sha256(f"{identity}{seen[identity]}".encode()).digest()
        seeds.append(int.from_bytes(digest[:SEED_BYTES]))
        seen[identity] += 1
    return seeds


def _label_columns(table: Table, slots: Sequence[Slot]) -> list[str]:
    """`name` if it is lettered; else the columns of the first lettering; else `name` if there is one."""
    lettered = [slot for slot in slots if slot.kind is ValueKind.TEXT and slot.columns]
    columns: Sequence[str] = [NAME_COLUMN]
    if lettered and not any(slot.columns == (NAME_COLUMN,) for slot in lettered):
        columns = min(lettered, key=lambda slot: (dotted(slot.path), slot.text)).columns
    return [column for column in columns if column in table.columns]


def _speller(column: str, slots: Sequence[Slot]) -> Callable[[str], str]:
    """Spreadsheets save 0.50 as 0.5 or 0,5, and true as TRUE. Unless lettered, that must change no piece."""
    users = [slot for slot in slots if column in slot.columns]
    kinds = {slot.kind for slot in users}
    if column == SEED_KEY and kinds <= _NUMBER_KINDS:
        return _plain_number
    if users and kinds <= _NUMBER_KINDS and all(_starts_with_its_only_cell(slot) for slot in users):
        return _plain_number
    if kinds == {ValueKind.BOOLEAN}:
        return str.lower
    return str


def _starts_with_its_only_cell(slot: Slot) -> bool:
    """As "{size}" and "{size}mm" do. In "1.{tenths}", a leading zero would matter."""
    _, _, after = slot.text.partition("}")
    return slot.text.startswith("{") and (not after or after.strip().isalpha())


def _plain_number(cell: str) -> str:
    """The shortest spelling of a bare decimal number. Anything else stays as it is."""
    if not set(cell) <= set("0123456789+-.,"):
        return cell
    with suppress(Misread):
        return str(scalars.integer(cell))
    with suppress(Misread):
        return repr(scalars.number(cell))
    return cell
