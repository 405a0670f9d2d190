"""The cost of large builds, and how it grows with ten times the work."""

from pathlib import Path

from benchmarks import designs
from benchmarks.designs import DESIGNS, SMALL, VARIED, WALL, build, cpipe, saved
from benchmarks.processes import Command, cost_of, side_by_side
from benchmarks.table import print_row

GARDEN_SPECIES = 5  # the members of the group in garden.yaml


def time_build(work: str, design: Path, scratch: Path, *settings: str, runs: int = 1) -> None:
    """Print a row with the cost of one build."""
    print_row(work, cost_of(build(design, scratch, *settings), runs=runs))


def flat(scratch: Path) -> None:
    """The wall piece, a batch, tiles that all differ, and lines for a beam or a pen."""
    time_build("wall_piece", WALL, scratch, runs=5)
    time_build("class_tags", DESIGNS / "class_tags.yaml", scratch, runs=5)
    varied = ["layout.repeat=16x10", "paths.distribution=random", "paths.vary=tile"]
    time_build("960 tiles, `vary: tile`", SMALL, scratch, *varied)
    scored = designs.hexagons(20, 15, paths={}, target={"process": "laser-etch", "mark": "score"})
    time_build("Scoring 300 tiles", saved(scored, scratch, "scored"), scratch, runs=3)
    plotted = designs.hexagons(20, 15, paths={}, target={"process": "plotter"})
    time_build("Plotting 300 tiles", saved(plotted, scratch, "plotted"), scratch)


def solid(scratch: Path) -> None:
    """The largest unions in 3D."""
    ten_of_each = [f"layout.group.{index}.scatter={{count: 10, diameter: 550mm}}" for index in range(GARDEN_SPECIES)]
    time_build("A garden of 50", DESIGNS / "garden.yaml", scratch, "tolerance=0.02mm", *ten_of_each, runs=3)
    dense: designs.Design = {
        "layout": {"solid": "dodecahedron", "size": 100},
        "paths": {"per_leaf": 30},
        "target": {"process": "sls"},
    }
    time_build("A dodecahedron, `per_leaf: 30`", saved(dense, scratch, "dense"), scratch)


def round_form(scratch: Path) -> None:
    """A printed cylinder, against the same pattern flat. It may cost three times as much."""
    lace: designs.Design = {
        "paths": {"per_leaf": 2, "eta": 0.18},
        "stroke": {"width": 1.2},
        "target": {"process": "fdm"},
    }
    tiling = {"tiling": "hexagonal", "edge": 13.6}
    bent = saved({**lace, "form": {"cylinder": 150, "height": 180}, "layout": tiling}, scratch, "round")
    unrolled = saved({**lace, "layout": {**tiling, "size": [471, 180]}}, scratch, "flat")
    ours, theirs = side_by_side(build(bent, scratch), build(unrolled, scratch), runs=3)
    ratio = f"{ours.seconds / theirs.seconds:.1f}× the time, {ours.megabytes / theirs.megabytes:.1f}× the memory"
    print_row("A printed cylinder, 150 × 180 mm", ours, against=f"the same pattern flat: {theirs}", ratio=ratio)


def unlike_regions(scratch: Path) -> None:
    """Solving regions that all differ, against one region with objectives that all differ."""
    cells = saved(designs.cells(770), scratch, "cells")
    hexagons = saved(designs.hexagons(35, 22, paths=dict(VARIED), target={"process": "fdm"}), scratch, "hexagons")
    ours, theirs = side_by_side(cpipe("paths", cells), cpipe("paths", hexagons), runs=1)
    ratio = f"{ours.seconds / theirs.seconds:.1f}× its time"
    print_row("`cpipe paths` on 770 cells", ours, against=f"770 varied hexagons: {theirs}", ratio=ratio)


def ten_times(scratch: Path) -> None:
    """What ten times the work costs."""

    def built(design: designs.Design, name: str) -> Command:
        return build(saved(design, scratch, name), scratch)

    root = 10**0.5
    pairs = {
        "200 unlike pieces": (built(designs.unlike_pieces(20), "few"), built(designs.unlike_pieces(200), "many")),
        "770 cells": (built(designs.cells(77), "few_cells"), built(designs.cells(770), "cells")),
        "1,400 shaded tiles": (built(designs.portrait(250 / root), "face"), built(designs.portrait(250), "portrait")),
        "150 rows of a table": (designs.name_tags(15, scratch), designs.name_tags(150, scratch)),
        "A 3.3 m square in plates": (built(designs.plates(3300 / root), "panel"), built(designs.plates(3300), "wall")),
        "4.4 × 3.8 m of small tiles in plates": (
            built(designs.tiled_plates(0.1), "few_plates"),
            built(designs.tiled_plates(1), "many_plates"),
        ),
        "A traced outline of 200,000 points": (
            built(designs.traced(20_000, scratch), "coarse"),
            built(designs.traced(200_000, scratch), "fine"),
        ),
    }
    for work, commands in pairs.items():
        small, large = side_by_side(*commands, runs=1)
        times = large.seconds / small.seconds
        memory = large.megabytes / small.megabytes
        print_row(
            work, large, against=f"a tenth of it: {small}", ratio=f"{times:.1f}× the time, {memory:.1f}× the memory"
        )
