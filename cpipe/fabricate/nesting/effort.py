"""The budget of work for a search."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass
class Effort:
    """Work is counted from the geometry, never from the clock. A unit takes roughly a microsecond."""

    allowed: float
    spent: float = 0.0

    @property
    def left(self) -> float:
        """What may still be spent."""
        return self.allowed - self.spent

    @property
    def is_spent(self) -> bool:
        """Whether it is time to stop."""
        return self.left <= 0

    def spend(self, work: float) -> None:
        """Count work that has been done."""
        self.spent += work
