"""A glyph's contours → the area that they fill. Lengths are in the font's own units."""

from __future__ import annotations

import math

import numpy as np
import shapely

from cpipe.common.arrays import Floats
from cpipe.geometry.plane.areas import Area
from cpipe.reading.drawings.contours import filled_area

Vertex = tuple[float, float]

MOST_CHORDS = 1000  # for one curve; only a damaged font asks for more


class ContourPen:
    """Collects contours as polygons within `tolerance` of their curves. Its method names are the pen protocol's."""

    def __init__(self, tolerance: float) -> None:
        self._tolerance = tolerance
        self._contours: list[list[Vertex]] = []

    def moveTo(self, start: Vertex) -> None:
        """Begin a contour."""
        self._contours.append([start])

    def lineTo(self, end: Vertex) -> None:
        """Add a straight side."""
        self._contours[-1].append(end)

    def curveTo(self, *controls: Vertex) -> None:
        """Add a Bézier curve of any degree, given its control points after the first."""
        contour = self._contours[-1]
        contour += _flattened(np.array([contour[-1], *controls]), self._tolerance)

    qCurveTo = curveTo

    def closePath(self) -> None:
        """Every contour is taken as closed."""

    def area(self) -> Area:
        """The area where the contours' winding number is not zero, so that they may overlap or cross themselves."""
        rings = [np.array([*contour, contour[0]]) for contour in self._contours if len(contour) > 2]
        return filled_area(rings, even_odd=False) if rings else shapely.Polygon()


def _flattened(controls: Floats, tolerance: float) -> list[Vertex]:
    """Points along the curve, after its start. The second differences bound how far a chord strays."""
    degree = len(controls) - 1
    bend = degree * (degree - 1) * np.linalg.norm(np.diff(controls, n=2, axis=0), axis=1).max()
    chords = min(MOST_CHORDS, max(1, math.ceil(math.sqrt(bend / (8 * tolerance)))))
    along = np.linspace(0, 1, chords + 1)[1:, None]
    points = np.zeros((chords, 2))
    for index, control in enumerate(controls):
        points += math.comb(degree, index) * along**index * (1 - along) ** (degree - index) * control
    return [(x, y) for x, y in points.tolist()]
