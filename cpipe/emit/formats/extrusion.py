"""Flat cutouts → closed meshes."""

from __future__ import annotations

import numpy as np

from cpipe.common.arrays import Floats, Ints
from cpipe.fabricate.model import Sheet
from cpipe.geometry.plane.areas import Area, only_area
from cpipe.geometry.solid.extrusion import prism_over
from cpipe.geometry.solid.mesh import Mesh
from cpipe.thicken.model import Cutout


def extruded(sheet: Sheet, height: float, relief: float = 0.0) -> list[Mesh]:
    """A mesh for each piece where it lies on the sheet, from z = 0 up to `height` millimetres.

    Its marks stand `relief` millimetres higher.
    """
    prisms: dict[Cutout, tuple[Floats, Ints]] = {}  # identical pieces are triangulated once
    meshes = []
    for item in sheet.items:
        cutout = item.cutout
        if cutout not in prisms:
            is_raised = relief and not cutout.engraved.is_empty
            prisms[cutout] = _with_relief(cutout, height, relief) if is_raised else _prism(cutout.shape, 0.0, height)
        vertices, faces = prisms[cutout]
        placed = vertices.copy()
        placed[:, :2] = item.placement(vertices[:, :2])
        meshes.append(Mesh(placed, faces))
    return meshes


def _prism(shape: Area, floor: float, top: float) -> tuple[Floats, Ints]:
    points, faces = prism_over(shape)
    heights = np.repeat([floor, top], len(points))
    return np.column_stack([np.tile(points, (2, 1)), heights]), faces


def _with_relief(cutout: Cutout, height: float, relief: float) -> tuple[Floats, Ints]:
    """One surface: the piece without its top, the top round the marks, and the marks without their floor."""
    piece = _triangles(cutout.shape, 0.0, height)
    around = _triangles(only_area(cutout.shape.difference(cutout.engraved)), 0.0, height)
    marks = _triangles(cutout.engraved, height, height + relief)

    def is_on_top(triangles: Floats) -> np.ndarray:
        return np.asarray((triangles[..., 2] == height).all(axis=1))

    corners = np.concatenate([piece[~is_on_top(piece)], around[is_on_top(around)], marks[~is_on_top(marks)]])
    vertices, numbers = np.unique(corners.reshape(-1, 3), axis=0, return_inverse=True)
    return vertices, numbers.reshape(-1, 3)


def _triangles(shape: Area, floor: float, top: float) -> Floats:
    """The corners of a prism's faces, shaped (faces, 3, 3)."""
    vertices, faces = _prism(shape, floor, top)
    return vertices[faces]
