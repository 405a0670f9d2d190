"""What a design may say about a flower."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from cpipe.reading.document import Source

if TYPE_CHECKING:
    from cpipe.layouts.flowers.anatomy import Species


@dataclass(frozen=True)
class FlowerSettings:
    """Settings left as None are drawn from the seed, afresh for every copy."""

    kind: str  # the name of its species
    size: float  # its height in millimetres
    petals: int | None
    head: float | None  # the head's width, as a share of `size`
    bend: float | None  # radians between the two ends of the stem
    leaves: int
    overhang: float | None  # radians from the vertical; set when it is to be printed head down, without supports
    source: Source

    @property
    def species(self) -> Species:
        """The proportions, colours and head of its species."""
        return species_named(self.kind)


def species_named(name: str) -> Species:
    """The species of that name. They are imported only here, since most designs have no flower."""
    from cpipe.layouts.flowers.species import SPECIES

    return SPECIES[name]
