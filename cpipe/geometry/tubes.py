"""A round section carried along a path without twist. Lengths are millimetres and angles radians."""

from __future__ import annotations

from collections import defaultdict
from functools import cache
from itertools import groupby

import numpy as np
from manifold3d import Manifold

from cpipe.arrays import Floats, Ints, arc_step, distances_along, points_along, spread_directions, unit
from cpipe.geometry.congruence import with_copies
from cpipe.geometry.hidden_ends import Cover, lies_along
from cpipe.geometry.solids import checked, grid_faces, manifold_of, united
from cpipe.geometry.strokes import pen_positions
from cpipe.geometry.width import Width

ELBOW_TURN = np.radians(18)  # of a tight bend that one convex piece may stand for
NO_ELBOW = -1  # in place of an elbow's number, for an edge that can be swept
LARGEST_TURN = 3  # keeps the tangent finite where a path doubles back
MITRE_ROOM = 0.9  # of an edge that its two mitres may take, short of crossing each other
JUNCTION_DECIMALS = 4  # ends that agree to this many share a ball
COPY_SHARE = 1e-3  # of the tolerance; leaves that differ by less differ only by rounding
NO_COVER = Cover()

Junction = tuple[float, ...]  # a point, rounded


def tubes(paths: list[Floats], width: Width, tolerance: float, *, cover: Cover = NO_COVER) -> list[Manifold]:
    """Overlapping solids whose union is every path's tube, with round ends. A path has shape (n, 3).

    Tubes end flat inside one ball at each junction: dozens of coinciding round ends would
    unite into a mass of slivers. Ends that `cover` hides are left out.
    """
    leaves = defaultdict(list)
    for path in _without_hidden_starts(paths, width, tolerance, cover):
        leaves[_junction(path[-1])].append(path)

    # Uniting a leaf's tubes is the slow part, and a regular solid's leaves are often all alike.
    solids: list[Manifold] = []
    for leaf, motions in with_copies(list(leaves.values()), slack=COPY_SHARE * tolerance):
        stretches = []
        for path in leaf:
            points, radii = pen_positions(path, width, tolerance)
            stretches += _stretches(points, radii, tolerance)
        if motions:
            original = checked(united(stretches))
            solids.append(original)
            solids += [original.transform(motion) for motion in motions]
        else:
            solids += stretches
    return solids + _end_balls(paths, width, tolerance, cover)


def _end_balls(paths: list[Floats], width: Width, tolerance: float, cover: Cover) -> list[Manifold]:
    """One at each junction, unless it would lie inside the cover or inside a straight tube that passes by."""
    ends: dict[tuple[Junction, float], Floats] = {}
    for path in paths:
        for point, diameter in ((path[0], width.centre), (path[-1], width.tip)):
            ends.setdefault((_junction(point), diameter / 2), point)

    straight = [path for path in paths if len(path) == 2]
    lines = np.reshape(straight, (-1, 2, 3))
    thinnest = min(width.centre, width.tip) / 2
    balls = []
    for (_, radius), point in ends.items():
        if cover.hides_ball(point, radius + tolerance):
            continue
        if radius <= thinnest and lies_along(point, lines, slack=COPY_SHARE * tolerance, clear_of_ends=radius):
            continue
        balls.append(_ball(radius, tolerance).translate(tuple(point)))
    return balls


def _without_hidden_starts(paths: list[Floats], width: Width, tolerance: float, cover: Cover) -> list[Floats]:
    """Paths that start together lose the same length, so that alike leaves stay alike."""
    if width.centre != width.tip:
        return paths  # a taper would change with the length of its path
    by_start = defaultdict(list)
    for path in paths:
        by_start[_junction(path[0])].append(path)
    radius = width.centre / 2 + tolerance
    hidden = {start: cover.hidden_length(spokes, radius) for start, spokes in by_start.items()}
    return [_beyond(path, hidden[_junction(path[0])]) for path in paths]


def _beyond(path: Floats, distance: float) -> Floats:
    """The path without its first `distance`."""
    if not distance:
        return path
    start = points_along(path, np.array([distance]))
    return np.vstack([start, path[distances_along(path) > distance]])


def _junction(point: Floats) -> Junction:
    """The same for ends that meet."""
    return tuple(np.round(point, JUNCTION_DECIMALS))


@cache
def _ball(radius: float, tolerance: float) -> Manifold:
    """Slightly large, so that its facets still enclose the end of a tube of this radius."""
    step = arc_step(radius, sag=tolerance / 3)  # a facet's middle sags further than its edges
    quarter_segments = int(np.ceil(np.pi / 2 / step))
    return Manifold.sphere(radius + tolerance, 4 * quarter_segments)


def _stretches(points: Floats, radii: Floats, tolerance: float) -> list[Manifold]:
    """Swept stretches, and convex elbows where the path turns more tightly than the radius."""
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
    largest_ball = _ball(float(radii.max()), tolerance).to_mesh64().vert_properties[:, :3]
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
    first_lid = _lid(index[0, ::-1])
    last_lid = _lid(index[-1])
    return manifold_of(vertices.reshape(-1, 3), np.vstack([wall, first_lid, last_lid]))


def _unit_rings(points: Floats, sides: int) -> Floats:
    """From each point to its ring, for a tube of radius 1. The shape is (points, sides, 3)."""
    headings = unit(np.diff(points, axis=0))
    most_crosswise_axis = np.eye(3)[np.abs(headings[0]).argmin()]
    across = unit(np.cross(headings[0], most_crosswise_axis))
    up = np.cross(headings[0], across)
    section = spread_directions(sides, dimension=2) @ np.array([across, up])

    rings = [section]
    next_headings = [*headings[1:], headings[-1]]
    for heading, next_heading in zip(headings, next_headings, strict=True):
        # Sliding onto the mitre plane, then mirroring in it, is the turn that adds no twist.
        mitre_normal = unit(heading + next_heading)
        off_plane = section @ mitre_normal
        rings.append(section - np.outer(off_plane / (heading @ mitre_normal), heading))
        section = section - 2 * np.outer(off_plane, mitre_normal)
    return np.array(rings)


def _lid(ring: Ints) -> Ints:
    """A fan of triangles from the ring's first vertex."""
    hub = np.full(len(ring) - 2, ring[0])
    return np.column_stack([hub, ring[1:-1], ring[2:]])
