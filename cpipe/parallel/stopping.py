"""Ending the command line promptly on Ctrl-C or SIGTERM, but never in the middle of a write.

Python answers a signal only between its own instructions, and then waits for its threads. One call to Shapely or
manifold3d can take minutes, so wherever possible the system is left to end the process.
"""

from __future__ import annotations

import os
import signal
import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any

STOP_SIGNALS = ("SIGINT", "SIGTERM", "SIGHUP")  # by name, since Windows lacks the last
SECONDS_TO_UNWIND = 0.3  # for last messages, before threads that are still at work are abandoned
SIGNAL_STATUS = 128  # plus the signal's number is the exit status, as shells report it

_writes_changed = threading.Condition()
_writing_threads: list[int] = []  # other than the main one


def stop_at_once() -> None:
    """Let the system end the process on Ctrl-C, as it does on SIGTERM. Only the main thread may then write files."""
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)


@contextmanager
def stopping_after_writes() -> Iterator[None]:
    """For a block in which the main thread only waits, and other threads may write files.

    Ctrl-C raises KeyboardInterrupt, and other signals SystemExit. The process ends soon after, whatever its threads do.
    """

    def stop(number: int, frame: object) -> None:
        timer = threading.Timer(SECONDS_TO_UNWIND, _exit_after_writes, [SIGNAL_STATUS + number])
        timer.daemon = True
        timer.start()
        if number == signal.SIGINT:
            raise KeyboardInterrupt
        sys.exit(SIGNAL_STATUS + number)

    fatal = [number for number in _stop_signals() if signal.getsignal(number) is signal.SIG_DFL]
    with _handled(fatal if _in_main_thread() else [], stop):
        try:
            yield
        finally:
            with _writes_changed:
                _writes_changed.wait_for(lambda: not _writing_threads)


@contextmanager
def uninterrupted() -> Iterator[None]:
    """Defer Ctrl-C and termination until the block ends."""
    if not _in_main_thread():
        with _counted_as_writing():
            yield
        return
    deferred: list[int] = []
    try:
        with _handled(_stop_signals(), lambda number, frame: deferred.append(number)):
            yield
    finally:
        for number in deferred:
            signal.raise_signal(number)


@contextmanager
def _counted_as_writing() -> Iterator[None]:
    with _writes_changed:
        _writing_threads.append(threading.get_ident())
    try:
        yield
    finally:
        with _writes_changed:
            _writing_threads.remove(threading.get_ident())
            _writes_changed.notify_all()


def _exit_after_writes(status: int) -> None:
    with _writes_changed:  # held to the end, so that no other write begins
        _writes_changed.wait_for(lambda: not _writing_threads)
        os._exit(status)


@contextmanager
def _handled(numbers: Iterable[int], handler: Callable[[int, Any], None]) -> Iterator[None]:
    earlier_handlers = {number: signal.signal(number, handler) for number in numbers}
    try:
        yield
    finally:
        for number, earlier in earlier_handlers.items():
            signal.signal(number, earlier)


def _stop_signals() -> list[int]:
    return [getattr(signal, name) for name in STOP_SIGNALS if hasattr(signal, name)]


def _in_main_thread() -> bool:
    return threading.current_thread() is threading.main_thread()
