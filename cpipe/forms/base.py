"""The base class of forms, and the properties that later stages read. Lengths are millimetres."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import replace
from enum import StrEnum
from typing import ClassVar

from cpipe.layouts.base import Context, Layout
from cpipe.layouts.kinds import KINDS
from cpipe.reading.section import Section

OUTLINE_KEYS = ("size", "within")


class Construction(StrEnum):
    """How a form is made. The later stages look up its builder and its checks by this."""

    ROUND = "round"  # one printed body of revolution
    UNROLLED = "unrolled"  # a sheet that is bent round and joined
    BOX = "box"
    PRISM = "prism"
    STACK = "stack"


class Form(ABC):
    """The 3D object that a part's flat lace becomes. Each kind is a subclass, with its sizes."""

    construction: ClassVar[Construction]

    @abstractmethod
    def read_layout(self, section: Section, context: Context) -> Layout:
        """The flat layout that fills its surfaces. `section` is the part's `layout`, which may be empty.

        The resolved design holds what `section` records, so reading that again must give the same layout.
        """

    @property
    def is_printed(self) -> bool:
        """Whether it is made by a solid process, although its layout is flat."""
        return self.construction is Construction.ROUND

    @property
    def holds_light(self) -> bool:
        """Whether a light may be put in it, so that the guide must warn against flames and hot bulbs."""
        return False

    @property
    def takes_resize(self) -> bool:
        """Whether its size is that of its layout, which `resize` can scale."""
        return self.construction is Construction.STACK

    @property
    def assembly_steps(self) -> tuple[str, ...]:
        """The guide's sentences on putting it together, in order."""
        return ()

    @property
    def default_colours(self) -> tuple[str, ...]:
        """The default of `target.colour`. Empty for that of the material."""
        return ()


def surface_section(section: Section) -> Section:
    """The `layout` section of a form that gives the outline: hexagons, unless it names a kind.

    The result shares the section's record. Raises Stop if the section has an outline of its own.
    """
    for key in OUTLINE_KEYS:
        if section.has(key):
            raise section.stop(key, "the layout fills the form's surface; remove it, and give the size under `form`")
    if any(section.has(kind) for kind in KINDS):
        return section
    return replace(section, data={**section.data, "tiling": "hexagonal"})
