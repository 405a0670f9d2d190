"""The resolved design of a table's batch: the design as written, with every default that all rows share.

A default that follows from a cell differs from row to row, so it is left to follow from it again.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from cpipe.common import resources
from cpipe.design.batch.row_templates import SEED_KEY
from cpipe.design.guide_units import KEY as GUIDE_UNITS_KEY
from cpipe.design.model import Design
from cpipe.reading.scalars import Millimetres
from cpipe.reading.yaml.convert import DEFAULT_UNITS
from cpipe.reading.yaml.placeholders import Slot, escaped, slots_in
from cpipe.reading.yaml.schema import FORM_KEY, PARTS_KEY, Schema, ValueKind, kind_of, resolved, section_names

Record = dict[str, Any]

# A row's record has these where they apply. Added to the design, they would hide the keys that they came from.
_OVERRIDE_KEYS = ("by_sides", "by_name")
_INHERITED_KEYS = ("paths", *_OVERRIDE_KEYS)


def template_record(written: Record, design: Design, rows: Sequence[Record]) -> Record:
    """`written` has the slots, `design` is the whole batch and `rows` holds each row's own resolved design."""
    record = {key: value for key, value in design.record.items() if key != PARTS_KEY}
    record[SEED_KEY] = written.get(SEED_KEY, design.seed)
    record["units"] = written.get("units", DEFAULT_UNITS)  # a cell with a bare length is still in these
    record.pop(GUIDE_UNITS_KEY, None)
    record[GUIDE_UNITS_KEY] = design.guide_units

    names = [part.name for part in design.parts]
    own_sections = written.get(PARTS_KEY, {})
    # Writing down some of what the rule chose would change the rest, so it is all left to follow again.
    has_choices = any(entry.part.has_choices for part in design.parts for entry in part.batch)

    def completed(section: Record, part_names: Sequence[str], key: str) -> Any:
        full = _with_defaults(section, [row[PARTS_KEY][name].get(key, {}) for row in rows for name in part_names])
        return _only_written(full, section) if has_choices and key != "target" else full

    for key in section_names():
        heirs = [name for name in names if key not in own_sections.get(name, {})]
        if heirs and (key != FORM_KEY or key in written):
            record[key] = completed(written.get(key, {}), heirs, key)
    if own_sections:
        record[PARTS_KEY] = {}
    for name, sections in own_sections.items():
        record[PARTS_KEY][name] = {key: completed(section, [name], key) for key, section in sections.items()}
    return dict(_as_written(record, resources.schema(), record["units"]))


def _only_written(completed: Any, written: Any) -> Any:
    """A completed value without the keys that were added to it."""
    if isinstance(written, dict):
        return {key: _only_written(completed[key], inner) for key, inner in written.items()}
    if isinstance(written, list):
        return [_only_written(*pair) for pair in zip(completed, written, strict=True)]
    return completed


def _with_defaults(written: Any, read: list[Any]) -> Any:
    """A written value, completed by what every row and part has `read` for it."""
    if isinstance(written, dict):
        has_overrides = any(key in written for key in _OVERRIDE_KEYS)
        is_comparable = not has_overrides and all(isinstance(value, dict) for value in read)
        return _mapping_with_defaults(written, read) if is_comparable else written
    if isinstance(written, list) and all(isinstance(value, list) and len(value) == len(written) for value in read):
        return [_with_defaults(item, [value[index] for value in read]) for index, item in enumerate(written)]
    if _all_alike(read) and not any(slots_in(written)):
        return read[0]
    return written


def _mapping_with_defaults(written: Record, read: list[Record]) -> Record:
    merged = dict(written)
    for key in read[0]:
        if not all(key in record for record in read):
            continue
        values = [record[key] for record in read]
        if key in written:
            merged[key] = _with_defaults(written[key], values)
        elif key not in _INHERITED_KEYS and _all_alike(values):
            merged[key] = values[0]
    return merged


def _all_alike(values: list[Any]) -> bool:
    return all(value == values[0] for value in values)


def _as_written(value: Any, schema: Schema, units: str) -> Any:
    """Plain data that converts to `value` again, in a design with these `units` and a table."""
    schema = resolved(schema)
    if isinstance(value, Slot):
        return value.text
    if isinstance(value, dict):
        return {key: _as_written(inner, _schema_under(key, schema), units) for key, inner in value.items()}
    if isinstance(value, list | tuple):
        return [_as_written(item, schema["items"], units) for item in value]
    if isinstance(value, str):
        return escaped(value)
    if isinstance(value, Millimetres) or (kind_of(schema) is ValueKind.LENGTH and units != DEFAULT_UNITS):
        return f"{float(value)!r}mm"
    return value


def _schema_under(key: str, schema: Schema) -> Schema:
    return dict(schema["properties"][key] if "properties" in schema else schema["additionalProperties"])
