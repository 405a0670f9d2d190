"""The kind of thing that each example is, and the machines that can make it.

This looks only at what is written, since loading every example would keep the gallery waiting for seconds.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache
from typing import Any

import yaml

from cpipe.api.form_kinds import processes_for
from cpipe.api.starters import example_text
from cpipe.common import resources
from cpipe.web.controls.forms import NO_FORM, STARTING_FORMS, gives_outline
from cpipe.web.controls.machines import Machine

Written = dict[str, Any]  # the sections of one part

GIFTS = "Small gifts"
NAMED = "With a name"
PANELS = "Wall art and panels"
FORMS = "Lamps, vases and boxes"
PRINTS = "Prints"
SOLIDS = "Flowers and solids"
THINGS = (GIFTS, NAMED, PANELS, FORMS, PRINTS, SOLIDS)

_LACE_PROCESSES = ("laser-cut", "craft-cutter", "router", "fdm", "sls")  # the strokes are the piece itself
_PRINT_PROCESSES = ("solarfast", "cyanotype", "film", "plotter", "poster")
_SMALLEST_PANEL = 200.0  # mm; a router's bit is too coarse for anything smaller
_STURDY_STROKE = 1.5  # mm; any machine but a router can make it
_MILLIMETRES = re.compile(r"([\d.]+)mm")


def thing_of(name: str) -> str:
    """Which of THINGS an example is."""
    part = _parts(name)[0]
    keys = set(_keys(part.get("layout")))
    if gives_outline(_form(part)):
        return FORMS
    if keys & {"flower", "solid"}:
        return SOLIDS
    if part["target"]["process"] in _PRINT_PROCESSES:
        return PRINTS
    if keys & {"text", "label"}:
        return NAMED
    is_large = max(_lengths(part["layout"]), default=0) >= _SMALLEST_PANEL
    return PANELS if is_large or "patch" in keys else GIFTS


def can_make(machine: Machine, name: str) -> bool:
    """Whether the example is meant for such a machine, or is lace whose strokes are wide enough for it."""
    first, *others = _parts(name)
    if any(part["target"]["process"] in machine.processes for part in (first, *others)):
        return True
    process = machine.processes[0]
    if process not in _LACE_PROCESSES or first["target"]["process"] not in _LACE_PROCESSES or others:
        return False
    if thing_of(name) == SOLIDS:
        return process == "sls" and "group" not in first["layout"]  # in a group, other strokes may find no room
    if _form(first) != NO_FORM and process not in processes_for(_form(first)):
        return False
    if _form(first) in ("cylinder", "cone") and {process, first["target"]["process"]} - {"fdm", "sls"}:
        return process == "craft-cutter" and first["target"]["process"] == "laser-cut"  # both roll paper
    if first["target"].get("stencil") or "pieces" in first.get("stroke", {}):
        return False
    widths = _lengths(first.get("stroke", {}).get("width"))
    if process == "router":
        has_small_tiles = {"rosette", "hyperbolic"} & set(_keys(first.get("layout")))
        return thing_of(name) == PANELS and not widths and not has_small_tiles
    return all(width >= _STURDY_STROKE for width in widths)


@cache
def _parts(name: str) -> list[Written]:
    design = yaml.safe_load(example_text(resources.examples()[name]))
    return [design | part for part in design.get("parts", {name: {}}).values()]


def _form(part: Written) -> str:
    return next((key for key in part.get("form", {}) if key in STARTING_FORMS), NO_FORM)


def _keys(value: object) -> Iterator[str]:
    """Every key at any depth."""
    if isinstance(value, dict):
        yield from value
        value = list(value.values())
    if isinstance(value, list):
        for item in value:
            yield from _keys(item)


def _lengths(value: object) -> list[float]:
    """Every length at any depth that is written in millimetres."""
    return [float(number) for number in _MILLIMETRES.findall(str(value))]
