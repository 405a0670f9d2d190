"""Petals and leaves: a surface of paths, thickened into one skin. Lengths are millimetres.

A surface is a grid of points, of shape (across the ribs, along them from the root, 3).
"""

from __future__ import annotations

import numpy as np
from manifold3d import Manifold

from cpipe.common.arrays import Floats, spread_directions, unit
from cpipe.geometry.solid.manifolds import grid_faces, manifold_of
from cpipe.layouts.model import Skin
from cpipe.layouts.surfaces import surface

CURLED_SHARE = 0.15  # of a step across the surface; a face that keeps less is about to fold through itself
PLUG_POINTS = 24  # or a few more, across the root; enough for its hull to follow the curl
BALL_POINTS = 80  # on the ball round each of those
LEAF_DECIMALS = 3  # paths whose ends agree to this many are in one leaf
WEB_FACES = (0.42, -0.58)  # of a web's thickness, from its paths: a little behind, to stay inside their tubes


def skin_solids(ribs: list[Floats], skin: Skin, thickness: float, tolerance: float) -> list[Manifold]:
    """The skin, and a solid plug for its root, where it curls more tightly than it is thick.

    Each rib has shape (n, 3), and all start at the root.
    """
    middle, normals = surface(ribs, skin, tolerance)
    front = middle + thickness / 2 * normals
    back = middle - thickness / 2 * normals
    start = _end_of_curl(middle, front, back)
    blade = _solid_between(front[:, start:], back[:, start:], closed=skin.closed)
    plug = _plug(root=ribs[0][0], edge=middle[:, start], radius=thickness / 2 + 2 * tolerance)
    return [blade, plug]


def web_solids(paths: list[Floats], normal: Floats, thickness: float) -> list[Manifold]:
    """A flat plate across each leaf of more than one path. The paths lie in a plane that faces `normal`."""
    leaves: dict[bytes, list[Floats]] = {}
    for path in paths:
        end = np.round(path[-1], LEAF_DECIMALS) + 0.0  # the sum turns -0.0 into 0.0
        leaves.setdefault(end.tobytes(), []).append(path)

    to_faces = np.outer(WEB_FACES, thickness * unit(normal))
    webs = []
    for leaf in leaves.values():
        if len(leaf) > 1:
            points = np.concatenate(leaf)[:, None] + to_faces
            webs.append(Manifold.hull_points(points.reshape(-1, 3)))
    return webs


def _end_of_curl(middle: Floats, front: Floats, back: Floats) -> int:
    """How many steps from the root the two faces stop folding through themselves."""
    steps = np.diff(middle, axis=0)
    along_front = (np.diff(front, axis=0) * steps).sum(axis=2)
    along_back = (np.diff(back, axis=0) * steps).sum(axis=2)
    share_kept = np.minimum(along_front, along_back) / (steps**2).sum(axis=2)
    is_curled = (share_kept < CURLED_SHARE).any(axis=0)

    root_end = middle.shape[1] * 2 // 3  # a curl in the last third belongs to the tip, which gets no plug
    curled = np.flatnonzero(is_curled[:root_end])
    if not len(curled):
        return 0
    return int(curled.max()) + 1


def _solid_between(front: Floats, back: Floats, *, closed: bool) -> Manifold:
    """Two faces, joined by a wall along each free edge. A `closed` surface goes right round, as a trumpet does."""
    count = front.size // 3
    index = np.arange(count).reshape(front.shape[:2])  # of the front's vertices; the back's come after
    if closed:
        index = np.vstack([index, index[0]])
        root_edge = index[:, 0]
        tip_edge = index[::-1, -1]
        edges = [root_edge, tip_edge]
    else:
        root_edge = index[:-1, 0]
        last_rib = index[-1, :-1]
        tip_edge = index[:0:-1, -1]
        first_rib = index[0, ::-1]
        edges = [np.concatenate([root_edge, last_rib, tip_edge, first_rib])]

    front_faces = grid_faces(index)
    back_faces = grid_faces(index + count)[:, ::-1]
    walls = [grid_faces(np.column_stack([edge + count, edge])) for edge in edges]
    vertices = np.concatenate([front, back]).reshape(-1, 3)
    return manifold_of(vertices, np.concatenate([front_faces, back_faces, *walls]))


def _plug(root: Floats, edge: Floats, radius: float) -> Manifold:
    """The hull of balls at the root and along the `edge`, shape (n, 3), where the skin begins."""
    stride = max(1, len(edge) // PLUG_POINTS)
    centres = np.vstack([root, edge[::stride], edge[-1]])
    balls = centres[:, None] + radius * spread_directions(BALL_POINTS, dimension=3)
    return Manifold.hull_points(balls.reshape(-1, 3))
