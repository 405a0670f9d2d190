"""Threads, for work that Shapely, NumPy or Pillow does outside the interpreter's lock."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from typing import TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")

SECONDS_BETWEEN_WAKINGS = 0.2


def cores() -> int:
    """How many threads or processes can run at once."""
    return os.cpu_count() or 1


def result_of(future: Future[Result]) -> Result:
    """Wait for the result, waking now and then: an endless wait can miss a signal that comes just as it begins."""
    while not future.done():
        wait([future], timeout=SECONDS_BETWEEN_WAKINGS)
    return future.result()


def in_parallel(work: Callable[[Item], Result], items: Iterable[Item], *, workers: int | None = None) -> list[Result]:
    """The result of `work` on each item, in the items' order. `workers` limits how many run at once.

    Callers divide their work by its size, never by the cores, to keep it reproducible.
    """
    tasks = list(items)
    if len(tasks) < 2:
        return list(map(work, tasks))
    pool = ThreadPoolExecutor(max_workers=min(len(tasks), workers or cores()))
    try:
        futures = [pool.submit(work, task) for task in tasks]
        return [result_of(future) for future in futures]
    finally:
        # After an error or Ctrl-C, do not wait for work that has not begun.
        pool.shutdown(cancel_futures=True)
