"""Reading `target.backing`: a closed sheet behind a printed lace."""

from __future__ import annotations

from dataclasses import dataclass

from cpipe.reading.section import Section

DEFAULT_THICKNESS = 0.8  # mm: four usual layers, or two lines of a usual nozzle


@dataclass(frozen=True)
class Backing:
    """It lies under a flat lace, and inside a round one."""

    thickness: float  # mm
    colour: str | None  # None is that of the lace


def read_backing(target: Section) -> Backing | None:
    """The backing, if the target has one."""
    if not target.takes("backing") or target.peek("backing", False) is False:
        return None
    section = target.child("backing")
    return Backing(thickness=section.get("thickness", DEFAULT_THICKNESS), colour=section.optional("colour", str))
