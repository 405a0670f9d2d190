"""Regions with their vertices and leaves. A leaf is the paths that end at one vertex."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache

import numpy as np

from cpipe.common.arrays import Floats, cross, directions, spread_directions, unit
from cpipe.errors import RegionError
from cpipe.paths.region import Region
from cpipe.paths.solve import path_ends

NOT_CONVEX = "the vertices are non-convex; list only the corners of a convex shape, in order round it"
FLAT = "the vertices are flat: they enclose nothing; add a corner off their line or plane"
CURVED_OUTLINE_POINTS = 256

ZERO_COSINE = 1e-15  # cos(π/2) rounds to less than this, and must be 0 for a tie to be exact
FLAT_RATIO = 1e-12  # of the coordinates' size; a thinner spread of vertices is rounding
STRAIGHT_TURN = 1e-12  # radians; a vertex that turns less lies on a side
FULL_TURN_ERROR = 1e-6  # radians by which a polygon's turns may miss one full turn
SAME_CORNER = 1e-7  # in round coordinates, between two corners or a corner and its facet
SAME_PLANE = 1e-5  # looser, since the typed vertices of one face are only roughly in a plane
SORTING_DIGITS = 9  # rounding must not decide the order of the facets
FIRST_ANGLE = 1e-9  # radians; keeps an angle of 0 from rounding to a full turn
HULL_OPTIONS = "Qt C-1e-11"  # Qhull: give triangles, and merge facets that differ only by rounding


@dataclass(frozen=True, eq=False)
class Figure:
    """A region with its vertices (anticlockwise in 2D) and the unit facet normals at each.

    In 2D, leaf i lies between facets i and i + 1 and ends at vertex i. A curved region has no
    leaves, and its vertices only sketch its boundary; `boundary_points` draws it to a tolerance.
    """

    region: Region
    vertices: Floats  # (vertices, dimension)
    leaves: tuple[Floats, ...]  # each (facets at the vertex, dimension), in order round the vertex

    @property
    def sides(self) -> int:
        """The number of sides of a polygon, and 0 for anything else."""
        return len(self.leaves) if self.region.dimension == 2 else 0


@cache
def regular_polygon(sides: int) -> Figure:
    """The regular polygon of inradius 1 whose facet 0 faces +x."""
    angles = 2 * np.pi * np.arange(sides) / sides
    normals = directions(angles)
    normals[np.abs(normals) < ZERO_COSINE] = 0
    return Figure(
        region=Region.of(normals, np.ones(sides)),
        vertices=directions(angles + np.pi / sides) / np.cos(np.pi / sides),
        leaves=_polygon_leaves(normals),
    )


def from_vertices(points: Floats) -> Figure:
    """The polygon or polyhedron with these corners, shaped (count, 2 or 3), with one row for each facet.

    A polygon's corners go round it, either way. Raises RegionError if they are flat or non-convex.
    """
    count, dimension = points.shape
    spread = np.linalg.svd(points - points.mean(axis=0), compute_uv=False)
    size = max(spread[0], np.abs(points).max())
    if count <= dimension or spread[-1] <= FLAT_RATIO * size:
        raise RegionError(FLAT)
    if dimension == 2:
        return _polygon(points)
    return _polyhedron(points)


def from_region(region: Region) -> Figure:
    """Find the corners of a 2D or 3D region. Redundant rows stay in it, but make no leaves."""
    rounding = region.rounding
    if region.is_curved:
        around = spread_directions(CURVED_OUTLINE_POINTS, region.dimension)
        return Figure(region, vertices=path_ends(region, rounding.objectives(around)), leaves=())
    from scipy.spatial import ConvexHull

    rows = region.pulled_back(rounding)
    # Facets of the polar body are the region's vertices, and its vertices the rows that matter.
    polar = ConvexHull(rows.A / rows.b[:, None], qhull_options=HULL_OPTIONS)
    if region.dimension == 2:
        facets = polar.vertices
        keeps_orientation = np.linalg.det(rounding.matrix) > 0
        if not keeps_orientation:
            facets = facets[::-1]
        facets = np.roll(facets, -facets.argmin())
        pairs = np.stack([facets, np.roll(facets, -1)], axis=1)
        corners = np.linalg.solve(rows.A[pairs], rows.b[pairs][..., None])[..., 0]
        return Figure(region, vertices=rounding(corners), leaves=_polygon_leaves(unit(region.A[facets])))

    corners = _distinct(-polar.equations[:, :3] / polar.equations[:, 3:], within=SAME_CORNER)
    facets = np.sort(polar.vertices)
    reach = rows.A[facets] @ corners.T / rows.b[facets, None]  # 1 where a corner lies on a facet
    touching = np.abs(reach - 1) < SAME_CORNER
    facets_at = [facets[column].tolist() for column in touching.T]
    # The rows decide the order of the leaves, and so their draws; the hull's own order might change.
    order = sorted(range(len(corners)), key=lambda corner: facets_at[corner])
    leaves = tuple(_in_turn(unit(region.A[facets_at[corner]])) for corner in order)
    return Figure(region, vertices=rounding(corners[order]), leaves=leaves)


def _following(items: Floats) -> Floats:
    """Each item's successor round a ring."""
    return np.roll(items, -1, axis=0)


def _polygon_leaves(normals: Floats) -> tuple[Floats, ...]:
    return tuple(np.stack([normals, _following(normals)], axis=1))


def _polygon(points: Floats) -> Figure:
    differs_from_next = np.abs(points - _following(points)).max(axis=1) > 0
    points = points[differs_from_next]
    centred = points - points.mean(axis=0)
    is_clockwise = cross(centred, _following(centred)).sum() < 0
    if is_clockwise:
        points = np.roll(points[::-1], 1, axis=0)  # the first point stays first

    leaving = unit(_following(points) - points)
    arriving = np.roll(leaving, 1, axis=0)
    turns = np.arctan2(cross(arriving, leaving), (arriving * leaving).sum(axis=1))
    if (turns < -STRAIGHT_TURN).any() or abs(turns.sum() - 2 * np.pi) > FULL_TURN_ERROR:
        raise RegionError(NOT_CONVEX)

    is_corner = turns > STRAIGHT_TURN
    corners = points[is_corner]
    edges = leaving[is_corner]
    normals = edges[:, ::-1] * [1, -1]  # a quarter turn clockwise points outwards
    region = Region.of(normals, (normals * corners).sum(axis=1))
    return Figure(region, vertices=_following(corners), leaves=_polygon_leaves(normals))


def _polyhedron(points: Floats) -> Figure:
    from scipy.spatial import ConvexHull

    # Equal spread in every direction lets one threshold serve thin solids too.
    centred = points - points.mean(axis=0)
    _, spread, axes = np.linalg.svd(centred, full_matrices=False)
    to_round = axes.T / spread
    round_points = centred @ to_round
    # The hull comes as triangles. Each plane must count once: a repeated row would bend the paths.
    planes = _distinct(ConvexHull(round_points).equations, within=SAME_PLANE)
    heights = round_points @ planes[:, :3].T + planes[:, 3]
    if (heights.max(axis=1) < -SAME_PLANE).any():
        raise RegionError("the vertices are non-convex: one lies inside the others; list only the corners")
    normals = unit(planes[:, :3] @ to_round.T)
    normals = normals[np.lexsort(np.round(normals, SORTING_DIGITS).T)]
    bounds = (points @ normals.T).max(axis=0)
    return from_region(Region.of(normals, bounds))


def _distinct(vectors: Floats, within: float) -> Floats:
    """The vectors that are not `within` of an earlier one in every coordinate."""
    kept = []
    for number, vector in enumerate(vectors):
        differences = np.abs(vectors[:number] - vector).max(axis=1)
        if not (differences < within).any():
            kept.append(number)
    return vectors[kept]


def _in_turn(normals: Floats) -> Floats:
    """The normals at a vertex, in order round it, starting from the first."""
    axis = unit(normals.sum(axis=0))
    across = normals - np.outer(normals @ axis, axis)
    first = across[0]
    angles = np.arctan2(across @ np.cross(axis, first), across @ first)
    return normals[np.argsort((angles + FIRST_ANGLE) % (2 * np.pi))]
