"""Shaded views of solids, from a depth buffer in NumPy: no GPU and no screen."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageFilter

from cpipe.common.arrays import Floats, Ints, unit
from cpipe.design.model import Design
from cpipe.emit.pictures.captions import mark_findings
from cpipe.emit.pictures.depth_buffer import visible
from cpipe.emit.pictures.scenes import Camera, TriangleSet, channels, picture_axes, scene_of
from cpipe.fabricate.job import Job, SolidJob
from cpipe.geometry.affine import Affine
from cpipe.geometry.solid.faces import face_normals

MAIN_VIEW = Camera(bearing=67, elevation=23)
HIGH_VIEW = Camera(bearing=10, elevation=58)  # of a single flower, this shows only the head
LOW_VIEW = Camera(bearing=200, elevation=4)
VIEWS = (MAIN_VIEW, HIGH_VIEW, LOW_VIEW)
FORM_VIEWS = (Camera(bearing=67, elevation=18), Camera(bearing=50, elevation=58), Camera(bearing=90, elevation=0))
FRONT_VIEWS = (Camera(bearing=84, elevation=5), Camera(bearing=55, elevation=15), Camera(bearing=22, elevation=8))

OVERSAMPLING = 2  # pixels drawn along each side of a pixel shown
FILL = 0.86  # the share of a picture's side that its subject takes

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
DARK_BACKGROUND_SHADE = 0.42
LEAST_CONTRAST = 45  # levels out of 255, between a form and the wall

OCCLUSION_STRENGTH = 0.5
OCCLUSION_RADII = 70  # a picture's side, in radii of a pixel's surroundings
OCCLUSION_DEPTHS = 28  # a picture's side, in depths at which a hollow is darkest
SHADOW_STEPS = (1 / 500, 1 / 250, 1 / 140)  # how far towards the light to look, as shares of a picture's side
SHADOW_SLOPE = 1.2  # rise over run of the line to the light
INSIDE_SHADE = 1.15  # on the scale of occlusion

TINY = 1e-9  # added to normals, so that none has zero length


def views_of(scene: TriangleSet) -> tuple[Camera, ...]:
    """The main view, and two more."""
    if not scene.has_sharp_edges:
        return VIEWS
    return FRONT_VIEWS if scene.is_panel else FORM_VIEWS


def background_of(scene: TriangleSet, wall: str) -> list[int]:
    """Red, green and blue behind the scene: the wall's colour, much darker if a form would be lost against it."""
    colour = np.array(channels(wall))
    is_lost = scene.has_sharp_edges and abs(scene.colours[0].mean() - colour.mean()) < LEAST_CONTRAST
    return [round(channel * (DARK_BACKGROUND_SHADE if is_lost else BACKGROUND_SHADE)) for channel in colour.tolist()]


def solid_preview(job: Job, design: Design, longest: int, *, main_only: bool = False) -> Image.Image:
    """The main view large, with findings marked, and two more beside it at half the size.

    `longest` is the width in pixels with those two. The findings of flat pieces have no place on their assembly.
    """
    scene = scene_of(job)
    large = longest * 2 // 3
    small = large // 2
    first, *others = views_of(scene)[: 1 if main_only else None]
    image = Image.new("RGB", (large + small if others else large, large))

    picture, camera = _picture(scene, _subject(job, scene, first), first, large, design.wall)
    if isinstance(job, SolidJob):
        mark_findings(picture, [each for each in job.findings if len(each.places[0]) == 3], camera)
    image.paste(picture, (0, 0))
    for row, view in enumerate(others):
        picture, _ = _picture(scene, _subject(job, scene, view), view, small, design.wall)
        image.paste(picture, (large, small * row))
    return image


def _subject(job: Job, scene: TriangleSet, view: Camera) -> Floats:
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
    axes = picture_axes(view)
    camera = _camera(scene, subject, axes, side)
    points = camera(scene.vertices)
    seen = visible(points, scene.faces, side)

    normals = seen.interpolated(scene.corner_normals(seen.faces))
    normals = unit(normals @ axes.T.astype(np.float32) + TINY)
    depth = np.zeros(side * side, dtype=np.float32)
    corner_depths = points[:, 2].take(scene.faces[seen.faces]).take(seen.face_at_pixel, axis=0)
    depth[seen.pixels] = np.einsum("pc,pc->p", seen.weights, corner_depths)
    if scene.has_sharp_edges:
        shadow = _cast_shadow(depth.reshape(side, side), seen.pixels)
        occlusion = np.maximum(shadow, inside_darkness(scene, seen.faces).take(seen.face_at_pixel))
    else:
        occlusion = _occlusion(depth.reshape(side, side), seen.pixels)

    pixels = np.empty((side * side, 3), dtype=np.uint8)
    pixels[:] = background_of(scene, background)
    colours = scene.colours[seen.faces].take(seen.face_at_pixel, axis=0)
    pixels[seen.pixels] = _lit(colours, normals, occlusion)
    picture = Image.fromarray(pixels.reshape(side, side, 3)).reduce(OVERSAMPLING)
    return picture, Affine.scaling(1 / OVERSAMPLING, dimension=3) @ camera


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


def _cast_shadow(depth: Floats, pixels: Ints) -> Floats:
    """Darkness from 0 to 1 where nearer lace shades a pixel, which separates layer from layer."""
    side = len(depth)
    own = depth.ravel()[pixels]
    shadow = np.zeros(len(pixels), dtype=np.float32)
    for share in SHADOW_STEPS:
        step = max(1, round(share * side))
        rise = depth.ravel().take(pixels - step * (side + 1), mode="clip") - own
        shadow += np.clip(rise / step - SHADOW_SLOPE, 0, 1) / len(SHADOW_STEPS)
    return shadow


def inside_darkness(scene: TriangleSet, chosen: Ints) -> Floats:
    """Darkness of the chosen faces that look inwards, so that the near wall stands out against the far one."""
    if scene.is_panel:
        return np.zeros(len(chosen))
    faces = scene.faces.take(chosen, axis=0)
    middle = (scene.vertices.min(axis=0) + scene.vertices.max(axis=0)) / 2
    inwards = unit(middle - scene.vertices.take(faces, axis=0).mean(axis=1) + TINY)
    normals = unit(face_normals(scene.vertices, faces) + TINY)
    return np.asarray(INSIDE_SHADE * np.clip(2 * np.einsum("fx,fx->f", inwards, normals), 0, 1))
