"""A batch from a table: the design is read for each row, and the rows become its parts' entries."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import PurePath

from cpipe.design import limits
from cpipe.design.batch.copies import BATCH_KEY, KINDS, TABLE_KEY, refuse_excess
from cpipe.design.batch.record import template_record
from cpipe.design.batch.row_problems import RowMistakes
from cpipe.design.batch.row_templates import SEED_KEY, RowTemplate, form_with_settings, is_setting
from cpipe.design.batch.rows import COPIES_COLUMN, NAME_COLUMN, BatchRow, reduced_rows, row_seeds, stored_table
from cpipe.design.model import BatchEntry, Design
from cpipe.design.resolve import DEFAULT_SEED, read_design, top_section
from cpipe.errors import DesignError, Place, Problem
from cpipe.reading.document import KeyPath, Source
from cpipe.reading.files.named_files import NamedFiles
from cpipe.reading.scalars import Misread, near_match, shown
from cpipe.reading.section import Reading, Section, Stop
from cpipe.reading.tables import Table, read_table
from cpipe.reading.yaml import tree
from cpipe.reading.yaml.overrides import steps_of
from cpipe.reading.yaml.placeholders import Slot
from cpipe.reading.yaml.schema import PARTS_KEY, section_names

TARGET_KEY = "target"
KEYS_OF_ONE_PIECE = ("blank", "holes", "hub", "loop")  # the rest of a target describes the shared sheets


@dataclass(frozen=True)
class _Piece:
    """A row that is to be made, and the design that it gives."""

    row: BatchRow
    form: RowTemplate
    design: Design
    seed: int
    copies: int


def resolve_with_table(root: tree.Mapping, file: str, name: str, files: NamedFiles) -> Design:
    """The design in `root`, which names a table. Raises DesignError with the mistakes of both."""
    plain = RowTemplate(root, file)
    batch = top_section(plain.data, plain.document, files).child(BATCH_KEY)
    table, table_name = _read_table(batch, plain)
    reader = _RowReader(root, plain, RowMistakes(table, table_name))
    rows = reduced_rows(table, reader.slots)
    pieces = reader.read(rows, name, files)
    notes = reader.notes()
    _refuse_count(pieces, batch)
    _raise_any([*reader.problems(), *batch.reading.document.problems])

    batch.keep(TABLE_KEY, stored_table(rows), suffix=".csv")
    design = _gathered(pieces, seed=reader.design_seed, batch=batch)
    refuse_excess(design, batch, TABLE_KEY)
    _raise_any(plain.document.problems)

    template = template_record(plain.data, design, [piece.design.record for piece in pieces])
    notes += [note for piece in pieces for note in piece.design.notes]
    notes += _table_notes(table, table_name, rows)
    return replace(
        design,
        template=template,
        notes=tuple(dict.fromkeys(notes)),
        stored_files=files.named_in(template),
        source_paths=tuple(files.paths),
    )


def _raise_any(problems: list[Problem]) -> None:
    if problems:
        raise DesignError(problems)


def _read_table(batch: Section, plain: RowTemplate) -> tuple[Table, str]:
    """The table, and what messages call it."""
    try:
        batch.one_of(KINDS, "kind of batch")
        file = batch.file(TABLE_KEY)
    except Stop:
        file = None
    if file is None:
        raise DesignError(plain.document.problems)
    path = PurePath(file.name)
    name = path.name if path.is_absolute() else file.name
    try:
        return read_table(file.data, name, plain.columns or [NAME_COLUMN]), name
    except DesignError as error:
        raise DesignError([*plain.document.problems, *error.problems]) from None


class _RowReader:
    """Reads the rows' designs. Rows that fill the same setting columns share a form."""

    def __init__(self, root: tree.Mapping, plain: RowTemplate, mistakes: RowMistakes) -> None:
        table = mistakes.table
        self.mistakes = mistakes
        self.design_seed: int = DEFAULT_SEED if plain.takes_seed else plain.data.get(SEED_KEY, DEFAULT_SEED)
        self.forms: dict[tuple[str, ...], RowTemplate] = {(): plain}
        self.form_of_row: dict[int, RowTemplate] = {}
        self.readings: dict[RowTemplate, Reading] = {}

        setting_columns = sorted(filter(is_setting, table.columns))
        for row in table.rows:
            filled = tuple(column for column in setting_columns if row.value(column))
            if filled not in self.forms:
                headers = [(column, mistakes.place(table.header_number, column)) for column in filled]
                self.forms[filled] = form_with_settings(root, plain, headers)
            self.form_of_row[row.number] = self.forms[filled]
        for form in self.forms.values():
            form.require_columns(table.columns, mistakes.name)
        self.slots = [slot for form in self.forms.values() for slot in form.slots]

    def read(self, rows: Sequence[BatchRow], name: str, files: NamedFiles) -> list[_Piece]:
        """A piece for each row that asks for any, whatever its mistakes. `name` is the design's default one."""
        pieces = []
        used: set[KeyPath] = set()  # a key has an effect if any row uses it
        for row, drawn_seed in zip(rows, row_seeds(rows, self.design_seed), strict=True):
            copies = self._copies(row)
            if not copies:
                continue
            form = self.form_of_row[row.number]
            filled = form.fill(row.cells)
            top = top_section(filled.data, filled.document, files)
            top.reading.used = used
            shared = self.readings.setdefault(form, replace(top.reading, document=form.document, notes=[]))
            top.reading.idle = shared.idle
            design = read_design(top, name)
            self.mistakes.add_row(row, filled.document.problems, form.slots)
            seed = design.seed if form.takes_seed else drawn_seed
            pieces.append(_Piece(row=row, form=form, design=design, seed=seed, copies=copies))
        self._refuse_unlike_sheets(pieces)
        return pieces

    def notes(self) -> list[Problem]:
        """Report the keys that no row used, and give the notes on those that may be spare."""
        return [note for reading in self.readings.values() for note in reading.report_idle_keys()]

    def problems(self) -> list[Problem]:
        """Every mistake of the design and its rows."""
        of_the_design = [problem for form in self.forms.values() for problem in form.document.problems]
        return [*of_the_design, *self.mistakes.problems()]

    def _copies(self, row: BatchRow) -> int:
        try:
            return row.copies()
        except Misread as mistake:
            problem = Problem(Place(self.mistakes.name), COPIES_COLUMN, str(mistake))
            self.mistakes.add_cell(row, COPIES_COLUMN, problem)
            return 1  # so that the row's other mistakes show too

    def _refuse_unlike_sheets(self, pieces: Sequence[_Piece]) -> None:
        columns = {key: slot.columns[0] for slot in self.slots for key in _sheet_keys(slot)}
        first_with: dict[tuple[str, str], tuple[BatchRow, object]] = {}
        for piece in pieces:
            for part in piece.design.parts:
                target = piece.design.record[PARTS_KEY][part.name][TARGET_KEY]
                shared = {key: target.get(key) for key in columns if not _is_broken(part.process.source.child(key))}
                shared["process"] = type(part.process)  # flat and 3D parts have different ones of the same name
                for key, value in shared.items():
                    first_row, first_value = first_with.setdefault((part.name, key), (piece.row, value))
                    if value != first_value:
                        fact = f"differs from {first_row.mention}, but all pieces share their sheets"
                        message = f"{fact}; give every row the same, or build these rows from another table"
                        problem = Problem(Place(self.mistakes.name), f"{TARGET_KEY}.{key}", message)
                        self.mistakes.add_cell(piece.row, columns.get(key, ""), problem)


def _is_broken(source: Source) -> bool:
    return source.path in source.document.broken


def _sheet_keys(slot: Slot) -> list[str]:
    """The key of a target that a cell fills through this slot, if it is one that all pieces share."""
    path = slot.path[2:] if slot.path[0] == PARTS_KEY else slot.path
    if not slot.columns or len(path) < 2 or path[0] != TARGET_KEY or path[1] in KEYS_OF_ONE_PIECE:
        return []
    return [str(path[1])]


def _refuse_count(pieces: Sequence[_Piece], batch: Section) -> None:
    count = sum(piece.copies for piece in pieces)
    if count == 0:
        batch.fail(TABLE_KEY, "every row has 0 copies, so there is nothing to make; raise one")
    elif count > limits.MOST_PIECES:
        batch.fail(TABLE_KEY, limits.too_many_pieces(count))


def _gathered(pieces: Sequence[_Piece], *, seed: int, batch: Section) -> Design:
    """The first row's design, with an entry for every row in each of its parts."""
    first = pieces[0].design
    parts = []
    for index, part in enumerate(first.parts):
        entries = []
        for piece in pieces:
            own_part = replace(piece.design.parts[index], seed=piece.seed)
            entries.append(BatchEntry(own_part, label=piece.row.label, origin=piece.row.origin, copies=piece.copies))
        parts.append(replace(part, seed=seed, batch=tuple(entries)))
    record = {**first.record, SEED_KEY: seed, BATCH_KEY: batch.record}
    return replace(first, seed=seed, parts=tuple(parts), record=record)


def _table_notes(table: Table, name: str, rows: Sequence[BatchRow]) -> list[Problem]:
    """What had to be assumed, and columns that may have been meant to matter."""
    messages = list(table.notes)
    if set(rows[0].cells) == {COPIES_COLUMN} and COPIES_COLUMN not in table.columns:
        messages.append(f'the design uses no column; to letter one, write `text: "{{{table.columns[0]}}}"`')
    for column in table.columns:
        steps = steps_of(column)
        if len(steps) > 1 and column not in rows[0].cells and not is_setting(column):
            meant = near_match(steps[0], [*section_names(), "batch", "mockup"])
            if meant:
                sections = ", ".join(section_names())
                messages.append(f"the column {shown(column)} has no effect; a column can set keys under {sections}")
    return [Problem(Place(name), key="", message=f"note: {message}") for message in messages]
