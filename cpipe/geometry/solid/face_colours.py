"""Keeping the colours of faces through manifold3d's booleans."""

from __future__ import annotations

import numpy as np
from manifold3d import Manifold, Mesh64

from cpipe.geometry.solid.faces import in_fixed_order, palette_of, tints_of
from cpipe.geometry.solid.manifolds import checked, united
from cpipe.geometry.solid.mesh import Mesh


class FaceColours:
    """Remembers the colour of each solid that it makes. manifold3d traces every face back to one of those."""

    def __init__(self) -> None:
        self._colours: dict[int, str | None] = {}  # by manifold3d's id of each original

    def painted(self, solid: Manifold, colour: str | None) -> Manifold:
        """The solid, all in one colour."""
        original = checked(solid).as_original()
        self._colours[original.original_id()] = colour
        return original

    def solid_of(self, mesh: Mesh) -> Manifold:
        """The solid inside a closed mesh, in the mesh's colours."""
        # manifold3d lists the faces in runs, each from one original.
        tints = tints_of(mesh)
        used_tints, faces_in_run = np.unique(tints, return_counts=True)
        originals = Manifold.reserve_ids(len(used_tints)) + np.arange(len(used_tints))
        for original, tint in zip(originals.tolist(), used_tints, strict=True):
            self._colours[original] = mesh.palette[tint]
        raw = Mesh64(
            np.ascontiguousarray(mesh.vertices),
            mesh.faces[np.argsort(tints, kind="stable")].astype(np.uint64),
            run_index=3 * np.cumsum([0, *faces_in_run]).astype(np.uint64),
            run_original_id=originals.astype(np.uint32),
        )
        return checked(Manifold(raw))

    def mesh_of(self, solid: Manifold) -> Mesh:
        """The solid's surface, in a fixed order. A face that was never painted has the colour None."""
        palette = palette_of(self._colours.values())
        raw = checked(solid).to_mesh64()
        tint_of_run = [palette.index(self._colours.get(original)) for original in raw.run_original_id]
        faces_in_run = np.diff(raw.run_index).astype(np.int64) // 3
        mesh = Mesh(
            vertices=raw.vert_properties[:, :3],
            faces=raw.tri_verts.astype(np.int64),
            tints=np.repeat(tint_of_run, faces_in_run),
            palette=palette,
        )
        return in_fixed_order(mesh)


def union_of(meshes: list[Mesh]) -> Mesh:
    """The surface of the union of closed meshes, in their colours."""
    if len(meshes) == 1:
        return meshes[0]
    painter = FaceColours()
    return painter.mesh_of(united([painter.solid_of(mesh) for mesh in meshes]))
