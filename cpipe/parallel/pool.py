"""A pool of processes, for work that holds the interpreter's lock and so gains little from threads.

Work must return its result, since whatever else a worker changes is lost. Results are pickled, and where workers
are spawned so are the function and its items. No worker outlives the call that started it.
"""

from __future__ import annotations

import os
import pickle
import signal
import sys
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, Future, ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from contextvars import ContextVar
from functools import partial
from typing import Any, TypeVar

from cpipe.parallel.threads import cores, in_parallel, result_of

Item = TypeVar("Item")
Result = TypeVar("Result")
Other = TypeVar("Other")
Task = Callable[[], Any]

# Windows cannot fork, and the system libraries of macOS are not safe after a fork.
START_METHOD = "fork" if sys.platform == "linux" else "spawn"
# The least work that repays starting the workers. A spawned one must import every library again.
LEAST_SECONDS = {"fork": 0.1, "spawn": 3.0}
MOST_BY_DEFAULT = 8  # workers; each needs its own memory
MOST_ON_WINDOWS = 61  # workers; the standard library's limit
SECONDS_TO_STOP = 1.0  # for a worker that is writing a folder, before it is killed
PR_SET_PDEATHSIG = 1  # Linux's option for a signal to be sent when the parent dies

_allowed = ContextVar("processes_allowed", default=False)  # a new thread starts with the default
_worker_tasks: list[Task] = []  # filled only in a worker


@contextmanager
def processes_allowed() -> Iterator[None]:
    """Let this thread start workers. For the command line only: a spawned worker would run a user's script again."""
    token = _allowed.set(True)
    try:
        yield
    finally:
        _allowed.reset(token)


def uses_processes(count: int, seconds: float) -> bool:
    """Whether `count` items, which would take about `seconds` in all on one core, go to the pool."""
    return _allowed.get() and min(count, cores()) > 1 and seconds >= LEAST_SECONDS[START_METHOD]


def in_processes(
    work: Callable[[Item], Result],
    items: Iterable[Item],
    *,
    seconds: float,
    workers: int | None = None,
    begun: Callable[[int], None] = lambda number: None,
) -> list[Result]:
    """The result of `work` on each item, in order: from the pool if `uses_processes`, and otherwise from threads.

    Items start in order, so put the slowest first. If several fail, the first one's error is raised.
    `workers` limits how many run at once. `begun` is given item numbers, counted from 0, to show progress.
    """
    tasks = [partial(work, item) for item in items]

    def run_here(number: int) -> Result:
        begun(number)
        return tasks[number]()

    if not uses_processes(len(tasks), seconds):
        return in_parallel(run_here, range(len(tasks)), workers=workers)

    results = []
    with _submitted(tasks, workers or min(cores(), MOST_BY_DEFAULT)) as futures, suppress(BrokenExecutor):
        for number, future in enumerate(futures):
            begun(number)
            results.append(result_of(future))
    # Items remain if the system refused or killed a worker, most likely for lack of memory.
    return results + [run_here(number) for number in range(len(results), len(tasks))]


def side_by_side(*, aside: Callable[[], Result], here: Callable[[], Other]) -> tuple[Result, Other]:
    """The results of both, run at the same time. `here` stays in this process.

    `aside` gets a worker only by a fork, which needs no pickled copy of its inputs. Otherwise it gets a thread.
    """
    if START_METHOD != "fork" or not uses_processes(2, seconds=LEAST_SECONDS["fork"]):
        tasks: list[Task] = [aside, here]
        first, second = in_parallel(lambda task: task(), tasks)
        return first, second
    # `here` has a thread so that Ctrl-C stops the worker without waiting for it.
    with ThreadPoolExecutor(max_workers=1) as thread, _submitted([aside], workers=1) as futures:
        own_result = result_of(thread.submit(here))
        if futures:
            with suppress(BrokenExecutor):
                return result_of(futures[0]), own_result
    return aside(), own_result


@contextmanager
def _submitted(tasks: Sequence[Task], workers: int) -> Iterator[list[Future[Any]]]:
    """A future for each task, or none if the system refuses a pool. Leaving the block drops unfinished tasks."""
    import multiprocessing
    from concurrent.futures import ProcessPoolExecutor

    if sys.platform == "win32":
        workers = min(workers, MOST_ON_WINDOWS)
    # As bytes, so that starting one worker does not wait for the imports that unpickling sets off in the last.
    sent = tasks if START_METHOD == "fork" else pickle.dumps(tasks)
    context = multiprocessing.get_context(START_METHOD)
    other_children = set(multiprocessing.active_children())

    def stop(pool: ProcessPoolExecutor) -> None:
        children = set(multiprocessing.active_children()) - other_children
        for child in children:
            child.terminate()
        for child in children:
            child.join(SECONDS_TO_STOP / len(children))
            child.kill()
        # Otherwise the pool waits for ever for the rest of a result that a worker was sending.
        pool._result_queue._writer.close()  # type: ignore[attr-defined]
        pool.shutdown()

    with ExitStack() as stack:
        futures = []
        with suppress(OSError, NotImplementedError, BrokenExecutor):
            pool = ProcessPoolExecutor(min(workers, len(tasks)), context, _start_worker, (sent,))
            stack.callback(stop, pool)
            futures = [pool.submit(_run_task, number) for number in range(len(tasks))]
        yield futures


def _start_worker(tasks: Any) -> None:
    """Make this worker end with its parent, and keep the tasks, which are a list or the pickle of one."""
    _allowed.set(False)
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent answers Ctrl-C
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    # At the fork, the thread that shows progress may have held the lock of the old stream.
    sys.stderr = open(2, "w", closefd=False)  # noqa: SIM115
    threading.Thread(target=_end_with_parent, daemon=True).start()
    if sys.platform == "linux":  # unlike that thread, this works while a library holds the interpreter's lock
        import ctypes

        ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, signal.SIGTERM)
    _worker_tasks[:] = pickle.loads(tasks) if isinstance(tasks, bytes) else tasks


def _end_with_parent() -> None:
    import multiprocessing

    if parent := multiprocessing.parent_process():
        parent.join()
        os.kill(os.getpid(), signal.SIGTERM)


def _run_task(number: int) -> Any:
    return _worker_tasks[number]()
