"""A flower: its settings, its size and its cells."""

from __future__ import annotations

import math
from dataclasses import dataclass

from cpipe.layouts.base import Context, Layout
from cpipe.layouts.flowers.settings import FlowerSettings, species_named
from cpipe.layouts.model import Layer
from cpipe.layouts.path_rules import PathRules, read_petal_rules
from cpipe.layouts.placing import single_size
from cpipe.layouts.site import Site
from cpipe.layouts.workload import Workload
from cpipe.reading.section import Section

SHORTEST = 20  # mm
TALLEST = 2000  # mm
USUAL_LEAVES = 2
TUBE_WIDTH = 0.0115  # of the flower's height

# A typical flower, for the size estimate.
TYPICAL_PATHS = 100
TYPICAL_VERTICES = 40  # for each millimetre of height, at a tolerance of 1 mm


@dataclass(frozen=True)
class Flower(FlowerSettings, Layout):
    """A flower's head on a stem with leaves, as a solid layout."""

    @property
    def written_size(self) -> float:
        return self.size

    @property
    def dimension(self) -> int:
        return 3

    @property
    def takes_taper(self) -> bool:
        return False

    @property
    def prints_head_down(self) -> bool:
        return self.overhang is not None

    @property
    def natural_colour(self) -> str:
        return self.species.petal_colour

    @property
    def tube_width(self) -> float:
        return TUBE_WIDTH * self.size

    def read_paths(self, paths: Section) -> PathRules:
        if self.species.takes_paths:
            return read_petal_rules(paths)
        return super().read_paths(paths)

    def estimate(self, rules: PathRules, tolerance: float) -> Workload:
        vertices = TYPICAL_VERTICES * self.size / tolerance**0.5
        return Workload(tiles=1, paths=TYPICAL_PATHS, vertices=vertices, span=self.size)

    def layers(self, site: Site) -> list[Layer]:
        from cpipe.layouts.flowers.growing import grow

        return [grow(self, site).moved(site.placement)]


def read_flower(layout: Section, context: Context) -> Flower:
    """The flower that a `layout` section with the key `flower` describes."""
    kind = layout.required("flower", str)
    size = single_size(layout)
    bend = layout.optional("bend", float)
    if not SHORTEST <= size <= TALLEST:
        limits = f"{SHORTEST} mm to {TALLEST / 1000:g} m"
        raise layout.stop("size", f"{size:g} mm is past the limit; a flower must be {limits} tall")
    overhang = context.overhang if species_named(kind).prints_head_down else None
    leaves = layout.get("leaves", USUAL_LEAVES if overhang is None else 0)  # upside down, they would need supports
    return Flower(
        kind=kind,
        size=size,
        petals=layout.optional("petals", int),
        head=layout.optional("head", float),
        bend=None if bend is None else math.radians(bend),
        leaves=leaves,
        overhang=overhang,
        source=layout.source,
    )
