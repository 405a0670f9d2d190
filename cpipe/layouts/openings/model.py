"""Windows and labels, as they are asked for and as they are placed. Lengths are millimetres."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import TYPE_CHECKING

from cpipe.common.arrays import directions
from cpipe.geometry.affine import IN_PLACE, Affine
from cpipe.geometry.plane.areas import Area, moved, union
from cpipe.reading.document import KeyPath, Source

if TYPE_CHECKING:
    from cpipe.reading.fonts.font import Font


class LabelStyle(StrEnum):
    """The names that `label.style` takes."""

    OPEN = "open"
    PLATE = "plate"
    CUT = "cut"


@dataclass(frozen=True, eq=False)
class Window:
    """An opening, in its place."""

    area: Area
    fitted_area: Area  # the same to a fixed tolerance, for cells to fit round
    source: Source
    at: tuple[float, float] = (0.0, 0.0)


@dataclass(frozen=True, eq=False)
class LabelSettings:
    """What a design says of one label, and what its process can make, in the layout's own millimetres."""

    lines: tuple[str, ...]
    font: Font | None
    style: LabelStyle
    height: float | None  # of a capital; None suits it to the outline
    max_width: float | None
    at: tuple[float, float] | None  # None is the outline's middle
    rotate: float  # radians anticlockwise
    stands_on_rails: bool  # its letters are material that must be held
    thinnest: float  # stroke of a letter
    closest: float  # that two strokes may come
    source: Source


@dataclass(frozen=True, eq=False)
class PlacedLabel:
    """A label at its final size. Its areas may pass the outline, whose rim then ends them."""

    style: LabelStyle
    letters: Area
    area: Area  # that the pattern leaves free
    fitted_area: Area  # the same without the room for single letters' tails, for cells to fit round
    clear: Area  # the part of `area` that is void between open letters
    up: float = math.pi / 2  # the direction of the letters' stems, in radians from +x

    def moved(self, by: Affine) -> PlacedLabel:
        """The label under a plane map."""
        x, y = by.matrix @ directions(self.up)
        return replace(
            self,
            letters=moved(self.letters, by),
            area=moved(self.area, by),
            fitted_area=moved(self.fitted_area, by),
            clear=moved(self.clear, by),
            up=math.atan2(y, x),
        )


@dataclass(frozen=True, eq=False)
class Anchor:
    """What ties a placed window or label to its `at`, so that the page can move it."""

    name: str  # "window" or "label"
    path: KeyPath  # of its section
    at: tuple[float, float]  # written or not, in the layout's own millimetres
    area: Area  # the window or the letters, as placed
    placement: Affine = IN_PLACE  # from the layout's own millimetres

    def moved(self, by: Affine) -> Anchor:
        """The anchor under a plane map."""
        return replace(self, area=moved(self.area, by), placement=by @ self.placement)


@dataclass(frozen=True, eq=False)
class Openings:
    """A layer's windows and labels."""

    windows: tuple[Area, ...] = ()
    labels: tuple[PlacedLabel, ...] = ()
    anchors: tuple[Anchor, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.windows or self.labels)

    @property
    def area(self) -> Area:
        """All that the pattern leaves free."""
        return union([*self.windows, *(label.area for label in self.labels)])

    def letters(self, *styles: LabelStyle) -> Area:
        """The letters of the labels in those styles."""
        return union([label.letters for label in self.labels if label.style in styles])

    def moved(self, by: Affine) -> Openings:
        """The openings under a plane map."""
        windows = tuple(moved(window, by) for window in self.windows)
        labels = tuple(label.moved(by) for label in self.labels)
        return Openings(windows, labels, tuple(anchor.moved(by) for anchor in self.anchors))


@dataclass(frozen=True, eq=False)
class OpeningSettings:
    """The `window` and `label` keys of one layout."""

    windows: tuple[Window, ...]
    labels: tuple[LabelSettings, ...]
    stroke: float  # the finest that the process makes, in the layout's own millimetres
    scale: float  # from those to the finished work's
