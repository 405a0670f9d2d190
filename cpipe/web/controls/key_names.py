"""What the page calls a key of a design, and a value of it."""

from __future__ import annotations

import re
from itertools import pairwise

from cpipe.common import resources
from cpipe.reading.document import KeyPath
from cpipe.reading.yaml.overrides import steps_of
from cpipe.reading.yaml.schema import PARTS_KEY, section_names
from cpipe.web.controls.draft import schema_at
from cpipe.web.controls.wording import label_for, option_labels

# Where a message's bare key, such as `eta`, is looked for, in order.
_SECTIONS: tuple[KeyPath, ...] = (
    (),
    ("layout",),
    ("paths",),
    ("stroke",),
    ("target",),
    ("form",),
    ("layout", "within"),
    ("layout", "label"),
    ("layout", "group", 0),
    ("batch",),
)
_LISTS_OF_THINGS = (("holes",), ("window",), ("label",))
_LENGTH = re.compile(r"(?<=\d)mm\b")


def known_key(key: str) -> KeyPath | None:
    """The steps of a dotted key, counted from its part. None unless the schema has it."""
    steps: KeyPath = tuple(steps_of(key))
    if steps and steps[0] == PARTS_KEY:  # the part's name may hold dots of its own
        starts = [index for index, step in enumerate(steps) if index > 1 and step in section_names()]
        steps = steps[starts[0] :] if starts else ()
    return _in_schema(steps) if steps else None


def bare_key(key: str) -> KeyPath | None:
    """As `known_key`, for a key that is named without its section."""
    found = (_in_schema((*section, *steps_of(key))) for section in _SECTIONS)
    return known_key(key) or next((steps for steps in found if steps), None)


def _in_schema(steps: KeyPath) -> KeyPath | None:
    """The steps with each place in a list as a number."""
    found: KeyPath = ()
    for step in steps:
        schema = schema_at(found) if found else resources.schema()
        if str(step).isdigit() and "items" in schema:
            found = (*found, int(step))
        elif step in schema.get("properties", {}) or isinstance(schema.get("additionalProperties"), dict):
            found = (*found, step)
        else:
            return None
    return found


def shape_of(steps: KeyPath) -> str:
    """The member of a group that a key belongs to, such as "shape 2"; empty outside a group."""
    places = [step for before, step in pairwise(steps) if before == "group"]
    return " in ".join(f"shape {int(place) + 1}" for place in reversed(places))


def key_name(steps: KeyPath) -> str:
    """A key as a sentence names it: the label of its control in quotes, and whose it is."""
    shape = shape_of(steps)
    if steps[-2:-1] == ("group",):
        return shape
    if steps[-2:-1] in _LISTS_OF_THINGS and isinstance(steps[-1], int):
        return f"{str(steps[-2]).removesuffix('s')} {steps[-1] + 1}"
    while isinstance(steps[-1], int):  # one of a pair goes by the pair's name
        steps = steps[:-1]
    label = f"“{label_for(steps)}”"
    return f"{label} of {shape}" if shape else label


def value_name(steps: KeyPath, value: str) -> str:
    """A value as `--set` takes it, in words: "3 mm", "300 mm by 200 mm", "off", "3D printer, powder"."""
    if value in ("true", "false"):
        return "on" if value == "true" else "off"
    if value.startswith("["):
        ends = [value_name(steps, item.strip()) for item in value.strip("[]").split(",")]
        if steps[-2:] == ("stroke", "width") and len(ends) == 2:
            return f"{ends[0]} at the centre and {ends[1]} at the tips"
        return " by ".join(ends)
    if value[:1].isalpha():
        return f"“{option_labels(steps, [value])[value]}”"
    return _LENGTH.sub(" mm", value)
