"""A picture laid over an outline, as the amount of material wanted at each place. Lengths are millimetres."""

from __future__ import annotations

import numpy as np

from cpipe.common.arrays import Floats
from cpipe.design.shading import Shading

CLIPPED_PERCENT = 1  # at each end of the range, so that a few extreme pixels do not set the levels
SURROUND_IN_BLURS = 10  # about a tile; features of this size cannot be seen in the pattern unless they are strengthened
SURROUND_PASSES = 3  # of a box filter, which is then nearly Gaussian, and as fast however wide
SHARPENING = 1.0  # times a place's difference from its surround, which an even slope of tone does not have
LEAST_RANGE = 1.0  # of grey levels; less is no contrast at all


def tones_at(points: Floats, shading: Shading, box: Floats, blur: float) -> Floats:
    """From 0 for the least material to 1 for the most, at each of the (n, 2) points.

    The picture covers `box`, which is its lower left and upper right corners. Detail finer than `blur` is
    smoothed away, edges are strengthened, and the part that shows is levelled to use the whole range.
    """
    from scipy import ndimage

    greys = shading.picture.greys[::-1].T.astype(np.float64)  # indexed [x, y], with y upwards
    pixels = np.array(greys.shape)
    box_size = box[1] - box[0]
    pixel = (box_size / pixels).max()

    margin_x, margin_y = np.maximum((pixels - box_size / pixel) // 2, 0).astype(np.int64)
    shown = greys[margin_x : pixels[0] - margin_x, margin_y : pixels[1] - margin_y]
    darkest, lightest = _levels(shown if shown.size else greys)

    sigma = min(blur / pixel, pixels.max() / SURROUND_IN_BLURS)
    smooth = ndimage.gaussian_filter(greys, sigma=sigma, mode="nearest")
    surround = smooth
    for _ in range(SURROUND_PASSES):
        surround = ndimage.uniform_filter(surround, size=2 * round(SURROUND_IN_BLURS * sigma) + 1, mode="nearest")
    sharpened = smooth + SHARPENING * (smooth - surround)
    places = (points - box.mean(axis=0)) / pixel + (pixels - 1) / 2
    sampled = ndimage.map_coordinates(sharpened, places.T, order=1, mode="nearest")
    lightness: Floats = np.clip((sampled - darkest) / (lightest - darkest), 0, 1)
    return lightness if shading.thick_where_light else 1 - lightness


def _levels(greys: Floats) -> tuple[float, float]:
    """The greys that count as black and as white."""
    for percent in (CLIPPED_PERCENT, 0):  # all the ink of a line drawing may be within the clipped share
        darkest, lightest = np.percentile(greys, [percent, 100 - percent])
        if lightest - darkest >= LEAST_RANGE:
            return darkest, lightest
    return 0, 255
