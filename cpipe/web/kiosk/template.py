"""The kiosk's design, its dials, and the settings that a visitor's choice gives.

A choice is only ever settings laid over the design file. The piece on screen and its row in the table
are made from the same ones, so that a later build gives what was shown.
"""

from __future__ import annotations

import json
import re
from dataclasses import dataclass, replace
from functools import cached_property

from cpipe import api
from cpipe.api.design_files import DesignFile
from cpipe.errors import DesignError, UsageError
from cpipe.web.controls.draft import Draft
from cpipe.web.controls.listing import part_controls
from cpipe.web.controls.model import Control
from cpipe.web.controls.target import without_batch

DIALS = ("sides", "tiling", "solid", "flower", "per_leaf", "eta", "width")
SAMPLE_NAME = "Name"  # stands for {name} until a visitor types one

_NAME_PLACEHOLDER = re.compile(r"\{\s*name\s*\}", re.IGNORECASE)
_PLAIN_NUMBER = re.compile(r"[0-9]{1,9}(\.[0-9]{1,9})?")


@dataclass(frozen=True)
class VisitorChoice:
    """A visitor's name, which may be empty, and the values of the dials that they turned."""

    name: str
    dials: dict[str, str]
    letter_width: str = ""  # a finer stroke for a name that has shrunk, such as "0.6mm"


class Template:
    """One version of the design file, without any batch of its own."""

    def __init__(self, file: DesignFile, text: str, version: str) -> None:
        self.file = file
        self.version = version
        self.text = without_batch(text)
        self.design = file.load_draft(self.text)
        self._controls = {control.name: control for control in part_controls(Draft(self.text, self.design, 0))}
        self.lettering = self._controls.get("text")

    @cached_property
    def dials(self) -> dict[str, Control]:
        """The dials on offer, by name. Shapes that the design's other settings rule out are left off."""
        offered = {}
        for name, control in self._controls.items():
            if name not in DIALS or control.disabled:
                continue
            if control.options:
                fitting = tuple(option for option in control.options if self._accepts(control, option))
                if len(fitting) > 1:
                    offered[name] = replace(control, options=fitting)
            elif name != "sides" or self._accepts(control, str(int(str(control.value)) + 1)):
                offered[name] = control
        return offered

    @property
    def letter_width_key(self) -> str:
        """The key of the stroke width beside the lettering's layout. Empty if there is no lettering."""
        if self.lettering is None:
            return ""
        return ".".join(map(str, [*self.lettering_member, "stroke", "width"]))

    @property
    def lettering_member(self) -> tuple[str | int, ...]:
        """The key of the group member that holds the lettering. Empty if there is none."""
        return self.lettering.steps[:-2] if self.lettering else ()  # without layout.text

    def load(self, choice: VisitorChoice) -> api.Design:
        """The design of one visitor's piece."""
        settings = self._settings(choice)
        if self.lettering is not None:
            settings[_key_of(self.lettering)] = json.dumps(self._lettered(choice.name))
        if choice.name:
            settings["title"] = json.dumps(choice.name)
        return self.file.load_draft(self.text, settings)

    def cells(self, choice: VisitorChoice) -> dict[str, str]:
        """The table row that gives the same piece, by column."""
        cells = {"name": choice.name}
        if self.lettering is not None and not self._has_placeholder():
            cells[_key_of(self.lettering)] = choice.name
        return cells | self._settings(choice)

    def _has_placeholder(self) -> bool:
        return self.lettering is not None and bool(_NAME_PLACEHOLDER.search(str(self.lettering.value)))

    def _lettered(self, name: str) -> str:
        assert self.lettering is not None
        written = str(self.lettering.value)
        if self._has_placeholder():
            return _NAME_PLACEHOLDER.sub(lambda _: name or SAMPLE_NAME, written)
        return name or written

    def _settings(self, choice: VisitorChoice) -> dict[str, str]:
        # The seed is always stated, since a row without one would be given another.
        settings = {"seed": str(self.design.seed)}
        for name, value in sorted(choice.dials.items()):
            control = self._controls["seed"] if name == "seed" else self.dials.get(name)
            if control is None or not _is_offered(control, value):
                raise UsageError(f"this design has no dial {name} that takes {value}")
            settings[_key_of(control)] = value + control.unit
        if choice.letter_width:
            settings[self.letter_width_key] = choice.letter_width

        # Evenly spaced paths look the same under any seed. A flower varies as it is.
        spacing = self._controls.get("distribution")
        if "seed" in choice.dials and spacing and spacing.value == "even" and "flower" not in self._controls:
            settings[_key_of(spacing)] = "random"
        return settings

    def _accepts(self, control: Control, value: str) -> bool:
        try:
            self.file.load_draft(self.text, {_key_of(control): value})
        except DesignError:
            return False
        return True


def _key_of(control: Control) -> str:
    """The control's key as `--set` and a table's header spell it."""
    return ".".join(map(str, control.steps))


def _is_offered(control: Control, value: object) -> bool:
    if control.options:
        return value in control.options
    return isinstance(value, str) and bool(_PLAIN_NUMBER.fullmatch(value))
