"""From a mosaic's corners to cells with paths. Cells that are images of one another share a motif."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace

import numpy as np

from cpipe.common.arrays import Floats, unit
from cpipe.geometry.affine import Affine
from cpipe.layouts.cells.mosaic import GRID_BITS, Mosaic
from cpipe.layouts.model import Cell, Motif, Tile
from cpipe.layouts.site import Site
from cpipe.paths.polytopes import Figure
from cpipe.paths.region import Region

FIGURE_UNIT = 2 ** (GRID_BITS - 1)  # steps of the grid; it gives a cell an inradius near 1, like other figures
SAME_DIRECTION = 1e-3  # radians; far more than the grid's rounding turns a side


def placed_cells(pattern: Mosaic, shapes: dict[int, Tile], site: Site) -> tuple[Cell, ...]:
    """The mosaic's cells at `site`, but for those whose number of sides is not in `shapes`."""
    cells = []
    for number, tile in _tiles(pattern, shapes):
        cell = site.cell(tile, site.placement @ tile.placement, number)
        if pattern.images is None or pattern.own_mirrors is None:
            cells.append(cell)
            continue
        motif = _symmetric_motif(cell.motif, pattern.own_mirrors[number])
        for image in pattern.images[number]:
            cells.append(replace(cell, motif=motif, placement=site.placement @ image @ tile.placement))
    return tuple(cells)


def _symmetric_motif(motif: Motif, matrices: Floats) -> Motif:
    """The motif of a cell that straddles mirrors: the paths between two of them, and their images in `matrices`."""
    if len(matrices) == 1:
        return motif
    objectives = motif.objectives
    images = objectives @ matrices.transpose(0, 2, 1)
    if all(_is_among(image, objectives).all() for image in images):
        return motif

    # Of a direction's images, the one nearest to a vector between two mirrors lies between them too.
    reflection = matrices[-1]
    angle = np.arctan2(reflection[1, 0], reflection[0, 0]) / 2 + np.pi / len(matrices)
    nearness = unit(images) @ [np.cos(angle), np.sin(angle)]
    chosen = _with_images(objectives[nearness[0] >= nearness.max(axis=0) - SAME_DIRECTION**2], matrices)
    if not len(chosen):
        return replace(motif, objectives=_with_images(objectives, matrices))

    # A leaf on a mirror keeps a path, even if all its own were on the other side.
    vertices = motif.figure.vertices
    bare = set((objectives @ vertices.T).argmax(axis=1)) - set((chosen @ vertices.T).argmax(axis=1))
    middles = [motif.figure.leaves[leaf].mean(axis=0) for leaf in sorted(bare)]
    return replace(motif, objectives=_with_images(np.array([*chosen, *middles]), matrices))


def _with_images(objectives: Floats, matrices: Floats) -> Floats:
    """The objectives and their images, each direction once, in anticlockwise order."""
    images = (objectives @ matrices.transpose(0, 2, 1)).reshape(-1, 2)
    is_new = [not _is_among(images[number : number + 1], images[:number])[0] for number in range(len(images))]
    images = images[np.array(is_new, dtype=bool)]
    return np.asarray(images[np.argsort(np.arctan2(images[:, 1], images[:, 0]).round(6), kind="stable")])


def _is_among(vectors: Floats, others: Floats) -> np.ndarray:
    """For each of the (n, 2) vectors, whether one of the others has its direction."""
    return np.asarray((unit(vectors) @ unit(others).T > np.cos(SAME_DIRECTION)).any(axis=1))


def _tiles(pattern: Mosaic, shapes: dict[int, Tile]) -> list[tuple[int, Tile]]:
    """A numbered tile for each cell whose number of sides is in `shapes`. Like cells are worked out together."""
    numbers_by_sides = defaultdict(list)
    for number in pattern.images or range(len(pattern.rings)):
        numbers_by_sides[len(pattern.rings[number])].append(number)

    scaling = np.eye(2) * FIGURE_UNIT * pattern.step
    no_curves = np.zeros((0, 2, 2))
    tiles = {}
    for sides in sorted(numbers_by_sides.keys() & shapes.keys()):
        numbers = numbers_by_sides[sides]
        rings = np.array([pattern.rings[number] for number in numbers])  # (cells, sides, 2)
        middles = rings.sum(axis=1) // sides
        starts = (rings - middles[:, None]) / FIGURE_UNIT
        ends = np.roll(starts, -1, axis=1)
        normals = unit(ends - starts)[..., ::-1] * [1, -1]  # a quarter turn clockwise points outwards
        bounds = (normals * starts).sum(axis=2)
        leaves = np.stack([normals, np.roll(normals, -1, axis=1)], axis=2)
        for row, number in enumerate(numbers):
            region = Region(A=normals[row], b=bounds[row], weights=np.ones(sides), roots=no_curves)
            figure = Figure(region, vertices=ends[row], leaves=tuple(leaves[row]))
            placement = Affine(scaling, shift=middles[row] * pattern.step)
            tiles[number] = Tile(name="cell", figure=figure, placement=placement, colour=shapes[sides].colour)
    return sorted(tiles.items())
