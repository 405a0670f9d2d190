"""The units in which a design's author thinks, for showing lengths to people."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any

from cpipe.common import resources
from cpipe.errors import Place
from cpipe.reading.document import KeyPath
from cpipe.reading.section import Section
from cpipe.reading.yaml.convert import DEFAULT_UNITS
from cpipe.reading.yaml.schema import Schema, ValueKind, kind_of, resolved

KEY = "guide_units"

_IMPERIAL = re.compile(r"[\d¼½¾⅛⅜⅝⅞]\s*(?:in|ft|feet|foot|[\"'\u2019\u201d\u2032\u2033])", re.IGNORECASE)
_QUOTES = "\"'"


def read_guide_units(top: Section) -> str:
    """The key if it is written; else `units`; else inches if most lengths are typed in inches or feet.

    The resolved design is all in millimetres, so any other answer is recorded in it.
    """
    units: str = top.peek(KEY) or top.data.get("units") or _as_typed(top)
    if units != DEFAULT_UNITS:
        top.record[KEY] = units
    return units


def _as_typed(top: Section) -> str:
    """A list of lengths, such as a size, counts once."""
    places = top.reading.document.values
    votes = []
    for path in _lengths(top.data, resources.schema(), path=()):
        place = places.get((*path, 0)) or places[path]
        votes.append(bool(_IMPERIAL.search(_typed_at(place))))
    return "in" if 2 * sum(votes) > len(votes) else DEFAULT_UNITS


def _typed_at(place: Place) -> str:
    """The value's text, without the quotes round it."""
    if place.line:
        start = place.column - 1
        typed = place.source[start : start + place.length]
    else:
        typed = place.file.partition("=")[2]  # an option's place is its own text
    if typed and typed[0] in _QUOTES:
        return typed[1:-1]
    return typed


def _lengths(value: Any, schema: Schema, path: KeyPath) -> Iterator[KeyPath]:
    """The paths of the lengths, and of the lists of lengths, in a value that has passed the schema."""
    schema = resolved(schema)
    if isinstance(value, dict):
        for key, inner in value.items():
            under = schema["properties"][key] if "properties" in schema else schema["additionalProperties"]
            yield from _lengths(inner, under, (*path, key))
    elif isinstance(value, list):
        if kind_of(resolved(schema["items"])) is ValueKind.LENGTH:
            yield path
        else:
            for index, item in enumerate(value):
                yield from _lengths(item, schema["items"], (*path, index))
    elif kind_of(schema) is ValueKind.LENGTH:
        yield path
