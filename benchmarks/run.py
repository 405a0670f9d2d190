"""`make bench`: cpipe against other tools, as a Markdown table. Name rows to run only those."""

import json
import multiprocessing
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from benchmarks import arcs, drafts, growth
from benchmarks.designs import DESIGNS, LARGE, SMALL, build, cpipe, portrait, saved
from benchmarks.processes import Command, cost_of, side_by_side
from benchmarks.table import print_row

STL_HEADER_BYTES = 84
STL_TRIANGLE_BYTES = 50


def stroked_svg(design: Path, scratch: Path) -> Path:
    """Our centre lines as an SVG for another tool. cpipe draws them to half the tolerance, so these get the whole."""
    printed = subprocess.check_output(cpipe("paths", design, "--set=tolerance=0.04mm"))
    style = 'fill="none" stroke="#000" stroke-width="1.1" stroke-linecap="round" stroke-linejoin="round"'
    elements = []
    for cell in json.loads(printed)["parts"][0]["cells"]:
        for path in cell["paths"]:
            points = "L".join(f"{x:.4f} {y:.4f}" for x, y in path["points"])
            elements.append(f'<path {style} d="M{points}"/>')
    svg = scratch / "lines.svg"
    svg.write_text(
        '<svg xmlns="http://www.w3.org/2000/svg" width="2000mm" height="1200mm" '
        f'viewBox="-100 -100 2000 1200">{"".join(elements)}</svg>'
    )
    return svg


def triangles(stl: Path) -> str:
    """How many triangles a binary STL holds, for the table."""
    count = (stl.stat().st_size - STL_HEADER_BYTES) // STL_TRIANGLE_BYTES
    return f"{count:,} triangles"


def against_openscad(design: Path, scratch: Path, runs: int) -> None:
    """A whole build, against OpenSCAD extruding the same centre lines."""
    if not shutil.which("openscad"):
        print_row(design.stem, against="openscad is not installed")
        return
    svg = stroked_svg(design, scratch)
    script = scratch / "peer.scad"
    script.write_text(f'$fn=12; linear_extrude(1.5) import("{svg.name}");')
    our_stl = scratch / design.stem / f"{design.stem}.stl"
    their_stl = scratch / "peer.stl"
    peer: Command = ["openscad", "--export-format=binstl", "-o", their_stl, script]
    ours, theirs = side_by_side(build(design, scratch), peer, runs=runs)
    print_row(
        f"{design.stem} to STL",
        ours=f"{ours}, {triangles(our_stl)}",
        against=f"OpenSCAD: {theirs}, {triangles(their_stl)}",
        ratio=f"{theirs.seconds / ours.seconds:.1f}× faster",
    )


def against_inkscape(scratch: Path) -> None:
    """A whole build, against Inkscape outlining and uniting the same centre lines."""
    work = "bench_small to SVG"
    if not shutil.which("inkscape"):
        print_row(work, against="inkscape is not installed")
        return
    their_svg = scratch / "peer.svg"
    actions = f"select-all;object-stroke-to-path;select-all;path-union;export-filename:{their_svg};export-do"
    theirs = cost_of(["inkscape", f"--actions={actions}", stroked_svg(SMALL, scratch)], runs=1)
    ours = cost_of(build(SMALL, scratch, "target.formats=svg"), runs=5)
    print_row(work, ours, against=f"Inkscape: {theirs}", ratio=f"{theirs.seconds / ours.seconds:.0f}× faster")


def against_plain_newton(scratch: Path) -> None:
    """The solver alone."""
    subprocess.check_call([sys.executable, "-m", "benchmarks.solver"])


def against_sparrow(scratch: Path) -> None:
    """Nesting alone."""
    subprocess.check_call([sys.executable, "-m", "benchmarks.nesting"])


def start_up(scratch: Path) -> None:
    """The quickest commands, against loading NumPy."""
    numpy, helping, checking = side_by_side(
        [sys.executable, "-c", "import numpy"],
        cpipe("--help"),
        cpipe("check", DESIGNS / "first_print.yaml"),
        runs=15,
    )
    for work, cost in (("`cpipe --help`", helping), ("`cpipe check` on first_print", checking)):
        print_row(work, cost, against=f"`import numpy`: {numpy}", ratio=f"{cost.seconds / numpy.seconds:.1f}× its time")


def by_stage(scratch: Path) -> None:
    """Where the time goes."""
    for design in (SMALL, LARGE):
        command: Command = [sys.executable, "-m", "benchmarks.stages", design, scratch / design.stem]
        stages = subprocess.check_output(command, text=True)
        print_row(f"{design.stem}, seconds by stage", stages.strip())


# Each is given an empty scratch folder.
ROWS: dict[str, Callable[[Path], None]] = {
    "small": lambda scratch: against_openscad(SMALL, scratch, runs=9),
    "large": lambda scratch: against_openscad(LARGE, scratch, runs=2),
    "portrait": lambda scratch: against_openscad(saved(portrait(250), scratch, "portrait"), scratch, runs=1),
    "svg": against_inkscape,
    "arcs": arcs.against_lines,
    "drafts": drafts.against_true_pieces,
    "solver": against_plain_newton,
    "nesting": against_sparrow,
    "start": start_up,
    "flat": growth.flat,
    "solid": growth.solid,
    "round": growth.round_form,
    "cells": growth.unlike_regions,
    "scaling": growth.ten_times,
    "stages": by_stage,
}


def main(names: list[str]) -> None:
    """Print the named rows, or all of them."""
    print("| Work | cpipe | Against | Ratio |\n|---|---|---|---|", flush=True)
    for name in names or ROWS:
        # A process for each row: a child's peak memory starts from its parent's.
        with tempfile.TemporaryDirectory() as scratch:
            worker = multiprocessing.get_context("fork").Process(target=ROWS[name], args=(Path(scratch),))
            worker.start()
            worker.join()
            if worker.exitcode:
                sys.exit(f"the row {name} failed")


if __name__ == "__main__":
    main(sys.argv[1:])
