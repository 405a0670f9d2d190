"""The hollows in a base that let separate prints stand in it. Lengths are millimetres, with z upwards."""

from __future__ import annotations

from itertools import pairwise

import numpy as np
from manifold3d import Manifold

from cpipe.common.arrays import Floats, spread_directions, unit
from cpipe.geometry.solid.manifolds import united
from cpipe.geometry.solid.tubes import tubes
from cpipe.geometry.width import Width
from cpipe.layouts.model import Layer

SOCKET_LENGTH = 3  # base heights; enough for a leaning stem's socket to come out at the top
SLICES = 8  # through a base's height; each slice of a leaf is nearly convex, so its hull fits closely
BALL_POINTS = 40  # on the ball that gives a hollow its clearance
UP = np.array([0.0, 0.0, 1.0])


def hollows(layer: Layer, body: Manifold, plate: Manifold, *, clearance: float, tolerance: float) -> list[Manifold]:
    """What to take from `plate` so that `body`, the solid of `layer`, slides into its place along its stem.

    That is a round socket for the stem, and a slot for whatever else lies in the plate: low leaves, thorns,
    or the bend of the stem. A body with no stem gets a cradle, unless it goes right through the plate.
    """
    _, _, underside, _, _, top = plate.bounding_box()
    _, _, lowest, _, _, _ = body.bounding_box()
    if layer.foot is None and lowest <= underside:
        return []  # a hole that large could leave nothing of the plate

    depth = SOCKET_LENGTH * (top - underside)
    way_out = depth * UP
    socket = []
    if layer.foot is not None:
        bottom, higher = layer.foot
        way_out = depth * unit(higher - bottom)
        diameter = layer.cells[0].width.centre + 2 * clearance
        socket = tubes([np.array([bottom, bottom + way_out])], Width.even(diameter), tolerance)

    buried = (body ^ plate) - united(socket)
    room = max(clearance, tolerance)  # faces that only touch would leave films of no thickness
    slots = [_slot(points, way_out, room) for points in _slices(buried, underside, top)]
    return [*socket, *slots]


def _slices(solid: Manifold, bottom: float, top: float) -> list[Floats]:
    """The vertices (n, 3) of each separate bit of each level slice between two heights, in a fixed order."""
    bits = []
    for low, high in pairwise(np.linspace(bottom, top, SLICES + 1)):
        above = solid.trim_by_plane(normal=(0, 0, 1), origin_offset=low)
        between = above.trim_by_plane(normal=(0, 0, -1), origin_offset=-high)
        for bit in between.decompose():
            if not bit.is_empty():
                bits.append(np.unique(bit.to_mesh64().vert_properties[:, :3], axis=0))
    return sorted(bits, key=lambda points: points[0].tolist())


def _slot(points: Floats, way_out: Floats, room: float) -> Manifold:
    """The space that the hull of `points` passes through as it moves by `way_out`, with `room` all round."""
    balls = points[:, None] + room * spread_directions(BALL_POINTS, dimension=3)
    seated = balls.reshape(-1, 3)
    return Manifold.hull_points(np.vstack([seated, seated + way_out]))
