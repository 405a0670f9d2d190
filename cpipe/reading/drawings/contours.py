"""Joining loose lines into contours, and nesting or filling those to give an area."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from shapely import Polygon

from cpipe.common.arrays import Floats, Ints, Shapes
from cpipe.geometry.plane.areas import Area, lines_of, mitred, only_area, union
from cpipe.reading.drawings.errors import DrawingError
from cpipe.reading.drawings.notes import Note, no_note

JOINING_GAP = 0.1  # mm; ends this close were meant to meet, and a laser's beam would join them
SHORTEST_CONTOUR = 2 * JOINING_GAP  # mm; a shorter one was not meant
RETRACED_SHARE = 0.999  # of a line that lies along others
DECIMALS = 6  # of a millimetre; ends that agree to this many are the same point


@dataclass(frozen=True)
class Contours:
    """`scale` is the millimetres in one of a drawing's units. Messages give places in the drawing's own units."""

    scale: float
    tolerance: float  # mm
    note: Note = no_note

    def enclosed(self, groups: Sequence[Sequence[Floats]]) -> Area:
        """The area, in millimetres, inside an odd number of contours. One that is drawn twice counts once.

        Each group's chains, of shape (n, 2), join only each other. Raises DrawingError if contours are open or cross.
        """
        polygons = np.array([polygon for chains in groups for polygon in self._closed(chains)])
        if not len(polygons):
            raise DrawingError("has no contour that encloses anything; check its units, or give it a `width`")
        depths = self._depths(polygons)
        area: Area = Polygon()
        for depth, level in unions_by_depth(polygons[list(depths)], np.array(list(depths.values()))):
            area = only_area(area.difference(level) if depth % 2 else area.union(level))
        return area

    def _closed(self, chains: Sequence[Floats]) -> list[Polygon]:
        pieces = distinct_lines([np.round(chain * self.scale, DECIMALS) + 0.0 for chain in chains])
        lines = _joined(pieces)
        if any(not line.is_closed and line.length > SHORTEST_CONTOUR for line in lines):
            lines = _joined(_without_retraced(pieces))
        polygons = []
        for line in lines:
            points = shapely.get_coordinates(line)
            if line.length <= SHORTEST_CONTOUR:
                self.note(f"has specks under {SHORTEST_CONTOUR:g} mm long, which are left out")
                continue
            if not line.is_closed or len(points) < 4:
                advice = "join it up, or delete it, in your drawing program"
                raise DrawingError(f"has an open contour, which ends or branches at {self._place(points[0])}; {advice}")
            polygons.append(self._simple(Polygon(points)))
        return polygons

    def _simple(self, polygon: Polygon) -> Polygon:
        """The polygon without the tiny loops that are left where two lines overshoot their corner."""
        if polygon.is_valid:
            return polygon
        faces = shapely.get_parts(shapely.polygonize([shapely.node(polygon.exterior)]))
        large = faces[shapely.area(faces) > JOINING_GAP**2]
        if len(large) == 1 and isinstance(large[0], Polygon):
            return large[0]
        place = self._place(shapely.get_coordinates(polygon)[0])
        raise DrawingError(f"has a contour through {place} that crosses itself; untangle it in your drawing program")

    def _depths(self, polygons: Shapes) -> dict[int, int]:
        """How many others each polygon lies in, by its number. Second copies are left out."""
        cores = mitred(polygons, -self.tolerance)
        shapely.prepare(polygons)
        pairs = shapely.STRtree(cores).query(polygons, "intersects").T.tolist()
        around: dict[int, set[int]] = {number: set() for number in range(len(polygons))}
        for outer, inner in pairs:
            if outer != inner and polygons[outer].covers(cores[inner]):
                around[inner].add(outer)
        for first, second in sorted(pairs):
            if first != second and first not in around[second] and second not in around[first]:
                crossings = polygons[first].boundary.intersection(polygons[second].boundary)
                if not crossings.is_empty:
                    place = self._place(shapely.get_coordinates(crossings)[0])
                    raise DrawingError(f"has contours that cross at {place}; weld or trim them in your drawing program")
        copies = {inner for inner in around for outer in around[inner] if outer < inner and inner in around[outer]}
        return {number: len(outers - copies) for number, outers in around.items() if number not in copies}

    def _place(self, point: Floats) -> str:
        x, y = np.round(point / self.scale, 3) + 0.0
        return f"({x:g}, {y:g})"


def _joined(pieces: Shapes) -> list[shapely.LineString]:
    """The pieces joined end to end, across gaps of up to JOINING_GAP."""
    lines = merged_lines(pieces)
    is_closed = shapely.is_closed(lines)
    return [*lines[is_closed], *merged_lines(distinct_lines(with_ends_snapped(lines[~is_closed], JOINING_GAP)))]


def _without_retraced(pieces: Shapes) -> Shapes:
    """The pieces, less each one that only runs along others. The shortest go first."""
    reach = JOINING_GAP / 2
    tree = shapely.STRtree(pieces)
    middles = shapely.line_interpolate_point(pieces, 0.5, normalized=True)
    middle, near = tree.query(middles, "dwithin", reach)
    is_kept = np.ones(len(pieces), dtype=bool)
    for number in sorted(set(middle[middle != near].tolist()), key=shapely.length(pieces).item):
        piece = pieces[number]
        others = [other for other in tree.query(piece, "dwithin", reach) if other != number and is_kept[other]]
        along = union(shapely.buffer(pieces[others], reach, cap_style="flat"))
        is_kept[number] = piece.intersection(along).length < RETRACED_SHARE * piece.length
    return pieces[is_kept]


def distinct_lines(chains: Sequence[Floats]) -> Shapes:
    """A line for each chain of shape (n, 2) that has a length. A chain that is drawn twice, either way, counts once."""
    lines = [shapely.LineString(chain).normalize() for chain in chains]
    return np.array(list({line.wkb: line for line in lines if line.length}.values()), dtype=object)


def merged_lines(lines: Shapes) -> Shapes:
    """The lines, joined wherever exactly two of them share an end point."""
    return np.asarray(shapely.get_parts(lines_of(shapely.line_merge(shapely.MultiLineString(list(lines))))))


def unions_by_depth(areas: Shapes, depths: Ints) -> list[tuple[int, Area]]:
    """Each nesting depth, outermost first, with the union of the areas that have it."""
    return [(depth, union(areas[depths == depth])) for depth in np.unique(depths).tolist()]


def with_ends_snapped(lines: Shapes, gap: float) -> list[Floats]:
    """Each line's (n, 2) points, with every end moved onto the first of the ends within `gap` of it."""
    chains: list[Floats] = [shapely.get_coordinates(line) for line in lines]
    if not chains:
        return []
    ends = np.concatenate([chain[[0, -1]] for chain in chains])
    points = np.asarray(shapely.points(ends))
    end, near = shapely.STRtree(points).query(points, "dwithin", gap)
    first_near = np.arange(len(ends))
    np.minimum.at(first_near, end, near)
    for number in range(len(first_near)):
        first_near[number] = first_near[first_near[number]]
    for chain, snapped in zip(chains, ends[first_near].reshape(-1, 2, 2), strict=True):
        chain[[0, -1]] = snapped
    return chains


def filled_area(rings: list[Floats], *, even_odd: bool) -> Area:
    """The area inside closed rings, each of shape (n, 2), by the even-odd or the non-zero rule."""
    noded = shapely.union_all([shapely.LineString(ring) for ring in rings])
    faces = shapely.get_parts(shapely.polygonize([noded]))
    starts = np.vstack([ring[:-1] for ring in rings])
    ends = np.vstack([ring[1:] for ring in rings])
    inside = []
    for face in faces:
        point = face.point_on_surface()
        winding = _winding(starts, ends, x=point.x, y=point.y)
        if even_odd:
            winding %= 2
        if winding != 0:
            inside.append(face)
    return union(inside)


def _winding(starts: Floats, ends: Floats, *, x: float, y: float) -> int:
    crosses = (starts[:, 1] <= y) != (ends[:, 1] <= y)
    start = starts[crosses]
    step = ends[crosses] - start
    crossing = start[:, 0] + (y - start[:, 1]) / step[:, 1] * step[:, 0]
    return int(np.sign(step[crossing > x, 1]).sum())
