"""Material: flat pieces, or closed meshes. Lengths are millimetres."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field

from shapely import MultiLineString, Polygon

from cpipe.common.arrays import Floats
from cpipe.geometry.affine import Affine
from cpipe.geometry.plane.areas import Area, polygons_of
from cpipe.geometry.solid.mesh import Mesh


@dataclass(frozen=True, eq=False)
class Cutout:
    """Flat material and the marks on it. Identical pieces share one, so work on it is done once."""

    shape: Area  # as finished, with no allowance for kerf
    engraved: Area = field(default_factory=Polygon)  # on a print, it is raised instead
    scored: MultiLineString = field(default_factory=MultiLineString)
    cramped_number: Floats | None = None  # (x, y) of the roomiest spot, if its number is not legible even there
    is_ready_made: bool = False  # `shape` is only the room that it takes on a sheet, and only its holes are cut

    @property
    def cut_length(self) -> float:
        """Millimetres round everything that is cut."""
        if self.is_ready_made:
            return sum(hole.length for polygon in polygons_of(self.shape) for hole in polygon.interiors)
        return self.shape.length


@dataclass(frozen=True, eq=False)
class Piece:
    """A cutout, turned and moved to its place in the finished work."""

    cutout: Cutout
    placement: Affine  # never stretches or mirrors
    colour: str | None = None  # None is the part's own colour
    drawn_at: Affine | None = None  # from the cutout to the drawing, for a form's piece that `placement` lays elsewhere


@dataclass(frozen=True, eq=False)
class Assembly:
    """The 3D object that the flat pieces of a form are put together into.

    `meshes` must survive pickling, so it is a module's function or a `partial` of one.
    """

    size: tuple[float, float, float]  # outer width, depth and height
    names: tuple[str, ...]  # of the body's pieces, in their order: "front", "floor"
    meshes: Callable[[], tuple[Mesh, ...]]  # makes each piece's coloured mesh, in its place in the object; z is up


@dataclass(frozen=True, eq=False)
class FlatBody:
    """All the pieces of a flat part, and the (x, y) places in the finished work that the checks report."""

    pieces: tuple[Piece, ...]
    fused: tuple[Floats, ...] = ()  # where the pattern lost its voids
    clipped: tuple[Floats, ...] = ()  # where the pattern ran off its blank
    assembly: Assembly | None = None  # of a form, whose pieces lie side by side here


@dataclass(frozen=True, eq=False)
class Solid:
    """One print, as it stands in the finished work. `pose` lays it on the bed."""

    mesh: Mesh
    pose: Affine
    volume: float  # mm³
    loose: tuple[Floats, ...] = ()  # (x, y, z) of bits that should have been joined to it
    voids: tuple[Floats, ...] = ()  # (x, y, z) of sealed voids
    may_print_upright: bool = False  # `pose` only makes it steadier, and is dropped if it then misses the bed
    backing: Mesh | None = None  # a second part, which touches `mesh` and shares its pose; `volume` includes it
    mid_air: tuple[Floats, ...] = ()  # (x, y, z) where a form's filament would start on nothing
