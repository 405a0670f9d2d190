"""Flat cutouts → closed meshes."""

from __future__ import annotations

import numpy as np

from cpipe.common.arrays import Floats, Ints
from cpipe.fabricate.model import Sheet
from cpipe.geometry.solid.extrusion import prism_over
from cpipe.geometry.solid.mesh import Mesh
from cpipe.thicken.model import Cutout


def extruded(sheet: Sheet, height: float) -> list[Mesh]:
    """A mesh for each piece where it lies on the sheet, from z = 0 up to `height` millimetres."""
    prisms: dict[Cutout, tuple[Floats, Ints]] = {}  # identical pieces are triangulated once
    meshes = []
    for item in sheet.items:
        if item.cutout not in prisms:
            prisms[item.cutout] = prism_over(item.cutout.shape)
        points, faces = prisms[item.cutout]
        floor_and_top = np.zeros((2, len(points), 3))
        floor_and_top[..., 0], floor_and_top[..., 1] = item.placement(points).T
        floor_and_top[1, :, 2] = height
        meshes.append(Mesh(floor_and_top.reshape(-1, 3), faces))
    return meshes
