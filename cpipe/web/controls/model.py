"""What a control is."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from typing import Any, NamedTuple

from cpipe.design.model import Design
from cpipe.reading.document import KeyPath

Loader = Callable[[str], Design]

MAIN = ""  # the collapsible group of the controls that are always in view
CLEARED = ""  # the value that takes a key out of the design


class Kind(StrEnum):
    """The input that shows a control. Whatever its kind, a control is turned to a string."""

    NUMBER = "number"  # "2.5" in the control's unit, or "1/4in"
    CHOICE = "choice"
    TEXT = "text"
    COLOUR = "colour"
    COLOURS = "colours"  # "#c2321f, #e8791c"
    SWITCH = "switch"  # "true" or "false"
    PAIR = "pair"  # two or three numbers: "60, 80"
    FILE = "file"


class SliderRange(NamedTuple):
    """The values that a slider offers. Others can be typed."""

    low: float
    high: float
    step: float


class Edit(NamedTuple):
    """A changed text, which may still hold keys that no longer fit."""

    text: str
    asked: tuple[KeyPath, ...] = ()  # keys that must stay, since they are what was asked for
    removes_invalid_keys: bool = False  # any other key that is now wrong goes, and not only those with no effect


@dataclass(frozen=True)
class Control:
    """One input on the page. Lengths are millimetres as written, before any `resize`, and angles are degrees."""

    name: str
    label: str
    kind: Kind
    value: Any  # None if the key has neither a value nor a fixed default
    steps: KeyPath  # the key that it sets, or the first of them
    write: Callable[[str], Edit]
    help: str = ""
    fold: str = MAIN
    unit: str = ""
    span: SliderRange | None = None
    options: tuple[str, ...] = ()
    accept: tuple[str, ...] = ()  # the suffixes of the files that it takes
    can_clear: bool = False  # the key is written, and need not be
    disabled: str = ""  # why it would do nothing
    note: str = ""  # what else it changes, or what changes it

    def as_json(self) -> dict[str, Any]:
        """What a page needs to show it."""
        return {
            "name": self.name,
            "label": self.label,
            "kind": self.kind.value,
            "value": self.value,
            "steps": list(self.steps),
            "help": self.help,
            "fold": self.fold,
            "unit": self.unit,
            "span": list(self.span or ()),
            "options": list(self.options),
            "accept": list(self.accept),
            "can_clear": self.can_clear,
            "disabled": self.disabled,
            "note": self.note,
        }
