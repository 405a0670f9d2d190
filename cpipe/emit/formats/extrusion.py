"""Flat cutouts → closed meshes."""

from __future__ import annotations

from dataclasses import replace
from itertools import pairwise

import numpy as np

from cpipe.common.arrays import Bools, Floats
from cpipe.emit.formats.two_parts import as_two_parts
from cpipe.fabricate.backing import backings_under
from cpipe.fabricate.job import FlatJob
from cpipe.fabricate.model import Sheet
from cpipe.geometry.plane.areas import Area, only_area
from cpipe.geometry.solid.extrusion import prism_over
from cpipe.geometry.solid.mesh import Mesh
from cpipe.thicken.model import Cutout

Level = tuple[Area, float]  # an area, and the height of its top in millimetres


def extruded(sheet: Sheet, job: FlatJob, *, in_two_parts: bool = False) -> list[Mesh]:
    """A mesh for each piece where it lies on the sheet, from z = 0: any backing, the lace, and then its raised marks.

    Each is one closed surface, or `in_two_parts` as `as_two_parts` gives them.
    """
    backings = backings_under(job.pieces, job.body.pieces, job.process) if job.process.backing else []
    made: dict[tuple[Cutout, int], Mesh] = {}  # identical pieces are triangulated once
    meshes = []
    for item in sheet.items:
        backing = backings[item.number - 1] if backings else None
        key = (item.cutout, id(backing))
        if key not in made:
            made[key] = _mesh_of(item.cutout, backing, job, in_two_parts=in_two_parts)
        placed = made[key].vertices.copy()
        placed[:, :2] = item.placement(placed[:, :2])
        meshes.append(replace(made[key], vertices=placed))
    return meshes


def _mesh_of(cutout: Cutout, backing: Area | None, job: FlatJob, *, in_two_parts: bool) -> Mesh:
    floor = job.process.backing.thickness if job.process.backing else 0.0
    top = floor + job.process.thickness
    levels = [(cutout.shape, top)]
    if job.relief and not cutout.engraved.is_empty:
        levels.append((cutout.engraved, top + job.relief))
    if backing is None:
        return _stepped(levels, floor=0.0)
    if in_two_parts:
        return as_two_parts(_stepped(levels, floor=floor), _prism(backing, 0.0, floor))
    return _stepped([(backing, floor), *levels], floor=0.0)


def _prism(shape: Area, floor: float, top: float) -> Mesh:
    points, faces = prism_over(shape)
    heights = np.repeat([floor, top], len(points))
    return Mesh(np.column_stack([np.tile(points, (2, 1)), heights]), faces)


def _stepped(levels: list[Level], floor: float) -> Mesh:
    """One surface round prisms that stand on each other.

    Each area lies in the one below, and has the same corners wherever they share an edge.
    """
    lowest = _prism(levels[0][0], floor, levels[0][1])
    if len(levels) == 1:
        return lowest

    def is_at(triangles: Floats, height: float) -> Bools:
        return np.asarray((triangles[..., 2] == height).all(axis=1))

    corners = lowest.vertices[lowest.faces]
    for (below, height), (above, top) in pairwise(levels):
        step = _prism(above, height, top)
        raised = step.vertices[step.faces]
        kept = [corners[~is_at(corners, height)], raised[~is_at(raised, height)]]
        bare = only_area(below.difference(above))
        if not bare.is_empty:
            slab = _prism(bare, floor, height)
            around = slab.vertices[slab.faces]
            kept.insert(1, around[is_at(around, height)])
        corners = np.concatenate(kept)
    vertices, numbers = np.unique(corners.reshape(-1, 3), axis=0, return_inverse=True)
    return Mesh(vertices, numbers.reshape(-1, 3))
