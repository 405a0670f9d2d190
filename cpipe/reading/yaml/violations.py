"""Checking plain values against the schema's bounds, and wording what is wrong."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, cast

from cpipe.common import resources
from cpipe.reading.document import Document, KeyPath
from cpipe.reading.yaml.placeholders import Slot
from cpipe.reading.yaml.quick_validation import is_surely_valid
from cpipe.reading.yaml.schema import Schema, ValueKind, kind_of, proper_names, resolved

if TYPE_CHECKING:
    from jsonschema import ValidationError

_NUMBER_RULES = {"minimum": "at least", "maximum": "at most", "exclusiveMinimum": "above"}
_LEAST_SIZE_RULES = {"minItems", "minLength", "minProperties"}


def remove_violations(data: dict[str, Any], document: Document) -> None:
    """Report each value that the schema refuses, and take it out of `data` so that nothing is built on it."""
    for error in _errors(data, resources.schema()):
        path: KeyPath = tuple(error.absolute_path)
        if error.validator == "required":
            _report_missing_keys(error, path, document)
        elif path not in document.broken and not isinstance(error.instance, Slot):
            document.report(path, _message(error), at_value=True)
            discard(data, path, document)


def first_violation(value: object, schema: Schema) -> str | None:
    """What is wrong with one converted value, if anything. Far quicker than checking a whole design."""
    errors = _errors(value, schema)
    return _message(errors[0]) if errors else None


def _errors(value: Any, schema: Schema) -> list[ValidationError]:
    """Everything that the schema, or this part of it, refuses in the value."""
    if is_surely_valid(value, schema):
        return []
    from jsonschema import Draft202012Validator

    validator = Draft202012Validator(resources.schema()).evolve(schema=schema)
    return list(validator.iter_errors(value))


def discard(data: dict[str, Any], path: KeyPath, document: Document) -> None:
    """Take a faulty value out of `data`, and count its key as broken."""
    key_path = _enclosing_key(path)
    _remove(data, key_path)
    document.broken.add(key_path)


def _report_missing_keys(error: ValidationError, path: KeyPath, document: Document) -> None:
    schema = cast(Schema, error.schema)
    written = cast("dict[str, Any]", error.instance)
    for key in schema["required"]:
        if key in written or (*path, key) in document.broken:
            continue
        key_schema = resolved(schema["properties"][key])
        message = f"missing; add it. {key_schema['description']}"
        if "enum" in key_schema:
            message += f" One of {', '.join(proper_names(key_schema))}."
        document.report((*path, key), message)


def _message(error: ValidationError) -> str:
    rule = str(error.validator)
    value: Any = error.instance
    bound: Any = error.validator_value
    if rule in _NUMBER_RULES:
        schema = resolved(cast(Schema, error.schema))
        return _past_the_limit(value, _NUMBER_RULES[rule], bound, schema)
    things = "characters" if isinstance(value, str) else "items"
    relation = "at least" if rule in _LEAST_SIZE_RULES else "at most"
    return f"has {len(value)} {things}; the limit is {relation} {bound}"


def _past_the_limit(value: float, relation: str, bound: float, schema: Schema) -> str:
    given = f"{value:g}"
    limit = f"{bound:g}"
    if kind_of(schema) is ValueKind.LENGTH:
        given += " mm"
        limit += " mm"
    elif "x-counts" in schema:
        given += f" {schema['x-counts']}"
    return f"{given} is past the limit; it must be {relation} {limit}"


def _enclosing_key(path: KeyPath) -> KeyPath:
    """The path without its last list indexes, since one bad item spoils its whole list."""
    while isinstance(path[-1], int):
        path = path[:-1]
    return path


def _remove(data: dict[str, Any], path: KeyPath) -> None:
    """Take out a key, unless it has already gone with something round it."""
    holder: Any = data
    for step in path[:-1]:
        holder = holder[int(step)] if isinstance(holder, list) else holder.get(step, {})
    holder.pop(path[-1], None)
