"""The processor time of the page's draft of each flat example, against that of the true piece."""

import json
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median

from benchmarks.table import print_row
from cpipe import api
from cpipe.api.design_files import DesignFile
from cpipe.api.drafts import draft_of
from cpipe.common.resources import examples

COMPARED = ("heart", "wall_piece", "portrait")
SEEDS = (101, 102, 103)  # each is new, so that no kept mosaic helps


def against_true_pieces(scratch: Path) -> None:
    """From a changed text to the JSON of its first part, in a process that has drawn the example before."""
    seconds = {}
    for name, path in examples().items():
        if _draft(path, seed=1) != "null":
            seconds[name] = median(_cpu_seconds(partial(_draft, path, seed)) for seed in SEEDS)
    slowest = max(seconds, key=lambda name: seconds[name])
    figures = f"median {median(seconds.values()):.2f} s of CPU; at most {seconds[slowest]:.2f} s, for {slowest}"
    print_row(f"Drafts of {len(seconds)} flat examples", figures)
    for name in COMPARED:
        true = _cpu_seconds(partial(_true_piece, examples()[name]))
        ratio = f"{true / seconds[name]:.0f}× faster"
        print_row(f"Draft of {name}", f"{seconds[name]:.2f} s of CPU", f"the true piece: {true:.2f} s", ratio)


def _draft(path: Path, seed: int) -> str:
    design = DesignFile(path).load_draft(path.read_text(encoding="utf-8"), {"seed": str(seed)})
    return json.dumps(draft_of(design, 0))


def _true_piece(path: Path) -> str:
    return json.dumps(api.check(path).preview(0, "piece").drawn)


def _cpu_seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start
