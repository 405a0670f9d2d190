"""A part as coloured triangles in space, and the places from which it is seen."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cpipe.common.arrays import Bools, Floats, Ints, runs, unit
from cpipe.fabricate.batches.display import shown
from cpipe.fabricate.job import FlatJob, Job, SolidJob
from cpipe.forms.base import Construction
from cpipe.geometry.solid.faces import face_normals, in_one_mesh, tints_of
from cpipe.geometry.solid.mesh import Mesh

SMOOTH_COSINE = 0.9  # surfaces that meet within about 26 degrees are shaded as one round surface
JOINTED = (Construction.BOX, Construction.PRISM)
CUT_EDGE_SHADE = 0.66  # as a laser leaves them, which shows the joints
TINY = 1e-30  # added to normals, so that none has zero length


class Camera(NamedTuple):
    """Where the viewer stands, in degrees."""

    bearing: float  # clockwise from +x, seen from above
    elevation: float


@dataclass(frozen=True, eq=False)
class TriangleSet:
    """All of a part's triangles."""

    vertices: Floats  # (vertices, 3), in millimetres
    faces: Ints  # (faces, 3)
    colours: NDArray[np.uint8]  # (faces, 3), red, green and blue from 0 to 255
    has_sharp_edges: bool = False  # like a pierced wall, and unlike tubes and petals
    is_panel: bool = False  # flat, and facing -y like a picture on a wall
    backing_count: int = 0  # of the last faces, which are a backing's

    def with_vertices(self, vertices: Floats) -> TriangleSet:
        """The same triangles in another place."""
        return replace(self, vertices=vertices)

    def corner_normals(self, chosen: Ints) -> Floats:
        """Of the chosen faces, shaped (chosen, 3 corners, 3), and of unit length.

        They are shared between triangles where the surface is round, and each triangle's own at a crease.
        """
        if self.has_sharp_edges:
            return self._normals_within_creases(chosen)
        smooth = self._vertex_normals.take(self.faces.take(chosen, axis=0), axis=0)
        sharp = unit(self._face_normals.take(chosen, axis=0)).astype(np.float32)
        cosines = np.einsum("fcx,fx->fc", smooth, sharp)
        return np.where(cosines[..., None] > SMOOTH_COSINE, smooth, sharp[:, None])

    def _normals_within_creases(self, chosen: Ints) -> Floats:
        """At each corner, the mean of the chosen faces there that lie nearly in its own face's plane.

        A mean over all of them would lean towards the sides of the holes, and streak a flat wall.
        """
        faces = self.faces.take(chosen, axis=0)
        weighted = face_normals(self.vertices, faces) + TINY
        sharp = unit(weighted).astype(np.float32)
        vertex_of_corner = faces.ravel()
        faces_by_vertex = np.argsort(vertex_of_corner, kind="stable") // 3
        counts = np.bincount(vertex_of_corner)
        firsts = np.cumsum(counts) - counts

        corner, place = runs(counts[vertex_of_corner])
        neighbour = faces_by_vertex[firsts[vertex_of_corner][corner] + place]
        cosines = np.einsum("nx,nx->n", sharp.take(corner // 3, axis=0), sharp.take(neighbour, axis=0))
        is_alike = cosines > SMOOTH_COSINE
        sums = [np.bincount(corner, weights=axis[neighbour] * is_alike) for axis in weighted.T]
        return unit(np.stack(sums, axis=1)).astype(np.float32).reshape(-1, 3, 3)

    @cached_property
    def _face_normals(self) -> Floats:
        return face_normals(self.vertices, self.faces) + TINY

    @cached_property
    def _vertex_normals(self) -> Floats:
        sums = []
        for axis in self._face_normals.T:
            sums.append(np.bincount(self.faces.ravel(), weights=np.repeat(axis, 3), minlength=len(self.vertices)))
        return unit(np.stack(sums, axis=1) + TINY).astype(np.float32)


def stands_in_space(job: Job) -> bool:
    """Whether it has a scene: it is a solid, or flat pieces that are put together into one."""
    return isinstance(job, SolidJob) or job.sample.body.assembly is not None


def sample_of(job: Job) -> Job:
    """The job itself, or the first of its batch."""
    return job.batch[0].job if job.batch else job


def shown_in_space(job: Job) -> Job:
    """What its scene holds of a batch: some of its solids side by side, or the first of its assemblies."""
    return shown(job) if isinstance(job, SolidJob) else job.sample


def scene_of(job: Job) -> TriangleSet:
    """The job's solids, or its assembled pieces, as they stand in the finished object."""
    backings: list[Mesh] = []
    shades = np.ones((1, 1))
    if isinstance(job, FlatJob):
        assembly = job.sample.body.assembly
        assert assembly is not None
        meshes = list(assembly.meshes())
        if job.part.form is not None and job.part.form.construction in JOINTED:
            shades = np.concatenate([np.where(_is_cut_edge(mesh), CUT_EDGE_SHADE, 1) for mesh in meshes])[:, None]
    else:
        meshes = [solid.mesh for solid in job.solids]
        colour = job.process.backing.colour if job.process.backing else None
        backings = [replace(solid.backing, tints=None, palette=(colour,)) for solid in job.solids if solid.backing]
    mesh = in_one_mesh([*meshes, *backings])
    palette = np.array([channels(colour or job.process.colours[0]) for colour in mesh.palette], dtype=np.uint8)
    is_stack = job.part.form is not None and job.part.form.construction is Construction.STACK
    return TriangleSet(
        mesh.vertices,
        mesh.faces,
        colours=(palette.take(tints_of(mesh), axis=0) * shades).astype(np.uint8),
        has_sharp_edges=job.part.form is not None,
        is_panel=is_stack,
        backing_count=sum(len(backing.faces) for backing in backings),
    )


def _is_cut_edge(sheet: Mesh) -> Bools:
    """Whether each face of a flat piece is across its thickness."""
    normals = face_normals(sheet.vertices, sheet.faces)
    _, axes = np.linalg.eigh(np.cov(sheet.vertices.T))  # it is thinnest along the first
    return np.asarray(np.abs(unit(normals + TINY) @ axes[:, 0]) < SMOOTH_COSINE)


def channels(colour: str) -> list[int]:
    """Red, green and blue of "#rrggbb"."""
    return list(bytes.fromhex(colour[1:]))


def picture_axes(view: Camera) -> Floats:
    """Unit rows that point to the right, down the picture and towards the viewer."""
    bearing, elevation = np.radians(view)
    level = np.cos(elevation)
    toward = np.array([np.cos(bearing) * level, -np.sin(bearing) * level, np.sin(elevation)])
    right = unit(np.cross([0, 0, 1], toward))
    down = np.cross(right, toward)
    return np.array([right, down, toward])
