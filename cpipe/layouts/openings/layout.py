"""Any flat layout of tiles, with windows and labels in it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from shapely import Polygon

from cpipe.geometry.plane.areas import Area, mitred, moved, silhouette, union
from cpipe.layouts.base import Layout
from cpipe.layouts.choosing.model import Tilework
from cpipe.layouts.model import Layer
from cpipe.layouts.openings.fitting import fitted_openings
from cpipe.layouts.openings.model import LabelStyle, Openings, OpeningSettings
from cpipe.layouts.path_rules import PathRules
from cpipe.layouts.site import Site
from cpipe.layouts.workload import Workload
from cpipe.reading.section import Section

if TYPE_CHECKING:
    from cpipe.reading.fonts.font import Font

SEAM = 0.05  # mm; tiles that come this close count as meeting


@dataclass(frozen=True, eq=False)
class WithOpenings(Layout):
    """A layout whose layer carries openings. In all else it is the `pattern`."""

    pattern: Layout
    settings: OpeningSettings

    def layers(self, site: Site) -> list[Layer]:
        first, *others = self.pattern.layers(site)
        openings = first.openings or self._fitted_to(first, site)  # cells have fitted theirs already
        return [replace(first, openings=openings), *others]

    def _fitted_to(self, layer: Layer, site: Site) -> Openings:
        outline = layer.crop_outline
        if outline is None:
            tiles = union(mitred([Polygon(cell.vertices) for cell in layer.cells], SEAM))
            outline = mitred(silhouette(tiles), -SEAM)
        return fitted_openings(self.settings, moved(outline, site.placement.inverse())).moved(site.placement)

    @property
    def fonts(self) -> tuple[Font, ...]:
        return tuple(label.font for label in self.settings.labels if label.font)

    @property
    def has_openings(self) -> bool:
        return True

    @property
    def has_plate(self) -> bool:
        return any(label.style is LabelStyle.PLATE for label in self.settings.labels)

    def estimate(self, rules: PathRules, tolerance: float) -> Workload:
        return self.pattern.estimate(rules, tolerance)

    def read_paths(self, paths: Section) -> PathRules:
        return self.pattern.read_paths(paths)

    def tilework(self) -> Tilework | None:
        return self.pattern.tilework()

    def for_scale(self, factor: float, material: Callable[[float], float]) -> Layout:
        return replace(self, pattern=self.pattern.for_scale(factor, material))

    @property
    def is_auto_by_default(self) -> bool:
        return self.pattern.is_auto_by_default

    @property
    def has_tiles(self) -> bool:
        return True

    @property
    def has_polygons(self) -> bool:
        return self.pattern.has_polygons

    @property
    def is_cropped(self) -> bool:
        return self.pattern.is_cropped

    @property
    def uncut_outline(self) -> Area | None:
        return self.pattern.uncut_outline
