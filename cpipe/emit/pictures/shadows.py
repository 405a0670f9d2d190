"""The directions in which a point light escapes from closed meshes, kept as six square maps round the light."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageFilter

from cpipe.common.arrays import Floats, Ints, unit
from cpipe.emit.pictures.depth_buffer import covered_pixels
from cpipe.geometry.solid.faces import face_normals

MAP_SIDE = 800  # pixels
MAP_REACH = 1.02  # the tangent of half a map's angle; over 1, so that a blur at its edge has neighbours
PENUMBRA = 1.2  # pixels of blur, as from a light that is a millimetre or so across
# A map's corner is 55° from its middle, so a triangle that reaches it and spans under 30° is wholly in front.
WIDEST_COSINE = np.cos(np.radians(30))
LEAST_FORWARD = 0.05  # the cosine of 87°
MOST_HALVINGS = 24  # bounds the work on a triangle that the light touches

# For each map, the rows point right, down, and back at the light. Map 2·axis looks along +axis, and the next along −.
_MAP_AXES = np.array(
    [
        [np.cross(forward, np.roll(forward, 1)), -np.roll(forward, 1), -forward]
        for axis in np.eye(3)
        for forward in (axis, -axis)
    ]
)


@dataclass(frozen=True, eq=False)
class ShadowMaps:
    """`clear` is shaped (6, side, side), from 0 in full shadow to 255 in full light."""

    clear: NDArray[np.uint8]

    def light_towards(self, directions: Floats) -> Floats:
        """The share of the light, from 0 to 1, that leaves in each of the directions (n, 3)."""
        axis = np.abs(directions).argmax(axis=1)
        is_negative = np.take_along_axis(directions, axis[:, None], axis=1)[:, 0] < 0
        map_number = 2 * axis + is_negative
        shares = np.empty(len(directions), dtype=np.float32)
        for number, axes in enumerate(_MAP_AXES.astype(np.float32)):
            chosen = np.flatnonzero(map_number == number)
            pixels = _projected(directions.take(chosen, axis=0) @ axes.T)
            shares[chosen] = _sampled(self.clear[number], pixels[:, 0], pixels[:, 1]) / 255
        return shares


def shadow_maps(vertices: Floats, faces: Ints, light: Floats) -> ShadowMaps:
    """The shadows that a light at the point `light` casts. Faces are anticlockwise seen from outside."""
    offsets = vertices - light
    heights = np.einsum("fx,fx->f", face_normals(offsets, faces), offsets.take(faces[:, 0], axis=0))
    directions, narrow = _narrowed(unit(offsets), faces[heights < 0])  # every blocked ray meets a face turned to it

    maps = []
    for axes in _MAP_AXES:
        turned = directions @ axes.T
        is_ahead = turned[:, 2] < -LEAST_FORWARD
        turned[~is_ahead, 2] = -1
        ahead = narrow.compress(is_ahead.take(narrow.T).all(axis=0), axis=0)
        clear = np.where(covered_pixels(_projected(turned), ahead, MAP_SIDE), 0, 255).astype(np.uint8)
        maps.append(np.asarray(Image.fromarray(clear).filter(ImageFilter.GaussianBlur(PENUMBRA))))
    return ShadowMaps(np.array(maps))


def _narrowed(directions: Floats, faces: Ints) -> tuple[Floats, Ints]:
    """Triangles of unit directions, halved across their longest side until none spans a wide angle."""
    finished = []
    for _ in range(MOST_HALVINGS):
        corners = directions.take(faces, axis=0)
        cosines = np.einsum("fcx,fcx->fc", corners, np.roll(corners, -1, axis=1))
        is_wide = cosines.min(axis=1) < WIDEST_COSINE
        finished.append(faces[~is_wide])
        if not is_wide.any():
            break
        from_longest = (cosines[is_wide].argmin(axis=1)[:, None] + np.arange(3)) % 3
        start, end, apex = np.take_along_axis(faces[is_wide], from_longest, axis=1).T
        middle = len(directions) + np.arange(len(start))
        directions = np.concatenate([directions, unit(directions[start] + directions[end])])
        faces = np.concatenate([np.column_stack([start, middle, apex]), np.column_stack([middle, end, apex])])
    return directions, np.concatenate(finished)


def _projected(turned: Floats) -> Floats:
    """Directions in a map's axes, as points (column, row, 0) in its pixels."""
    pixels = turned * (-MAP_SIDE / 2 / MAP_REACH / turned[:, 2:]) + MAP_SIDE / 2
    pixels[:, 2] = 0
    return pixels


def _sampled(levels: NDArray[np.uint8], x: Floats, y: Floats) -> Floats:
    """The levels at places in pixels, interpolated between the four nearest pixels' centres."""
    left = (x - 0.5).astype(np.int32)
    top = (y - 0.5).astype(np.int32)
    across = x - 0.5 - left.astype(np.float32)
    down = y - 0.5 - top.astype(np.float32)
    first = top * MAP_SIDE + left
    upper = levels.take(first) * (1 - across) + levels.take(first + 1) * across
    lower = levels.take(first + MAP_SIDE) * (1 - across) + levels.take(first + MAP_SIDE + 1) * across
    return np.asarray(upper * (1 - down) + lower * down)
