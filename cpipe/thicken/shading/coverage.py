"""How much of its region a pattern covers at each stroke width. Lengths are millimetres.

Strokes overlap and narrow gaps fill, so the share is far from proportional to the width. It is measured on a
raster of a few tiles: a pixel stays open while a disc as wide as the least gap can cover it and touch no stroke.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import shapely

from cpipe.common.arrays import Floats, Shapes, directions
from cpipe.geometry.plane.areas import Area, inner_point

PIXELS = 640  # along each side of the sample
TILES_ACROSS = 5  # the sample's side, in mean tiles
RIM_PIXELS = 40  # are left out along each side, since their nearest stroke may lie beyond the sample
MASK_STRIDE = 3  # one pixel in this many is counted, each way
DISC_DIRECTIONS = 16
FULLEST_COVER = 0.9  # with more, the darkest parts are no longer lace
LAST_VOIDS = 0.9  # of the width that closes every void; the default stays clear of it


@dataclass(frozen=True, eq=False)
class Coverage:
    """A pattern's measure. `covering_widths` holds, in rising order, the width that covers each sample point."""

    covering_widths: Floats
    grain: float  # the mean distance to the nearest centre line

    def share_at(self, width: float) -> float:
        """The share of the region, from 0 to 1, that strokes of this width cover."""
        return float(np.searchsorted(self.covering_widths, width) / len(self.covering_widths))

    def widths_for(self, shares: Floats) -> Floats:
        """The width that covers each share."""
        known_shares = np.linspace(0, 1, len(self.covering_widths))
        return np.asarray(np.interp(shares, known_shares, self.covering_widths))

    @property
    def room(self) -> float:
        """The widest stroke that leaves the pattern a lace."""
        fullest = np.quantile(self.covering_widths, FULLEST_COVER)
        return float(min(fullest, LAST_VOIDS * self.covering_widths[-1]))


def coverage_of(lines: Shapes, region: Area, *, tile_area: float, min_gap: float) -> Coverage:
    """Measure the centre `lines` on a sample of `region`, which tiles of mean area `tile_area` fill."""
    from scipy import ndimage

    middle = inner_point(region)
    reach = np.abs(np.reshape(region.bounds, (2, 2)) - middle).max()
    counted_side = min(TILES_ACROSS * np.sqrt(tile_area), 2 * reach)
    pixel = counted_side / (PIXELS - 2 * RIM_PIXELS)
    corner = middle - pixel * PIXELS / 2
    distances = pixel * ndimage.distance_transform_edt(~_drawn(lines, corner, pixel))

    steps = np.arange(RIM_PIXELS, PIXELS - RIM_PIXELS, MASK_STRIDE)
    places = np.stack(np.meshgrid(steps, steps), axis=-1).reshape(-1, 2)
    shapely.prepare(region)
    places = places[shapely.contains_xy(region, *(corner + pixel * places).T)]
    places = np.vstack([places, [PIXELS // 2, PIXELS // 2]])  # even the thinnest region holds its middle

    own_distances = distances[tuple(places.T)]
    clearest = own_distances
    round_the_disc = directions(np.linspace(0, 2 * np.pi, DISC_DIRECTIONS, endpoint=False))
    for offset in np.concatenate([round_the_disc, round_the_disc / 2]) * min_gap / 2 / pixel:
        at_disc_centres = ndimage.map_coordinates(distances, (places + offset).T, order=1, mode="nearest")
        clearest = np.maximum(clearest, at_disc_centres)
    widths = np.maximum(2 * clearest - min_gap, 0)
    return Coverage(covering_widths=np.sort(widths), grain=float(own_distances.mean()))


def _drawn(lines: Shapes, corner: Floats, pixel: float) -> np.ndarray:
    """Whether a line passes through each pixel, indexed [x, y] from `corner`."""
    sample = shapely.box(*corner, *(corner + pixel * PIXELS))
    near = lines[shapely.intersects(sample, lines)]
    points = shapely.get_coordinates(shapely.segmentize(near, pixel))
    places = np.round((points - corner) / pixel).astype(np.int64)
    is_inside = ((places >= 0) & (places < PIXELS)).all(axis=1)
    drawn = np.zeros((PIXELS, PIXELS), dtype=bool)
    drawn[tuple(places[is_inside].T)] = True
    return drawn
