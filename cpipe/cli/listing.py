"""The text of `cpipe list`."""

from __future__ import annotations

from typing import Any

from cpipe.api.starters import example_summary
from cpipe.common import resources

NAME_WIDTH = 30  # characters before each note


def listing() -> str:
    """A section for each kind of name, with a line for each name."""
    layout_keys = resources.schema()["$defs"]["layout"]["properties"]
    presets = resources.table("presets")
    sections = {
        "Examples (cpipe new NAME --from EXAMPLE)": _examples(),
        "Tilings (layout.tiling)": _tilings(aliases=layout_keys["tiling"]["x-aliases"]),
        "Solids (layout.solid)": dict.fromkeys(layout_keys["solid"]["enum"], ""),
        "Flowers (layout.flower)": dict.fromkeys(layout_keys["flower"]["enum"], ""),
        "Materials (target.material)": {name: _material_note(preset) for name, preset in presets["materials"].items()},
        "Beds (target.bed)": {name: _bed_note(preset) for name, preset in presets["beds"].items()},
    }
    return "\n\n".join(_section(title, notes) for title, notes in sections.items())


def _section(title: str, notes: dict[str, str]) -> str:
    lines = [f"  {name:<{NAME_WIDTH}}{note}".rstrip() for name, note in notes.items()]
    return "\n".join([title, *lines])


def _examples() -> dict[str, str]:
    return {name: example_summary(path) for name, path in resources.examples().items()}


def _tilings(aliases: dict[str, str]) -> dict[str, str]:
    """Each tiling with its vertex figure, such as 3.6.3.6, if it has one."""
    vertex_figures = {name: alias for alias, name in aliases.items() if "." in alias}
    return {name: vertex_figures.get(name, "") for name in resources.tiling_names()}


def _material_note(preset: dict[str, Any]) -> str:
    if "kerf" in preset:
        return f"{preset['thickness']:g} mm thick, kerf {preset['kerf']:g} mm"
    return preset["for"]


def _bed_note(preset: dict[str, Any]) -> str:
    sides = " x ".join(str(side) for side in preset["size"])
    return f"{sides} mm"
