"""A copy of this process that gets ready for its work on an idle core, and is handed that work later.

Loading the libraries for pictures and the guide takes as long as a small design takes to work out.
"""

from __future__ import annotations

import os
import pickle
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from typing import Any, BinaryIO, NamedTuple, TypeVar

from cpipe.parallel.pool import copy_doing, may_fork, side_by_side
from cpipe.parallel.threads import cores

Aside = TypeVar("Aside")
Here = TypeVar("Here")


class _Standby(NamedTuple):
    """The way to a copy that waits."""

    tray: BinaryIO  # a file in memory for its work; a pipe would hold this process up until the copy was ready
    bell: BinaryIO  # a pipe that gets a byte once the work is in the tray
    wait_for_answer: Callable[[], list[Any]]


_standby: ContextVar[_Standby | None] = ContextVar("standby", default=None)


@contextmanager
def standing_by(get_ready: Callable[[], object]) -> Iterator[None]:
    """Keep a copy for the block's first `beside_standby`, where forks are allowed. It runs `get_ready` meanwhile."""
    if not may_fork() or cores() < 2 or not hasattr(os, "memfd_create"):
        yield
        return
    with ExitStack() as stack:
        tray = stack.enter_context(open(os.memfd_create("tray"), "r+b"))
        reading_end, writing_end = os.pipe()
        ear = stack.enter_context(open(reading_end, "rb", buffering=0))
        bell = stack.enter_context(open(writing_end, "wb", buffering=0))

        def life_of_copy() -> object:
            bell.close()  # so that the wait ends if this process does
            get_ready()
            if not ear.read(1):
                raise SystemExit
            tray.seek(0)
            return pickle.load(tray)()

        wait_for_answer = stack.enter_context(copy_doing(life_of_copy))
        stack.callback(_standby.reset, _standby.set(_Standby(tray, bell, wait_for_answer)))
        yield


def beside_standby(*, aside: Callable[[], Aside], here: Callable[[], Here]) -> tuple[Aside, Here]:
    """The same as `side_by_side`, but a copy that is standing by takes `aside`, if that can be pickled."""
    standby = _standby.get()
    _standby.set(None)
    if standby is None or not _hand_over(aside, standby):
        return side_by_side(aside=aside, here=here)
    own_result = here()
    answer = standby.wait_for_answer()
    return (answer[0] if answer else aside()), own_result


def _hand_over(work: Callable[[], object], standby: _Standby) -> bool:
    try:
        pickle.dump(work, standby.tray, protocol=pickle.HIGHEST_PROTOCOL)
    except (pickle.PicklingError, AttributeError, TypeError):  # each is raised for some things that cannot be pickled
        return False
    standby.tray.flush()
    standby.bell.write(b"!")
    return True
