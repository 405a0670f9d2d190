"""The tiles that a tiling repeats, and the check that they cover the plane.

Lengths here are in edges: the layout's `edge` scales them to millimetres later.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
import shapely

from cpipe.common import resources
from cpipe.common.arrays import Floats, cross
from cpipe.geometry.affine import Affine
from cpipe.layouts.model import Tile
from cpipe.layouts.placing import read_rotation
from cpipe.layouts.tiles import first_overlap, regular_tile
from cpipe.paths.polytopes import from_vertices
from cpipe.reading.scalars import fold, shown
from cpipe.reading.section import Reading, Section, Stop

TYPING_SLACK = 1e-3  # of a tile's size: typed coordinates such as 0.866 are not exact
MOST_NEIGHBOURS = 20_000  # copies of tiles that can be tested for overlap without a wait
PYTHAGOREAN_RATIO = 0.5  # the small square's edge over the large one's, by default


class UnitCell(NamedTuple):
    """Tiles, and the two steps that repeat them: the rows of `lattice`, which is shaped (2, 2)."""

    lattice: Floats
    tiles: list[Tile]


def read_unit_cell(layout: Section) -> UnitCell:
    """The unit cell that the layout's `tiling` key names or spells out."""
    given = layout.required("tiling", str | dict[str, Any])
    if not isinstance(given, str):
        typed = layout.child("tiling")
        cell = _read_cell(typed)
        _check_cover(typed, cell)
        return cell

    if given == "pythagorean":
        description = _pythagorean_cell(ratio=layout.get("ratio", PYTHAGOREAN_RATIO))
    else:
        description = resources.table("tilings")[given]
    # A reading of its own keeps the built-in keys from counting as the design's.
    built_in = Reading(document=layout.reading.document, unit=1.0)
    return _read_cell(Section(reading=built_in, path=(), data=description))


def _pythagorean_cell(ratio: float) -> dict[str, Any]:
    """Squares of edges 1 and `ratio`, as a design would spell them out."""
    large = {"name": "large", "sides": 4}
    small = {"name": "small", "sides": 4, "edge": ratio, "centre": [(1 + ratio) / 2, (ratio - 1) / 2]}
    return {"lattice": [[1, ratio], [-ratio, 1]], "tiles": [large, small]}


def _read_cell(tiling: Section) -> UnitCell:
    steps = tiling.required("lattice", list[list[float]], "[[1, 0], [0, 1]]")
    lattice = np.array(steps, dtype=float)
    with tiling.region_errors_under("lattice"):
        Affine.of(lattice)  # refuses parallel steps

    tiling.required("tiles", list[object], "[{sides: 4}]")
    tiles: list[Tile] = []
    for number, entry in enumerate(tiling.children("tiles"), start=1):
        name = entry.get("name", f"tile-{number}")
        if any(fold(tile.name) == fold(name) for tile in tiles):
            raise entry.stop("name", f"another tile is named {shown(name)}; give each its own name")
        tiles.append(_read_tile(entry, name))
        entry.finish("on a tile given by its vertices")
    return UnitCell(lattice=lattice, tiles=tiles)


def _read_tile(entry: Section, name: str) -> Tile:
    # A default in place of a broken value would be reported again, as an overlap or a gap.
    if any(entry.is_broken(key) for key in ("edge", "centre", "rotate")):
        raise Stop

    if entry.one_of(("sides", "vertices"), "shape") == "sides":
        facing = read_rotation(entry)
        sides = entry.required("sides", int)
        edge = entry.get("edge", 1.0)
        centre = entry.get("centre", [0.0, 0.0])
        return regular_tile(name, sides=sides, edge=edge, centre=centre, facing=facing)

    vertices = entry.required("vertices", list[list[float]])
    with entry.region_errors_under("vertices"):
        figure = from_vertices(np.array(vertices))
    return Tile(name=name, figure=figure, placement=Affine.scaling(1))


def _check_cover(tiling: Section, cell: UnitCell) -> None:
    """Tiles that never overlap leave no gap exactly when they have the lattice cell's area."""
    to_steps = np.linalg.inv(cell.lattice)
    outlines = []
    for tile in cell.tiles:
        # Take the copy nearest the origin, so that few neighbours need testing.
        steps_away = np.round(tile.vertices.mean(axis=0) @ to_steps)
        outlines.append(tile.vertices - steps_away @ cell.lattice)

    columns, rows = np.ceil(np.ptp(np.concatenate(outlines) @ to_steps, axis=0))
    if len(outlines) * (columns + 1) * (2 * rows + 1) > MOST_NEIGHBOURS:
        message = "the tiles span so many lattice steps that they may overlap; use the shortest lattice vectors"
        raise tiling.stop("lattice", message)

    copies = []
    for step in _steps_to_test(columns=int(columns), rows=int(rows)):
        shift = np.array(step) @ cell.lattice
        copies += [outline + shift for outline in outlines]
    pair = first_overlap(copies, slack=TYPING_SLACK, among_first=len(outlines))
    if pair is not None:
        first, second = (cell.tiles[index % len(cell.tiles)].name for index in pair)
        advice = "move one, or lengthen the lattice"
        message = f"the tiles {shown(first)} and {shown(second)} overlap as the cell repeats; {advice}"
        raise tiling.stop("tiles", message)

    tile_area = sum(shapely.Polygon(outline).area for outline in outlines)
    covered = tile_area / abs(cross(*cell.lattice))
    if covered < 1 - TYPING_SLACK:
        message = f"the tiles leave gaps: they cover {covered:.1%} of the plane; add tiles, or shorten the lattice"
        raise tiling.stop("tiles", message)


def _steps_to_test(columns: int, rows: int) -> list[tuple[int, int]]:
    """(0, 0), then half of the steps within reach: a step and its opposite show the same overlaps."""
    steps = []
    for column in range(columns + 1):
        first_row = 0 if column == 0 else -rows
        steps += [(column, row) for row in range(first_row, rows + 1)]
    return steps
