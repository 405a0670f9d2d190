"""Where a layout is being placed, and the motifs that its part has so far."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import numpy as np

from cpipe.errors import RegionError
from cpipe.geometry.affine import Affine
from cpipe.geometry.width import Width
from cpipe.layouts.model import Cell, Motif, Tile
from cpipe.layouts.path_rules import PathRule, PathRules, rule_for
from cpipe.paths.objectives import Identity, objectives
from cpipe.paths.polytopes import Figure
from cpipe.paths.region import Region
from cpipe.reading.document import Source

INSET_DIGITS = 10  # insets that agree this far are one region, so that turned copies share a motif
INSET_MARGIN = 1.01  # a frame this much wider must still leave room, or the opening is too small to use


@dataclass(frozen=True)
class Site:
    """The placement, path rules, stroke width and seed that a layout gets from its part and enclosing groups."""

    rules: PathRules
    width: Width
    placement: Affine  # from the layout's millimetres to the part's
    seed: int
    tolerance: float  # mm
    framed: bool  # paths keep inside their tiles, as a frame's must
    stroke_source: Source  # the section that gives `width`
    identity: Identity = ()  # names the random draws made here
    is_draft: bool = False  # a quick likeness will do
    motifs: dict[object, Motif] = field(default_factory=dict)  # shared by the whole part
    insets: dict[object, Region] = field(default_factory=dict)  # likewise

    def cell(self, tile: Tile, placement: Affine, *index: int) -> Cell:
        """The cell for one copy of a tile.

        `placement` takes the tile's figure all the way to the part's millimetres. `index` tells the
        copies of a tile apart, so that each can make its own random draws.
        """
        figure = tile.figure
        rule = rule_for(tile, self.rules)

        region = figure.region
        if self.framed:
            region = self.inset(figure, placement, distance=self.width.tip / 2)

        identity: Identity = ("shape", figure.sides)
        if rule.vary_by_tile and rule.choice.is_drawn:
            identity = (*self.identity, "tile", tile.name.casefold(), *index)

        motif = self.motif(figure, region, rule, identity)
        return Cell(motif=motif, placement=placement, width=self.width, colour=tile.colour)

    def motif(self, figure: Figure, region: Region, rule: PathRule, identity: Identity) -> Motif:
        """The paths that `rule` chooses in `region`. Equal requests share a motif, which is solved once."""
        key = (region, rule, identity)
        if key not in self.motifs:
            self.motifs[key] = Motif(
                figure=figure,
                region=region,
                objectives=objectives(figure, rule.choice, self.seed, identity),
                sampler=rule.sampler,
                delta=rule.delta,
            )
        return self.motifs[key]

    def inset(self, figure: Figure, placement: Affine, distance: float) -> Region:
        """The figure's region with every side moved in by `distance` millimetres, as measured once placed."""
        region = figure.region
        placed_normals = placement.objectives(region.A)
        depths = distance * np.linalg.norm(placed_normals, axis=1)
        rounded_depths = [f"{depth:.{INSET_DIGITS}g}" for depth in depths]
        key = (figure, *rounded_depths)
        if key not in self.insets:
            self.insets[key] = replace(region, b=region.b - depths)
            if not _has_interior(replace(region, b=region.b - INSET_MARGIN * depths), figure):
                advice = "use a narrower stroke or a larger edge"
                message = f"a frame {2 * distance:g} mm wide fills its whole tile; {advice}"
                raise self.stroke_source.error("width", message)
        return self.insets[key]


def _has_interior(region: Region, figure: Figure) -> bool:
    """Whether anything is left of the figure in `region`, its inset."""
    middle = figure.vertices.mean(axis=0)
    if not region.is_curved and (region.A @ middle < region.b).all():  # spares a search in each of many cells
        return True
    try:
        _ = region.centre
    except RegionError:
        return False
    return True
