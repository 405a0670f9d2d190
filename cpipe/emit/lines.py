"""Many lines as arrays of points, placed in one go."""

from __future__ import annotations

from itertools import pairwise

import numpy as np
import shapely
from shapely import MultiLineString

from cpipe.common.arrays import Floats
from cpipe.geometry.affine import Affine


def placed_lines(lines: MultiLineString, placement: Affine, decimals: int | None = None) -> list[Floats]:
    """The points of each line, shape (n, 2), placed and then rounded if `decimals` is given."""
    points = placement(shapely.get_coordinates(lines))
    if decimals is not None:
        points = np.round(points, decimals) + 0.0  # adding zero turns -0.0 into 0.0
    ends = np.cumsum(shapely.get_num_coordinates(shapely.get_parts(lines)))
    return [points[start:end] for start, end in pairwise([0, *ends.tolist()])]
