"""Values with `{column}` in them, which each row of a table fills in.

A design is converted once, with a Slot in place of each such value. A cell is only ever put into a
slot's text, long after the YAML was parsed, so it cannot add a key or change what another one means.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from cpipe.errors import Place
from cpipe.reading.cell_text import folded
from cpipe.reading.document import KeyPath
from cpipe.reading.yaml.empty_cells import EMPTY, closed_up
from cpipe.reading.yaml.schema import Schema, ValueKind, kind_of, resolved, takes_list

_BRACES = re.compile(r"\{\{|\}\}|\{(?P<column>[^{}\n]*[^{}\s][^{}\n]*)\}")


@dataclass(frozen=True, eq=False)
class Slot:
    """A value as it is written, braces included. `{{` and `}}` stand for braces themselves."""

    text: str
    path: KeyPath
    place: Place
    schema: Schema = field(repr=False)

    @cached_property
    def columns(self) -> tuple[str, ...]:
        """The folded names of the columns that it takes, each once."""
        names = [folded(match["column"]) for match in _BRACES.finditer(self.text) if match["column"]]
        return tuple(dict.fromkeys(names))

    @property
    def kind(self) -> ValueKind | None:
        """How its text, or else each of its items, is read. None where keys are needed."""
        kind = kind_of(self.schema)
        if kind is None and takes_list(self.schema):
            return kind_of(resolved(self.schema["items"]))
        return kind

    def filled(self, cells: Mapping[str, str]) -> str:
        """The text with a row's cells in it, closed up round empty ones. A cell's own text is left as it is."""

        def marked_if_empty(match: re.Match[str]) -> str:
            is_empty = match["column"] and not cells[folded(match["column"])]
            return EMPTY if is_empty else match[0]

        def replacement(match: re.Match[str]) -> str:
            if match["column"]:
                return cells[folded(match["column"])]
            return match[0][0]

        return _BRACES.sub(replacement, closed_up(_BRACES.sub(marked_if_empty, self.text)))


def has_braces(text: str) -> bool:
    """Whether a table gives the text another meaning."""
    return _BRACES.search(text) is not None


def escaped(text: str) -> str:
    """What to write for this very text in a design that has a table."""
    return text.replace("{", "{{").replace("}", "}}")


def slots_in(value: object) -> Iterator[Slot]:
    """The slots among converted values, in the order written."""
    if isinstance(value, Slot):
        yield value
    elif isinstance(value, dict):
        yield from slots_in(list(value.values()))
    elif isinstance(value, list):
        for item in value:
            yield from slots_in(item)


def with_slots_filled(value: Any, values: Mapping[Slot, object]) -> Any:
    """A copy of converted values, with each slot's own value in its place."""
    if isinstance(value, Slot):
        return values[value]
    if isinstance(value, dict):
        return {key: with_slots_filled(inner, values) for key, inner in value.items()}
    if isinstance(value, list):
        return [with_slots_filled(item, values) for item in value]
    return value
