"""Timing whole processes."""

import os
import subprocess
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import median

Command = Sequence[str | Path]


@dataclass(frozen=True)
class Cost:
    """Wall-clock time, and peak memory."""

    seconds: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.megabytes:.0f} MB"


def side_by_side(*commands: Command, runs: int) -> list[Cost]:
    """Median time and peak memory of each command. Runs alternate, so that load affects them equally."""
    costs_by_command: list[list[Cost]] = [[] for _ in commands]
    for _ in range(runs):
        for command, costs in zip(commands, costs_by_command, strict=True):
            costs.append(_run_once(command))
    return [_summary(costs) for costs in costs_by_command]


def cost_of(command: Command, *, runs: int) -> Cost:
    """Median time and peak memory of one command."""
    return side_by_side(command, runs=runs)[0]


def _summary(costs: Sequence[Cost]) -> Cost:
    return Cost(
        seconds=median(cost.seconds for cost in costs),
        megabytes=max(cost.megabytes for cost in costs),
    )


def _run_once(command: Command) -> Cost:
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)  # unlike Popen.wait, this tells the memory used
    seconds = time.perf_counter() - start
    process.returncode = status
    if status:
        raise SystemExit(f"failed: {' '.join(map(str, command))}")
    kilobytes = usage.ru_maxrss
    return Cost(seconds=seconds, megabytes=kilobytes / 1024)
