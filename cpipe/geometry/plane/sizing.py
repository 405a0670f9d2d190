"""Scaling an outline to a width or height, and centring it on the origin. Lengths are millimetres."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from cpipe.geometry.affine import Affine
from cpipe.geometry.plane.areas import Area, moved


@dataclass(frozen=True)
class Size:
    """The outer width or height to scale to. With neither, an outline keeps its own size."""

    width: float | None = None
    height: float | None = None

    def scale_for(self, width: float, height: float) -> float:
        """The factor that gives this size to something that is `width` by `height`."""
        if self.width is not None:
            return self.width / width
        if self.height is not None:
            return self.height / height
        return 1.0

    def scale_of(self, area: Area) -> float:
        """The factor that gives this size to the area."""
        left, bottom, right, top = area.bounds
        return self.scale_for(right - left, top - bottom)


def sized(area: Area, size: Size) -> Area:
    """The area scaled in proportion to exactly that size, with the middle of its box on the origin."""
    middle = np.reshape(area.bounds, (2, 2)).mean(axis=0)
    return moved(area, Affine.scaling(size.scale_of(area)) @ Affine.moving(-middle))
