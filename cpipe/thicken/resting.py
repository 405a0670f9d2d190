"""Which side a solid rests on, and lifting a group's solids onto its base. Lengths are millimetres, with z upwards."""

from __future__ import annotations

from dataclasses import replace
from itertools import combinations

import numpy as np
import shapely
from manifold3d import Manifold

from cpipe.common.arrays import Floats, unit
from cpipe.geometry.affine import Affine
from cpipe.geometry.solid.faces import face_normals
from cpipe.layouts.base import Base
from cpipe.layouts.model import Drawing, Layer

UPRIGHT = Affine.scaling(1, dimension=3)
FLOOR_SHARE = 0.25  # of a base's height that lies under z = 0, where stems start
CONTACT = 0.1  # above the lowest point, within which a point touches the ground
LEAST_TIPPING_ANGLE = np.radians(5)  # a solid that falls over at a smaller tilt does not stand
SIDES_TRIED = 48  # the largest triangles of a hull
ANGLE_DECIMALS = 3  # of radians; sides that agree this far are equally steady


def resting_turn(points: Floats) -> Affine | None:
    """The turn that lays a solid with these (n, 3) points on its steadiest side. None if it stands as it is."""
    hull = Manifold.hull_points(points)
    if hull.is_empty():
        return None
    mesh = hull.to_mesh64()
    corners = np.array(mesh.vert_properties[:, :3])
    middle = points.mean(axis=0)  # close to the centre of mass, for tubes
    if _tipping_angle(corners - middle) >= LEAST_TIPPING_ANGLE:
        return None

    normals = face_normals(corners, np.array(mesh.tri_verts, dtype=np.int64))
    areas = np.linalg.norm(normals, axis=1)
    largest = [index for index in np.argsort(-areas, kind="stable")[:SIDES_TRIED] if areas[index] > 0]
    turns = [_facing_down(unit(normals[index])) for index in largest]

    def steadiness(turn: Affine) -> tuple[float, float]:
        """Of equally steady sides, the one that needs the least turning is best."""
        return round(_tipping_angle(turn(corners - middle)), ANGLE_DECIMALS), float(turn.matrix[2, 2])

    return max(turns, key=steadiness, default=None)


def on_base(drawing: Drawing, base: Base | None) -> Drawing:
    """The drawing with each stemless member that passes through the base lifted to stand on it.

    Members that overlap move together. Those that would fall over are first laid on their steadiest side.
    """
    if base is None:
        return drawing
    underside = -FLOOR_SHARE * base.height
    top = underside + base.height
    points = {layer: np.concatenate(drawing.lines(layer)) for layer in drawing.layers if layer.plant is None}

    moved = {}
    for cluster in _overlapping(points):
        together = np.concatenate([points[layer] for layer in cluster])
        width = min(cell.width.narrowest for layer in cluster for cell in layer.cells)
        if together[:, 2].min() - width / 2 >= underside:
            continue
        middle = _middle(together)
        turn = Affine.moving(middle) @ (resting_turn(together) or UPRIGHT) @ Affine.moving(-middle)
        lowest = turn(together)[:, 2].min() - width / 2
        embedded_to = max(top - width, 0.0)
        lift = Affine.moving([0, 0, embedded_to - lowest])
        moved.update({layer: layer.moved(lift @ turn) for layer in cluster})
    return replace(drawing, layers=tuple(moved.get(layer, layer) for layer in drawing.layers))


def feet_of(drawing: Drawing, top: float) -> Floats:
    """The (n, 2) places where the strokes of stemless layers reach below the height `top`."""
    feet: list[Floats] = [np.empty((0, 2))]
    for layer in drawing.layers:
        if layer.plant is None:
            points = np.concatenate(drawing.lines(layer))
            feet.append(points[points[:, 2] - layer.width / 2 < top, :2])
    return np.concatenate(feet)


def _tipping_angle(corners: Floats) -> float:
    """Radians of tilt at which a solid falls over. `corners` are its hull's, measured from its centre of mass."""
    lowest = corners[:, 2].min()
    footprint = shapely.MultiPoint(corners[corners[:, 2] <= lowest + CONTACT, :2]).convex_hull
    below_centre = shapely.Point(0, 0)
    if not footprint.area or not footprint.contains(below_centre):
        return 0.0
    return float(np.arctan2(footprint.boundary.distance(below_centre), -lowest))


def _facing_down(normal: Floats) -> Affine:
    """The turn about a level axis that points the unit vector `normal` straight down."""
    x, y, z = normal
    bearing = Affine.turning(float(np.arctan2(y, x)), dimension=3)
    tilt = Affine.turning(float(np.arctan2(np.hypot(x, y), -z)), dimension=3, plane=(2, 0))
    return bearing @ tilt @ bearing.inverse()


def _middle(points: Floats) -> Floats:
    return np.asarray((points.min(axis=0) + points.max(axis=0)) / 2)


def _overlapping(points: dict[Layer, Floats]) -> list[list[Layer]]:
    """The layers in clusters. Two layers share a cluster if both their bounding boxes and bounding balls overlap."""
    middles = {layer: _middle(own) for layer, own in points.items()}
    half_sizes = {layer: (np.ptp(own, axis=0) + layer.width) / 2 for layer, own in points.items()}
    radii = {
        layer: np.linalg.norm(own - middles[layer], axis=1).max() + layer.width / 2 for layer, own in points.items()
    }
    cluster_of = {layer: [layer] for layer in points}
    for first, second in combinations(points, 2):
        offset = np.abs(middles[first] - middles[second])
        boxes_overlap = (offset <= half_sizes[first] + half_sizes[second]).all()
        balls_overlap = np.linalg.norm(offset) <= radii[first] + radii[second]
        if boxes_overlap and balls_overlap and cluster_of[first] is not cluster_of[second]:
            merged = cluster_of[first] + cluster_of[second]
            cluster_of.update(dict.fromkeys(merged, merged))
    return [cluster for layer, cluster in cluster_of.items() if layer is cluster[0]]
