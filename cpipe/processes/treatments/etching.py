"""The pattern engraved or scored on a blank."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

from cpipe.processes.blanks import Blank, read_blank
from cpipe.processes.treatments.base import Treatment
from cpipe.reading.section import Section


@dataclass(frozen=True)
class Etching(Treatment):
    """The strokes are marks on a solid piece: filled at their width, unless `is_scored`."""

    blank: Blank = field()  # required, although a Treatment has a default
    is_scored: bool = False

    def scaled(self, factor: float) -> Etching:
        return replace(self, blank=self.blank.scaled(factor))


def read_etching(target: Section) -> Etching:
    """The `mark` and `blank` keys."""
    is_scored = target.get("mark", "engrave") == "score"
    return Etching(read_blank(target), is_scored)
