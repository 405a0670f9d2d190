"""Closing a pattern's narrow gaps without changing the outline that it fills. Lengths are millimetres."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import shapely

from cpipe.geometry.plane.areas import Area, grown, inset, is_convex, mitred, only_area, polygons_of, union
from cpipe.geometry.plane.gaps import close_gaps
from cpipe.layouts.model import Layer


def within_rim(window: Area, rim: float, tolerance: float) -> Area:
    """What a rim of even width leaves of the window.

    It is round behind a notch. A mitre's point could touch a stroke, and leave a web too thin to cut.
    """
    if is_convex(window):
        return inset(window, rim)
    return grown(window, -rim, tolerance)


def closed_in_window(shape: Area, window: Area, *, rim: float, gap: float, tolerance: float) -> Area:
    """`close_gaps` for a shape cropped to `window`, whose own notches, holes and channels stay open."""
    closed = close_gaps(shape, gap, tolerance)
    if rim and is_convex(window):  # closing has nothing to fill outside it
        return closed
    return only_area(closed.intersection(window))


def closed_between_layers(shape: Area, layers: Sequence[Layer], *, gap: float, tolerance: float) -> Area:
    """`close_gaps` for the union of the layers, but for the narrow places of their windows."""
    closed = close_gaps(shape, gap, tolerance)
    windows = [
        layer.crop_outline for layer in layers if layer.crop_outline is not None and not is_convex(layer.crop_outline)
    ]
    if not windows or not gap:
        return closed
    narrows = union([_narrows(window, gap, tolerance) for window in windows])
    return only_area(closed.difference(narrows.difference(shape)))


def _narrows(window: Area, gap: float, tolerance: float) -> Area:
    """The places outside the window where a disc of diameter `gap` cannot go, without mere slivers."""
    reach = gap / 2 + tolerance  # a little more than any closing fills
    voids = polygons_of(grown(mitred(window, reach), -reach, tolerance).difference(window))
    is_sliver = shapely.is_empty(mitred(voids, -tolerance))
    return union(voids[~np.asarray(is_sliver)])
