"""The result of a layout: motifs, solved once each, and the cells that place them."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np
import shapely
from shapely import Polygon

from cpipe.common.arrays import Floats
from cpipe.geometry.affine import Affine
from cpipe.geometry.plane.areas import Area, moved, oriented_rings
from cpipe.geometry.width import Width
from cpipe.layouts.openings.model import Openings
from cpipe.paths.polytopes import Figure
from cpipe.paths.region import Region
from cpipe.paths.solve import Sampler
from cpipe.reading.document import Source
from cpipe.reading.scalars import fold

Colour = str | None  # None is the part's own colour


@dataclass(frozen=True, eq=False)
class Tile:
    """A convex region and its affine placement. `name` identifies its random draws."""

    name: str
    figure: Figure
    placement: Affine
    colour: Colour = None

    @property
    def vertices(self) -> Floats:
        """The figure's corners once placed, shaped (n, dimension)."""
        return self.placement(self.figure.vertices)

    def is_named(self, word: str) -> bool:
        """Whether `word` is its name. A mirror image such as `wing/x` also answers to the name of its original."""
        original, _, _ = self.name.partition("/")
        return fold(word) in (fold(self.name), fold(original))


@dataclass(frozen=True, eq=False)
class Motif:
    """Paths to solve in a region, in its own coordinates. Cells that share a motif share one solution."""

    figure: Figure
    region: Region  # the figure's; for a frame, inset
    objectives: Floats  # (paths, dimension)
    sampler: Sampler = "chord"  # how the points along a path are chosen
    delta: float | None = None  # the sampler's step, if the design gives one


@dataclass(frozen=True, eq=False)
class Skin:
    """The surface that is lofted through a cell's paths, which are called its ribs."""

    shares: Floats  # for each rib, the share of its length that is used
    closed: bool = False  # the last rib is joined to the first


@dataclass(frozen=True, eq=False)
class Cell:
    """One copy of a motif: its affine placement, stroke width and colour."""

    motif: Motif
    placement: Affine  # from the motif's coordinates to millimetres
    width: Width  # of its strokes, or the thickness of its skin
    colour: Colour = None
    skin: Skin | None = None
    web: float = 0.0  # millimetres of thickness filled in across each of its leaves

    @property
    def vertices(self) -> Floats:
        """The tile's corners in millimetres, shaped (n, dimension); anticlockwise in 2D."""
        corners = self.placement(self.motif.figure.vertices)
        matrix = self.placement.matrix
        is_flat = len(matrix) == 2
        is_mirrored = matrix[0, 0] * matrix[1, 1] < matrix[0, 1] * matrix[1, 0]
        return corners[::-1] if is_flat and is_mirrored else corners

    def moved(self, by: Affine) -> Cell:
        """The cell under a further map. Its width stays as it is."""
        return replace(self, placement=by @ self.placement)


@dataclass(frozen=True, eq=False)
class ConvexPart:
    """The convex hull of some points: a flower's centre, a thorn."""

    points: Floats  # (n, 3), in millimetres
    colour: Colour = None

    def moved(self, by: Affine) -> ConvexPart:
        """The part after an affine map."""
        return replace(self, points=by(self.points))


@dataclass(frozen=True, eq=False)
class Plant:
    """What a flower has besides its cells. Points are in millimetres."""

    convex_parts: tuple[ConvexPart, ...]
    cavities: tuple[ConvexPart, ...]  # taken out of the solid
    pose: Affine | None  # onto the print bed, if not as it stands; whatever lands below z = 0 is cut off
    foot: Floats  # (2, 3), the ends of the stem's lowest stretch
    head: Floats  # (n, 3), points on the head

    def moved(self, by: Affine) -> Plant:
        """The plant under a map, with a pose that still lays the same face on the bed."""
        return Plant(
            convex_parts=tuple(part.moved(by) for part in self.convex_parts),
            cavities=tuple(cavity.moved(by) for cavity in self.cavities),
            pose=None if self.pose is None else _without_stretch(self.pose @ by.inverse()),
            foot=by(self.foot),
            head=by(self.head),
        )


@dataclass(frozen=True, eq=False)
class Membership:
    """The settings of the group member that a layer comes from, so that a finding can name them."""

    entry: Source  # the member, in its group's list
    stroke: Source  # the section that gives its width: its own, or one that it inherits
    width: Width  # as that section gives it
    move: Floats  # the member's `move`
    frame: Affine  # from the millimetres of `move` to the part's


@dataclass(frozen=True, eq=False)
class Lettering:
    """How large a text came out, so that a finding can judge it. Lengths are the text's own millimetres."""

    height: float  # of a capital, after any shrinking
    asked: float  # the design's `height`
    max_width: float | None
    width_at: Callable[[float], float]  # the `max_width` that a height needs
    scale: float = 1.0  # from those millimetres to the part's

    @property
    def placed_height(self) -> float:
        """A capital's height in the part's millimetres."""
        return self.height * self.scale

    def moved(self, by: Affine) -> Lettering:
        """Under a plane map, whose effect on size is judged by area."""
        return replace(self, scale=self.scale * float(np.sqrt(abs(np.linalg.det(by.matrix)))))


@dataclass(frozen=True, eq=False)
class Layer:
    """One layout in its place, in millimetres. A group has a layer for each copy of each member."""

    cells: tuple[Cell, ...]
    tiled: bool = False  # its cells are tiles that do not overlap
    crop_outline: Area | None = None  # the outline to crop at
    colour: Colour = None  # of whatever in it has none
    hull_point_sets: tuple[Floats, ...] = ()  # point sets whose convex hulls enclose it, if its tiles do not
    plant: Plant | None = None  # for a flower
    member: Membership | None = None  # the innermost, if groups are nested
    fill: Area | None = None  # a font's glyphs; such a layer has no cells
    lettering: Lettering | None = None  # for text in a font, or with a `max_width`
    openings: Openings = field(default_factory=Openings)  # its windows and labels

    @property
    def crop_corners(self) -> Floats | None:
        """The crop outline's (n, 2) corners in order, if it is one polygon with no hole."""
        if not isinstance(self.crop_outline, Polygon) or len(self.crop_outline.interiors):
            return None
        return np.array(self.crop_outline.exterior.coords[:-1])

    @property
    def width(self) -> float:
        """The width of its widest stroke, or the mean width of a font's."""
        if self.fill is not None:
            return 2 * self.fill.area / self.fill.length
        return max(cell.width.widest for cell in self.cells)

    def placements_by_motif(self) -> dict[Motif, list[Affine]]:
        """Where its cells put each motif, so that all the copies of one can be placed at once."""
        placements: dict[Motif, list[Affine]] = {}
        for cell in self.cells:
            placements.setdefault(cell.motif, []).append(cell.placement)
        return placements

    @property
    def convex_parts(self) -> tuple[ConvexPart, ...]:
        """Convex solids to add to its strokes."""
        return self.plant.convex_parts if self.plant else ()

    @property
    def cavities(self) -> tuple[ConvexPart, ...]:
        """Convex solids to take away."""
        return self.plant.cavities if self.plant else ()

    @property
    def pose(self) -> Affine | None:
        """The motion onto the print bed, if it is not printed as it stands."""
        return self.plant.pose if self.plant else None

    @property
    def foot(self) -> Floats | None:
        """The two ends of its stem's lowest stretch, if it has a stem."""
        return self.plant.foot if self.plant else None

    def moved(self, by: Affine) -> Layer:
        """The layer under a further map. Stroke widths stay as they are."""
        return replace(
            self,
            cells=tuple(cell.moved(by) for cell in self.cells),
            crop_outline=None if self.crop_outline is None else moved(self.crop_outline, by),
            hull_point_sets=tuple(by(cloud) for cloud in self.hull_point_sets),
            plant=None if self.plant is None else self.plant.moved(by),
            fill=None if self.fill is None else moved(self.fill, by),
            lettering=None if self.lettering is None else self.lettering.moved(by),
            openings=self.openings.moved(by),
        )


@dataclass(frozen=True, eq=False)
class Drawing:
    """Layers, and each motif's solved paths in its own coordinates."""

    layers: tuple[Layer, ...]
    curves: dict[Motif, list[Floats]]

    def paths(self, cell: Cell) -> list[Floats]:
        """A cell's centre lines in millimetres, each shaped (n, dimension)."""
        return [cell.placement(curve) for curve in self.curves[cell.motif]]

    def lines(self, layer: Layer) -> list[Floats]:
        """All of a layer's centre lines; for a font's glyphs, which have none, their closed outlines."""
        if layer.fill is not None:
            return [shapely.get_coordinates(ring) for ring in oriented_rings(layer.fill)]
        return [path for cell in layer.cells for path in self.paths(cell)]


def _without_stretch(pose: Affine) -> Affine:
    """A rigid motion that lays the same plane on the bed as `pose`, which may also stretch."""
    length = np.linalg.norm(pose.matrix[2])
    up = pose.matrix[2] / length
    across = np.cross(up, pose.matrix[0])
    across /= np.linalg.norm(across)
    axes = np.array([np.cross(across, up), across, up])
    return Affine(axes, shift=np.array([0, 0, pose.shift[2] / length]))
