"""Which triangle is nearest at each pixel, found for thousands of triangles at once.

Arrays have a row for each corner: NumPy combines three long rows far sooner than many short ones.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from cpipe.common.arrays import Bools, Floats, Ints, runs

LEAST_AREA = 1e-9  # twice a triangle's, in square pixels; less is edge on
DEPTH_STEPS = 256  # told apart within one pixel's width
FACE_BITS = 32  # the low bits of a buffer entry hold a face's number, and the high bits its depth
BATCH = 10_000  # triangles at a time, which keeps the work in the cache


@dataclass(frozen=True, eq=False)
class Visible:
    """The triangles that show, and an entry for each pixel that one covers."""

    faces: Ints  # their numbers, each once
    pixels: Ints  # row × size + column
    face_at_pixel: Ints  # the nearest triangle there, as a place in `faces`
    weights: Floats  # (n, 3), of that triangle's corners at the pixel's centre

    def interpolated(self, at_corners: Floats) -> Floats:
        """Vectors at the corners of `faces`, shaped (faces, 3 corners, k), as one for each pixel."""
        return np.asarray(np.einsum("pc,pcx->px", self.weights, at_corners.take(self.face_at_pixel, axis=0)))


def visible(points: Floats, faces: Ints, size: int) -> Visible:
    """What a square picture of `size` pixels shows of the triangles that face it.

    `points` (n, 3) are in pixels: x to the right, y down, and z from 0 towards the viewer.
    """
    coordinates = np.ascontiguousarray(points.T)
    corners = np.ascontiguousarray(faces.T)
    buffer = _buffer(coordinates, corners, size)

    pixels = np.flatnonzero(buffer)
    nearest = buffer[pixels] & (2**FACE_BITS - 1)
    is_seen = np.zeros(len(faces), dtype=bool)
    is_seen[nearest] = True
    face_at_pixel = (np.cumsum(is_seen) - 1)[nearest]

    seen_triangles = coordinates.take(corners.compress(is_seen, axis=1), axis=1)
    per_x, per_y, constant = _weight_terms(seen_triangles)
    row, column = np.divmod(pixels, size)
    weights = constant.take(face_at_pixel, axis=1)
    weights += per_y.take(face_at_pixel, axis=1) * (row + 0.5)
    weights += per_x.take(face_at_pixel, axis=1) * (column + 0.5)
    return Visible(np.flatnonzero(is_seen), pixels, face_at_pixel, weights=weights.T.astype(np.float32, order="C"))


def covered_pixels(points: Floats, faces: Ints, size: int) -> Bools:
    """Whether `visible` would find a triangle at each pixel, shaped (size, size)."""
    buffer = _buffer(np.ascontiguousarray(points.T), np.ascontiguousarray(faces.T), size)
    return buffer.reshape(size, size) > 0


def _buffer(coordinates: Floats, corners: Ints, size: int) -> Ints:
    """For each pixel, the depth and number of its nearest triangle in one integer, or 0."""
    # Most triangles of a fine mesh pass between two rows or two columns of pixels' centres.
    left, right = _pixel_range(coordinates[0], corners, size)
    top, bottom = _pixel_range(coordinates[1], corners, size)
    wide = np.flatnonzero((right > left) & (bottom > top))

    buffer = np.zeros(size * size, dtype=np.int64)
    for start in range(0, len(wide), BATCH):
        batch = wide[start : start + BATCH]
        triangles = coordinates.take(corners.take(batch, axis=1), axis=1)
        facing = np.flatnonzero(_twice_area(triangles) < -LEAST_AREA)
        drawn = batch[facing]
        pixel, triangle, depth = _covered(triangles.take(facing, axis=2), top[drawn], bottom[drawn], size)
        steps = (np.maximum(depth, 0) * DEPTH_STEPS + 1).astype(np.int64)  # from 1, since 0 is an empty pixel
        np.maximum.at(buffer, pixel, (steps << FACE_BITS) | drawn[triangle])
    return buffer


def _covered(triangles: Floats, top: Ints, bottom: Ints, size: int) -> tuple[Ints, Ints, Floats]:
    """Each pixel of each triangle: the pixel's number, the triangle's number and its depth there.

    `triangles` has shape (3 axes, 3 corners, n). Each reaches from row `top` to the row before `bottom`.
    """
    per_x, per_y, constant = _weight_terms(triangles)

    # A span is one triangle's part of one row. Along it, each weight is slope·x + level.
    heights = (bottom - top).astype(np.int64)
    triangle, rows_down = runs(heights)
    row = top[triangle] + rows_down
    slope = per_x.repeat(heights, axis=1)
    level = per_y.repeat(heights, axis=1)
    level *= row + 0.5
    level += constant.repeat(heights, axis=1)
    left, right = _span_ends(slope, level, size)

    corner_depths = triangles[2]
    depth_slope = (per_x * corner_depths).sum(axis=0)[triangle]
    depth_level = (level * corner_depths.repeat(heights, axis=1)).sum(axis=0)
    span, columns_along = runs(np.maximum(right - left, 0))
    column = left[span] + columns_along
    depth = depth_slope[span] * (column + 0.5) + depth_level[span]
    return row[span] * size + column, triangle[span], depth


def _twice_area(triangles: Floats) -> Floats:
    """Negative for a triangle that faces the viewer."""
    x, y, _ = triangles
    return np.asarray((x[1] - x[0]) * (y[2] - y[0]) - (x[2] - x[0]) * (y[1] - y[0]))


def _weight_terms(triangles: Floats) -> tuple[Floats, Floats, Floats]:
    """Each corner's weight at a point is per_x·x + per_y·y + constant. Each term has shape (3 corners, n)."""
    x, y, _ = triangles
    area = _twice_area(triangles)
    per_x = (np.roll(y, -1, axis=0) - np.roll(y, 1, axis=0)) / area
    per_y = (np.roll(x, 1, axis=0) - np.roll(x, -1, axis=0)) / area
    return per_x, per_y, 1 - per_x * x - per_y * y


def _pixel_range(positions: Floats, corners: Ints, size: int) -> tuple[Ints, Ints]:
    """Along one axis, the first pixel whose centre each triangle reaches, and the one after its last."""
    of_vertices = _first_pixel_from(np.clip(positions, 0, size)).astype(np.min_scalar_type(size))  # small is quick
    of_corners = of_vertices.take(corners)
    return of_corners.min(axis=0), of_corners.max(axis=0)


def _first_pixel_from(position: Floats) -> Ints:
    """The first row or column whose centre is at or past each position."""
    return np.ceil(position - 0.5).astype(np.int64)


def _span_ends(slope: Floats, level: Floats, size: int) -> tuple[Ints, Ints]:
    """Each span's first column and the one after its last: between them, no weight is negative."""
    crossing = -level / np.where(slope == 0, 1, slope)
    left = np.where(slope > 0, crossing, 0).max(axis=0)
    right = np.where(slope < 0, crossing, size).min(axis=0)
    return _first_pixel_from(left.clip(0, size)), _first_pixel_from(right.clip(0, size))
