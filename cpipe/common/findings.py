"""Findings: warnings that a piece may not cut or print as intended."""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import StrEnum
from typing import Protocol


class Code(StrEnum):
    """The kinds of finding. The values are public: scripts and stored manifests hold them."""

    BURIED_TEXT = "buried-text"
    CLOSE_CUTS = "close-cuts"
    CRAMPED_NUMBER = "cramped-number"
    FUSED_PATTERN = "fused-pattern"
    LONG_LIMB = "long-limb"
    LOOSE_PIECE = "loose-piece"
    MID_AIR = "mid-air"
    NO_WINDOW = "no-window"
    OVERHANG = "overhang"
    OVERLAP = "overlap"
    PATTERN_CLIPPED = "pattern-clipped"
    SEALED_VOID = "sealed-void"
    SMALL_TEXT = "small-text"
    THIN_BRIDGE = "thin-bridge"
    THIN_STROKE = "thin-stroke"
    THIN_WALL = "thin-wall"
    TOO_LARGE = "too-large"
    TOO_STIFF = "too-stiff"
    EXTRA_PAGES = "extra-pages"


class Written(Protocol):
    """Where a key is written: an `errors.Place`, which prints as file:line:column."""

    @property
    def file(self) -> str:
        """The design file, or the option that set the key."""

    @property
    def line(self) -> int:
        """Counted from 1; 0 for an option."""

    @property
    def column(self) -> int:
        """Counted from 1; 0 for an option."""


@dataclass(frozen=True)
class Finding:
    """A warning about making one part.

    `places` are millimetres from the design's origin, on the finished piece. `setting` is the key
    that causes it, counted from the part. `written_at` is where that key is in the design file, or
    else the nearest section round it. `cure` holds `settings` for `load` that should remove the
    finding; it is empty if no value can be worked out.

    `written_at` and `cure` depend on how the design was written, so no output file may hold them.
    """

    code: str
    part: str
    message: str
    setting: str
    places: tuple[tuple[float, ...], ...]
    severity: str = "warning"
    written_at: Written | None = field(default=None, compare=False)
    cure: dict[str, str] = field(default_factory=dict, compare=False)
    rows: tuple[str, ...] = ()  # the rows of a batch that it applies to; `places` are on the first of them

    def __str__(self) -> str:
        """One line that names no file, so that it is the same wherever the design is kept."""
        where = ", ".join(f"{value:.1f}" for value in self.places[0])
        more = f" and {len(self.places) - 1} more" if len(self.places) > 1 else ""
        return f"{self.severity}: {self.part}: {self.code} at ({where}) mm{more}: {self.message}"

    def located(self) -> str:
        """One line for the terminal, which starts with the file and line of the setting."""
        if self.written_at is None:
            return str(self)
        return f"{self.written_at}: {self}"

    def as_data(self) -> dict[str, object]:
        """As the manifest holds it."""
        data: dict[str, object] = {
            "code": self.code,
            "part": self.part,
            "message": self.message,
            "setting": self.setting,
            "places": self.places,
            "severity": self.severity,
            "place": self.places[0],
        }
        if self.rows:
            data["rows"] = self.rows
        return data
