"""The closed mesh of a round wall with holes. Lengths are millimetres.

The chart is bent into a ring to be triangulated, which keeps small shapes and leaves no seam to weld. Each face of the
wall is that triangulation on its own surface, and quadrilaterals join their edges.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, field

import numpy as np
import shapely

from cpipe.common.arrays import Floats, Ints, Shapes
from cpipe.forms.round.profile import Profile
from cpipe.geometry.plane.areas import NO_SHAPES
from cpipe.geometry.plane.triangulation import triangles_inside
from cpipe.geometry.solid.mesh import Mesh

SAG_SHARE = 0.4  # of the tolerance, for an edge of a hole; the diagonals between them sag up to twice as far
CLEAR_SHARE = 0.25  # of the grid's step, between its points and any hole
FEWEST_STEPS = 24  # round a rim


@dataclass(frozen=True, eq=False)
class Plate:
    """A level plate across one end of the wall: a floor, or a ring on spokes."""

    thickness: float
    holes: Shapes = field(default_factory=lambda: NO_SHAPES)  # seen from above, about the axis


@dataclass(frozen=True, eq=False)
class Wall:
    """The material between two depths under a profile's surface. Holes and levels are in its chart."""

    profile: Profile
    depths: tuple[float, float]  # of its outer and inner faces
    holes: Shapes = field(default_factory=lambda: NO_SHAPES)  # apart from each other, and from the plates
    sunk: Shapes = field(default_factory=lambda: NO_SHAPES)  # areas where the outer face is lowered
    sinking: float = 0.0
    floor: Plate | None = None
    top: Plate | None = None


class _Surface:
    """Vertices and triangles, gathered piece by piece."""

    def __init__(self) -> None:
        self.vertices = np.empty((0, 3))
        self.faces: list[Ints] = []

    def add(self, points: Floats) -> Ints:
        """The numbers that the (n, 3) points get."""
        self.vertices = np.concatenate([self.vertices, points])
        return np.arange(len(self.vertices) - len(points), len(self.vertices))

    def join(self, front: Ints, back: Ints) -> None:
        """The sides between (n, 2) edges that have material on their right, and the same edges further in."""
        self.faces.append(np.column_stack([front[:, 0], front[:, 1], back[:, 1]]))
        self.faces.append(np.column_stack([front[:, 0], back[:, 1], back[:, 0]]))


def wall_mesh(wall: Wall, tolerance: float) -> Mesh:
    """The wall's closed surface, within `tolerance` of the true one."""
    profile = wall.profile
    steps = 4 * math.ceil(max(profile.girth / profile.longest_chord(SAG_SHARE * tolerance), FEWEST_STEPS) / 4)
    step = profile.girth / steps
    xs = (np.arange(steps) - steps // 2) * step
    hole_points, hole_edges = _outlines(shapely.segmentize(wall.holes, step))
    round_a_rim = np.column_stack([np.arange(steps), np.roll(np.arange(steps), -1)])
    bottom_edges = round_a_rim[:, ::-1]
    top_edges = round_a_rim + steps
    hole_edges += 2 * steps
    edges = np.concatenate([bottom_edges, top_edges, hole_edges])

    # The inner face stops at the plates.
    inner_bottom = profile.level_at(wall.floor.thickness) if wall.floor else 0.0
    inner_top = profile.level_at(profile.height - wall.top.thickness) if wall.top else profile.chart_height
    grid = _clear_of(_grid(xs, inner_bottom, inner_top, profile), wall.holes, step, profile)
    is_sunk = _is_near(grid, wall.sunk, CLEAR_SHARE * step, profile)

    def chart_points(bottom: float, top: float, *others: Floats) -> Floats:
        rims = np.column_stack([np.tile(xs, 2), np.repeat([bottom, top], steps)])
        return np.concatenate([rims, hole_points, *others])

    surface = _Surface()
    inner_chart = chart_points(inner_bottom, inner_top, grid)
    inner = surface.add(profile.points(inner_chart, wall.depths[1]))
    triangles = _triangles(inner_chart, edges, profile)
    surface.faces.append(inner[triangles[:, ::-1]])

    sunk_points, sunk_edges = _outlines(shapely.segmentize(wall.sunk, step))
    outer_chart = chart_points(0.0, profile.chart_height, grid[~is_sunk], sunk_points)
    outer = surface.add(profile.points(outer_chart, wall.depths[0]))
    first_sunk = len(outer_chart) - len(sunk_points)
    if len(sunk_points) or wall.floor or wall.top:
        triangles = _triangles(outer_chart, np.concatenate([edges, sunk_edges + first_sunk]), profile)
    surface.faces.append(outer[triangles])
    surface.join(outer[hole_edges], inner[hole_edges])

    if len(sunk_points):
        core = shapely.union_all(shapely.buffer(wall.sunk, -CLEAR_SHARE * step))
        ground_chart = np.concatenate([sunk_points, grid[shapely.contains_xy(core, *grid.T)]])
        ground = surface.add(profile.points(ground_chart, wall.depths[0] + wall.sinking))
        surface.faces.append(ground[_triangles(ground_chart, sunk_edges, profile)])
        surface.join(outer[sunk_edges + first_sunk], ground[sunk_edges])

    for plate, rim, is_top in ((wall.floor, bottom_edges, False), (wall.top, top_edges, True)):
        if plate is None:
            surface.join(outer[rim], inner[rim])
        else:
            ring = np.sort(rim[:, 0])
            _add_plate(surface, plate, outer[ring], inner[ring], is_top=is_top)
    return Mesh(surface.vertices, np.concatenate(surface.faces))


def _outlines(polygons: Shapes) -> tuple[Floats, Ints]:
    """The polygons' corners, and their edges as pairs of numbers, each with its polygon on the left."""
    rings = shapely.get_rings(shapely.orient_polygons(shapely.remove_repeated_points(polygons)))
    points, ring_of_point = shapely.get_coordinates(rings, return_index=True)
    is_repeat = np.diff(ring_of_point, append=-1) != 0
    counts = np.bincount(ring_of_point[~is_repeat])
    starts = np.arange(counts.sum())
    ends = starts + 1
    ends[np.cumsum(counts) - 1] -= counts
    return points[~is_repeat], np.column_stack([starts, ends]).astype(np.int64)


def _grid(xs: Floats, bottom: float, top: float, profile: Profile) -> Floats:
    """Points between two levels, close enough that triangles between them follow the surface."""
    step = xs[1] - xs[0]
    ys = np.linspace(bottom, top, math.ceil((top - bottom) / step) + 1)[1:-1]
    widest = profile.levels[profile.radii.argmax()]
    if len(ys) and ys[0] < widest < ys[-1]:
        ys[np.abs(ys - widest).argmin()] = widest
    return np.stack(np.meshgrid(xs, ys), axis=-1).reshape(-1, 2)


def _clear_of(points: Floats, holes: Shapes, step: float, profile: Profile) -> Floats:
    return points[~_is_near(points, holes, CLEAR_SHARE * step, profile)]


def _is_near(points: Floats, areas: Shapes, distance: float, profile: Profile) -> np.ndarray:
    """For each point, whether it is in or near one of the areas, which may pass the chart's sides."""
    is_near = np.zeros(len(points), dtype=bool)
    if not len(areas):
        return is_near
    left, _, right, _ = shapely.total_bounds(areas)
    shifted = np.concatenate([points + np.array([turns * profile.girth, 0]) for turns in (-1, 0, 1)])
    in_reach = np.flatnonzero((shifted[:, 0] >= left - distance) & (shifted[:, 0] <= right + distance))
    tree = shapely.STRtree(np.asarray(shapely.points(shifted[in_reach])))
    _, found = tree.query(areas, predicate="dwithin", distance=distance)
    is_near[in_reach[found] % len(points)] = True
    return is_near


def _triangles(chart: Floats, edges: Ints, profile: Profile) -> Ints:
    """Triangles, anticlockwise in the chart, that fill what the edges enclose."""
    angles = chart[:, 0] / profile.radius
    radii = np.exp((profile.chart_height / 2 - chart[:, 1]) / profile.radius)
    return triangles_inside(np.column_stack([radii * np.cos(angles), radii * np.sin(angles)]), edges)


def _add_plate(surface: _Surface, plate: Plate, outer: Ints, inner: Ints, *, is_top: bool) -> None:
    """Close one end. `outer` and `inner` number the vertices round the wall's two faces there."""
    hole_points, hole_edges = _outlines(plate.holes)
    around = np.arange(len(outer))
    edges = np.concatenate([np.column_stack([around, np.roll(around, -1)]), hole_edges + len(outer)])
    sides = []
    for ring, faces_up in ((outer, is_top), (inner, not is_top)):
        heights = np.full(len(hole_points), surface.vertices[ring[0], 2])
        holes = surface.add(np.column_stack([hole_points, heights]))
        numbers = np.concatenate([ring, holes])
        triangles = triangles_inside(np.ascontiguousarray(surface.vertices[numbers, :2]), edges)
        surface.faces.append(numbers[triangles if faces_up else triangles[:, ::-1]])
        sides.append(holes[hole_edges])
    upper, lower = sides if is_top else sides[::-1]
    surface.join(upper, lower)
