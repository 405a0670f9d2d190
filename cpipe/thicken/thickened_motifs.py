"""Motifs thickened once each, however many cells show them. Lengths are millimetres."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, field

import numpy as np
import shapely
from shapely import Polygon

from cpipe.common.arrays import Floats
from cpipe.geometry.affine import Affine
from cpipe.geometry.plane.areas import Area, inner_point, polygons_of
from cpipe.geometry.plane.strokes import stroked
from cpipe.geometry.width import Width
from cpipe.layouts.model import Cell, Drawing
from cpipe.thicken.outlines import tile_of

SAME_DIGITS = 9  # cells whose size and shape agree to this many share a thickened motif
LEAF_DECIMALS = 3  # paths whose ends agree to this many are in one leaf
FUSED_COVER = 0.93  # of a tile; with more under material, the voids that remain are too small to show
FUSED_COVER_WITHOUT_HOLES = 0.6  # less is enough once every leaf has filled in


@dataclass(frozen=True, eq=False)
class ThickenedMotif:
    """A motif at one size and stroke, in its own coordinates. Cells place it by turning and moving alone."""

    tile: Polygon
    paths: list[Floats]  # centre lines, each of shape (n, 2)
    width: Width
    tolerance: float
    _drawn: list[Area] = field(default_factory=list, init=False, repr=False)

    @property
    def shape(self) -> Area:
        """What the pen covers along the paths. It is made on demand, as scoring never needs it."""
        if not self._drawn:  # not `cached_property`, which before Python 3.12 lets in one thread at a time
            self._drawn.append(stroked(self.paths, self.width, self.tolerance))
        return self._drawn[0]

    @property
    def ends(self) -> Floats:
        """The last point of each path, shape (paths, 2)."""
        return np.array([path[-1] for path in self.paths])

    @property
    def tip_radius(self) -> float:
        """The pen's radius at the paths' ends."""
        return self.width.tip / 2

    def place_in_tile(self, placement: Affine) -> Floats:
        """An (x, y) inside the placed tile, for a finding to point at."""
        return placement(inner_point(self.tile))

    def is_fused(self, material: Area) -> bool:
        """Whether `material`, made from this motif, has lost its voids.

        That is, it covers its tile, or most of it with no void left in any leaf.
        """
        distinct_ends = {tuple(end) for end in np.round(self.ends, LEAF_DECIMALS)}
        paths_share_ends = len(distinct_ends) < len(self.paths)  # only then should there be holes
        if paths_share_ends and not shapely.get_num_interior_rings(polygons_of(material)).any():
            fused_area = FUSED_COVER_WITHOUT_HOLES * self.tile.area
        else:
            fused_area = FUSED_COVER * self.tile.area
        if material.area <= fused_area:  # spares most tiles the overlay
            return False
        return bool(material.intersection(self.tile).area > fused_area)


class ThickenedMotifs:
    """The thickened motifs of one flat drawing, each made when a cell first needs it."""

    def __init__(self, drawing: Drawing, tolerance: float) -> None:
        self._drawing = drawing
        self._tolerance = tolerance
        self._made: dict[Hashable, ThickenedMotif] = {}

    def for_cell(self, cell: Cell) -> tuple[ThickenedMotif, Affine]:
        """The cell's thickened motif, and the turn and shift that put it in the cell's place."""
        # Split the cell's matrix into a turn, after the shaping [[size, shear], [0, height]].
        (a, b), (c, d) = cell.placement.matrix.tolist()
        size = (a * a + c * c) ** 0.5
        cos = a / size
        sin = c / size
        shear = cos * b + sin * d
        height = cos * d - sin * b  # negative for a mirror image

        proportions = (round(shear / size, SAME_DIGITS), round(height / size, SAME_DIGITS))
        key = (cell.motif, cell.width, proportions, f"{size:.{SAME_DIGITS}g}")
        if key not in self._made:
            shaping = Affine(matrix=np.array([[size, shear], [0, height]]), shift=np.zeros(2))
            self._made[key] = self._thickened(cell, shaping)

        turn = np.array([[cos, -sin], [sin, cos]])
        return self._made[key], Affine(matrix=turn, shift=cell.placement.shift)

    def _thickened(self, cell: Cell, shaping: Affine) -> ThickenedMotif:
        paths = [shaping(curve) for curve in self._drawing.curves[cell.motif]]
        return ThickenedMotif(
            tile=tile_of(cell.motif.figure, shaping, self._tolerance),
            paths=paths,
            width=cell.width,
            tolerance=self._tolerance,
        )
