"""The `group` layout: its members, their size and their cells."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from cpipe.common.arrays import Floats
from cpipe.geometry.affine import Affine
from cpipe.geometry.width import Width
from cpipe.layouts.base import Base, Layout
from cpipe.layouts.choosing.model import Lace
from cpipe.layouts.group.scatter import OccupiedSpace, Scatter, ScatteredCopy
from cpipe.layouts.model import Colour, Layer, Membership
from cpipe.layouts.path_rules import PathRules
from cpipe.layouts.site import Site
from cpipe.layouts.workload import Workload
from cpipe.paths.draws import Draws
from cpipe.reading.document import Source
from cpipe.reading.section import Section

MOST_STRETCH = 1e30  # keeps the estimate of an absurd scale finite, so that it can be refused


@dataclass(frozen=True, eq=False)
class Member:
    """One layout in a group.

    `placement` shapes the layout about its own origin; each of `copies` then puts it somewhere.
    A scattered member has a single entry in `copies`, which places the disc that it is scattered over.
    """

    name: str
    layout: Layout
    paths: PathRules
    width: Width | None  # None keeps the group's
    placement: Affine
    move: Floats  # as the design gives it; `copies` include it
    copies: tuple[Affine, ...]
    scatter: Scatter | None
    source: Source
    lace: Lace | None = None  # what `paths: auto` chose for it
    colour: Colour = None  # of whatever in it has none

    def estimate(self, tolerance: float) -> Workload:
        """The work of all its copies. `tolerance` is in the group's millimetres."""
        stretch = self.placement.stretch
        count = len(self.copies)
        if self.scatter:
            stretch *= max(self.scatter.scale)
            count = self.scatter.count
        stretch = min(stretch, MOST_STRETCH)
        one_copy = self.layout.estimate(self.paths, tolerance / stretch)
        return one_copy.times(count) + Workload(span=one_copy.span * stretch)

    def for_scale(self, factor: float, material: Callable[[float], float]) -> Member:
        """As `Layout.for_scale`."""
        width = self.width
        if width is not None:
            width = width._replace(centre=material(width.centre), tip=material(width.tip))
        scatter = self.scatter
        if scatter is not None:  # its spacing is measured once placed
            scatter = replace(scatter, spacing=scatter.spacing * factor)
        return replace(self, layout=self.layout.for_scale(factor, material), width=width, scatter=scatter)

    def fixed_layers(self, site: Site) -> list[Layer]:
        """Its copies where the design puts them. `site` is the group's."""
        layers = []
        for number, copy in enumerate(self.copies):
            layers += self._copy(site, where=site.placement @ copy, number=number)
        return layers

    def scattered_layers(self, site: Site, scatter: Scatter, occupied: OccupiedSpace) -> list[Layer]:
        """Its copies, each turned and sized at random and given a place that is free in `occupied`."""
        dimension = self.layout.dimension
        disc_placement = site.placement @ self.copies[0]
        copies = []
        for number in range(scatter.count):
            draws = Draws(site.seed, *site.identity, "scatter", self.name.casefold(), number)
            spin = Affine.turning(draws.uniform(0, 2 * np.pi), dimension)
            size = Affine.scaling(draws.uniform(*scatter.scale), dimension)
            at_origin = self._copy(site, where=disc_placement @ spin @ size, number=number)
            copies.append(ScatteredCopy(at_origin, draws))
        return occupied.place_all(copies, scatter=scatter, source=self.source, disc_placement=disc_placement)

    def _copy(self, site: Site, where: Affine, number: int) -> list[Layer]:
        inside = replace(
            site,
            rules=self.paths,
            width=self.width or site.width,
            stroke_source=self.source.child("stroke") if self.width else site.stroke_source,
            placement=where @ self.placement,
            identity=(*site.identity, "member", self.name.casefold(), number),
        )
        member = Membership(
            entry=self.source, stroke=inside.stroke_source, width=inside.width, move=self.move, frame=where
        )
        layers = [self._coloured(layer, site) for layer in self.layout.layers(inside)]
        return [replace(layer, member=layer.member or member) for layer in layers]

    def _coloured(self, layer: Layer, site: Site) -> Layer:
        """The layer in the member's colour, unless a member further in has given it one."""
        if self.colour is None or (layer.member and layer.colour):
            return layer
        cells = layer.cells
        if site.framed:  # separate tiles are sorted onto sheets by their own colours
            cells = tuple(replace(cell, colour=cell.colour or self.colour) for cell in cells)
        return replace(layer, cells=cells, colour=self.colour)


@dataclass(frozen=True)
class Group(Layout):
    """Members that are all flat or all solid. Only a solid group can have a `base`."""

    members: tuple[Member, ...]
    base: Base | None

    @property
    def dimension(self) -> int:
        return self.members[0].layout.dimension

    @property
    def basic_layouts(self) -> list[Layout]:
        return [inner for member in self.members for inner in member.layout.basic_layouts]

    @property
    def has_members(self) -> bool:
        return True

    @property
    def stand(self) -> Base | None:
        return self.base

    @property
    def members_laces(self) -> list[Lace]:
        own = [member.lace for member in self.members if member.lace]
        return own + [lace for member in self.members for lace in member.layout.members_laces]

    def read_paths(self, paths: Section) -> PathRules:
        paths.finish("when every member has its own paths, or needs none")
        return {}

    def estimate(self, rules: PathRules, tolerance: float) -> Workload:
        total = Workload()
        for member in self.members:
            total += member.estimate(tolerance)
        return total

    def for_scale(self, factor: float, material: Callable[[float], float]) -> Layout:
        base = self.base
        if base is not None:
            base = Base(height=material(base.height), margin=base.margin * factor)
        members = tuple(member.for_scale(factor, material) for member in self.members)
        return replace(self, members=members, base=base)

    def layers(self, site: Site) -> list[Layer]:
        # Fixed members go first, so that scattered ones avoid them wherever they are listed.
        placed: dict[Member, list[Layer]] = {member: [] for member in self.members}
        for member in self.members:
            if not member.scatter:
                placed[member] = member.fixed_layers(site)
        for member in self.members:
            if member.scatter:
                occupied = OccupiedSpace(_in_member_order(placed))
                placed[member] = member.scattered_layers(site, member.scatter, occupied)
        return _in_member_order(placed)


def _in_member_order(placed: dict[Member, list[Layer]]) -> list[Layer]:
    return [layer for layers in placed.values() for layer in layers]
