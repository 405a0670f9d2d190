"""What a tiling and cells share once they go round a form. Lengths are millimetres of its chart."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

import shapely

from cpipe.errors import DesignError
from cpipe.forms.round.profile import Profile
from cpipe.geometry.affine import Affine
from cpipe.geometry.plane.areas import moved, only_area
from cpipe.layouts.base import Context
from cpipe.layouts.choosing import rule
from cpipe.layouts.choosing.model import Detail, Extent, Grain, Tilework
from cpipe.layouts.model import Cell, Layer
from cpipe.layouts.openings.model import LabelSettings, LabelStyle, Openings, PlacedLabel
from cpipe.layouts.path_rules import PathRules
from cpipe.layouts.site import Site
from cpipe.layouts.tiles import Tiled
from cpipe.layouts.workload import Workload
from cpipe.reading.section import Section, Stop

if TYPE_CHECKING:
    from cpipe.reading.fonts.font import Font

# These choose the lace, so they are part of users' artwork.
SEEN_SHARE = 0.4  # of the surface; tiles are in proportion to what one sees of it at once
NECK_LOAD = 0.46  # the most where the form is narrowest
READABLE_SHARE = 0.34  # of the way round, for a label that leaves its size to cpipe
LABEL_END_ROOM = 0.45  # of the letters' height, before the first and after the last


@dataclass(frozen=True, eq=False)
class RoundLayer(Layer):
    """Cells that go once round the chart, whose width holds `periods` identical stretches."""

    periods: int = 1


@dataclass(frozen=True, eq=False, kw_only=True)
class RoundLayout(Tiled):
    """`tiles` holds one of each shape, at its size in the chart."""

    profile: Profile
    grain: Grain
    copies: float  # of `tiles`, roughly
    openings: Openings = field(default_factory=Openings)
    label_fonts: tuple[Font, ...] = ()

    @property
    def is_auto_by_default(self) -> bool:
        return True

    @property
    def is_cropped(self) -> bool:
        return True

    @property
    def has_openings(self) -> bool:
        return bool(self.openings)

    @property
    def has_plate(self) -> bool:
        return any(label.style is LabelStyle.PLATE for label in self.openings.labels)

    @property
    def fonts(self) -> tuple[Font, ...]:
        return self.label_fonts

    def extent(self) -> Extent:
        return self.profile.extent

    def tilework(self) -> Tilework:
        """One stroke must suit the whole form, so the tiles count as between their mean size and their least."""
        scale = math.sqrt(self.profile.mean_scale * self.profile.least_scale)
        return Tilework(self.tiles, self.grain.scaled(scale), self.extent())

    def estimate(self, rules: PathRules, tolerance: float) -> Workload:
        return super().estimate(rules, tolerance).times(self.copies) + Workload(span=self.extent().span)

    def layer_of(self, cells: list[Cell], site: Site, periods: int) -> RoundLayer:
        """The layer of cells that are already placed at `site`."""
        half = self.profile.girth / 2
        chart = shapely.box(-half, 0, half, self.profile.chart_height)
        return RoundLayer(
            cells=tuple(cells),
            tiled=True,
            crop_outline=moved(chart, site.placement),
            openings=self.openings.moved(site.placement),
            periods=periods,
        )


def chosen_tile_size(layout: Section, context: Context, profile: Profile, grain: Grain) -> float:
    """The square root of a tile's mean area in the chart, for tiles in the proportions of `grain`."""
    detail: Detail = layout.peek("detail", "medium")  # the resolved design has the numbers in its place
    making = replace(context.making(), room=math.inf)
    extent = profile.extent.scaled(making.resize)
    seen = extent._replace(area=SEEN_SHARE * extent.area)
    on_average = rule.tile_size(seen, grain, making, detail) / profile.mean_scale
    at_the_neck = rule.least_stroke(extent, making) / NECK_LOAD * grain.tile_size / grain.pitch / profile.least_scale
    return max(on_average, at_the_neck) / making.resize


def with_openings(pattern: RoundLayout, layout: Section, context: Context) -> RoundLayout:
    """The pattern with the layout's windows and labels. Their `at` is measured from the middle of the front."""
    from cpipe.layouts.openings.fitting import fitted_openings
    from cpipe.layouts.openings.reading import read_openings

    settings = read_openings(layout, context)
    profile = pattern.profile
    middle = profile.level_along(profile.distances[-1] / 2)
    scale = float(profile.scale_at(middle))
    to_chart = Affine.moving([0.0, middle]) @ Affine.scaling(1 / scale)
    half = profile.girth / 2
    outline = moved(shapely.box(-half, 0, half, profile.chart_height), to_chart.inverse())
    labels = tuple(_on_the_front(label, girth=profile.girth * scale) for label in settings.labels)
    try:
        openings = fitted_openings(replace(settings, labels=labels), outline)
    except DesignError as error:
        layout.reading.document.problems.extend(error.problems)
        raise Stop from None
    openings = replace(openings, labels=tuple(_with_short_band(label) for label in openings.labels))
    fonts = tuple(label.font for label in labels if label.font)
    return replace(pattern, openings=openings.moved(to_chart), label_fonts=fonts)


def _on_the_front(label: LabelSettings, girth: float) -> LabelSettings:
    """Unless its size is written, a label is no wider than can be read from one side."""
    from cpipe.layouts.openings.bands import band_of

    label = replace(label, at=label.at or (0.0, 0.0))
    if label.height or label.max_width:
        return label
    small = band_of(label, height=8 * max(label.thinnest, label.closest))
    return replace(label, max_width=max(READABLE_SHARE * girth, small.text_width))


def _with_short_band(label: PlacedLabel) -> PlacedLabel:
    """A band that ran right across a flat piece would cut a round one in two, so it ends just after its letters."""
    turn = Affine.turning(label.up - math.pi / 2)
    left, bottom, right, top = moved(label.letters, turn.inverse()).bounds
    band_left, band_bottom, band_right, band_top = moved(label.area, turn.inverse()).bounds
    room = LABEL_END_ROOM * (top - bottom)
    if max(left - band_left, band_right - right) < 2 * room:
        return label
    kept = moved(shapely.box(left - room, band_bottom - room, right + room, band_top + room), turn)
    return replace(
        label, area=only_area(label.area.intersection(kept)), clear=only_area(label.clear.intersection(kept))
    )
