"""Sweeping a circle along a path, without twist. Lengths are millimetres and angles radians."""

from __future__ import annotations

from functools import cache
from itertools import accumulate, groupby

import numpy as np
from manifold3d import Manifold

from cpipe.common.arrays import Floats, Ints, arc_step, spread_directions, unit
from cpipe.geometry.solid.manifolds import grid_faces, manifold_of

ELBOW_TURN = np.radians(18)  # of a tight bend that one convex piece may stand for
NO_ELBOW = -1  # in place of an elbow's number, for an edge that can be swept
LARGEST_TURN = 3  # keeps the tangent finite where a path doubles back
MITRE_ROOM = 0.9  # of an edge that its two mitres may take, short of crossing each other


@cache
def ball(radius: float, tolerance: float) -> Manifold:
    """Slightly large, so that its facets still enclose the end of a tube of this radius."""
    step = arc_step(radius, sag=tolerance / 3)  # a facet's middle sags further than its edges
    quarter_segments = int(np.ceil(np.pi / 2 / step))
    return Manifold.sphere(radius + tolerance, 4 * quarter_segments)


def stretches(points: Floats, radii: Floats, tolerance: float) -> list[Manifold]:
    """Overlapping solids along the points, shape (n, 3), with a radius at each point and flat ends.

    They are swept stretches, and convex elbows where the path turns more tightly than the radius.
    """
    elbow_of_edge = _elbow_numbers(points, radii)
    solids = []
    start = 0
    for elbow, edges in groupby(elbow_of_edge):
        end = start + len(list(edges))
        span = slice(start, end + 1)
        if elbow == NO_ELBOW:
            solids.append(_swept(points[span], radii[span], tolerance))
        else:
            solids.append(_elbow(points[span], radii[span], tolerance))
        start = end
    return solids


def _elbow_numbers(points: Floats, radii: Floats) -> Floats:
    """For each edge, NO_ELBOW or a whole number that it shares with the rest of its elbow."""
    edges = np.diff(points, axis=0)
    headings = unit(edges)
    cosines = (headings[1:] * headings[:-1]).sum(axis=1)
    turns = np.pad(np.arccos(np.clip(cosines, -1, 1)), 1)  # at every point; none at the ends

    setback = radii * np.tan(np.minimum(turns, LARGEST_TURN) / 2)  # of a mitre, inside the bend
    is_crowded = setback[1:] + setback[:-1] > MITRE_ROOM * np.linalg.norm(edges, axis=1)
    is_kinked = np.maximum(turns[1:], turns[:-1]) > ELBOW_TURN
    turned_so_far = np.cumsum(turns[:-1])
    return np.where(is_crowded | is_kinked, turned_so_far // ELBOW_TURN, NO_ELBOW)


def _elbow(points: Floats, radii: Floats, tolerance: float) -> Manifold:
    """The convex hull of a ball at each point."""
    largest_ball = ball(float(radii.max()), tolerance).to_mesh64().vert_properties[:, :3]
    scales = (radii + tolerance) / (radii.max() + tolerance)
    balls = points[:, None] + scales[:, None, None] * largest_ball
    return Manifold.hull_points(balls.reshape(-1, 3))


def _swept(points: Floats, radii: Floats, tolerance: float) -> Manifold:
    """A tube with flat ends, and a ring of vertices round each point."""
    sides = int(np.ceil(2 * np.pi / arc_step(radii.max(), sag=tolerance / 2)))
    vertices = points[:, None] + radii[:, None, None] * _unit_rings(points, sides)

    index = np.arange(len(points) * sides).reshape(-1, sides)
    closed_rings = np.column_stack([index, index[:, 0]])
    wall = grid_faces(closed_rings.T)
    first_cap = _end_cap(index[0, ::-1])
    last_cap = _end_cap(index[-1])
    return manifold_of(vertices.reshape(-1, 3), np.vstack([wall, first_cap, last_cap]))


def _unit_rings(points: Floats, sides: int) -> Floats:
    """From each point to its ring, for a tube of radius 1. The shape is (points, sides, 3)."""
    headings = unit(np.diff(points, axis=0))
    most_crosswise_axis = np.eye(3)[np.abs(headings[0]).argmin()]
    across = unit(np.cross(headings[0], most_crosswise_axis))
    up = np.cross(headings[0], across)

    # Sliding onto the mitre plane, then mirroring in it, is the turn that adds no twist.
    mitre_normals = unit(headings + np.vstack([headings[1:], headings[-1]]))
    mirrors = np.eye(3) - 2 * mitre_normals[:, :, None] * mitre_normals[:, None]
    first_axes = np.array([across, up])
    edge_axes = np.array(list(accumulate(mirrors[:-1], np.matmul, initial=first_axes)))  # (edges, 2, 3)
    off_plane = edge_axes @ mitre_normals[:, :, None]
    slides = headings / (headings * mitre_normals).sum(axis=1, keepdims=True)
    ring_axes = np.concatenate([[first_axes], edge_axes - off_plane * slides[:, None]])
    return np.asarray(spread_directions(sides, dimension=2) @ ring_axes)


def _end_cap(ring: Ints) -> Ints:
    """A fan of triangles from the ring's first vertex."""
    hub = np.full(len(ring) - 2, ring[0])
    return np.column_stack([hub, ring[1:-1], ring[2:]])
