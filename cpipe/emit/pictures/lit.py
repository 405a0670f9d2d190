"""A lamp alight in a dark room, with the shadows that one point of light casts on the wall and the table.

The room is measured in sizes of the lamp, from its light, with z up. Amounts of light are linear until the last step.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from PIL import Image, ImageFilter

from cpipe.common.arrays import Floats, Ints, unit
from cpipe.emit.pictures.depth_buffer import visible
from cpipe.emit.pictures.scenes import Camera, TriangleSet, picture_axes
from cpipe.emit.pictures.shadows import ShadowMaps, shadow_maps

VIEW = Camera(bearing=90, elevation=15)  # square to the wall
CORNER_TURN = 22  # degrees by which the lamp is turned, so that a box shows two sides
ROOM_BANDS = 32  # drawn in turn, which keeps the work in the cache
OVERSAMPLING = 2  # of the lamp; shadows are smooth without it

# In sizes of the lamp.
VIEWER_DISTANCE = 5.0
FIELD = 2.5  # across the picture, at the lamp
WALL_GAP = 0.4  # behind the lamp
HANGING_WALL_GAP = 0.85  # a dimmer wall, against which an open shade stands out
HANGING_GAP = 0.55  # between a hanging lamp and the table
CORD_WIDTH = 0.018
HALO_RADIUS = 0.075  # of the glare round the light

LIGHT_HEIGHT = 0.45  # as a share of the lamp's own
LIGHT_COLOUR = np.array([1.0, 0.55, 0.2], dtype=np.float32)  # a warm white LED
NIGHT = np.array([0.010, 0.010, 0.018], dtype=np.float32)  # what the room has without it
WALL_COLOUR = np.array([0.85, 0.82, 0.78], dtype=np.float32)
TABLE_COLOUR = np.array([0.72, 0.58, 0.46], dtype=np.float32)
CORD_COLOUR = (16, 12, 10)

ROOM_BRIGHTNESS = 0.95  # of a surface that faces the light from one size away
SCATTERED = 0.03  # the share of light that reaches a shadow by other ways
INSIDE_BRIGHTNESS = 4.5
OUTSIDE_BRIGHTNESS = 0.07
INSIDE_WHITENESS = 0.7  # so near the light, any colour looks paler
BACKING_BRIGHTNESS = 2.6
BACKING_SCATTERED = 0.22  # a backing diffuses the light, so the room gets a glow and no pattern
HALO_BRIGHTNESS = 9.0
BLOOM_RADII = 45  # the picture's side, in radii of the glow round bright places
BLOOM_STRENGTH = 0.13
GAMMA = 2.2


@dataclass(frozen=True, eq=False)
class _Viewer:
    """A camera with perspective. `axes` point right, down and towards it."""

    eye: Floats
    axes: Floats

    def projected(self, points: Floats, side: int) -> Floats:
        """Points (n, 3) as column, row and nearness in a picture of `side` pixels."""
        turned = (points - self.eye) @ self.axes.T
        scale = -side * VIEWER_DISTANCE / FIELD / turned[:, 2:]
        return np.column_stack([turned[:, :2] * scale + side / 2, scale * VIEWER_DISTANCE])

    def rays(self, side: int) -> Floats:
        """The direction through each pixel, shaped (side², 3)."""
        steps = ((np.arange(side) + 0.5) / side - 0.5) * FIELD / VIEWER_DISTANCE
        right, down, toward = self.axes.astype(np.float32)
        across = steps.astype(np.float32)[:, None]
        return np.asarray((across * right)[None] + (across * down - toward)[:, None]).reshape(-1, 3)


def lit_picture(scene: TriangleSet, side: int, *, hangs: bool = False) -> Image.Image:
    """A square picture of `side` pixels. The lamp stands on the table, or `hangs` over it on a cord."""
    lamp = _in_the_room(scene)
    low = lamp.vertices.min(axis=0)
    high = lamp.vertices.max(axis=0)
    table = low[2] - (HANGING_GAP if hangs else 0)
    axes = picture_axes(VIEW)
    aim = np.array([0, 0, (table + high[2]) / 2])
    viewer = _Viewer(eye=aim + VIEWER_DISTANCE * axes[2], axes=axes)

    picture = _room(lamp, viewer, side, wall=high[1] + (HANGING_WALL_GAP if hangs else WALL_GAP), table=table)
    if hangs:
        _draw_cord(picture, viewer, lower_end=high[2])
    figure = _lamp(lamp, viewer, side * OVERSAMPLING).reduce(OVERSAMPLING)
    picture.paste(figure, mask=figure)
    return Image.blend(picture, picture.filter(ImageFilter.GaussianBlur(side / BLOOM_RADII)), BLOOM_STRENGTH)


def _in_the_room(scene: TriangleSet) -> TriangleSet:
    """The lamp turned a little, with its light at the origin and its longest side 1."""
    low = scene.vertices.min(axis=0)
    sides = scene.vertices.max(axis=0) - low
    light = low + sides * [0.5, 0.5, LIGHT_HEIGHT]
    cosine = np.cos(np.radians(CORNER_TURN))
    sine = np.sin(np.radians(CORNER_TURN))
    turn = np.array([[cosine, -sine, 0], [sine, cosine, 0], [0, 0, 1]])
    return scene.with_vertices((scene.vertices - light) @ turn / sides.max())


def _room(lamp: TriangleSet, viewer: _Viewer, side: int, *, wall: float, table: float) -> Image.Image:
    """The wall at y = `wall` and the table at z = `table`, without the lamp."""
    shadows = None if lamp.backing_count else shadow_maps(lamp.vertices, lamp.faces, light=np.zeros(3))
    bands = np.array_split(viewer.rays(side), ROOM_BANDS)
    pixels = np.concatenate([_room_along(rays, viewer, shadows, wall=wall, table=table) for rays in bands])
    return Image.fromarray(pixels.reshape(side, side, 3))


def _room_along(rays: Floats, viewer: _Viewer, shadows: ShadowMaps | None, *, wall: float, table: float) -> np.ndarray:
    """The colour that each ray meets. A backed lamp has no `shadows`."""
    eye = viewer.eye.astype(np.float32)
    to_wall = np.float32(wall - eye[1]) / rays[:, 1]
    to_table = np.float32(table - eye[2]) / np.minimum(rays[:, 2], -1e-6)
    is_table = to_table < to_wall
    places = eye + rays * np.minimum(to_wall, to_table)[:, None]

    squares = np.einsum("px,px->p", places, places)
    slant = np.where(is_table, np.float32(-table), np.float32(wall)) / np.sqrt(squares)
    if shadows is None:
        arriving = BACKING_SCATTERED * slant / squares
    else:
        arriving = (shadows.light_towards(places) * slant + SCATTERED) / squares
    surfaces = np.array([WALL_COLOUR, TABLE_COLOUR]).take(is_table.astype(np.int8), axis=0)
    light = surfaces * (ROOM_BRIGHTNESS * arriving[:, None] * LIGHT_COLOUR + NIGHT)
    return _exposed(light)


def _draw_cord(picture: Image.Image, viewer: _Viewer, lower_end: float) -> None:
    ends = np.array([[-CORD_WIDTH / 2, 0, lower_end], [CORD_WIDTH / 2, 0, lower_end]])
    (left, bottom, _), (right, _, _) = viewer.projected(ends, picture.width).round().astype(int).tolist()
    picture.paste(CORD_COLOUR, (left, 0, right, bottom))


def _lamp(lamp: TriangleSet, viewer: _Viewer, side: int) -> Image.Image:
    """The lamp and the glare of its light, on a clear ground."""
    points = viewer.projected(lamp.vertices, side)
    seen = visible(points, lamp.faces, side)
    normals = unit(seen.interpolated(lamp.corner_normals(seen.faces)) + np.float32(1e-9))
    places = seen.interpolated(lamp.vertices.astype(np.float32)[lamp.faces[seen.faces]])
    faces = seen.faces.take(seen.face_at_pixel)
    colours = (lamp.colours.take(faces, axis=0) / np.float32(255)) ** GAMMA
    facing_light = -np.einsum("px,px->p", normals, unit(places))
    facing_viewer = np.maximum(normals @ viewer.axes[2].astype(np.float32), 0)

    paled = colours + INSIDE_WHITENESS * (1 - colours)
    inside = INSIDE_BRIGHTNESS * np.sqrt(np.maximum(facing_light, 0))
    outside = OUTSIDE_BRIGHTNESS * (0.4 + facing_viewer)
    light = paled * inside[:, None] + colours * outside[:, None]
    is_backing = faces >= len(lamp.faces) - lamp.backing_count
    through = BACKING_BRIGHTNESS * facing_light[is_backing] ** 2 * (0.3 + facing_viewer[is_backing])
    light[is_backing] = paled[is_backing] * through[:, None]

    pixels = np.zeros((side * side, 4), dtype=np.uint8)
    pixels[seen.pixels, :3] = _exposed(light * LIGHT_COLOUR + colours * NIGHT)
    pixels[seen.pixels, 3] = 255
    in_front = seen.pixels[places @ viewer.axes[2] > 0]
    figure = Image.fromarray(pixels.reshape(side, side, 4))
    _add_halo(figure, viewer, hidden=in_front)
    return figure


def _add_halo(figure: Image.Image, viewer: _Viewer, hidden: Ints) -> None:
    """Paint the light itself, but for the `hidden` pixels, where the lamp is in front of it."""
    side = figure.width
    radius = HALO_RADIUS * side / FIELD
    reach = int(4 * radius)
    column, row, _ = viewer.projected(np.zeros((1, 3)), side)[0].astype(int).tolist()
    steps = np.arange(-reach, reach + 1) / radius
    glare = HALO_BRIGHTNESS * np.exp(-2 * np.hypot(steps, steps[:, None]))
    is_hidden = np.zeros(side * side, dtype=bool)
    is_hidden[hidden] = True
    glare[is_hidden.reshape(side, side)[row - reach : row + reach + 1, column - reach : column + reach + 1]] = 0
    colour = _exposed(LIGHT_COLOUR * (INSIDE_BRIGHTNESS + 2 * glare[..., None]))
    opacity = (255 * -np.expm1(-glare)).astype(np.uint8)
    figure.alpha_composite(Image.fromarray(np.dstack([colour, opacity])), (column - reach, row - reach))


def _exposed(light: Floats) -> np.ndarray:
    """Levels from 0 to 255. Bright light nears white gradually, as on film."""
    return np.asarray((255 * (-np.expm1(-light)) ** (1 / GAMMA) + 0.5).astype(np.uint8))
