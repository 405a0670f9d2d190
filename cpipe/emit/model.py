"""Files, and what a writer needs to know beside the geometry."""

from __future__ import annotations

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

from cpipe.errors import printable

if TYPE_CHECKING:
    from cpipe.reading.fonts.font import Font

SHORT_HASH = 12  # digits of the design's hash; with more, the label would overrun an STL's header

Role = Literal["fabricate", "preview", "guide", "record"]


@dataclass(frozen=True)
class File:
    """One file of a build, in memory.

    `path` is its name in the output folder. `part` is None for a file about the whole design.
    `details` go into its manifest entry.
    """

    path: str
    data: bytes = field(repr=False)
    role: Role
    part: str | None = None
    details: dict[str, Any] = field(default_factory=dict)

    @property
    def format(self) -> str:
        """The extension, without its dot."""
        return self.path.rpartition(".")[2]

    @cached_property
    def sha256(self) -> str:
        """The hash of the data, in hexadecimal."""
        return hashlib.sha256(self.data).hexdigest()


@dataclass(frozen=True)
class Label:
    """What a fabrication file says about where it came from. `design` and `part` are names."""

    design: str
    title: str
    part: str
    seed: int
    design_hash: str
    size: tuple[float, ...] = ()  # millimetres of a mesh, which no other field of its file states
    fonts: tuple[Font, ...] = ()  # the design's own, for names in scripts that no other font has

    @property
    def heading(self) -> str:
        """The title, then the part's name if it has one of its own."""
        if self.part == self.design:
            return printable(self.title)
        return printable(f"{self.title}: {self.part}")

    @property
    def provenance(self) -> str:
        """One line that names the design and seed that a file came from."""
        line = f"cpipe seed {self.seed} hash {self.design_hash[:SHORT_HASH]} design {printable(self.design)}"
        if self.size:
            sides = "x".join(f"{side:.1f}" for side in self.size)
            line += f" {sides}mm"
        return line


def as_ascii(text: str) -> str:
    """The text with every other character as a backslash escape."""
    return text.encode("ascii", "backslashreplace").decode()


def dimensions(size: Iterable[float]) -> str:
    """Sides in millimetres, to a tenth: "120 × 80.5 mm"."""
    sides = [f"{round(float(side), 1):g}" for side in size]
    return " × ".join(sides) + " mm"
