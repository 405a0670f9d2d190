"""cpipe's nesting against sparrow's, as the length used of a strip. An argument sets sparrow's seconds."""

import sys
import time
from importlib.util import find_spec
from pathlib import Path

import numpy as np

import cpipe
from cpipe.fabricate.model import Item
from cpipe.fabricate.nesting.footprints import footprint_of
from cpipe.fabricate.nesting.stage import nest
from cpipe.pipeline import make
from cpipe.processes.facts import Stock

STRIP_WIDTH = 269  # mm: a Glowforge's bed inside its margins
SPACING = 3  # mm
SPARROW_SECONDS = 40
ORNAMENTS = 16
ORNAMENT = Path(__file__).parent.parent / "designs" / "ornament.yaml"
FRAMES = f"""
layout: {{tiling: 3.4.6.4, edge: 50, repeat: [3, 2]}}
stroke: {{pieces: per-tile}}
target: {{process: laser-cut, bed: [1000, {STRIP_WIDTH}], margin: 0, spacing: {SPACING}}}
"""


def cases() -> tuple[dict[str, list[Item]], Stock]:
    """The pieces of each case by its name, and the strip."""
    frames = make(cpipe.loads(FRAMES).parts[0])
    (ornament,) = make(cpipe.load(ORNAMENT).parts[0]).pieces
    pieces = {f"{len(frames.pieces)} frames": frames.pieces, f"{ORNAMENTS} ornaments": [ornament] * ORNAMENTS}
    items = {}
    for name, group in pieces.items():
        items[name] = [Item(number, piece.cutout, piece.placement) for number, piece in enumerate(group, start=1)]
    return items, frames.process.stock


def sparrow_length(items: list[Item], seconds: int) -> float:
    """The millimetres of strip that sparrow needs, turning the pieces freely."""
    import spyrrow

    cutouts = [item.cutout for item in items]
    shapes = []
    for number, cutout in enumerate(dict.fromkeys(cutouts)):
        ring = list(footprint_of(cutout.shape).exterior.coords)
        shapes.append(spyrrow.Item(str(number), ring, demand=cutouts.count(cutout), allowed_orientations=None))
    # sparrow keeps its separation from the strip's edges too.
    strip = spyrrow.StripPackingInstance("strip", STRIP_WIDTH + 2 * SPACING, shapes)
    settings = spyrrow.StripPackingConfig(total_computation_time=seconds, min_items_separation=SPACING, seed=0)
    solution = strip.solve(settings)

    reaches = []
    for placed in solution.placed_items:
        x, y = np.array(shapes[int(placed.id)].shape).T
        angle = np.radians(placed.rotation)
        reaches.append(x * np.cos(angle) - y * np.sin(angle) + placed.translation[0])
    return float(np.ptp(np.concatenate(reaches)))


def main(sparrow_seconds: int) -> None:
    """Print a row of the table for each case."""
    items_by_name, stock = cases()
    for name, items in items_by_name.items():
        start = time.process_time()
        (sheet,) = nest(items, stock)
        ours = f"{sheet.used_length:.0f} mm in {time.process_time() - start:.1f} s"
        against = "spyrrow is not installed; it is in the `bench` extra"
        ratio = ""
        if find_spec("spyrrow"):
            length = sparrow_length(items, sparrow_seconds)
            against = f"sparrow: {length:.0f} mm, given {sparrow_seconds} s"
            ratio = f"{sheet.used_length / length:.2f}× its length"
        print(f"| Nesting {name} | {ours} | {against} | {ratio} |", flush=True)


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else SPARROW_SECONDS)
