"""The base class of layouts, and the properties that later stages read."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from cpipe.geometry.plane.areas import Area
from cpipe.layouts.model import Layer
from cpipe.layouts.path_rules import PathRules
from cpipe.layouts.site import Site
from cpipe.layouts.workload import Workload
from cpipe.reading.section import Section

if TYPE_CHECKING:
    from cpipe.reading.fonts.font import Font


@dataclass(frozen=True)
class Context:
    """What reading a layout needs from outside its own section."""

    tolerance: float  # mm
    overhang: float | None  # radians from the vertical, for a process that cannot print steeper surfaces
    paths: Section  # the `paths` section that applies here
    read_layout: Callable[[Section, Context], Layout]  # for a layout that holds others


@dataclass(frozen=True)
class Base:
    """The plate that a solid layout stands on, in millimetres."""

    height: float
    margin: float  # how far it reaches beyond what stands on it


class Layout(ABC):
    """The arrangement of a part's paths. Each kind is a subclass, with its settings, size estimate and cells."""

    @abstractmethod
    def estimate(self, rules: PathRules, tolerance: float) -> Workload:
        """Roughly how much work it is, judged from its numbers alone. `tolerance` is in millimetres."""

    @abstractmethod
    def layers(self, site: Site) -> list[Layer]:
        """Its cells, placed at `site`."""

    def read_paths(self, paths: Section) -> PathRules:
        """Read the rules that choose its objectives. A kind that chooses its own has none."""
        paths.finish("for this layout, which chooses its own paths")
        return {}

    def for_scale(self, factor: float, material: Callable[[float], float]) -> Layout:
        """The layout to place at `factor` times its size, with the lengths changed that a placement does not reach.

        `material` gives what a width of material becomes, in millimetres.
        """
        return self

    @property
    def written_size(self) -> float | None:
        """Its `size` in millimetres, if that one length sets how large all of it is."""
        return None

    @property
    def dimension(self) -> int:
        """2 for a flat layout, 3 for a solid one."""
        return 2

    @property
    def basic_layouts(self) -> list[Layout]:
        """The layout itself, or all those inside it, however deep."""
        return [self]

    @property
    def has_members(self) -> bool:
        """Whether it is made of other layouts, which could be printed one by one."""
        return False

    @property
    def stand(self) -> Base | None:
        """The plate that a solid layout stands on."""
        return None

    @property
    def has_tiles(self) -> bool:
        """Whether its cells have outlines, for a rim or a blank to follow."""
        return False

    @property
    def has_polygons(self) -> bool:
        """Whether its cells have straight sides, so that each could be a frame."""
        return False

    @property
    def is_cropped(self) -> bool:
        """Whether an outline cuts through its strokes."""
        return False

    @property
    def uncut_outline(self) -> Area | None:
        """The outline, in millimetres, that it fills with whole tiles and is not cropped to."""
        return None

    @property
    def fonts(self) -> tuple[Font, ...]:
        """The font files that its own lettering is set in."""
        return ()

    @property
    def takes_taper(self) -> bool:
        """Whether a stroke may be wider at one end."""
        return True

    @property
    def prints_head_down(self) -> bool:
        """Whether it is shaped to be printed upside down."""
        return False

    @property
    def natural_colour(self) -> str | None:
        """The colour that previews give it when the design names none."""
        return None

    @property
    def tube_width(self) -> float:
        """The default diameter of a solid layout's tubes, in millimetres."""
        return 0.0
