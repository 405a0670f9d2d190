"""Shaded views of solids, from a depth buffer in NumPy: no GPU and no screen."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageFilter

from cpipe.common.arrays import Floats, Ints, unit
from cpipe.design.model import Design
from cpipe.emit.pictures.captions import mark_findings
from cpipe.emit.pictures.depth_buffer import visible
from cpipe.fabricate.job import SolidJob
from cpipe.geometry.affine import Affine
from cpipe.geometry.solid.faces import face_normals, in_one_mesh, tints_of


class Camera(NamedTuple):
    """Where the viewer stands, in degrees."""

    bearing: float  # clockwise from +x, seen from above
    elevation: float


MAIN_VIEW = Camera(bearing=67, elevation=23)
HIGH_VIEW = Camera(bearing=10, elevation=58)  # of a single flower, this shows only the head
LOW_VIEW = Camera(bearing=200, elevation=4)
VIEWS = (MAIN_VIEW, HIGH_VIEW, LOW_VIEW)

OVERSAMPLING = 2  # pixels drawn along each side of a pixel shown
FILL = 0.86  # the share of a picture's side that its subject takes
SMOOTH_COSINE = 0.9  # a corner is shaded as round if its normal is this near its triangle's: about 26 degrees

# Directions are the picture's: x to the right, y down, z towards the viewer.
KEY_LIGHT = unit(np.array([-0.45, -0.6, 0.66]))
FILL_LIGHT = unit(np.array([0.7, 0.1, 0.5]))
GLOSS_NORMAL = unit(KEY_LIGHT + np.array([0, 0, 1]))  # reflects the key light at the viewer
AMBIENT_STRENGTH = 0.36
KEY_STRENGTH = 0.6
FILL_STRENGTH = 0.2
GAMMA = 0.85  # under 1, to lift the shadows
GLOSS_STRENGTH = 38  # levels out of 255
GLOSS_SHARPNESS = 24
BACKGROUND_SHADE = 0.86  # so that a white piece shows against a white wall

OCCLUSION_STRENGTH = 0.5
OCCLUSION_RADII = 70  # a picture's side, in radii of a pixel's surroundings
OCCLUSION_DEPTHS = 28  # a picture's side, in depths at which a hollow is darkest

# Added to normals, so that none has zero length.
TINY_DOUBLE = 1e-30
TINY_SINGLE = 1e-9


@dataclass(frozen=True, eq=False)
class TriangleSet:
    """All of a part's triangles."""

    vertices: Floats  # (vertices, 3), in millimetres
    faces: Ints  # (faces, 3)
    colours: NDArray[np.uint8]  # (faces, 3), red, green and blue from 0 to 255

    def corner_normals(self, chosen: Ints) -> Floats:
        """Of the chosen faces, shaped (chosen, 3 corners, 3), and of unit length.

        They are shared between triangles where the surface is round, and each triangle's own at a crease.
        """
        smooth = self._vertex_normals.take(self.faces.take(chosen, axis=0), axis=0)
        sharp = unit(self._face_normals.take(chosen, axis=0)).astype(np.float32)
        cosines = np.einsum("fcx,fx->fc", smooth, sharp)
        return np.where(cosines[..., None] > SMOOTH_COSINE, smooth, sharp[:, None])

    @cached_property
    def _face_normals(self) -> Floats:
        return face_normals(self.vertices, self.faces) + TINY_DOUBLE

    @cached_property
    def _vertex_normals(self) -> Floats:
        sums = []
        for axis in self._face_normals.T:
            sums.append(np.bincount(self.faces.ravel(), weights=np.repeat(axis, 3), minlength=len(self.vertices)))
        return unit(np.stack(sums, axis=1) + TINY_DOUBLE).astype(np.float32)


def scene_of(job: SolidJob) -> TriangleSet:
    """The job's solids as they stand in the finished piece."""
    mesh = in_one_mesh([solid.mesh for solid in job.solids])
    palette = np.array([_channels(colour or job.process.colours[0]) for colour in mesh.palette], dtype=np.uint8)
    return TriangleSet(mesh.vertices, mesh.faces, colours=palette.take(tints_of(mesh), axis=0))


def solid_preview(job: SolidJob, design: Design, longest: int, views: Sequence[Camera] = VIEWS) -> Image.Image:
    """The first view large, with findings marked, and up to two more beside it at half the size.

    `longest` is the width in pixels when there are views beside it.
    """
    scene = scene_of(job)
    large = longest * 2 // 3
    small = large // 2
    first, *others = views
    image = Image.new("RGB", (large + small if others else large, large))

    picture, camera = _picture(scene, _subject(job, scene, first), first, large, design.wall)
    mark_findings(picture, job.findings, camera)
    image.paste(picture, (0, 0))
    for row, view in enumerate(others):
        picture, _ = _picture(scene, _subject(job, scene, view), view, small, design.wall)
        image.paste(picture, (large, small * row))
    return image


def _channels(colour: str) -> list[int]:
    """Red, green and blue of "#rrggbb"."""
    return list(bytes.fromhex(colour[1:]))


def _subject(job: SolidJob, scene: TriangleSet, view: Camera) -> Floats:
    """The points that a view must hold."""
    layers = job.drawing.layers
    if view == HIGH_VIEW and len(layers) == 1 and layers[0].plant:
        return layers[0].plant.head
    return scene.vertices


def _picture(
    scene: TriangleSet, subject: Floats, view: Camera, size: int, background: str
) -> tuple[Image.Image, Affine]:
    """A square picture of `size` pixels, and the map from millimetres to its pixels."""
    side = size * OVERSAMPLING
    axes = _picture_axes(view)
    camera = _camera(scene, subject, axes, side)
    points = camera(scene.vertices)
    seen = visible(points, scene.faces, side)

    corner_normals = scene.corner_normals(seen.faces).take(seen.face_at_pixel, axis=0)
    normals = np.einsum("pc,pcx->px", seen.weights, corner_normals)
    normals = unit(normals @ axes.T.astype(np.float32) + TINY_SINGLE)
    depth = np.zeros(side * side, dtype=np.float32)
    corner_depths = points[:, 2].take(scene.faces[seen.faces]).take(seen.face_at_pixel, axis=0)
    depth[seen.pixels] = np.einsum("pc,pc->p", seen.weights, corner_depths)
    occlusion = _occlusion(depth.reshape(side, side), seen.pixels)

    pixels = np.empty((side * side, 3), dtype=np.uint8)
    pixels[:] = [round(channel * BACKGROUND_SHADE) for channel in _channels(background)]
    colours = scene.colours[seen.faces].take(seen.face_at_pixel, axis=0)
    pixels[seen.pixels] = _lit(colours, normals, occlusion)
    picture = Image.fromarray(pixels.reshape(side, side, 3)).reduce(OVERSAMPLING)
    return picture, Affine.scaling(1 / OVERSAMPLING, dimension=3) @ camera


def _picture_axes(view: Camera) -> Floats:
    """Unit rows that point to the right, down the picture and towards the viewer."""
    bearing, elevation = np.radians(view)
    level = np.cos(elevation)
    toward = np.array([np.cos(bearing) * level, -np.sin(bearing) * level, np.sin(elevation)])
    right = unit(np.cross([0, 0, 1], toward))
    down = np.cross(right, toward)
    return np.array([right, down, toward])


def _camera(scene: TriangleSet, subject: Floats, axes: Floats, side: int) -> Affine:
    """From millimetres to pixels, with `subject` in the middle and the scene's farthest point at depth 0."""
    outline = axes[:2] @ subject.T
    low = outline.min(axis=1)
    high = outline.max(axis=1)
    farthest = (scene.vertices @ axes[2]).min()
    scale = FILL * side / (high - low).max()
    anchor = np.append((low + high) / 2, farthest)
    return Affine(axes * scale, shift=np.array([side / 2, side / 2, 0]) - scale * anchor)


def _lit(colours: NDArray[np.uint8], normals: Floats, occlusion: Floats) -> Floats:
    """Colours (n, 3) under the lights, from 0 to 255."""
    key = np.maximum(normals @ KEY_LIGHT, 0)
    fill = np.maximum(normals @ FILL_LIGHT, 0)
    light = AMBIENT_STRENGTH + KEY_STRENGTH * key + FILL_STRENGTH * fill
    light *= 1 - OCCLUSION_STRENGTH * occlusion
    gloss = GLOSS_STRENGTH * np.maximum(normals @ GLOSS_NORMAL, 0) ** GLOSS_SHARPNESS
    return np.minimum(colours * light[:, None] ** GAMMA + gloss[:, None], 255)


def _occlusion(depth: Floats, pixels: Ints) -> Floats:
    """Darkness from 0 to 1 where nearer surfaces surround a pixel, which separates petal from petal."""
    side = len(depth)
    levels = Image.fromarray((depth * (255 / depth.max())).astype(np.uint8))
    blurred = np.asarray(levels.filter(ImageFilter.BoxBlur(side / OCCLUSION_RADII)))
    surroundings = blurred.ravel()[pixels] * (depth.max() / 255)
    hollow = surroundings - depth.ravel()[pixels]
    return np.asarray(np.clip(hollow / (side / OCCLUSION_DEPTHS), 0, 1))
