"""Filling outlines into antialiased pixels.

Pillow's polygons have no antialiasing and grow by half a pixel, which a true-to-scale negative
cannot afford; this counts coverage exactly across each of a few scanlines a pixel.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from cpipe.common.arrays import Floats, Ints, runs
from cpipe.geometry.affine import Affine
from cpipe.geometry.plane.areas import Area
from cpipe.geometry.plane.rings import Corners, corners_of

OPAQUE = 255  # a mask's value where a pixel is wholly covered
SCANLINES = 5  # to a row of pixels; it divides OPAQUE
FRACTION_BITS = 6  # coverage is summed in integers, with this many bits below the point
SCANLINE_COVERAGE = (OPAQUE // SCANLINES) << FRACTION_BITS  # what one scanline adds to a pixel that it crosses
BAND_PIXELS = 150_000  # filled at a time, which bounds the memory for any size of film


@dataclass(frozen=True, eq=False)
class Viewport:
    """A picture's width and height, and the map from millimetres (y up) to its pixels (y down)."""

    size: tuple[int, int]
    to_pixels: Affine

    @classmethod
    def fitting(cls, low: Floats, high: Floats, longest: int, border: float = 0.05) -> Viewport:
        """A view of the box from `low` to `high`, with `longest` pixels along its longer side.

        `border` is the margin all round, as a share of the box's longer side.
        """
        sides = high - low
        longer_side = float(sides.max())
        margin = border * longer_side
        scale = longest / (longer_side + 2 * margin)
        pixels = np.round((sides + 2 * margin) * scale)
        width, height = np.maximum(pixels, 1).astype(int).tolist()
        shift = np.array([margin - low[0], high[1] + margin]) * scale
        return cls(size=(width, height), to_pixels=Affine(np.diag([scale, -scale]), shift))

    @property
    def scale(self) -> float:
        """Pixels to a millimetre."""
        return float(self.to_pixels.matrix[0, 0])

    def mask(self, shapes: Iterable[tuple[Area, Affine]]) -> Image.Image:
        """How much of each pixel the placed areas cover, from 0 to `OPAQUE`."""
        placed = list(shapes)  # keeps every shape alive, so that no id is used twice
        known: dict[int, Corners] = {}  # by id: hashing a shape would read all its points
        starts: list[Floats] = [np.empty((0, 2))]
        ends: list[Floats] = [np.empty((0, 2))]
        for shape, placement in placed:
            if id(shape) not in known:
                known[id(shape)] = corners_of(shape)
            corners = known[id(shape)]
            pixels = (self.to_pixels @ placement)(corners.points)
            starts.append(pixels)
            ends.append(pixels.take(corners.after, axis=0))
        crossing = _Edges.between(np.concatenate(starts), np.concatenate(ends))
        return Image.fromarray(_coverage(crossing, self.size))


@dataclass(frozen=True, eq=False)
class _Edges:
    """The edges that cross a scanline, an entry for each. x counts pixels and y counts scanlines."""

    x: Floats  # where the edge starts
    y: Floats
    slope: Floats  # x for each y
    first: Ints  # the first scanline that it crosses
    stop: Ints  # one past the last
    change: NDArray[np.int32]  # in the coverage to its right, signed by its direction

    @classmethod
    def between(cls, starts: Floats, ends: Floats) -> _Edges:
        """From the ends of the edges in pixels, each of shape (n, 2)."""
        # A scanline runs through the middle of its strip.
        start_y = starts[:, 1] * SCANLINES - 0.5
        end_y = ends[:, 1] * SCANLINES - 0.5
        first = np.ceil(np.minimum(start_y, end_y)).astype(np.int64)
        stop = np.ceil(np.maximum(start_y, end_y)).astype(np.int64)
        crossing = np.flatnonzero(stop > first)

        x = starts[:, 0][crossing]
        y = start_y[crossing]
        rise = end_y[crossing] - y
        return cls(
            x=x,
            y=y,
            slope=(ends[:, 0][crossing] - x) / rise,
            first=first[crossing],
            stop=stop[crossing],
            change=np.sign(rise).astype(np.int32) * SCANLINE_COVERAGE,
        )

    def crossings(self, first: int, stop: int) -> tuple[Ints, Ints, Floats]:
        """The edge, the scanline and x of every crossing with the scanlines in range(first, stop)."""
        near = np.flatnonzero((self.first < stop) & (self.stop > first))
        own_first = np.maximum(self.first[near], first)
        own_stop = np.minimum(self.stop[near], stop)
        owner, step = runs(own_stop - own_first)
        edge = near[owner]
        scanline = own_first[owner] + step
        x = self.x[edge] + (scanline - self.y[edge]) * self.slope[edge]
        return edge, scanline, x


def _coverage(edges: _Edges, size: tuple[int, int]) -> NDArray[np.uint8]:
    """The pixels of a mask, of shape (height, width)."""
    width, height = size
    pixels = np.zeros((height, width), dtype=np.uint8)
    band_rows = max(1, BAND_PIXELS // width)
    for top in range(0, height, band_rows):
        bottom = min(top + band_rows, height)
        pixels[top:bottom] = _band_coverage(edges, top=top, bottom=bottom, width=width)
    return pixels


def _band_coverage(edges: _Edges, *, top: int, bottom: int, width: int) -> NDArray[np.int32]:
    """Note how the coverage changes at each crossing, then sum the changes along the rows."""
    edge, scanline, x = edges.crossings(top * SCANLINES, bottom * SCANLINES)
    x = np.clip(x, 0, width)
    column = x.astype(np.int64)
    stride = width + 2  # room for a crossing at the right edge, and for the pixel after it
    index = (scanline // SCANLINES - top) * stride + column

    # A crossing part of the way through a pixel leaves that part of its change to the next one.
    change = edges.change[edge]
    left_over = ((x - column) * change).astype(np.int32)
    covered = np.zeros((bottom - top) * stride, dtype=np.int32)
    np.add.at(covered, index, change - left_over)
    np.add.at(covered, index + 1, left_over)

    np.cumsum(covered, out=covered)  # each row sums to zero, so one pass serves them all
    np.abs(covered, out=covered)
    covered += 1 << (FRACTION_BITS - 1)  # a half, so that the shift rounds
    covered >>= FRACTION_BITS
    np.minimum(covered, OPAQUE, out=covered)  # where areas overlap
    return covered.reshape(-1, stride)[:, :width]
