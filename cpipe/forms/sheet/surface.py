"""What the laces of all sheet forms share."""

from __future__ import annotations

from cpipe.forms.base import surface_section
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
