"""Locking an output folder while it is written."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

WINDOWS_LOCK_FILE = ".cpipe-lock"


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Lock the folder, waiting for any other holder. The system releases the lock if the process dies."""
    descriptor = _open_for_locking(folder)
    try:
        with suppress(OSError):  # some network drives have no locks
            _lock(descriptor)
        yield
    finally:
        os.close(descriptor)  # which releases the lock


def _lock(descriptor: int) -> None:
    """filelock is slow to load, so it serves only where the system has no `flock`."""
    if sys.platform == "win32":
        from filelock import lock_descriptor

        lock_descriptor(descriptor)
    else:
        import fcntl

        fcntl.flock(descriptor, fcntl.LOCK_EX)


def _open_for_locking(folder: Path) -> int:
    """The folder itself, so that a read-only one can be locked and no lock file joins the outputs."""
    if sys.platform == "win32":
        # Windows cannot lock a folder. It removes this file when the last holder closes it.
        return os.open(folder / WINDOWS_LOCK_FILE, os.O_CREAT | os.O_RDWR | os.O_TEMPORARY)
    return os.open(folder, os.O_RDONLY)
