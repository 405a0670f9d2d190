"""Solving what the entries of a batch have in common only once."""

from __future__ import annotations

import threading
from collections.abc import Hashable, Sequence

from cpipe.common.arrays import Floats
from cpipe.layouts.model import Cell, Drawing, Layer, Motif
from cpipe.layouts.solve import solve
from cpipe.paths.region import Region
from cpipe.paths.rows import stackable_groups


class SharedSolver:
    """Gives exactly the drawings of `solve`, but caches the paths of each group of cells that is solved together.

    Paths are reused only if all of a group's cells match, so no entry's piece depends on the other entries.
    """

    def __init__(self) -> None:
        self._solved: dict[Hashable, list[list[Floats]]] = {}
        self._lock = threading.Lock()  # entries are made in parallel

    def __reduce__(self) -> tuple[type[SharedSolver], tuple[()]]:
        """A spawned worker gets an empty solver, since a lock cannot be pickled."""
        return SharedSolver, ()

    def solve(self, layers: Sequence[Layer], tolerance: float) -> Drawing:
        """The layers with their paths, within `tolerance` millimetres."""
        all_cells = [cell for layer in layers for cell in layer.cells]
        curves: dict[Motif, list[Floats]] = {}
        for numbers in stackable_groups([cell.motif.region for cell in all_cells]):
            cells = [all_cells[number] for number in numbers]
            region_keys = {region: _region_key(region) for region in {cell.motif.region for cell in cells}}
            key = (tolerance, tuple((region_keys[cell.motif.region], _cell_key(cell)) for cell in cells))
            with self._lock:
                if key not in self._solved:
                    drawing = solve([Layer(tuple(cells))], tolerance)
                    self._solved[key] = [drawing.curves[cell.motif] for cell in cells]
            curves.update(zip((cell.motif for cell in cells), self._solved[key], strict=True))
        return Drawing(tuple(layers), curves)


def _region_key(region: Region) -> Hashable:
    return tuple((array.shape, array.tobytes()) for array in (region.A, region.b, region.roots, region.weights))


def _cell_key(cell: Cell) -> Hashable:
    """Where a cell lies does not affect its paths, but its stretch decides how finely they are drawn."""
    motif = cell.motif
    return motif.objectives.tobytes(), motif.sampler, motif.delta, cell.placement.matrix.tobytes()
