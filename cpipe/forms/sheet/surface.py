"""What the laces of all sheet forms share."""

from __future__ import annotations

import math

from cpipe.forms.base import surface_section
from cpipe.layouts.base import Context
from cpipe.layouts.choosing import rule
from cpipe.layouts.choosing.model import Extent, Grain
from cpipe.layouts.kinds import KINDS
from cpipe.reading.section import Section

OUTLINE_KEYS = ("repeat", "fit", "rosette")  # those of a tiling that would give it an outline of its own


def filling_section(section: Section, kinds: tuple[str, ...]) -> Section:
    """As `surface_section`. Raises Stop unless the layout is one of `kinds`, and leaves its outline to the form."""
    section = surface_section(section)
    kind = section.one_of(list(KINDS), "kind")
    if kind not in kinds:
        raise section.stop(kind, f"cannot fill this form; use {' or '.join(kinds)}, or leave the layout out")
    for key in OUTLINE_KEYS:
        if section.has(key):
            raise section.stop(key, "the layout fills the form's surface; remove it")
    return section


def tile_size_on(extent: Extent, grain: Grain, section: Section, context: Context) -> float:
    """The rule's size of tile for a surface, in millimetres. Raises Stop if too few tiles fit to show a picture."""
    making = context.making()
    growth = rule.growth_needed(extent, grain, making)
    if making.shows_picture and growth > 1:
        advice = f"make the form {math.ceil(100 * growth)} % of its size, or remove the shading"
        raise context.stroke.stop("shading", f"no picture shows in so few tiles; {advice}")
    return rule.tile_size(extent, grain, making, section.peek("detail", "medium"))
