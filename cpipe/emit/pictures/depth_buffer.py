"""Which triangle is nearest at each pixel, found for all triangles at once."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from cpipe.arrays import Floats, Ints, runs

LEAST_AREA = 1e-9  # twice a triangle's, in square pixels; less is edge on
DEPTH_STEPS = 256  # told apart within one pixel's width
SPAN_BITS = 32  # the low bits of a buffer entry hold a span's number, and the high bits its depth


@dataclass(frozen=True, eq=False)
class Visible:
    """The triangles that show, and an entry for each pixel that one covers."""

    faces: Ints  # their numbers, each once
    pixels: Ints  # row × size + column
    face_at_pixel: Ints  # the nearest triangle there, as a place in `faces`
    weights: Floats  # (n, 3), of that triangle's corners at the pixel's centre


def visible(points: Floats, faces: Ints, size: int) -> Visible:
    """What a square picture of `size` pixels shows of the triangles that face it.

    `points` (n, 3) are in pixels: x to the right, y down, and z from 0 towards the viewer.
    """
    # Arrays have a row for each corner: NumPy combines three long rows far sooner than many short ones.
    corners = np.ascontiguousarray(faces.T)

    # Most triangles of a fine mesh pass between two rows or two columns of pixels' centres.
    left, right = _pixel_range(points[:, 0], corners, size)
    top, bottom = _pixel_range(points[:, 1], corners, size)
    wide = np.flatnonzero((right > left) & (bottom > top))

    x, y = (axis.take(corners.take(wide, axis=1)) for axis in points.T[:2])
    area = (x[1] - x[0]) * (y[2] - y[0]) - (x[2] - x[0]) * (y[1] - y[0])
    facing = np.flatnonzero(area < -LEAST_AREA)
    x, y, area, shown = (values.take(facing, axis=-1) for values in (x, y, area, wide))
    corners, top, bottom = (values.take(shown, axis=-1).astype(np.int64) for values in (corners, top, bottom))
    z = points[:, 2].take(corners)

    # Each corner's weight is per_x·x + per_y·y + constant.
    per_x = (np.roll(y, -1, axis=0) - np.roll(y, 1, axis=0)) / area
    per_y = (np.roll(x, 1, axis=0) - np.roll(x, -1, axis=0)) / area
    constant = 1 - per_x * x - per_y * y

    # A span is one triangle's part of one row. Along it, each weight is slope·x + level.
    heights = bottom - top
    triangle, rows_down = runs(heights)
    row = top[triangle] + rows_down
    slope = per_x.repeat(heights, axis=1)
    level = per_y.repeat(heights, axis=1)
    level *= row + 0.5
    level += constant.repeat(heights, axis=1)
    left, right = _span_ends(slope, level, size)

    # Many spans, too, pass between two pixels' centres.
    filled = np.flatnonzero(right > left)
    triangle, row, left, right = (values[filled] for values in (triangle, row, left, right))
    slope = slope.take(filled, axis=1)
    level = level.take(filled, axis=1)

    span, columns_along = runs(right - left)
    column = left[span] + columns_along
    corner_depths = z.take(triangle, axis=1)
    depth_slope = (slope * corner_depths).sum(axis=0)
    depth_level = (level * corner_depths).sum(axis=0)
    depth = depth_slope[span] * (column + 0.5) + depth_level[span]

    pixels, nearest = _nearest_spans(row[span] * size + column, depth, span, size)
    weights = slope.take(nearest, axis=1) * (pixels % size + 0.5) + level.take(nearest, axis=1)
    is_seen = np.zeros(len(shown), dtype=bool)
    is_seen[triangle[nearest]] = True
    place = np.cumsum(is_seen) - 1
    return Visible(
        faces=shown[is_seen],
        pixels=pixels,
        face_at_pixel=place[triangle[nearest]],
        weights=weights.T.astype(np.float32, order="C"),
    )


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
    return _first_pixel_from(left.clip(min=0)), _first_pixel_from(right.clip(max=size))


def _nearest_spans(pixel: Ints, depth: Floats, span: Ints, size: int) -> tuple[Ints, Ints]:
    """The pixels that are covered, and the nearest span at each."""
    steps = (np.maximum(depth, 0) * DEPTH_STEPS + 1).astype(np.int64)  # from 1, since 0 is an empty pixel
    buffer = np.zeros(size * size, dtype=np.int64)
    np.maximum.at(buffer, pixel, (steps << SPAN_BITS) | span)
    covered = np.flatnonzero(buffer)
    return covered, buffer[covered] & (2**SPAN_BITS - 1)
