"""A quick test that values keep to the schema, which spares a valid design the slow loading of jsonschema."""

from __future__ import annotations

import re
from typing import Any

from cpipe.common import resources
from cpipe.reading.yaml.schema import Schema

_JSON_TYPES: dict[type, set[str]] = {
    bool: {"boolean"},
    int: {"integer", "number"},
    float: {"number"},
    str: {"string"},
    list: {"array"},
    dict: {"object"},
}
_ANNOTATIONS = {"$schema", "$defs", "title", "description"}  # as is any key that starts with "x-"


def is_surely_valid(value: object, schema: Schema | bool) -> bool:
    """True only if jsonschema would find nothing wrong. A kind of value or rule that is unknown here gives False."""
    if isinstance(schema, bool):
        return schema
    if type(value) not in _JSON_TYPES:
        return False
    return all(_keeps(rule, value, schema) for rule in schema)


def _keeps(rule: str, value: Any, schema: Schema) -> bool:
    """Whether the value keeps one rule of the schema. Most rules are about one type, and let the others pass."""
    bound = schema[rule]
    types = _JSON_TYPES[type(value)]
    match rule:
        case "$ref":
            return is_surely_valid(value, resources.schema()["$defs"][bound.removeprefix("#/$defs/")])
        case "type":
            return not types.isdisjoint([bound] if isinstance(bound, str) else bound)
        case "anyOf":
            return any(is_surely_valid(value, choice) for choice in bound)
        case "enum":
            return any(type(choice) is type(value) and choice == value for choice in bound)
        case "minimum":
            return "number" not in types or value >= bound
        case "exclusiveMinimum":
            return "number" not in types or value > bound
        case "maximum":
            return "number" not in types or value <= bound
        case "maxLength":
            return "string" not in types or len(value) <= bound
        case "pattern":
            return "string" not in types or re.search(bound, value) is not None
        case "minItems":
            return "array" not in types or len(value) >= bound
        case "maxItems":
            return "array" not in types or len(value) <= bound
        case "items":
            return "array" not in types or all(is_surely_valid(item, bound) for item in value)
        case "minProperties":
            return "object" not in types or len(value) >= bound
        case "maxProperties":
            return "object" not in types or len(value) <= bound
        case "required":
            return "object" not in types or all(key in value for key in bound)
        case "properties":
            return "object" not in types or all(
                is_surely_valid(value[key], bound[key]) for key in value if key in bound
            )
        case "additionalProperties":
            named = schema.get("properties", {})
            return "object" not in types or all(is_surely_valid(value[key], bound) for key in value if key not in named)
    return rule in _ANNOTATIONS or rule.startswith("x-")
