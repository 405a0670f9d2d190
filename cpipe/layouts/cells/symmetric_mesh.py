"""Cutting, merging and moving the cells of a symmetric mosaic, with each change made to all its images at once.

Lengths are steps of the grid, from the centre.
"""

from __future__ import annotations

from collections import defaultdict

import numpy as np
import shapely

from cpipe.errors import RegionError
from cpipe.geometry.plane.areas import Area, polygons_of
from cpipe.layouts.cells.fitting import SAG, Face, as_faces
from cpipe.layouts.cells.integer_polygons import (
    DIGITS,
    LEAST_TURN,
    Corner,
    Ring,
    bend_at,
    boundary_edges,
    edges,
    from_lowest,
    is_convex,
    side,
    squared_length,
    turns,
)
from cpipe.layouts.cells.merging import PASSES, SHORT_BETWEEN_CORNERS, SHORT_EDGE, is_no_worse
from cpipe.layouts.cells.mirrors import CornerImages
from cpipe.layouts.cells.regularising import regularised
from cpipe.layouts.cells.scoring import area_of, shape_fault
from cpipe.layouts.cells.splitting import MOST_SIDES, TOO_FINE, convex_parts

MOST_CORNERS = 60  # of a cell on a mirror before it is cut; each of them is tried as the end of a cut
CONCAVE_COST = 0.3  # of a part that a cut leaves concave
LEAST_AREA_KEPT = 0.8  # share of a cell that is left when a corner on a mirror is dropped


class SymmetricMesh:
    """Cells that share their corners, and the `sharp` corners of their outline."""

    def __init__(self, rings: list[Ring], sharp: set[Corner], images: CornerImages, spacing: float) -> None:
        self.rings = rings
        self.sharp = sharp
        self.images = images
        self.spacing = spacing

    def copy(self) -> SymmetricMesh:
        """A mesh that can be changed without changing this one."""
        return SymmetricMesh(list(self.rings), set(self.sharp), self.images, self.spacing)

    def drop_needless_corners(self) -> None:
        """Remove the corners that a mirror made in a straight edge, or in a gentle curve of the outline."""
        neighbours = defaultdict(set)
        for ring in self.rings:
            for start, end in edges(ring):
                neighbours[start].add(end)
                neighbours[end].add(start)
        dropped: set[Corner] = set()
        for ring in self.images.originals(self.rings):
            for corner in list(ring):
                is_needed = corner in self.sharp or len(neighbours[corner]) > 2
                if is_needed or corner in dropped or len(self.images.keeping(corner)) == 1:
                    continue
                ring = [each for each in ring if each not in dropped]
                before, _, after = bend_at(ring, ring.index(corner))
                rest = [each for each in ring if each not in self.images[corner]]
                is_near = side(before, corner, after) ** 2 <= (SAG * self.spacing) ** 2 * squared_length(before, after)
                if is_near and len(rest) >= 3 and area_of(rest) >= LEAST_AREA_KEPT * area_of(ring):
                    dropped.update(self.images[corner])
        self.rings = [[corner for corner in ring if corner not in dropped] for ring in self.rings]

    def split(self) -> None:
        """Cut every cell into convex ones. Raises RegionError if one has no symmetric cut."""
        parts = []
        waiting = self.images.originals(self.rings)
        while waiting:
            ring = waiting.pop()
            keeping = [number for number, image in enumerate(self.images.of_ring(ring)) if image == ring]
            if len(keeping) == 1:
                parts += convex_parts([ring], self.spacing)
            elif min(turns(ring)) >= LEAST_TURN and len(ring) <= max(MOST_SIDES, len(keeping) // 2):
                parts.append(ring)
            else:
                waiting += self.images.originals(self._best_parts(ring, keeping))
        self.rings = self.images.of_rings(parts)

    def _best_parts(self, ring: Ring, keeping: list[int]) -> list[Ring]:
        """The parts left by the best cut from the most concave corner, and by its images in the cell's own mirrors."""
        polygon = shapely.Polygon(ring)
        if len(ring) > MOST_CORNERS or not polygon.is_valid:
            raise RegionError(TOO_FINE)
        angles = turns(ring)
        before, start, after = bend_at(ring, angles.index(min(angles)))
        ends = [corner for corner in ring if corner not in (before, start, after)]
        if len(keeping) > 2:
            ends.append(self.images.add((0, 0)))

        ranked = []
        for end in ends:
            if not shapely.relate_pattern(shapely.LineString([start, end]), polygon, "1FF******"):
                continue
            pairs = [sorted([self.images[start][number], self.images[end][number]]) for number in keeping]
            cuts = sorted({(first, second) for first, second in pairs})
            lines = shapely.linestrings([*edges(ring), *cuts])
            if shapely.crosses(lines[len(ring)], lines[len(ring) :]).any():
                continue
            parts = [face[0] for face in as_faces(polygons_of(shapely.polygonize(lines)))]
            if len(parts) > 1:
                faults = [shape_fault(part) + CONCAVE_COST * (not is_convex(part)) for part in parts]
                ranked.append((round(max(faults) + sum(faults) / len(faults), DIGITS), parts))
        if not ranked:
            raise RegionError(TOO_FINE)
        return min(ranked)[1]

    def merge_short_edges(self) -> None:
        """Make points of short edges, shortest first, wherever that makes no cell worse."""
        on_outline = {start for start, _ in boundary_edges(self.rings)}
        cells_at = defaultdict(set)
        for number, ring in enumerate(self.rings):
            for corner in ring:
                cells_at[corner].add(number)

        for _ in range(PASSES):
            for start, end in self._short_edges():
                beside = cells_at[start] & cells_at[end]
                if not beside or (len(beside) > 1 and {start, end} <= on_outline):
                    continue
                for moves in self._merges(start, end, on_outline):
                    touched = {number for corner in moves for number in cells_at[corner]}
                    changed = {number: _moved(self.rings[number], moves) for number in touched}
                    kept = {number: ring for number, ring in changed.items() if len(ring) >= 3}
                    if not kept or not all(is_no_worse(ring, self.rings[number]) for number, ring in kept.items()):
                        continue
                    for number in touched:
                        for corner in self.rings[number]:
                            cells_at[corner].discard(number)
                        self.rings[number] = kept.get(number, [])
                        for corner in self.rings[number]:
                            cells_at[corner].add(number)
                    on_outline |= {place for corner, place in moves.items() if corner in on_outline}
                    self.sharp = self.sharp | {place for corner, place in moves.items() if corner in self.sharp}
                    break
        self.rings = [ring for ring in self.rings if ring]

    def _short_edges(self) -> list[tuple[Corner, Corner]]:
        found = set()
        for ring in self.rings:
            for start, end in edges(ring):
                share = SHORT_BETWEEN_CORNERS if {start, end} <= self.sharp else SHORT_EDGE
                length = squared_length(start, end)
                if length < (share * self.spacing) ** 2:
                    found.add((length, min(start, end), max(start, end)))
        return [(start, end) for _, start, end in sorted(found)]

    def _merges(self, start: Corner, end: Corner, on_outline: set[Corner]) -> list[dict[Corner, Corner]]:
        """The symmetric ways to make two corners one, best first. Each says where corners go."""
        pairs = list(zip(self.images[start], self.images[end], strict=True))
        joined = {start, end}
        for _ in pairs:
            joined |= {corner for pair in pairs if not joined.isdisjoint(pair) for corner in pair}
        held = sorted(joined & self.sharp) or sorted(joined & on_outline)
        # Mirror images on the outline meet halfway, so a thin tip or a curve loses a little.
        middle = self.images.add(np.mean(held or sorted(joined), axis=0))
        places = held or [middle, start, end]
        if len(held) == 2 and held[1] in self.images[held[0]] and held[0] in self.sharp:
            places = [*held, middle]

        merges = []
        for place in places:
            moves = {
                pair for corner in (start, end) for pair in zip(self.images[corner], self.images[place], strict=True)
            }
            if len(dict(moves)) == len(moves):
                merges.append(dict(moves))
        return merges

    def regularise(self, outline: Area) -> None:
        """Bring each cell nearer to a regular polygon."""
        moved = regularised(self.rings, outline, self.sharp, self.spacing)
        targets = {
            corner: target
            for ring, moved_ring in zip(self.rings, moved, strict=True)
            for corner, target in zip(ring, moved_ring, strict=True)
        }
        images = CornerImages(self.images.symmetry)
        moves: dict[Corner, Corner] = {}
        for corner in sorted(targets):
            if corner not in moves:
                place = images.add(targets[corner], kept_by=self.images.keeping(corner))
                moves.update(zip(self.images[corner], images[place], strict=True))
        rings = [_moved(ring, moves) for ring in self.rings]
        if all(is_no_worse(ring, before) for ring, before in zip(rings, self.rings, strict=True)):
            self.rings = rings
            self.sharp = {moves[corner] for corner in self.sharp if corner in moves}
            self.images = images


def on_mirrors(face: Face, images: CornerImages) -> Face:
    """The face with known corners, those near a mirror moved onto it. Rings that this closes are left out."""
    rings = [_moved(ring, {corner: images.add(corner) for corner in ring}) for ring in face]
    return [from_lowest(ring) for ring in rings if len(ring) >= 3] if len(rings[0]) >= 3 else []


def _moved(ring: Ring, moves: dict[Corner, Corner]) -> Ring:
    moved = [moves.get(corner, corner) for corner in ring]
    return [corner for corner, following in edges(moved) if corner != following]
