"""The sharp corners and the rim that follow the outline of whole tiles. Lengths are millimetres.

Where members of a group meet at a corner, it gets one point that suits them all. A point for each would fork.
"""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Polygon

from cpipe.common.arrays import Floats, Shapes, cross, directions, unit
from cpipe.design.strokes import Stroke
from cpipe.geometry.affine import images_of
from cpipe.geometry.plane.areas import NO_SHAPES, Area, grown, mitred, oriented_rings, union
from cpipe.geometry.plane.kites import CORNER_REACH, LEAST_TURN, kites
from cpipe.layouts.model import Drawing, Layer
from cpipe.thicken.outlines import outline_of

SAME_END = 1e-9  # in a motif's own units; ends this close differ only by rounding


class Border(NamedTuple):
    """A layer's kites, and the area whose outline is its rim's outer edge, which is empty without a rim."""

    kites: Shapes
    edge: Area


@dataclass(frozen=True, eq=False)
class _Member:
    """A layer of whole tiles, and the convex corners of its outline. Arrays have a row for each corner."""

    layer: Layer
    outline: Area
    radius: float  # of the widest pen at the paths' ends
    corners: Floats
    radii: Floats  # of the widest pen that ends in each; they differ where strokes follow their tile's size
    sides: Floats  # (corners, 2, 2): unit vectors along the two sides that leave each
    is_reached: np.ndarray  # a path ends there, so it needs a kite even without a rim


def borders_of(drawing: Drawing, stroke: Stroke, tolerance: float) -> dict[Layer, Border]:
    """The border of each layer of tiles that no window crops."""
    members = []
    for layer in drawing.layers:
        if layer.tiled and layer.crop_outline is None:
            outline = outline_of(layer, tolerance)
            if not outline.is_empty:
                members.append(_member(layer, outline, drawing))

    boundaries = shapely.STRtree([member.outline.boundary for member in members])
    borders = {}
    for member in members:
        meetings = _meetings(member, members, boundaries)
        borders[member.layer] = _border(member, meetings, stroke, tolerance)
    return borders


def _member(layer: Layer, outline: Area, drawing: Drawing) -> _Member:
    corners = []
    sides = []
    for ring in oriented_rings(outline):
        points = shapely.get_coordinates(ring)[:-1]
        onwards = unit(np.roll(points, -1, axis=0) - points)
        backwards = -np.roll(onwards, 1, axis=0)
        is_convex = cross(onwards, backwards) > LEAST_TURN
        corners.append(points[is_convex])
        sides.append(np.stack([onwards, backwards], axis=1)[is_convex])
    all_corners = np.concatenate(corners)

    radius = max(cell.width.tip for cell in layer.cells) / 2
    radii = np.zeros(len(all_corners))
    if layer.cells[0].motif.figure.sides:  # strokes end round on a curved region
        for pen, ends in _path_ends(layer, drawing).items():
            tree = shapely.STRtree(np.asarray(shapely.points(ends)))
            reached, _ = tree.query(shapely.points(all_corners), predicate="dwithin", distance=CORNER_REACH * pen)
            radii[reached] = np.maximum(radii[reached], pen)
    return _Member(layer, outline, radius, all_corners, radii, sides=np.concatenate(sides), is_reached=radii > 0)


def _path_ends(layer: Layer, drawing: Drawing) -> dict[float, Floats]:
    """Where the layer's paths end, shape (n, 2), by the pen's radius there. The paths of one leaf count once."""
    placements = defaultdict(list)
    for cell in layer.cells:
        placements[cell.motif, cell.width.tip / 2].append(cell.placement)
    placed = defaultdict(list)
    for (motif, pen), maps in placements.items():
        ends = np.array([curve[-1] for curve in drawing.curves[motif]])
        is_new = np.append(True, np.abs(np.diff(ends, axis=0)).max(axis=1) > SAME_END)
        placed[pen].append(images_of(ends[is_new], maps).reshape(-1, 2))
    return {pen: np.concatenate(ends) for pen, ends in placed.items()}


def _meetings(member: _Member, members: list[_Member], boundaries: shapely.STRtree) -> dict[int, list[_Member]]:
    """The other members whose outlines pass through its corners, by the corner's number."""
    points = shapely.points(member.corners)
    pairs = boundaries.query(points, predicate="dwithin", distance=CORNER_REACH * member.radius)
    meetings = defaultdict(list)
    for corner, other in pairs.T.tolist():
        if members[other] is not member:
            meetings[corner].append(members[other])
    return meetings


def _border(member: _Member, meetings: dict[int, list[_Member]], stroke: Stroke, tolerance: float) -> Border:
    """The rim's outer edge is flush with the strokes' ends."""
    outline = member.outline
    if not stroke.filled_corners:
        return Border(NO_SHAPES, grown(outline, member.radius, tolerance) if stroke.rim else Polygon())

    is_pointed = member.is_reached | bool(stroke.rim)
    is_own = ~np.isin(np.arange(len(member.corners)), list(meetings))
    shared_kites = [NO_SHAPES]
    for corner, others in meetings.items():
        if is_pointed[corner]:
            shared_kites.append(_shared_kite(member.corners[corner], [member, *others], tolerance))

    edge: Area = Polygon()
    if stroke.rim and meetings:
        own_kites = kites(outline, member.corners[is_own], member.radius, tolerance)
        edge = union([grown(outline, member.radius, tolerance), *own_kites, *np.concatenate(shared_kites)])
    elif stroke.rim:
        edge = mitred(outline, member.radius)
    pens = np.unique(member.radii[member.is_reached]).tolist()
    stroke_kites = [kites(outline, member.corners[is_own & (member.radii == pen)], pen, tolerance) for pen in pens]
    return Border(np.concatenate([*stroke_kites, *shared_kites]), edge)


def _shared_kite(place: Floats, members: list[_Member], tolerance: float) -> Shapes:
    """The kite of the one corner that the members make together, or none if they make no convex corner."""
    reach = CORNER_REACH * members[0].radius
    sides = []
    for member in members:
        is_here = np.linalg.norm(member.corners - place, axis=1) <= reach
        if not is_here.any():  # its outline runs straight past, or turns inwards
            return NO_SHAPES
        sides.append(member.sides[is_here].reshape(-1, 2))

    x, y = np.concatenate(sides).T
    angles = np.sort(np.arctan2(y, x))
    gaps = np.diff(angles, append=angles[0] + 2 * np.pi)
    widest = int(gaps.argmax())
    if gaps[widest] <= np.pi + LEAST_TURN:
        return NO_SHAPES

    radius = min(member.radius for member in members)  # a wider kite would stick out from the thinner stroke
    outermost = directions(np.array([angles[widest], angles[widest] + gaps[widest]]))
    wedge = Polygon([place, *(place + radius * outermost)])
    return kites(wedge, place[None], radius, tolerance)
