"""The base class of layouts, and the properties that later stages read."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from cpipe.geometry.plane.areas import Area
from cpipe.layouts.choosing.model import Lace, Making, Tilework
from cpipe.layouts.model import Layer
from cpipe.layouts.openings.model import OpeningSettings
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
    read_making: Callable[[], Making]  # the part's; called only if there is something to choose
    stroke: Section  # the `stroke` section whose width applies here
    scale: float = 1.0  # by which groups enlarge the layout
    openings: OpeningSettings | None = None  # the layout's own, for a kind that fits its tiles round them

    def making(self) -> Making:
        """What the rule of choice must know here: the process's facts, and what is written of strokes and paths."""
        making = self.read_making()
        per_leaf = self.paths.data.get("per_leaf")
        making = replace(making, per_leaf=max(per_leaf) if isinstance(per_leaf, list) else per_leaf)
        width = self.stroke.data.get("width")
        if width is None:
            return making
        mean = sum(width) / len(width) if isinstance(width, list) else width
        finished = max(mean * making.resize, min(mean, making.finest_stroke(0.0)))
        return replace(making, stroke=finished, finer_material="narrow stroke.width", shows_picture=False)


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

    def tilework(self) -> Tilework | None:
        """What `paths: auto` goes by. None unless the layout is made of flat polygons."""
        return None

    @property
    def is_auto_by_default(self) -> bool:
        """Whether `paths: auto` holds without being written, as where cpipe chose the size of the tiles."""
        return False

    @property
    def members_laces(self) -> list[Lace]:
        """What `paths: auto` chose for the layouts inside it."""
        return []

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
    def has_openings(self) -> bool:
        """Whether it has a window or a label."""
        return False

    @property
    def has_plate(self) -> bool:
        """Whether it has a label whose text is marked on a solid plate."""
        return False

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
