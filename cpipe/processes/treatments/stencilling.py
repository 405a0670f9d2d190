"""The pattern as slots in one sheet."""

from __future__ import annotations

from dataclasses import dataclass

from cpipe.processes.treatments.base import Treatment


@dataclass(frozen=True)
class Stencilling(Treatment):
    """The strokes are slots to paint through, in a sheet with a border."""
