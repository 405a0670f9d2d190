"""The `symmetry` of cells: which an outline has, reading the key, and the mosaic with or without it."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import lru_cache

import numpy as np
import shapely

from cpipe.geometry.plane.areas import Area, centroid_of, hull_points, oriented_rings
from cpipe.layouts.cells.mirrors import NO_SYMMETRY, Symmetry, SymmetryKey
from cpipe.layouts.cells.mosaic import Mosaic
from cpipe.layouts.cells.mosaic import mosaic as uneven_mosaic
from cpipe.layouts.cells.symmetric_mosaic import symmetric_mosaic
from cpipe.paths.draws import Draws
from cpipe.reading.section import Section

__all__ = ["NO_SYMMETRY", "Symmetry", "has_symmetry", "mosaic", "read_symmetry", "symmetry_of"]

# How far an outline's mirror image may stray from it.
ASKED_SLACK = 0.02  # of its size, where the design asks for the symmetry
OWN_SLACK = 0.01  # of its size, where cpipe looks for one
WIDTH_SLACK = 10  # times that share of its mean width, which binds in long thin shapes

BEST_FIRST: tuple[SymmetryKey, ...] = (6, 8, 7, 5, 4, 9, 3, "both", "x", "y", 2)  # six suits a circle's cells best
MOST_LISTED = 12  # the highest number of mirrors that an error looks for
SAMPLES = 720  # points along an outline, besides its corners, at which it is compared with its images
MOST_CORNERS = 2000  # of an outline's own that are compared too
OUTLINES_KEPT = 64  # with their symmetry, since the page reads a design again at every change
CENTRE_DECIMALS = 4  # of a millimetre
ANGLE_DECIMALS = 4  # of a degree
UPRIGHT = 90.0  # degrees from +x
LEVEL = 0.0


def mosaic(outline: Area, count: int, draws: Draws, symmetry: Symmetry = NO_SYMMETRY) -> Mosaic:
    """About `count` cells that fill an outline in millimetres. Raises RegionError if it is too intricate."""
    if symmetry.mirrors:
        return symmetric_mosaic(outline, count, draws, symmetry)
    return uneven_mosaic(outline, count, draws)


@lru_cache(maxsize=OUTLINES_KEPT)
def symmetry_of(outline: Area) -> Symmetry:
    """The outline's highest symmetry that gives good cells: 6 for a circle, 4 for a square, x for a heart."""
    comparison = _Comparison(outline, OWN_SLACK)
    for key in BEST_FIRST:
        if found := comparison.find(key):
            return found
    return NO_SYMMETRY


def has_symmetry(outline: Area, key: SymmetryKey) -> bool:
    """Whether a design may ask for that symmetry of the outline."""
    return key == "none" or _found(outline, key, ASKED_SLACK) is not None


def read_symmetry(layout: Section, outline: Area, default: Symmetry = NO_SYMMETRY) -> Symmetry:
    """The symmetry that the layout asks for, or else `default`. Stops at the key if the outline lacks it."""
    if not layout.has("symmetry") and not default.mirrors:
        return default
    key: SymmetryKey = layout.get("symmetry", default.key)
    if key == "none":
        return NO_SYMMETRY
    # The stricter comparison first, so that a recorded choice reads back with the same mirrors.
    if found := _found(outline, key, OWN_SLACK) or _found(outline, key, ASKED_SLACK):
        return found

    lenient = _Comparison(outline, ASKED_SLACK)
    keys: list[SymmetryKey] = ["x", "y", "both", *range(2, MOST_LISTED + 1)]
    others = [str(other) for other in keys if lenient.find(other)]
    advice = "it has no symmetry that cells can take, so write `symmetry: none`"
    if others:
        advice = f"it has {', '.join(others)}; write {'that' if len(others) == 1 else 'one of those'}, or none"
    raise layout.stop("symmetry", f"the outline {_lack(key)}; {advice}")


@lru_cache(maxsize=OUTLINES_KEPT)
def _found(outline: Area, key: SymmetryKey, slack: float) -> Symmetry | None:
    return _Comparison(outline, slack).find(key)


def _lack(key: SymmetryKey) -> str:
    lacks: dict[SymmetryKey, str] = {
        "x": "is not the same on the left as on the right",
        "y": "is not the same above as below",
        "both": "is not the same in all four quarters",
    }
    return lacks.get(key, f"has no {key}-fold symmetry with mirrors")


class _Comparison:
    """An outline, ready to be compared with its mirror images about its centroid."""

    def __init__(self, outline: Area, share: float) -> None:
        self.centre = centroid_of(outline).round(CENTRE_DECIMALS) + 0.0
        self.boundary = outline.boundary
        shapely.prepare(self.boundary)
        self.hull = hull_points(outline) - self.centre
        mean_width = 2 * outline.area / outline.length
        self.slack = share * min(np.ptp(self.hull, axis=0).max(), WIDTH_SLACK * mean_width)

        rings = shapely.segmentize(oriented_rings(outline), outline.length / SAMPLES)
        points = shapely.get_coordinates(rings) - self.centre
        self.points = points[:: 1 + len(points) // (SAMPLES + MOST_CORNERS)]

    def find(self, key: SymmetryKey) -> Symmetry | None:
        """The outline's symmetry of that kind, if it has one."""
        mirrors = {"x": 1, "y": 1, "both": 2}.get(str(key)) or int(key)
        x, y = self.centre.tolist()
        for angle in self._angles(key):
            symmetry = Symmetry(key=key, mirrors=mirrors, angle=angle, centre=(x, y))
            if all(self._is_kept_by(matrix) for matrix in symmetry.matrices[:0:-1]):
                return symmetry
        return None

    def _angles(self, key: SymmetryKey) -> Iterator[float]:
        """Directions in which a first mirror may lie, in degrees."""
        if isinstance(key, str):
            yield LEVEL if key == "y" else UPRIGHT
            return
        yield UPRIGHT
        yield LEVEL
        # A turned outline has a mirror through a farthest corner, or halfway between that and another.
        reaches = np.hypot(*self.hull.T).round(CENTRE_DECIMALS)
        farthest = self.hull[reaches >= reaches.max() - self.slack]
        first = max(self.hull[reaches == reaches.max()].tolist())
        start = math.degrees(math.atan2(first[1], first[0]))
        gaps = np.unique(((np.degrees(np.arctan2(farthest[:, 1], farthest[:, 0])) - start) % 360).round(ANGLE_DECIMALS))
        for gap in [0.0, *gaps[gaps <= 360 / key].tolist()]:
            yield round((start + gap / 2) % (180 / key), ANGLE_DECIMALS)

    def _is_kept_by(self, matrix: np.ndarray) -> bool:
        images = self.points @ matrix.T + self.centre
        # A few points first, since most images fail at once.
        return all(
            shapely.dwithin(self.boundary, shapely.points(some), self.slack).all() for some in (images[::37], images)
        )
