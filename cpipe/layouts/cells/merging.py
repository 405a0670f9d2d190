"""Merging the ends of very short edges, which would make pinched leaves. Lengths are steps of the grid."""

from __future__ import annotations

from collections import defaultdict

from shapely import LinearRing

from cpipe.layouts.cells.integer_polygons import (
    Corner,
    Ring,
    boundary_edges,
    edges,
    has_concave_corner,
    is_convex,
    squared_length,
)

# As shares of the spacing. A regular hexagon's edge is 0.62.
SHORT_EDGE = 0.3
SHORT_BETWEEN_CORNERS = 0.15  # two of the outline's own corners, such as the end of a serif
PASSES = 3  # one merge can make another possible


def without_short_edges(rings: list[Ring], pinned: set[Corner], sharp: set[Corner], spacing: float) -> list[Ring]:
    """The cells with short edges merged, shortest first. Convex cells stay convex, and a sliver may vanish.

    The outline's `sharp` corners keep their place in a merge. `pinned` corners stay as they are.
    """
    mesh = _Mesh(rings, pinned, sharp)
    for _ in range(PASSES):
        for length, start, end in mesh.edges_shorter_than(SHORT_EDGE * spacing):
            joins_corners = start in sharp and end in sharp
            if not joins_corners or length < (SHORT_BETWEEN_CORNERS * spacing) ** 2:
                mesh.merge(start, end)
    return list(mesh.rings.values())


class _Mesh:
    """Cells that share their corners."""

    def __init__(self, rings: list[Ring], pinned: set[Corner], sharp: set[Corner]) -> None:
        self.rings = dict(enumerate(rings))
        self.pinned = pinned
        self.sharp = sharp
        self.cells_at: dict[Corner, set[int]] = defaultdict(set)
        for number, ring in self.rings.items():
            for corner in ring:
                self.cells_at[corner].add(number)
        self.on_outline = {start for start, _ in boundary_edges(rings)}

    def edges_shorter_than(self, limit: float) -> list[tuple[int, Corner, Corner]]:
        """The squared length and the ends of each, shortest first."""
        found = set()
        for ring in self.rings.values():
            for start, end in edges(ring):
                length = squared_length(start, end)
                if length < limit * limit:
                    found.add((length, min(start, end), max(start, end)))
        return sorted(found)

    def merge(self, start: Corner, end: Corner) -> None:
        """Make the two corners one, if there is a place for it that makes no cell worse."""
        beside = self.cells_at[start] & self.cells_at[end]
        crosses_the_interior = len(beside) > 1 and {start, end} <= self.on_outline
        if not beside or crosses_the_interior or {start, end} & self.pinned:
            return
        touched = self.cells_at[start] | self.cells_at[end]
        for place in self._places(start, end):
            changed = {number: _merged(self.rings[number], {start, end}, place) for number in touched}
            kept = {number: ring for number, ring in changed.items() if len(ring) >= 3}
            if kept and all(is_no_worse(ring, before=self.rings[number]) for number, ring in kept.items()):
                self._replace(touched, kept)
                return

    def _places(self, start: Corner, end: Corner) -> list[Corner]:
        """Where the merged corner may go, best first. The outline's corners never leave it."""
        for holding in (self.sharp, self.on_outline):
            held = [corner for corner in (start, end) if corner in holding]
            if held:
                return sorted(held, key=lambda corner: -len(self.cells_at[corner]))
        middle = ((start[0] + end[0]) // 2, (start[1] + end[1]) // 2)
        return [middle, start, end]

    def _replace(self, old: set[int], new: dict[int, Ring]) -> None:
        for number in old:
            for corner in self.rings[number]:
                self.cells_at[corner].discard(number)
            if number not in new:
                del self.rings[number]
        for number, ring in new.items():
            self.rings[number] = ring
            for corner in ring:
                self.cells_at[corner].add(number)


def _merged(ring: Ring, ends: set[Corner], place: Corner) -> Ring:
    moved = [place if corner in ends else corner for corner in ring]
    return [corner for corner, following in edges(moved) if corner != following]


def is_no_worse(ring: Ring, before: Ring) -> bool:
    """Whether a cell is no worse than before. One that is still to be split need only stay a polygon."""
    if is_convex(ring):
        return True
    if is_convex(before):
        return False
    if has_concave_corner(ring) and not has_concave_corner(before):
        return False
    line = LinearRing(ring)
    return bool(line.is_simple and line.is_ccw)
