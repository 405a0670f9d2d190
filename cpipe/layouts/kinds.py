"""The table of layout kinds: the one place that lists them all."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from pkgutil import resolve_name
from typing import NamedTuple

from cpipe.layouts.base import Context, Layout
from cpipe.reading.section import Section


class LayoutKind(NamedTuple):
    """What is known of a kind of layout before its module is imported."""

    reader: str  # the function that reads its section; by name, so that only the kinds in use are imported
    is_always_3d: bool = False
    fills_outline: bool = False  # takes `size` or `within`
    is_random: bool = False  # the seed changes it, whatever `paths` says


# By the key under `layout` that chooses the kind.
KINDS = {
    "polygon": LayoutKind("cpipe.layouts.polygon:read_polygon"),
    "tiling": LayoutKind("cpipe.layouts.tiling.layout:read_tiling", fills_outline=True),
    "hyperbolic": LayoutKind("cpipe.layouts.discs.hyperbolic:read_hyperbolic"),
    "cells": LayoutKind("cpipe.layouts.cells.layout:read_cells", fills_outline=True, is_random=True),
    "patch": LayoutKind("cpipe.layouts.patch:read_patch"),
    "region": LayoutKind("cpipe.layouts.region:read_region"),
    "text": LayoutKind("cpipe.layouts.text.layout:read_text"),
    "solid": LayoutKind("cpipe.layouts.solid:read_solid", is_always_3d=True),
    "flower": LayoutKind("cpipe.layouts.flowers.layout:read_flower", is_always_3d=True, is_random=True),
    "group": LayoutKind("cpipe.layouts.group.reading:read_group"),
}
ROSETTE = LayoutKind("cpipe.layouts.discs.rosette:read_rosette")  # a tiling that has the key `rosette`


def read_layout(section: Section, context: Context) -> Layout:
    """Read a `layout` section as whichever kind its keys choose."""
    if _leaves_kind_open(section):
        section = _with_chosen_kind(section, context)
        kind = "tiling" if "tiling" in section.data else "cells"
    else:
        kind = section.one_of(list(KINDS), "kind")
    reader = KINDS[kind].reader
    if kind == "tiling" and section.takes("rosette"):
        kind = "rosette"
        reader = ROSETTE.reader
    read_kind: Callable[[Section, Context], Layout] = resolve_name(reader)
    layout = read_kind(section, context)
    section.finish(f"for this {kind} layout")
    return layout


def _leaves_kind_open(section: Section) -> bool:
    has_outline = section.has("within") or isinstance(section.data.get("size"), list) or section.is_broken("size")
    return has_outline and not any(section.has(kind) for kind in KINDS)


def _with_chosen_kind(section: Section, context: Context) -> Section:
    """A picture needs even tiles, so it gets hexagons. Any other outline gets cells, which need no key."""
    if context.making().shows_picture:
        return replace(section, data={**section.data, "tiling": "hexagonal"})
    return section
