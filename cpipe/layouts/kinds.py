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
    takes_openings: bool = True  # `window` and `label`


# By the key under `layout` that chooses the kind.
KINDS = {
    "polygon": LayoutKind("cpipe.layouts.polygon:read_polygon"),
    "tiling": LayoutKind("cpipe.layouts.tiling.layout:read_tiling", fills_outline=True),
    "hyperbolic": LayoutKind("cpipe.layouts.discs.hyperbolic:read_hyperbolic"),
    "cells": LayoutKind("cpipe.layouts.cells.layout:read_cells", fills_outline=True, is_random=True),
    "patch": LayoutKind("cpipe.layouts.patch:read_patch"),
    "region": LayoutKind("cpipe.layouts.region:read_region"),
    "text": LayoutKind("cpipe.layouts.text.layout:read_text", takes_openings=False),
    "solid": LayoutKind("cpipe.layouts.solid:read_solid", is_always_3d=True, takes_openings=False),
    "flower": LayoutKind(
        "cpipe.layouts.flowers.layout:read_flower", is_always_3d=True, takes_openings=False, is_random=True
    ),
    "group": LayoutKind("cpipe.layouts.group.reading:read_group", takes_openings=False),
}
ROSETTE = LayoutKind("cpipe.layouts.discs.rosette:read_rosette")  # a tiling that has the key `rosette`


def read_layout(section: Section, context: Context) -> Layout:
    """Read a `layout` section as whichever kind its keys choose."""
    if _leaves_kind_open(section):
        section = _with_chosen_kind(section, context)
        kind = "tiling" if "tiling" in section.data else "cells"
    else:
        kind = section.one_of(list(KINDS), "kind")
    entry = KINDS[kind]
    if kind == "tiling" and section.takes("rosette"):
        kind = "rosette"
        entry = ROSETTE
    read_kind: Callable[[Section, Context], Layout] = resolve_name(entry.reader)
    if entry.takes_openings and (section.has("window") or section.has("label")):
        layout = _with_openings(read_kind, section, context)
    else:
        layout = read_kind(section, context)
    section.finish(f"for this {kind} layout")
    return layout


def _with_openings(read_kind: Callable[[Section, Context], Layout], section: Section, context: Context) -> Layout:
    from cpipe.layouts.openings.layout import WithOpenings
    from cpipe.layouts.openings.reading import read_openings

    settings = read_openings(section, context)
    pattern = read_kind(section, replace(context, openings=settings))
    if not pattern.has_tiles:
        raise section.stop("label" if section.has("label") else "window", "needs a flat layout; remove it")
    return WithOpenings(pattern, settings)


def _leaves_kind_open(section: Section) -> bool:
    has_outline = section.has("within") or isinstance(section.data.get("size"), list) or section.is_broken("size")
    return has_outline and not any(section.has(kind) for kind in KINDS)


def _with_chosen_kind(section: Section, context: Context) -> Section:
    """A picture needs even tiles, so it gets hexagons. Any other outline gets cells, which need no key."""
    if context.making().shows_picture:
        return replace(section, data={**section.data, "tiling": "hexagonal"})
    return section
