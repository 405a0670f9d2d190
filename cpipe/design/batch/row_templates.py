"""A design with slots for a table's cells: converted once, and filled in for each row."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from cpipe.errors import DesignError, Place, Problem
from cpipe.reading.document import Document
from cpipe.reading.scalars import Misread, fold, shown, suggestion
from cpipe.reading.yaml import tree
from cpipe.reading.yaml.convert import DEFAULT_UNITS, convert, slot_value
from cpipe.reading.yaml.overrides import override_with_node, steps_of
from cpipe.reading.yaml.placeholders import Slot, slots_in, with_slots_filled
from cpipe.reading.yaml.schema import PARTS_KEY, ValueKind, section_names
from cpipe.reading.yaml.violations import discard

SEED_KEY = "seed"


@dataclass(frozen=True)
class Filled:
    """One row's values, and a document of its own for its problems."""

    data: dict[str, Any]
    document: Document


class RowTemplate:
    """Converted values with slots. Mistakes that no row is to blame for are in `document`."""

    def __init__(self, root: tree.Mapping, file: str) -> None:
        self.document = Document(file)
        self.data = convert(root, self.document, with_slots=True)
        self.slots = list(slots_in(self.data))
        self._values: dict[tuple[Slot, str], object] = {}
        self._refused: set[Slot] = set()
        for slot in self.slots:
            reason = _why_no_cell_may_fill(slot)
            if reason:
                self._refuse(slot, reason)

    @property
    def columns(self) -> list[str]:
        """Every column that a slot takes, in alphabetical order."""
        return sorted({column for slot in self.slots for column in slot.columns})

    @property
    def takes_seed(self) -> bool:
        """Whether the seed comes from a cell."""
        return isinstance(self.data.get(SEED_KEY), Slot)

    def require_columns(self, present: tuple[str, ...], table_name: str) -> None:
        """Report each column that a slot takes and the table lacks."""
        for slot in self.slots:
            if slot in self._refused:
                continue
            for column in slot.columns:
                if column not in present:
                    self._refuse(slot, f"{table_name} has no column {shown(column)}; {suggestion(column, present)}")

    def fill(self, cells: Mapping[str, str]) -> Filled:
        """The values for one row. Those that are wrong are reported, and left out."""
        document = replace(self.document, broken=set(self.document.broken), problems=[])
        values: dict[Slot, object] = dict.fromkeys(self.slots)
        for slot in self.slots:
            if slot in self._refused:
                continue
            try:
                values[slot] = self._value(slot, cells)
            except Misread as mistake:
                document.report(slot.path, str(mistake), at_value=True)
        data = with_slots_filled(self.data, values)
        for slot, value in values.items():
            if value is None:
                discard(data, slot.path, document)
        return Filled(data, document)

    def _value(self, slot: Slot, cells: Mapping[str, str]) -> object:
        empty = [column for column in slot.columns if not cells[column]]
        # In "{first} {last}", someone may have only one name.
        has_some_text = slot.kind is ValueKind.TEXT and len(empty) < len(slot.columns)
        if empty and not has_some_text:
            raise Misread(f"the cell under {shown(empty[0])} is empty; fill it in, or remove the row")
        text = slot.filled(cells)
        if (slot, text) not in self._values:
            units = self.data.get("units")
            self._values[slot, text] = slot_value(slot, text, units if isinstance(units, str) else DEFAULT_UNITS)
        return self._values[slot, text]

    def _refuse(self, slot: Slot, message: str) -> None:
        self.document.report(slot.path, message, at_value=True)
        self._refused.add(slot)


def _why_no_cell_may_fill(slot: Slot) -> str | None:
    if not slot.columns:
        return None
    if slot.schema.get("x-file"):
        return "a cell cannot choose a file; write the file's name in the design"
    if slot.kind is None:
        return "a cell holds one value, and this takes keys; write the keys in the design, with columns as their values"
    if slot.path[0] not in (SEED_KEY, PARTS_KEY, *section_names()):
        return "the whole batch shares this, so it cannot come from a cell; write the value itself, or {{ for a brace"
    return None


def is_setting(column: str) -> bool:
    """Whether a column sets a key for its row: `seed`, or a dotted key such as `paths.per_leaf`."""
    if column == SEED_KEY:
        return True
    steps = steps_of(column)
    is_plain = set(column).isdisjoint("{}\n")
    return is_plain and len(steps) > 1 and fold(steps[0]) in (PARTS_KEY, *section_names())


def form_with_settings(root: tree.Mapping, plain: RowTemplate, columns: Iterable[tuple[str, Place]]) -> RowTemplate:
    """The form for rows that have a cell in each of these setting columns, whose headers are at those places."""
    problems: list[Problem] = []
    for column, place in columns:
        slot = tree.Scalar(place, tree.NOT_IN_TEXT, text=f"{{{column}}}", quoted=True)
        try:
            changed = override_with_node(root, column, slot, place)
        except DesignError as error:
            problems += error.problems
            continue
        assert isinstance(changed, tree.Mapping)
        if _part_count(changed) == _part_count(root):
            root = changed
        else:
            problems.append(Problem(place, column, "the design has no such part, and a column cannot add one"))
    form = RowTemplate(root, plain.document.file)
    form.document.problems += problems
    return form


def _part_count(root: tree.Mapping) -> int:
    parts = root.get(PARTS_KEY)
    return len(parts.entries) if isinstance(parts, tree.Mapping) else 0
