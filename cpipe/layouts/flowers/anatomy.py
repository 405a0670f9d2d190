"""What a species says about itself, what its head is grown from, and what it hands back."""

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
    """The measures and random draws that one flower's parts are grown from. Lengths are in millimetres."""

    radius: float  # of the head
    petals: int
    wire: float  # the thinnest that anything may be
    stem_radius: float  # at its top
    head_down: bool  # it is to be printed upside down, without supports
    tolerance: float
    draws: Draws  # one stream: a new or reordered draw changes the flower of every seed
    polygon_objectives: Callable[[int], Floats]  # (n, 2), as `paths` chooses them for a polygon of so many sides

    def vary(self, spread: float) -> float:
        """The next draw, between `-spread` and `spread`."""
        return self.draws.uniform(-spread, spread)

    def tube(self, wires: float = 1.0) -> Width:
        """An even width of so many wires."""
        return Width.even(self.wire * wires)


@dataclass(frozen=True, eq=False)
class Head:
    """A flower's head. As grown, it stands on the origin, where its stem ends, and faces +z."""

    cells: Sequence[Cell]
    lumps: Sequence[ConvexPart]
    pits: Sequence[ConvexPart] = ()  # taken out of the solid
    face: float = 0.0  # millimetres from the stem's end to the plane that lies on the bed, if printed head down

    def moved(self, by: Affine) -> Head:
        """The same head after a rigid motion."""
        return Head(
            cells=[cell.moved(by) for cell in self.cells],
            lumps=[lump.moved(by) for lump in self.lumps],
            pits=[pit.moved(by) for pit in self.pits],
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
    """All that sets one kind of flower apart. A range is drawn from when the design gives no value."""

    grow_head: Callable[[Growth], Head]
    petal_colour: str
    head_range: tuple[float, float]  # the head's width, as a share of the flower's height
    petal_range: tuple[int, int]
    bend_range: tuple[float, float]  # degrees
    foliage: Foliage
    prints_head_down: bool = False  # where overhangs are limited; its head then needs a flat `face`
    takes_paths: bool = False  # its head uses `Growth.polygon_objectives`
    grow_thorns: Callable[[Growth, Floats], list[ConvexPart]] | None = None  # given even points up the stem, (n, 3)
