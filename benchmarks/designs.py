"""The designs that the benchmarks build, and the commands that build them."""

import json
import math
import random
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


def tiled_plates(share: float) -> Design:
    """Tiles that are smaller than the bed, over a share of 4.4 × 3.8 m."""
    layout = {"tiling": "hexagonal", "edge": 60, "size": [4400 * share**0.5, 3800 * share**0.5]}
    return {"layout": layout, "paths": {"per_leaf": 2}, "target": {"process": "solarfast", "bed": "prusa-mk3"}}


def traced(count: int, scratch: Path) -> Design:
    """Cells in a five-lobed outline of so many points, which jitter by 0.3 mm."""
    jitter = random.Random(1)
    points = []
    for number in range(count):
        angle = math.tau * number / count
        radius = 80 + 15 * math.cos(5 * angle) + jitter.uniform(-0.15, 0.15)
        points.append(f"{100 + radius * math.cos(angle):.4f},{100 + radius * math.sin(angle):.4f}")
    drawing = scratch / f"traced_{count}.svg"
    page = 'xmlns="http://www.w3.org/2000/svg" width="200mm" height="200mm" viewBox="0 0 200 200"'
    drawing.write_text(f'<svg {page}><polygon points="{" ".join(points)}"/></svg>')
    return {"layout": {"cells": 20, "within": {"file": str(drawing)}}, "target": {"process": "laser-cut"}}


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
