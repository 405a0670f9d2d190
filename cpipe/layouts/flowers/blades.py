"""Petals and leaves: surfaces lofted through fans of central paths, called ribs."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np

from cpipe.common.arrays import Floats, arc_step, directions, distances_along
from cpipe.geometry.affine import Affine
from cpipe.geometry.width import Width
from cpipe.layouts.flowers.figures import at_height, cylinder_paths, tetrahedron
from cpipe.layouts.model import Cell, Colour, Motif, Skin
from cpipe.paths.solve import central_paths

# Ribs to each side of the midrib.
FEWEST_RIBS = 8
MOST_RIBS = 30
TOOTHED_RIBS = 14  # fixed, so that the number of teeth does not depend on the tolerance
RIB_SURPLUS = 1.3  # over what an even fan would need, since ours is sparser in the middle

EDGE_CROWDING = 0.75  # 0 spaces ribs evenly; 1 crowds them to the edges, where the outline turns fastest
OUTLINE_FULLNESS = 0.62  # a power; smaller keeps the blade long further out from the midrib
TOOTH = np.array([0, 0.6, 1, 0.75])  # how much of a notch's depth each rib in turn loses
RIB_TOLERANCE = 1e-4  # of the inradius, for measuring where a rib is cut

# From bearings in radians to their paths, and the share of each path's length that is used.
Ribs = Callable[[Floats], tuple[Motif, Floats]]


def in_cylinder(*, rise: float) -> Ribs:
    """One path turned about the axis. A small `rise` makes a cup, and a large one a trumpet."""

    def ribs(bearings: Floats) -> tuple[Motif, Floats]:
        return cylinder_paths(bearings, rise=rise), np.ones(len(bearings))

    return ribs


def in_tetrahedron(*, radius: float, height: float, top: float) -> Ribs:
    """The paths that pass through a level circle on their way to the apex, as far as height `top`.

    Lengths are in inradii of the tetrahedron.
    """

    def ribs(bearings: Floats) -> tuple[Motif, Floats]:
        figure = tetrahedron()
        circle = at_height(radius * directions(bearings), height)
        # A point lies on the path whose objective is the barrier's gradient there.
        objectives = (1 / figure.region.slacks(circle.T)).T @ figure.region.A
        paths = central_paths(figure.region, objectives, RIB_TOLERANCE)
        shares = [_share_below(path, top) for path in paths]
        return Motif(figure, figure.region, objectives), np.array(shares)

    return ribs


@dataclass(frozen=True)
class Blade:
    """The shape of a petal or leaf: a fan of ribs about +x, cut to an outline."""

    ribs: Ribs
    spread: float  # radians to each side of the midrib
    shoulder: float  # the share of their length that the outermost ribs keep
    bluntness: float  # 1 gives a point, and 2 or more a round tip
    teeth: float = 0.0  # the share of a rib's length that a notch takes

    def cell(self, placement: Affine, thickness: float, tolerance: float, colour: Colour = None) -> Cell:
        """The blade in its place. `thickness` and `tolerance` are in millimetres."""
        motif, skin = _fan(self, self._ribs_each_side(placement, tolerance))
        return Cell(motif, placement, Width.even(thickness), colour, skin)

    def midrib(self, placement: Affine, width: Width, colour: Colour) -> Cell:
        """A tube along the middle of the blade that has the same placement."""
        motif, _ = _fan(self, 0)
        return Cell(motif, placement, width, colour)

    def _ribs_each_side(self, placement: Affine, tolerance: float) -> int:
        if self.teeth:
            return TOOTHED_RIBS
        radius = float(np.linalg.norm(placement.matrix[:, 1]))
        wanted = RIB_SURPLUS * self.spread / arc_step(radius, tolerance)
        return int(np.clip(wanted, FEWEST_RIBS, MOST_RIBS))


# Leaves that any species may have.
STRAP_LEAF = Blade(in_cylinder(rise=2.2), spread=np.radians(30), shoulder=0.5, bluntness=1.0)
OVAL_LEAF = Blade(in_cylinder(rise=1.7), spread=np.radians(27), shoulder=0.5, bluntness=1.25)
PRICKLY_LEAF = Blade(in_cylinder(rise=1.7), spread=np.radians(26), shoulder=0.42, bluntness=1.0, teeth=0.22)


@cache  # equal blades share a motif, which is then solved once
def _fan(blade: Blade, each_side: int) -> tuple[Motif, Skin]:
    numbers = np.arange(-each_side, each_side + 1)
    across = numbers / max(each_side, 1)  # from -1 at one edge to 1 at the other
    if not blade.teeth:
        across = (1 - EDGE_CROWDING) * across + EDGE_CROWDING * np.sin(across * np.pi / 2)
    tip = (1 - np.abs(across) ** blade.bluntness) ** OUTLINE_FULLNESS
    outline = blade.shoulder + (1 - blade.shoulder) * tip
    outline *= 1 - blade.teeth * TOOTH[np.abs(numbers) % len(TOOTH)]
    motif, shares = blade.ribs(across * blade.spread)
    return motif, Skin(shares * outline)


def _share_below(path: Floats, height: float) -> float:
    """The share of a rising path's length that lies below `height`."""
    along = distances_along(path)
    return float(np.interp(height, path[:, 2], along) / along[-1])
