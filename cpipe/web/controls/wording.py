"""Labels, help, option names and slider ranges.

The words stand beside each key in the schema, as `x-label`, `x-help` and `x-options`. A key that has none
is shown by its name and its description.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any

from cpipe.reading.document import KeyPath
from cpipe.reading.yaml.schema import Schema, ValueKind, kind_of
from cpipe.web.controls.draft import schema_at
from cpipe.web.controls.model import CLEARED, SliderRange

# By the key's last two steps, or else its last.
_SPANS = {
    "polygon": SliderRange(low=3, high=24, step=1),
    "per_leaf": SliderRange(low=1, high=12, step=1),
    "eta": SliderRange(low=0.005, high=0.25, step=0.005),
    "rosette": SliderRange(low=5, high=36, step=1),
    "cells": SliderRange(low=3, high=150, step=1),
    "stroke.width": SliderRange(low=0.2, high=6, step=0.1),
    "rim": SliderRange(low=0, high=12, step=0.1),
    "bit": SliderRange(low=1, high=13, step=0.025),
    "kerf": SliderRange(low=0, high=0.6, step=0.01),
    "tolerance": SliderRange(low=0.005, high=0.2, step=0.005),
    "max_width": SliderRange(low=10, high=300, step=1),
    "letter_spacing": SliderRange(low=-0.3, high=1, step=0.02),
    "dpi": SliderRange(low=150, high=1200, step=50),
}
_FULL_TURN = SliderRange(low=-180, high=180, step=1)
_HEADROOM = 1.5  # a slider reaches at least this many times the present value
_LONGEST_WHOLE_RANGE = 100  # limits that are closer together than this make a good slider as they are
_STEPS_IN_A_DECADE = 100
_STEPS_FROM_ZERO = 10  # a size that must be above zero is of no use much nearer to it
_DECIMALS = 9
_SIZE_OF_NOTHING = 2.0  # stands for a value that is zero or not set

_UNITS = {ValueKind.LENGTH: "mm", ValueKind.ANGLE: "°"}
_OTHER_UNITS = {"speed": "mm/s", "dpi": "dpi"}


def label_for(steps: KeyPath) -> str:
    """What to call a key: "Border", "Loop diameter", "Hole 2 position"."""
    keys = [step for step in steps if isinstance(step, str)]
    label = str(schema_at(steps).get("x-label") or in_words(keys[-1]))
    if keys[-2:-1] in (["outer"], ["inner"]):
        return f"{label}, {keys[-2]} paths"
    if keys[-2:-1] == ["colours"]:
        return f"Colour of {tiles_called(keys[-1])}"
    is_in_list = len(steps) > 2 and isinstance(steps[-2], int) and steps[-3] != "group"
    if not is_in_list:
        return label
    thing, _, quality = label.partition(" ")
    return f"{thing} {int(steps[-2]) + 1} {quality}".strip()


def help_for(steps: KeyPath) -> str:
    """What a key does, for someone who has not seen the design's text."""
    schema = schema_at(steps)
    return str(schema.get("x-help") or schema.get("description", ""))


def option_labels(steps: KeyPath, options: Iterable[str]) -> dict[str, str]:
    """What to call each of a key's values."""
    named = schema_at(steps).get("x-options", {})
    return {option: named.get(option) or _option_in_words(steps, option) for option in options}


def with_option_labels(controls: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """The controls, as `Control.as_json` gives them, each with its `option_labels`."""
    labelled = []
    for control in controls:
        labels = option_labels(tuple(control["steps"]), control["options"]) if control["options"] else {}
        labelled.append(control | {"option_labels": labels})
    return labelled


def _option_in_words(steps: KeyPath, option: str) -> str:
    if option == CLEARED:
        return "Not set"
    if steps[-1] == "symmetry" and option.isdigit():
        return f"{option} times round"
    return option if steps[-1] == "guide_units" else in_words(option)


def tiles_called(name: str) -> str:
    """Words for the tiles that have this name, or this number of sides."""
    return f"tiles with {name} sides" if name.isdigit() else f"{in_words(name).lower()} tiles"


def in_words(name: str) -> str:
    """A name such as "whole-repeats" as it is written at the start of a sentence."""
    return name.replace("_", " ").replace("-", " ").capitalize()


def unit_for(steps: KeyPath, schema: Schema) -> str:
    """The unit of a number, or of each in a pair."""
    kind = kind_of(schema)
    if kind in _UNITS:
        return _UNITS[kind]
    return _OTHER_UNITS.get(str(steps[-1]), "")


def span_for(steps: KeyPath, schema: Schema, value: float | None) -> SliderRange:
    """A range that holds the present value, with room to grow, inside the schema's limits."""
    least = schema.get("minimum", 0)
    most = schema.get("maximum", math.inf)
    span = _usual_span(steps, schema, abs(value or _SIZE_OF_NOTHING))
    low = span.low
    high = span.high
    if value is not None and value > high:
        high = math.ceil(_HEADROOM * value)
    if value is not None and value < low:
        low = value
    return SliderRange(low=max(low, least), high=min(high, most), step=span.step)


def _usual_span(steps: KeyPath, schema: Schema, size: float) -> SliderRange:
    for key in _keys_of(steps):
        if key in _SPANS:
            return _SPANS[key]
    kind = kind_of(schema)
    if kind is ValueKind.ANGLE:
        return _FULL_TURN

    least = schema.get("minimum", 0)
    most = schema.get("maximum", math.inf)
    is_ratio_or_count = kind is not ValueKind.LENGTH
    if is_ratio_or_count and most - least <= _LONGEST_WHOLE_RANGE:
        step = 1 if kind is ValueKind.INTEGER else 0.01
        return SliderRange(low=max(least, step) if least > 0 else least, high=most, step=step)

    # Round ends, so that the slider keeps its scale over most changes.
    decade = 10.0 ** math.floor(math.log10(_HEADROOM * size))
    high = next(decade * factor for factor in (3, 10) if decade * factor >= _HEADROOM * size)
    step = 10.0 ** math.floor(math.log10(high / _STEPS_IN_A_DECADE))
    if kind is ValueKind.INTEGER:
        return SliderRange(low=least, high=max(high, 10), step=1)
    low = step * _STEPS_FROM_ZERO if least > 0 else 0
    return SliderRange(low=round(low, _DECIMALS), high=round(high, _DECIMALS), step=step)


def _keys_of(steps: KeyPath) -> tuple[str, str]:
    return ".".join(map(str, steps[-2:])), str(steps[-1])
