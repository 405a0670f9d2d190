"""Solving every motif of a part once, finely enough for the largest stretch that it gets."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from cpipe.common.arrays import Floats
from cpipe.layouts.model import Drawing, Layer, Motif
from cpipe.paths.solve import Bundle, Sampler, solve_bundles

CENTRE_LINE_SHARE = 0.5  # of the tolerance; thickening uses the rest, so outlines keep it too
STRETCH_DIGITS = 6  # stretches that agree this far differ only by rounding, and give the same points


def solve(layers: Sequence[Layer], tolerance: float) -> Drawing:
    """The layers with their paths, which once placed are within `tolerance` millimetres of the true curves."""
    by_sampler: dict[tuple[Sampler, float | None], dict[Motif, Bundle]] = defaultdict(dict)
    for motif, stretch in _largest_stretches(layers).items():
        rounded = float(f"{stretch:.{STRETCH_DIGITS}g}")
        bundle = Bundle(motif.region, motif.objectives, tolerance=CENTRE_LINE_SHARE * tolerance / rounded)
        by_sampler[motif.sampler, motif.delta][motif] = bundle

    curves: dict[Motif, list[Floats]] = {}
    for (sampler, delta), bundles in by_sampler.items():
        solved = solve_bundles(list(bundles.values()), sampler, delta)
        curves.update(zip(bundles, solved, strict=True))
    return Drawing(layers=tuple(layers), curves=curves)


def _largest_stretches(layers: Sequence[Layer]) -> dict[Motif, float]:
    """For each motif, the most that any cell lengthens it."""
    cells = [cell for layer in layers for cell in layer.cells]
    if not cells:  # only lettering in a font
        return {}
    # One call for all cells: `Affine.stretch` on each is slow in a large tiling.
    matrices = np.array([cell.placement.matrix for cell in cells])
    stretches = np.linalg.norm(matrices, ord=2, axis=(1, 2))
    largest: dict[Motif, float] = defaultdict(float)
    for cell, stretch in zip(cells, stretches.tolist(), strict=True):
        largest[cell.motif] = max(largest[cell.motif], stretch)
    return largest
