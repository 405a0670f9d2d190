"""A sheet as lines in the order that a laser should follow them.

A line is an array of shape (n, 2), in millimetres from the sheet's lower left corner.
With an `arc_tolerance` it is a curve of arcs, whose third column holds bulges.
"""

from __future__ import annotations

import math
from collections import defaultdict
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np
import shapely

from cpipe.common.arrays import Floats, Ints
from cpipe.emit.formats.curves import line_curves, ring_curves
from cpipe.emit.lines import placed_lines
from cpipe.fabricate.model import Item, Sheet
from cpipe.geometry.affine import Affine
from cpipe.geometry.plane.arcs import reversed_line
from cpipe.geometry.plane.areas import Area, each_without_holes, oriented_rings, polygons_of
from cpipe.geometry.plane.snapping import DECIMALS
from cpipe.processes.facts import Operation

HAIRLINE = 0.01  # mm; a wider stroke would be engraved
NEIGHBOURHOOD = 1500  # lines that are searched at a time for the nearest
FAR_AWAY = 1e12  # mm; where a line that is done is put, so that it is never the nearest again


@dataclass(frozen=True, eq=False)
class Toolpaths:
    """Engravings and cuts are rings, and scores are open lines.

    Rings do not repeat their first point. Outlines run anticlockwise and holes clockwise.
    """

    engrave: list[Floats]
    score: list[Floats]
    cut: list[Floats]

    @property
    def by_operation(self) -> dict[Operation, list[Floats]]:
        """The lines of each operation, in the order of doing."""
        return {Operation.ENGRAVE: self.engrave, Operation.SCORE: self.score, Operation.CUT: self.cut}


@lru_cache(maxsize=4)  # a sheet is written in several formats, one after the other
def toolpaths(sheet: Sheet, arc_tolerance: float | None) -> Toolpaths:
    """Marks first; then cuts from the inside out, since a piece that has dropped cannot be finished."""
    engrave: list[Floats] = []
    unordered_scores = []
    rings_by_item = []
    for item in sheet.items:
        if arc_tolerance:
            engrave += ring_curves(item.cutout.engraved, item.placement, arc_tolerance, sheet.size)
            unordered_scores += line_curves(item.cutout.scored, item.placement, arc_tolerance)
            rings_by_item.append((item, ring_curves(item.cutout.shape, item.placement, arc_tolerance, sheet.size)))
        else:
            engrave += rings_of(item.cutout.engraved, item.placement)
            unordered_scores += placed_lines(item.cutout.scored, item.placement, DECIMALS)
            rings_by_item.append((item, rings_of(item.cutout.shape, item.placement)))

    score, head = short_travel(unordered_scores, head=np.zeros(2), closed=False)
    cut: list[Floats] = []
    for rings in _cuts_from_inside_out(rings_by_item):
        ordered, head = short_travel(rings, head=head, closed=True)
        cut += ordered
    return Toolpaths(engrave=engrave, score=score, cut=cut)


def filled_rings(sheet: Sheet) -> list[Floats]:
    """The rings of every piece, for an area that is filled, not cut, where order does not matter."""
    return [ring for item in sheet.items for ring in rings_of(item.cutout.shape, item.placement)]


def rings_of(shape: Area, placement: Affine) -> list[Floats]:
    """Each polygon's outline followed by its holes, placed, and without the repeated last point."""
    rings = oriented_rings(shape)
    points = _placed(shapely.get_coordinates(rings), placement)
    counts = shapely.get_num_coordinates(rings)
    ends = np.cumsum(counts)
    starts = ends - counts
    return [points[start : end - 1] for start, end in zip(starts.tolist(), ends.tolist(), strict=True)]


def by_polygon(rings: list[Floats], shape: Area) -> list[list[Floats]]:
    """The shape's rings, in the order of `rings_of`, as a list for each of its polygons."""
    ends = np.cumsum(shapely.get_num_interior_rings(polygons_of(shape)) + 1)
    return [rings[start:end] for start, end in pairwise([0, *ends.tolist()])]


def path_text(points: Floats | Ints, move: str, line: str, close: str = "") -> str:
    """Fill the % templates for a path's first point (`move`) and each later one (`line`), then add `close`."""
    template = move + line * (len(points) - 1) + close
    return template % tuple(points.ravel().tolist())


def _placed(points: Floats, placement: Affine) -> Floats:
    rounded = np.round(placement(points), DECIMALS)
    return np.asarray(rounded + 0.0)  # adding zero turns -0.0 into 0.0


def _cuts_from_inside_out(rings_by_item: list[tuple[Item, list[Floats]]]) -> list[list[Floats]]:
    """The rings to cut, grouped by how deep they lie within their piece, deepest first."""
    by_depth: dict[int, list[Floats]] = defaultdict(list)
    for item, rings in rings_by_item:
        polygons = polygons_of(item.cutout.shape)
        levels = [1]
        if len(polygons) > 1:
            # A polygon's level is the number of outlines that it lies within, its own included.
            filled = each_without_holes(polygons)
            inner, _ = shapely.STRtree(filled).query(filled, predicate="within")
            levels = np.bincount(inner).tolist()
        for (outline, *holes), level in zip(by_polygon(rings, item.cutout.shape), levels, strict=True):
            if not item.cutout.is_ready_made:
                by_depth[2 * level].append(outline)
            by_depth[2 * level + 1].extend(holes)
    return [by_depth[depth] for depth in sorted(by_depth, reverse=True)]


def short_travel(lines: list[Floats], *, head: Floats, closed: bool) -> tuple[list[Floats], Floats]:
    """Go from `head` always on to the nearest line, entered at its nearest point or end.

    Returns the lines in that order, and where the head stops.
    """
    if not lines:
        return [], head
    probes = np.array([_probes(line, closed=closed) for line in lines])
    spots = probes[..., 0] + 1j * probes[..., 1]
    bottom_to_top = np.argsort(probes[:, 0, 1], kind="stable")
    bands = np.array_split(bottom_to_top, math.ceil(len(lines) / NEIGHBOURHOOD))

    ordered = []
    for band in bands:
        waiting = spots[band]
        for _ in band:
            offsets = waiting - complex(*head)
            squared_distances = offsets.real**2 + offsets.imag**2
            nearest, probe = divmod(int(squared_distances.argmin()), waiting.shape[1])
            waiting[nearest] = FAR_AWAY
            line = lines[band[nearest]]
            if closed:
                line = _starting_near(line, head)
                head = line[0, :2]
            else:
                line = line if probe == 0 else reversed_line(line)
                head = line[-1, :2]
            ordered.append(line)
    return ordered, head


def _probes(line: Floats, *, closed: bool) -> Floats:
    """The points by which a line's distance is judged: four round a ring, or the two ends."""
    if not closed:
        return line[[0, -1]]
    count = len(line)
    return line[[0, count // 4, count // 2, -count // 4]]


def _starting_near(ring: Floats, point: Floats) -> Floats:
    squared_distances = ((ring[:, :2] - point) ** 2).sum(axis=1)
    entry = int(squared_distances.argmin())
    return np.concatenate([ring[entry:], ring[:entry]])
