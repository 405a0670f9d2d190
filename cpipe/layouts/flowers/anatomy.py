"""The types that a species module uses: its description, and the input and output of its `grow_head`."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from cpipe.common.arrays import Floats
from cpipe.geometry.affine import Affine
from cpipe.geometry.width import Width
from cpipe.layouts.flowers.blades import Blade
from cpipe.layouts.model import Cell, ConvexPart
from cpipe.paths.draws import Draws

GREEN = "#5a8f3e"


@dataclass(frozen=True)
class Growth:
    """The dimensions and random draws that one flower's parts are built from. Lengths are in millimetres."""

    radius: float  # of the head
    petals: int
    stroke: float  # the stroke's width, which is the thinnest that anything may be
    stem_radius: float  # at its top
    head_down: bool  # it is to be printed upside down, without supports
    tolerance: float
    draws: Draws  # one stream: a new or reordered draw changes the flower of every seed
    polygon_objectives: Callable[[int], Floats]  # (n, 2), as `paths` chooses them for a polygon of so many sides

    def vary(self, spread: float) -> float:
        """The next draw, between `-spread` and `spread`."""
        return self.draws.uniform(-spread, spread)

    def tube(self, strokes: float = 1.0) -> Width:
        """A constant width of `strokes` times the stroke's."""
        return Width.even(self.stroke * strokes)


@dataclass(frozen=True, eq=False)
class Head:
    """A flower's head. As grown, it stands on the origin, where its stem ends, and faces +z."""

    cells: Sequence[Cell]
    convex_parts: Sequence[ConvexPart]
    cavities: Sequence[ConvexPart] = ()  # taken out of the solid
    face: float = 0.0  # millimetres from the stem's end to the plane that lies on the bed, if printed head down

    def moved(self, by: Affine) -> Head:
        """The same head after a rigid motion."""
        return Head(
            cells=[cell.moved(by) for cell in self.cells],
            convex_parts=[part.moved(by) for part in self.convex_parts],
            cavities=[cavity.moved(by) for cavity in self.cavities],
            face=self.face,
        )


@dataclass(frozen=True)
class Foliage:
    """The leaves on a stem."""

    blade: Blade
    # The blade's stretch outwards, sideways and upwards, as shares of the flower's height.
    reach: float
    breadth: float
    height: float
    between: tuple[float, float]  # the lowest and highest roots, as shares of the stem's length


@dataclass(frozen=True)
class Species:
    """One kind of flower. Each range gives a random value where the design gives none."""

    grow_head: Callable[[Growth], Head]
    petal_colour: str
    head_range: tuple[float, float]  # the head's width, as a share of the flower's height
    petal_range: tuple[int, int]
    bend_range: tuple[float, float]  # degrees
    foliage: Foliage
    prints_head_down: bool = False  # where overhangs are limited; its head then needs a flat `face`
    takes_paths: bool = False  # its head uses `Growth.polygon_objectives`
    grow_thorns: Callable[[Growth, Floats], list[ConvexPart]] | None = None  # given even points up the stem, (n, 3)
