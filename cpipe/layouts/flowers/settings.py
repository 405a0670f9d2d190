"""What a design may say about a flower."""

from dataclasses import dataclass

from cpipe.layouts.flowers.anatomy import Species
from cpipe.layouts.flowers.species import SPECIES
from cpipe.reading.document import Source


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
        return SPECIES[self.kind]
