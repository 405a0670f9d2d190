"""The data that ships with cpipe: schema, tilings, presets, typeface and example designs."""

from __future__ import annotations

import json
from functools import cache
from pathlib import Path
from typing import Any

_PACKAGE = Path(__file__).parents[1]


def _shipped(folder: str) -> Path:
    """A wheel holds these folders inside the package; a checkout holds them beside it."""
    inside = _PACKAGE / "data" / folder
    return inside if inside.is_dir() else _PACKAGE.parent / folder


def schema_text() -> str:
    """The JSON Schema of design files, as it is written."""
    return (_shipped("schemas") / "design.schema.json").read_text(encoding="utf-8")


@cache
def schema() -> dict[str, Any]:
    """The JSON Schema of design files. Callers share it, and must not change it."""
    return dict(json.loads(schema_text()))


@cache
def table(name: str) -> dict[str, Any]:
    """The contents of data/<name>.json. Callers share it, and must not change it."""
    path = _PACKAGE / "data" / f"{name}.json"
    return dict(json.loads(path.read_text(encoding="utf-8")))


def examples() -> dict[str, Path]:
    """The example designs by name, in alphabetical order."""
    return {path.stem: path for path in sorted(_shipped("designs").glob("*.yaml"))}


def tiling_names() -> list[str]:
    """The tilings in the table, and the two that are worked out from their settings."""
    return [*table("tilings"), "pythagorean", "penrose"]
