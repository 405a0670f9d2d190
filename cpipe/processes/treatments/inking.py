"""The pattern in ink on paper."""

from __future__ import annotations

from dataclasses import dataclass

from cpipe.processes.treatments.base import Treatment


@dataclass(frozen=True)
class Inking(Treatment):
    """The strokes are printed at their width or, if `by_pen`, drawn along their centre lines."""

    by_pen: bool
