"""Buffering centre lines with round caps and a width that may vary.

Lengths are millimetres and angles radians. A turn is positive to the left.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
import shapely

from cpipe.common.arrays import (
    TINY,
    Bools,
    Floats,
    Ints,
    arc_step,
    directions,
    distances_along,
    runs,
    spread_directions,
)
from cpipe.geometry.plane.areas import OUTLINE_SHARE, Area, union
from cpipe.geometry.width import Width

STEPS_IN_TOLERANCE = 20  # a path keeps one point in each such step; closer ones give no sure heading
STEEPEST_TAPER = 1 - 1e-9  # radius lost over length gone; at 1, one disc lies inside the next
STEEPEST_FREE_TAPER = 0.7  # the same, where each point has its own radius; steeper sides are clamped
SHARPEST_MITRE = 1.0  # of a turn towards the pen's side; beyond it the outline folds
LARGEST_HALF_TURN = 1.5  # keeps the tangent finite where a path doubles back
FOLD_POINTS = 3  # the end of one side, the centre line, and the start of the next
JUNCTION_DECIMALS = 5  # ends that agree to this many are in one place
NO_JUNCTION = -1
FEWEST_IN_A_JUNCTION = 3  # two round ends unite as soon as two flat ones and a disc


def stroked(paths: Sequence[Floats], width: Width, tolerance: float) -> Area:
    """Strokes with round ends, their width running evenly from the centre's to the tip's.

    Each path has shape (n, 2), and starts at the centre.
    """
    points, radii, path_of_point = _pens_along(paths, width, tolerance)
    junctions = _junctions(points, radii, path_of_point)
    junction_at = np.full(len(points), NO_JUNCTION)
    for number, ends in enumerate(junctions):
        junction_at[ends] = number
        points[ends] = points[ends[0]]
    is_flat = junction_at != NO_JUNCTION
    outline, beside = _outlines(points, radii, path_of_point, tolerance, steepest=STEEPEST_TAPER, is_flat=is_flat)

    rings = _by_path(outline, path_of_point[beside])
    for number in _with_nested_discs(points, radii, path_of_point):
        is_own = path_of_point == number
        rings[number] = _round_both_ends(points[is_own], radii[is_own], tolerance)
    circle = _circle(radii.max(), tolerance)
    for number, (end, *_) in enumerate(junctions):
        rings.append(_disc(points[end], radii[end] * circle, corners=outline[junction_at[beside] == number]))

    ring_of_point = np.repeat(np.arange(len(rings)), [len(ring) for ring in rings])
    outlines = np.asarray(shapely.polygons(shapely.linearrings(np.concatenate(rings), indices=ring_of_point)))
    is_invalid = ~shapely.is_valid(outlines)
    outlines[is_invalid] = shapely.buffer(outlines[is_invalid], 0)  # keeps whatever is wound round at all
    return union(outlines)


def _junctions(points: Floats, radii: Floats, path_of_point: Ints) -> list[list[int]]:
    """The numbers of the ends that meet at each place where several do.

    They end flat inside one disc, since round ends on top of each other cross so often that they are slow to unite.
    """
    firsts = np.flatnonzero(np.diff(path_of_point, prepend=-1))
    ends = np.concatenate([firsts, firsts[1:] - 1, [len(points) - 1]])
    discs = np.column_stack([points[ends], radii[ends]]).round(JUNCTION_DECIMALS)
    meeting = defaultdict(list)
    for end, disc in zip(ends.tolist(), discs.tolist(), strict=True):
        meeting[tuple(disc)].append(end)
    return [together for together in meeting.values() if len(together) >= FEWEST_IN_A_JUNCTION]


def _disc(centre: Floats, offsets: Floats, corners: Floats) -> Floats:
    """An anticlockwise ring through `centre + offsets` and the `corners` of the flat ends, so that no step is left."""
    points = np.concatenate([centre + offsets, corners])
    x, y = (points - centre).T
    return points[np.argsort(np.arctan2(y, x), kind="stable")]


def outlines_of_many(points: Floats, radii: Floats, path_of_point: Ints, tolerance: float) -> list[Floats]:
    """An anticlockwise ring round each path, for a pen with its own radius at every point. A ring may cross itself.

    `points` has shape (n, 2), and lists the paths one after another, numbered from 0 in `path_of_point`.
    Shapely's buffer cannot taper, and first moves a line by up to 1 % of the distance, which is more
    than the tolerance for a wide stroke.
    """
    is_flat = np.zeros(len(points), dtype=bool)
    outline, beside = _outlines(points, radii, path_of_point, tolerance, steepest=STEEPEST_FREE_TAPER, is_flat=is_flat)
    return _by_path(outline, path_of_point[beside])


def _by_path(outline: Floats, path_of_point: Ints) -> list[Floats]:
    return np.split(outline, np.flatnonzero(np.diff(path_of_point)) + 1)


def _outlines(
    points: Floats, radii: Floats, path_of_point: Ints, tolerance: float, *, steepest: float, is_flat: Bools
) -> tuple[Floats, Ints]:
    """The points of all the rings, and which of `points` each lies beside. Ends are round unless `is_flat`."""
    # On a trip there and back, the right-hand side alone is the whole outline.
    counts = np.bincount(path_of_point)
    path, position = runs(2 * counts - 2)
    far_end = counts[path] - 1
    stops = (np.cumsum(counts) - counts)[path] + far_end - np.abs(position - far_end)
    trip_start = np.arange(len(path)) - position
    before = trip_start + (position - 1) % (2 * far_end)
    after = trip_start + (position + 1) % (2 * far_end)
    points = points[stops]
    radii = radii[stops]

    edges = points[after] - points
    lengths = np.linalg.norm(edges, axis=1)
    heading = np.arctan2(edges[:, 1], edges[:, 0])
    turn = (heading - heading[before] + np.pi) % (2 * np.pi) - np.pi
    turn[position % far_end == 0] = np.pi
    tilt = np.arcsin(np.clip((radii - radii[after]) / lengths, -steepest, steepest))

    outline, vertex = _right_hand_side(
        points,
        radii,
        arrival=(heading + tilt)[before] - np.pi / 2,
        turn=turn + tilt - tilt[before],
        room=np.minimum(lengths, lengths[before]) / 2,
        step=arc_step(radii.max(), sag=OUTLINE_SHARE * tolerance),
        is_flat=is_flat[stops],
    )
    return outline, stops[vertex]


def pen_positions(path: Floats, width: Width, tolerance: float) -> tuple[Floats, Floats]:
    """A 2D or 3D path without its near-duplicate points, and the pen's radius at each point left."""
    points, radii, _ = _pens_along([path], width, tolerance)
    return points, radii


def _pens_along(paths: Sequence[Floats], width: Width, tolerance: float) -> tuple[Floats, Floats, Ints]:
    """The `pen_positions` of one path after another, and the number of each point's path."""
    points = np.concatenate(paths)
    counts = np.array([len(path) for path in paths])
    path_of_point = np.repeat(np.arange(len(paths)), counts)
    lasts = np.cumsum(counts) - 1
    firsts = lasts - counts + 1
    along = distances_along(points)
    along -= along[firsts][path_of_point]
    length = along[lasts][path_of_point]

    step = tolerance / STEPS_IN_TOLERANCE
    keep = np.diff(np.floor(along / step), prepend=-1) > 0
    keep &= along < length - step / 2
    keep[firsts] = True
    keep[lasts] = True
    share = along[keep] / np.maximum(length[keep], TINY)
    widths = width.centre + share * (width.tip - width.centre)
    return points[keep], widths / 2, path_of_point[keep]


def _right_hand_side(
    points: Floats, radii: Floats, *, arrival: Floats, turn: Floats, room: Floats, step: float, is_flat: Bools
) -> tuple[Floats, Ints]:
    """The outline's points, and the vertex that each belongs to. A mitre may reach `room` along a vertex's edges."""
    # Each vertex gives one point if mitred, a fold if it turns right too tightly for that, or else an arc.
    setback = radii * np.tan(np.minimum(-turn / 2, LARGEST_HALF_TURN))
    is_mitre = (turn <= step) & (setback < room) & (turn > -SHARPEST_MITRE)
    is_fold = (turn < 0) & ~is_mitre
    counts = np.ceil(turn / step) + 1
    counts[is_flat] = 2
    counts[is_fold] = FOLD_POINTS
    counts[is_mitre] = 1

    vertex, position = runs(counts.astype(np.int64))
    share_of_turn = position / np.maximum(counts[vertex] - 1, 1)
    share_of_turn[is_mitre[vertex]] = 0.5
    angles = arrival[vertex] + share_of_turn * turn[vertex]

    reach = np.where(is_mitre, radii / np.cos(turn / 2), radii)[vertex]
    is_on_centre_line = is_fold[vertex] & (position == 1)
    reach[is_on_centre_line] = 0
    return points[vertex] + reach[:, None] * directions(angles), vertex


def _with_nested_discs(points: Floats, radii: Floats, path_of_point: Ints) -> Ints:
    """The numbers of the paths whose radius changes so fast that one disc lies inside the next."""
    lengths = np.linalg.norm(np.diff(points, axis=0), axis=1)
    taper = np.abs(np.diff(radii))
    is_nested = (taper > 0) & (taper >= lengths * STEEPEST_TAPER) & (np.diff(path_of_point) == 0)
    return np.flatnonzero(np.bincount(path_of_point[1:][is_nested]))


def _round_both_ends(points: Floats, radii: Floats, tolerance: float) -> Floats:
    """The convex hull of the discs at a stroke's two ends, as an anticlockwise ring."""
    discs = points[[0, -1], None] + radii[[0, -1], None, None] * _circle(radii.max(), tolerance)
    hull = shapely.convex_hull(shapely.multipoints(discs.reshape(-1, 2)))
    return np.asarray(shapely.get_coordinates(hull)[::-1])


def _circle(radius: float, tolerance: float) -> Floats:
    """Points round the unit circle, anticlockwise, that are close enough together for one of this radius."""
    count = int(np.ceil(2 * np.pi / arc_step(radius, sag=OUTLINE_SHARE * tolerance)))
    return spread_directions(count, dimension=2)
