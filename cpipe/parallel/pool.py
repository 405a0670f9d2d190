"""Using every core for work that holds the interpreter's lock, which threads cannot share out.

Work goes to copies of this process where `forks_allowed` says so, and else to threads. Either way it must do
nothing but return a value that can be pickled: whatever else a copy changes is lost with it. A copy's errors
are not sent back. Its work is done again here, so that an error is raised where it can be reported.
"""

from __future__ import annotations

import os
import pickle
import signal
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from contextvars import ContextVar
from typing import Any, NoReturn, TypeVar

from cpipe.parallel.threads import cores, in_parallel

Aside = TypeVar("Aside")
Here = TypeVar("Here")
Item = TypeVar("Item")
Result = TypeVar("Result")

MOST_PROCESSES = 8  # each needs memory of its own
MOST_TICKETS = 256  # a ticket is one byte, so that taking it from a pipe is a single step

_may_fork = ContextVar("may_fork", default=False)  # a new thread starts with the default


@contextmanager
def forks_allowed() -> Iterator[None]:
    """Let this thread fork. Only for the owner of the process, who knows that no other thread is at work."""
    # Windows cannot fork, and the system libraries of macOS do not survive it.
    with _forking(allowed=sys.platform == "linux"):
        yield


def may_fork() -> bool:
    """Whether this thread is within `forks_allowed`, and the other cores are not already taken."""
    return _may_fork.get()


def side_by_side(*, aside: Callable[[], Aside], here: Callable[[], Here]) -> tuple[Aside, Here]:
    """The results of both. `here` always runs in this process, so it may do anything."""
    if not may_fork():
        tasks: list[Callable[[], Any]] = [aside, here]
        first, second = in_parallel(lambda task: task(), tasks)
        return first, second
    with copy_doing(aside) as wait_for_answer:
        own_result = here()
        answer = wait_for_answer()
    return (answer[0] if answer else aside()), own_result


def in_processes(
    work: Callable[[Item], Result], items: Iterable[Item], *, begun: Callable[[int], None] = lambda number: None
) -> list[Result]:
    """The result of `work` on each item, in the items' order. If several fail, the first one's error is raised.

    Items are begun in their order, so put the slowest first. A fork costs about 10 ms, and a result that comes
    from a copy shares no object with this process.

    `begun` is for progress. It is given an item's number, counted from 0, as this process begins it.
    """
    tasks = list(items)

    def work_here(number: int) -> Result:
        begun(number)
        return work(tasks[number])

    processes = min(len(tasks), cores(), MOST_PROCESSES)
    if processes < 2 or not may_fork():
        return in_parallel(work_here, range(len(tasks)))

    with ExitStack() as stack:
        stack.enter_context(_forking(allowed=False))  # every core is about to be busy
        numbers = stack.enter_context(_shared_count(len(tasks)))
        parent = os.getpid()

        def work_in_copy(number: int) -> Result:
            if os.getppid() != parent:
                raise SystemExit  # nobody is left to answer
            return work(tasks[number])

        copies = [
            stack.enter_context(copy_doing(lambda: _results_until_error(work_in_copy, numbers)))
            for _ in range(processes - 1)
        ]
        results = _results_until_error(work_here, numbers)
        for wait_for_answer in copies:
            results.update(*wait_for_answer())
    return [results[number] if number in results else work_here(number) for number in range(len(tasks))]


@contextmanager
def copy_doing(work: Callable[[], Result]) -> Iterator[Callable[[], list[Result]]]:
    """Fork, and give a function that waits for the answer: a list of the one result, or empty after any failure.

    The copy does not outlive the block.
    """
    reading_end, writing_end = os.pipe()
    child = None
    with suppress(OSError):  # the system is short of memory or processes, and the answer will be empty
        child = os.fork()
    if child == 0:
        _answer_and_exit(work, reading_end=reading_end, writing_end=writing_end)

    def wait_for_answer() -> list[Result]:
        try:
            return [pickle.load(pipe)]
        except (EOFError, pickle.UnpicklingError):
            return []

    try:
        os.close(writing_end)
        with open(reading_end, "rb") as pipe:
            yield wait_for_answer
    finally:
        if child:
            _end(child)


@contextmanager
def _forking(*, allowed: bool) -> Iterator[None]:
    token = _may_fork.set(allowed)
    try:
        yield
    finally:
        _may_fork.reset(token)


@contextmanager
def _shared_count(total: int) -> Iterator[Iterator[int]]:
    """Counts from 0 to below `total`. After a fork, each number goes to only one process: the first to ask."""
    tickets = min(total, MOST_TICKETS)
    reading_end, writing_end = os.pipe()

    def numbers() -> Iterator[int]:
        for (ticket,) in iter(lambda: os.read(reading_end, 1), b""):
            yield from range(total * ticket // tickets, total * (ticket + 1) // tickets)

    try:
        with open(writing_end, "wb") as pipe:
            pipe.write(bytes(range(tickets)))
        yield numbers()
    finally:
        os.close(reading_end)


def _results_until_error(work: Callable[[int], Result], numbers: Iterator[int]) -> dict[int, Result]:
    """By their numbers. An error uses up the numbers that remain, which stops the other processes too."""
    results = {}
    with suppress(Exception):
        for number in numbers:
            results[number] = work(number)
    for _ in numbers:
        pass
    return results


def _end(child: int) -> None:
    """Stop a copy if it is still at work, and clear it away."""
    with suppress(ChildProcessError, ProcessLookupError):  # where the system clears away ended processes itself
        ended, _ = os.waitpid(child, os.WNOHANG)
        if not ended:
            os.kill(child, signal.SIGKILL)
            os.waitpid(child, 0)


def _answer_and_exit(work: Callable[[], object], *, reading_end: int, writing_end: int) -> NoReturn:
    """The whole life of the copy, which must never return into its parent's code."""
    try:
        os.close(reading_end)
        _may_fork.set(False)
        # A stream of its own, since the thread that shows progress may have held the lock of the old one.
        with open(2, "w", closefd=False) as sys.stderr, open(writing_end, "wb") as pipe:
            pickle.dump(work(), pipe, protocol=pickle.HIGHEST_PROTOCOL)
    finally:
        os._exit(0)
