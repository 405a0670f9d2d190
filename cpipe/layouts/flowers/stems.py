"""A stem: one path in a cube, stretched to the height and bend that a flower needs."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache

import numpy as np

from cpipe.common.arrays import Floats
from cpipe.geometry.affine import Affine
from cpipe.geometry.width import Width
from cpipe.layouts.flowers.anatomy import GREEN
from cpipe.layouts.flowers.figures import prism
from cpipe.layouts.model import Cell, Motif
from cpipe.paths.solve import central_paths

OBJECTIVE = np.array([0.45, 0.7, 1.0])  # all different, so that the path leaves every plane
LEG_SHARES = np.array([0.62, 0.38])  # of the way along the first tangent and the last: the bend is above the middle
PATH_TOLERANCE = 1e-5  # of the cube's inradius


@dataclass(frozen=True, eq=False)
class _CubePath:
    """The path, in coordinates along its first tangent, its last tangent and their normal."""

    motif: Motif
    from_cube: Floats  # (3, 3), from the cube's coordinates to those
    points: Floats  # (n, 3)


def grow_stem(*, rise: float, foot_lean: float, top_lean: float, sway: float, width: Width) -> tuple[Cell, Floats]:
    """A stem that starts at the origin and climbs `rise` millimetres: its cell, and its centre line (n, 3).

    The leans are radians from +z towards +x. On its way it strays along y by `sway`, a share of `rise`.
    """
    path = _cube_path()
    tangents = np.array([[np.sin(lean), 0, np.cos(lean)] for lean in (foot_lean, top_lean)])
    legs = tangents * LEG_SHARES[:, None]
    legs *= rise / legs[:, 2].sum() / path.points[-1, :2, None]
    furthest_aside = float(np.abs(path.points[:, 2]).max())
    aside = [0, sway * rise / furthest_aside, 0]
    stretch = np.column_stack([*legs, aside])
    cell = Cell(path.motif, Affine.of(stretch @ path.from_cube), width, GREEN)
    return cell, path.points @ stretch.T


@cache
def _cube_path() -> _CubePath:
    cube = prism(4)
    leaving = OBJECTIVE
    arriving = 1 / OBJECTIVE
    from_cube = np.linalg.inv(np.column_stack([leaving, arriving, np.cross(leaving, arriving)]))
    path = central_paths(cube.region, [OBJECTIVE], PATH_TOLERANCE)[0]
    return _CubePath(Motif(cube, cube.region, OBJECTIVE[None]), from_cube, points=path @ from_cube.T)
