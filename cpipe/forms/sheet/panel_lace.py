"""One layout on several panels: centred on each, and at one scale on all. Lengths are millimetres."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, NamedTuple

from cpipe.forms.sheet.surface import filling_section, tile_size_on
from cpipe.geometry.affine import Affine
from cpipe.layouts.base import Context, Layout
from cpipe.layouts.choosing import rule
from cpipe.layouts.choosing.model import Extent, Grain, Tilework
from cpipe.layouts.choosing.reading import EDGE_DIGITS
from cpipe.layouts.model import Layer
from cpipe.layouts.path_rules import PathRules
from cpipe.layouts.placing import turn_of
from cpipe.layouts.site import Site
from cpipe.layouts.tiling.unit_cell import read_unit_cell
from cpipe.layouts.workload import Workload
from cpipe.reading.section import Section

if TYPE_CHECKING:
    from cpipe.reading.fonts.font import Font

Size = tuple[float, float]

OPENING_KEYS = ("label", "window")
LEVEL_ENOUGH = 1e-3  # of an edge; a lattice step that rises less lies along x

# These decide the size of the tiles, so they are part of users' artwork.
MOST_SHRINKING = 0.15  # of a period, by which the front may be short of a whole number of them
MOST_GROWTH = 1.4  # of the rule's tile, to make the periods whole


class LaceArea(NamedTuple):
    """A rectangle to fill, and where its middle lies in the plane."""

    size: Size
    place: Affine


@dataclass(frozen=True, eq=False)
class PanelLace(Layout):
    """A layer for each area. Areas that are alike share a layout."""

    layouts: tuple[Layout, ...]  # for each area, centred on the origin; the front's is first
    places: tuple[Affine, ...]

    def layers(self, site: Site) -> list[Layer]:
        centred = {layout: layout.layers(site)[0] for layout in dict.fromkeys(self.layouts)}
        return [centred[layout].moved(place) for layout, place in zip(self.layouts, self.places, strict=True)]

    def estimate(self, rules: PathRules, tolerance: float) -> Workload:
        return sum((layout.estimate(rules, tolerance) for layout in self.layouts), Workload())

    def read_paths(self, paths: Section) -> PathRules:
        return self._with_most_shapes.read_paths(paths)

    def tilework(self) -> Tilework | None:
        return self._with_most_shapes.tilework()

    @property
    def _with_most_shapes(self) -> Layout:
        """The front's, unless another panel's cells may have more sides."""
        return max(self.layouts, key=lambda layout: len(work.shapes) if (work := layout.tilework()) else 0)

    @property
    def is_auto_by_default(self) -> bool:
        return True

    @property
    def has_tiles(self) -> bool:
        return True

    @property
    def has_polygons(self) -> bool:
        return True

    @property
    def is_cropped(self) -> bool:
        return True

    @property
    def has_openings(self) -> bool:
        return self.layouts[0].has_openings

    @property
    def has_plate(self) -> bool:
        return self.layouts[0].has_plate

    @property
    def fonts(self) -> tuple[Font, ...]:
        return self.layouts[0].fonts


def read_panel_lace(section: Section, context: Context, areas: Sequence[LaceArea]) -> PanelLace:
    """The first area is the front. It sets the scale, and has any label or window."""
    section = filling_section(section, kinds=("tiling", "cells"))
    front_size = areas[0].size
    data = dict(section.data)
    if "tiling" in data and data["tiling"] != "penrose" and not section.has("edge"):
        data["edge"] = _chosen_edge(section, context, front_size)
    front = _filling(replace(section, data=data), context, front_size)
    for key in ("size", "fit"):  # the form gives these, so the resolved design and the page leave them out
        section.record.pop(key, None)
    for key in ("size", "within", "repeat", "fit", "rosette"):
        section.reading.questions.pop((*section.path, key), None)

    by_size = {} if front.has_openings else {front_size: front}
    questions = section.reading.questions
    section.reading.questions = {}
    try:
        for size, _ in areas[1:]:
            if size not in by_size:
                other = replace(section, data=_at_the_same_scale(section, size, front_size), record={})
                by_size[size] = _filling(other, context, size)
    finally:
        section.reading.questions = questions
    layouts = (front, *(by_size[area.size] for area in areas[1:]))
    return PanelLace(layouts, tuple(area.place for area in areas))


def _filling(section: Section, context: Context, size: Size) -> Layout:
    return context.read_layout(replace(section, data={**section.data, "size": list(size)}), context)


def _chosen_edge(section: Section, context: Context, size: Size) -> float:
    """The rule's edge, changed a little if the front then holds a whole number of periods."""
    cell = read_unit_cell(replace(section, record={}))
    grain = Grain.of(cell.tiles)
    width, height = size
    extent = Extent(area=width * height, mean_width=width * height / (width + height), span=max(size))
    making = context.making()
    edge = tile_size_on(extent, grain, section, context) / grain.tile_size

    first, second = turn_of(replace(section, record={}))(cell.lattice)
    steps = (first, second, first + second, first - second, 2 * first - second, 2 * second - first)
    period = min((abs(x) for x, y in steps if abs(y) < LEVEL_ENOUGH), default=math.inf)
    # The outermost leaves then end just inside the rim.
    room = width - 2 * rule.least_stroke(extent, making)
    periods = math.floor(rule.steady(room / (period * edge) + MOST_SHRINKING))
    if periods > 0 and rule.steady(room / (periods * period * edge)) <= MOST_GROWTH:
        edge = room / (periods * period)
    return rule.rounded(edge, EDGE_DIGITS)


def _at_the_same_scale(front: Section, size: Size, front_size: Size) -> dict[str, Any]:
    """The keys for another panel. They follow from what the front records, so a resolved design gives the same."""
    data = {key: value for key, value in front.data.items() if key not in OPENING_KEYS}
    if "tiling" in data:
        return {**data, "edge": front.record["edge"]}
    share = math.prod(size) / math.prod(front_size)
    data["cells"] = max(1, round(rule.steady(front.record["cells"] * share)))
    if size != front_size and isinstance(data.get("symmetry"), int):
        data["symmetry"] = "both"  # all that every rectangle has
    return data
