"""The convex regions whose paths make flowers, each about the origin, and the affine maps that place them."""

from __future__ import annotations

from functools import cache, lru_cache

import numpy as np

from cpipe.common.arrays import Floats, directions, spread_directions
from cpipe.geometry.affine import Affine
from cpipe.layouts.model import Motif
from cpipe.paths.polytopes import Figure, regular_polygon
from cpipe.paths.region import Region

UP = np.array([0.0, 0.0, 1.0])
GOLDEN_ANGLE = np.pi * (3 - 5**0.5)  # radians between neighbours in a spiral that never lines up

# A round figure has no corners, so this many points stand for them.
RIM_POINTS = 24
BALL_POINTS = 48

Stretch = tuple[float, float, float]  # factors along x, y and z


def leaning(angle: float) -> Affine:
    """The turn that tips +z towards +x by `angle` radians."""
    return Affine.turning(angle, dimension=3, plane=(2, 0))


def placed(size: Stretch | float, *, lean: float = 0.0, bearing: float = 0.0, at: Floats | float = 0.0) -> Affine:
    """Stretch to `size`, lean from +z towards +x, turn about z to `bearing`, and move. Angles are in radians.

    A single `size` is the same along each axis. `at` is a point, or a height on the z axis.
    """
    factors = size if isinstance(size, tuple) else (size, size, size)
    point = at if isinstance(at, np.ndarray) else at * UP
    return Affine.moving(point) @ Affine.turning(bearing, dimension=3) @ leaning(lean) @ Affine.of(np.diag(factors))


def at_height(points: Floats, height: Floats | float) -> Floats:
    """Points (n, 2) as points (n, 3), at one height or at a height each."""
    return np.column_stack([points, np.broadcast_to(height, len(points))])


@cache
def prism(sides: int) -> Figure:
    """A regular polygon of inradius 1, from z = -1 to 1.

    Paths with level objectives stay in its middle plane, where they are the polygon's.
    """
    polygon = regular_polygon(sides)
    normals = np.vstack([at_height(polygon.region.A, 0.0), UP, -UP])
    region = Region.of(normals, np.ones(sides + 2))
    return Figure(region, _prism_corners(polygon.vertices), ())


@cache
def cylinder() -> Figure:
    """Of radius 1, from z = -1 to 1."""
    round_wall = (np.diag([1.0, 1, 0]), np.zeros(3), 1.0)
    region = Region.of([UP, -UP], [1, 1], [round_wall])
    return Figure(region, _prism_corners(spread_directions(RIM_POINTS, dimension=2)), ())


@cache
def tetrahedron() -> Figure:
    """Of inradius 1, with a vertex straight up and an edge over +x."""
    around = directions(np.radians([60.0, 180, 300]))
    sloping = at_height(around * 8**0.5 / 3, 1 / 3)
    normals = np.vstack([sloping, -UP])
    corners = -3 * normals  # each is opposite a face, three inradii out
    return Figure(Region.of(normals, np.ones(4)), corners, ())


@cache
def ray() -> Motif:
    """The straight path up the middle of a ball of radius 1."""
    unit_ball = (np.eye(3), np.zeros(3), 1.0)
    region = Region.of([], [], [unit_ball])
    figure = Figure(region, spread_directions(BALL_POINTS, dimension=3), ())
    return Motif(figure, region, objectives=UP[None])


def cylinder_paths(bearings: Floats, *, rise: float) -> Motif:
    """The cylinder's paths whose objectives go 1 along each bearing, in radians, and `rise` upwards."""
    return shared_motif(cylinder(), objectives=at_height(directions(bearings), rise))


def shared_motif(figure: Figure, objectives: Floats) -> Motif:
    """The figure's paths for `objectives`, shape (n, 3). Flowers that ask alike share a motif, which is solved once."""
    return _motif_of(figure, objectives.tobytes())


@lru_cache(maxsize=64)  # bounded, since random objectives never repeat
def _motif_of(figure: Figure, objective_bytes: bytes) -> Motif:
    objectives = np.frombuffer(objective_bytes).reshape(-1, 3)
    return Motif(figure, figure.region, objectives.copy())


def _prism_corners(outline: Floats) -> Floats:
    return np.concatenate([at_height(outline, -1.0), at_height(outline, 1.0)])
