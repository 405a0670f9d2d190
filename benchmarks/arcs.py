"""What arcs add to a build, and the nodes that they save."""

import resource
import subprocess
from pathlib import Path
from statistics import median

import ezdxf

from benchmarks.designs import DESIGNS, build
from benchmarks.processes import Command
from benchmarks.table import print_row

HEART = DESIGNS / "heart.yaml"
RUNS = 5


def against_lines(scratch: Path) -> None:
    """A whole build of `heart` with each kind of curve, in CPU time. Runs alternate."""
    times: dict[str, list[float]] = {"arcs": [], "lines": []}
    for _ in range(RUNS):
        for curves, seconds in times.items():
            seconds.append(_cpu_seconds(build(HEART, scratch / curves, f"target.curves={curves}")))
    arcs, lines = (f"{median(times[curves]):.2f} s of CPU, {_nodes(scratch / curves):,} nodes" for curves in times)
    ratio = median(times["arcs"]) / median(times["lines"])
    print_row("heart with `curves: arcs`", arcs, against=f"lines: {lines}", ratio=f"{ratio:.2f}× its time")


def _cpu_seconds(command: Command) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run(command, check=True, capture_output=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def _nodes(folder: Path) -> int:
    """In the folder's DXF, which for `heart` holds only polylines."""
    (path,) = folder.rglob("*.dxf")
    return sum(line.dxf.count for line in ezdxf.readfile(path).modelspace())
