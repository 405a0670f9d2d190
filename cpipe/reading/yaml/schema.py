"""Looking up keys, value kinds and names in the design schema.

Beside standard JSON Schema, it has these annotations:

    x-kind              how a scalar's text is read; see ValueKind
    x-aliases           other spellings of names, each with the name that it stands for
    x-file              the text is the path of a file, relative to the design
    x-keys              the schema of the keys, in a mapping whose keys the author chooses
    x-range             a pair may be typed as a range, such as `2-5`
    x-counts            what a whole number counts, for messages
    x-spare-keys        a key of this mapping that nothing uses earns a note, not an error
    x-switches          a bare name stands for the mapping in which that key is true
    x-short-for         a bare value stands for the mapping in which this key has that value
    x-one-or-list       the value is one mapping, or a list of such; see Section.one_or_list
    x-made-of-polygons  marks kinds of layout for cpipe.design.resolve
"""

from __future__ import annotations

from enum import StrEnum
from typing import Any

from cpipe.common import resources
from cpipe.reading.scalars import fold

Schema = dict[str, Any]

FORM_KEY = "form"
PARTS_KEY = "parts"
RESIZE_KEY = "resize"


class ValueKind(StrEnum):
    """The values of `x-kind`."""

    TEXT = "text"
    NAME = "name"  # one of a fixed list
    BOOLEAN = "boolean"
    COLOUR = "colour"
    INTEGER = "integer"
    NUMBER = "number"
    LENGTH = "length"
    OFFSET = "offset"  # a plain number or a length
    ANGLE = "angle"


_KIND_IN_WORDS = {
    ValueKind.TEXT: "text",
    ValueKind.NAME: "a name",
    ValueKind.BOOLEAN: "true or false",
    ValueKind.COLOUR: "a colour",
    ValueKind.INTEGER: "a whole number",
    ValueKind.NUMBER: "a number",
    ValueKind.LENGTH: "a length",
    ValueKind.OFFSET: "a number",
    ValueKind.ANGLE: "an angle",
}


def resolved(schema: Schema) -> Schema:
    """A schema with its reference replaced by what it refers to."""
    if "$ref" not in schema:
        return schema
    name = schema["$ref"].removeprefix("#/$defs/")
    return {**resources.schema()["$defs"][name], **schema}


def top_level(key: str) -> Schema:
    """The schema of a key at the top of a design."""
    return resolved(resources.schema()["properties"][key])


def section_names() -> tuple[str, ...]:
    """The sections that a part has of its own, or else takes from the top level."""
    part = top_level(PARTS_KEY)["additionalProperties"]
    return tuple(part["properties"])


def section_keys(section: str) -> dict[str, Schema]:
    """The keys that a section takes, each with its schema."""
    return dict(top_level(section)["properties"])


def kind_of(schema: Schema) -> ValueKind | None:
    """How a scalar is read here; None where only a list or a mapping will do."""
    if "x-kind" not in schema:
        return None
    return ValueKind(schema["x-kind"])


def takes_list(schema: Schema) -> bool:
    """Whether the value may be a list."""
    return "items" in schema


def takes_count(schema: Schema) -> bool:
    """Whether a whole number may stand in place of a name."""
    return {"type": "integer"} in schema.get("anyOf", [])


def takes_mapping(schema: Schema) -> bool:
    """Whether the value may be a mapping."""
    return "additionalProperties" in schema


def spellings(schema: Schema) -> dict[str, str]:
    """Each accepted spelling of a name, folded, and the name that it stands for."""
    aliases = schema.get("x-aliases", {})
    # Where a key takes a name or something else, the names come first.
    listing = schema["anyOf"][0] if "anyOf" in schema else schema
    return {fold(name): aliases.get(name, name) for name in listing["enum"]}


def proper_names(schema: Schema) -> list[str]:
    """The names that a key takes, without their aliases."""
    return list(dict.fromkeys(spellings(schema).values()))


def expected_in_words(schema: Schema) -> str:
    """What may be written here, in words: "a length or a list such as [3, 2]"."""
    choices = []
    kind = kind_of(schema)
    if kind is not None:
        choices.append(_KIND_IN_WORDS[kind])
    if takes_count(schema):
        choices.append(_KIND_IN_WORDS[ValueKind.INTEGER])
    if takes_list(schema):
        is_pair = schema["minItems"] == 2
        choices.append("a list such as [3, 2]" if is_pair else "a list in [...]")
    if takes_mapping(schema):
        first_key = next(iter(schema.get("properties", ["name"])))
        choices.append(f"keys such as {{{first_key}: ...}}")
    return " or ".join(choices)
