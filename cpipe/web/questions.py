"""What the page asks first: what is being made, on what machine, and how large."""

from __future__ import annotations

import re
from typing import Any

from cpipe.common import resources
from cpipe.web import shelves, suiting
from cpipe.web.controls import choice_pictures
from cpipe.web.controls.draft import Draft
from cpipe.web.controls.machines import MACHINE, machine_named, machine_of, machines, process_on
from cpipe.web.controls.model import MAIN
from cpipe.web.controls.sizing import size_control
from cpipe.web.studio import Studio

Shown = dict[str, Any]  # a control, as `Control.as_json` gives it

_STOCK = ("material",)
_PATTERN = ("form", "layout", "tiling", "sides", "rosette", "solid", "flower", "outline")
_WORDS = re.compile(r"text|outline_text|layout\.label(\[\d+\])?\.text")
_DETAIL = ("detail", "cells", "per_leaf")  # the first that the design has stays in view
_FOLD_OF_SECTION = {"form": "Form", "layout": "Layout", "paths": "Paths", "stroke": "Stroke", "target": "Making"}


class Questions:
    """The page's actions on one studio that concern the machine, the size and the order of the controls."""

    def __init__(self, studio: Studio) -> None:
        self._studio = studio

    def controls(self, text: str, part: int) -> dict[str, Any]:
        """`Studio.controls`, with the machine and the finished size first, and all but a few others folded away."""
        answer = self._studio.controls(text, part)
        draft = Draft(text, self._studio.file.load_draft(text), part)
        others = {control["name"]: _with_pictures(control) for control in answer["controls"]}

        words = [name for name in others if _WORDS.fullmatch(name)] or ["layout.label"]
        detail = [name for name in _DETAIL if name in others][:1]
        stock = [others.pop(name) for name in _STOCK if name in others]
        pattern = [others.pop(name) for name in (*_PATTERN, *words, *detail) if name in others]
        first = [_machine_control(draft), *stock, size_control(draft).as_json(), *pattern]
        in_view = [control | {"fold": MAIN} for control in first]
        return answer | {"controls": [*in_view, *map(_folded, others.values())]}

    def shelves(self, machine: str) -> dict[str, Any]:
        """The kinds of thing, and the kind of each example that the machine can make. With none named, of all."""
        names = [name for name in resources.examples() if not machine or shelves.can_make(machine_named(machine), name)]
        return {"things": shelves.THINGS, "examples": {name: shelves.thing_of(name) for name in names}}

    def suit(self, text: str, machine: str, material: str) -> dict[str, Any]:
        """An example's text for this machine and material. `material` may be empty."""
        return {"text": suiting.suited(text, machine, material, self._studio.file.load_draft)}


def _machine_control(draft: Draft) -> Shown:
    return {
        "name": MACHINE,
        "label": "Machine",
        "kind": MACHINE,
        "value": machine_of(draft).name,
        "machines": [machine.as_json() for machine in machines().values() if process_on(draft, machine)],
        "help": "What you will make it on. The page remembers it, and opens each example to suit it.",
        "note": "",
    }


def _with_pictures(control: Shown) -> Shown:
    pictured = [option for option in control["options"] if choice_pictures.has_picture(control["name"], option)]
    return control | {"pictured": pictured}


def _folded(control: Shown) -> Shown:
    if control["fold"] != MAIN:
        return control
    section = next(step for step in control["steps"] if step in _FOLD_OF_SECTION)
    return control | {"fold": _FOLD_OF_SECTION[section]}
