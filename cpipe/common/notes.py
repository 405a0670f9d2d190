"""Notes: advice that `--strict` ignores, and that no output file holds."""

from __future__ import annotations

from dataclasses import dataclass, field

from cpipe.common.findings import Written


@dataclass(frozen=True)
class Note:
    """Advice on a design. `settings` for `load` follow it; they are empty if none can be worked out.

    `code` is "dense" for a lace with too few voids, which has its `openness` from 0 to 1.
    It is "setting" for a key with no effect or a surprising one, whose `message` is a whole located line.
    """

    message: str
    code: str = "setting"
    part: str = ""
    settings: dict[str, str] = field(default_factory=dict, compare=False)
    openness: float | None = None
    written_at: Written | None = field(default=None, compare=False)

    def __str__(self) -> str:
        """One line for the terminal."""
        if self.written_at is None:
            return self.message
        return f"{self.written_at}: note: {self.part}: {self.message}"
