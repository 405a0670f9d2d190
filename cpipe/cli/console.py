"""Messages and progress, on standard error."""

from __future__ import annotations

import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path

from cpipe.common.progress import Notice, Step
from cpipe.errors import CpipeError, DesignError, printable

PATIENCE = 2.0  # seconds of silence before a log gets a line of progress
REMINDER = 10.0  # seconds of silence before it gets one in the middle of a step
REMINDER_CHECK = 1.0  # seconds between checks for a reminder
BAR_WIDTH = 20  # characters


def say(line: str) -> None:
    """Print one line, with any control characters escaped."""
    print(printable(line), file=sys.stderr, flush=True)


def complain(error: CpipeError, file: Path | None = None) -> int:
    """Print the error, naming the design `file` that it is about, and return the exit status for it."""
    if isinstance(error, DesignError):
        print(error, file=sys.stderr, flush=True)  # it names its own file, and spans lines
    elif file:
        say(f"{file}: error: {error}")
    else:
        say(f"error: {error}")
    return error.exit_status


def progress() -> AbstractContextManager[Callable[[str], None]]:
    """Gives a function that reports each step: by a bar on a terminal, and elsewhere by a line now and then.

    A Notice always gets a line of its own.
    """
    return _bar() if sys.stderr.isatty() else _occasional_lines()


@contextmanager
def _bar() -> Iterator[Callable[[str], None]]:
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn
    from rich.text import Text

    console = Console(stderr=True)
    columns = (
        BarColumn(bar_width=BAR_WIDTH),
        TextColumn("{task.fields[count]}"),
        TimeElapsedColumn(),
        TextColumn("{task.description}", markup=False),
    )
    with Progress(*columns, console=console, transient=True) as bar:
        console.show_cursor()  # Ctrl-C leaves no chance to bring it back
        task = bar.add_task("starting", total=1, count="")

        def report(step: str) -> None:
            if isinstance(step, Notice):
                console.print(Text(printable(step)))
            elif isinstance(step, Step):
                bar.update(
                    task, description=printable(step), count=step.count_text, completed=step.done, total=step.total
                )
            else:
                bar.update(task, description=printable(step), count="", completed=0)

        yield report


@contextmanager
def _occasional_lines() -> Iterator[Callable[[str], None]]:
    log = _Log()
    finished = threading.Event()

    def keep_reminding() -> None:
        while not finished.wait(REMINDER_CHECK):
            log.remind()

    reminder = threading.Thread(target=keep_reminding, daemon=True)
    reminder.start()
    try:
        yield log.report
    finally:
        finished.set()
        reminder.join()


class _Log:
    """Progress as occasional plain lines, for a log file."""

    def __init__(self) -> None:
        self._started = time.monotonic()
        self._last_said = self._started
        self._step = "starting"
        self._is_large = False  # then any step may be the long one, so each is said as it starts
        self._lock = threading.Lock()  # steps come from any thread

    def report(self, step: str) -> None:
        """Note the step, and say it if the log has been silent for a while."""
        with self._lock:
            self._step = f"{step} ({step.count_text})" if isinstance(step, Step) else step
            if isinstance(step, Notice):
                self._is_large = True
            if self._is_large or time.monotonic() - self._last_said > PATIENCE:
                self._say(self._step)

    def remind(self) -> None:
        """Say that a long step is still going."""
        with self._lock:
            now = time.monotonic()
            if now - self._last_said > REMINDER:
                self._say(f"{self._step}; {now - self._started:.0f} s so far")

    def _say(self, text: str) -> None:
        self._last_said = time.monotonic()
        say(f"... {text}")
