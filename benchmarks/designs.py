"""The designs that the benchmarks build, and the commands that build them."""

import json
import sys
from pathlib import Path

from benchmarks.processes import Command

HERE = Path(__file__).parent
ROOT = HERE.parent
DESIGNS = ROOT / "designs"
SMALL = HERE / "bench_small.yaml"
LARGE = HERE / "bench_large.yaml"
WALL = DESIGNS / "wall_piece.yaml"
VARIED = {"distribution": "random", "vary": "tile"}

Design = dict[str, object]


def cpipe(*arguments: str | Path) -> Command:
    """The command line of this checkout's cpipe."""
    return ["env", f"PYTHONPATH={ROOT}", sys.executable, "-P", "-m", "cpipe", *arguments]


def build(design: Path, scratch: Path, *settings: str) -> Command:
    """The command that builds a design into the scratch folder."""
    options = [f"--set={setting}" for setting in settings]
    return cpipe("build", design, "--out", scratch / design.stem, *options)


def saved(design: Design, scratch: Path, name: str) -> Path:
    """The design as a file in the scratch folder."""
    path = scratch / f"{name}.yaml"
    path.write_text(json.dumps(design))
    return path


def hexagons(columns: int, rows: int, *, paths: Design, target: Design) -> Design:
    """Whole hexagons, about as large as those of `cells`."""
    return {"layout": {"tiling": "hexagonal", "edge": 12, "repeat": [columns, rows]}, "paths": paths, "target": target}


def cells(count: int) -> Design:
    """A square of cells with as many paths each as `hexagons` has by default."""
    side = 19.3 * count**0.5
    return {"layout": {"cells": count, "size": [side, side]}, "paths": {"per_leaf": 4}, "target": {"process": "fdm"}}


def portrait(side: float) -> Design:
    """A shaded square; one of 250 mm has about 1,400 hexagons."""
    return {
        "layout": {"tiling": "hexagonal", "edge": 4.2, "size": [side, side]},
        "paths": {"per_leaf": 2},
        "stroke": {"shading": {"file": str(DESIGNS / "portrait.png")}},
        "target": {"process": "solarfast"},
    }


def plates(side: float) -> Design:
    """Tiles that are far larger than the bed."""
    layout = {"tiling": "hexagonal", "edge": "20in", "size": [side, side]}
    return {"layout": layout, "target": {"process": "fdm", "bed": "prusa-mk3"}}


def unlike_pieces(count: int) -> Design:
    """Small frames that all differ, nested on shared sheets."""
    return {
        "batch": {"seeds": f"1..{count}"},
        "layout": {"polygon": 5, "diameter": 70},
        "paths": {"distribution": "random", "per_leaf": 2},
        "target": {"process": "laser-cut", "bed": "glowforge", "formats": ["svg"]},
    }


def name_tags(count: int, scratch: Path) -> Command:
    """The command that builds `class_tags` for so many numbered names."""
    table = scratch / f"{count}.csv"
    table.write_text("name\n" + "".join(f"Name {number}\n" for number in range(count)))
    return [*build(DESIGNS / "class_tags.yaml", scratch), "--table", table]
