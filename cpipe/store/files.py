"""Writing a single file atomically."""

from __future__ import annotations

import errno
import os
import shutil
import uuid
from contextlib import suppress
from pathlib import Path

from cpipe.errors import OutputError
from cpipe.parallel.stopping import uninterrupted

# Windows' own error numbers.
ACCESS_DENIED = 5  # also what replacing an open file gives
HELD_OPEN = (32, 33, 1224)  # another program has opened, locked or mapped the file


@uninterrupted()
def write_atomically(path: Path, data: bytes) -> None:
    """Write or replace a file in one step, keeping the permissions of the one that it replaces."""
    temporary = path.parent / f".cpipe-{uuid.uuid4().hex}"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        write_through(temporary, data)
        if path.is_file():
            shutil.copymode(path, temporary)
        os.replace(temporary, path)
    except OSError as error:
        raise OutputError(f"{path}: cannot write it: {error.strerror}. {advice_for(error)}") from error
    finally:
        with suppress(OSError):
            temporary.unlink()


def write_through(path: Path, data: bytes) -> None:
    """Write a new file, and flush it to the disk."""
    with path.open("xb") as stream:
        stream.write(data)
        stream.flush()
        os.fsync(stream.fileno())


def may_be_held_open(error: Exception) -> bool:
    """Whether this is how Windows refuses a file that another program has open."""
    return getattr(error, "winerror", None) in (ACCESS_DENIED, *HELD_OPEN)


def advice_for(error: Exception) -> str:
    """A sentence on what to do about a file that could not be written."""
    if getattr(error, "winerror", None) in HELD_OPEN:
        return "Close it in the program that has it open, and try again"
    if may_be_held_open(error):
        return "Close it if another program has it open, or write somewhere else"
    if getattr(error, "errno", None) in (errno.ENOSPC, errno.EDQUOT):
        return "Make room, or write somewhere else"
    return "Choose a place that can be written to"


def foreign_file(path: Path) -> OutputError:
    """The error for a user's file that lies where an output would go."""
    return OutputError(
        f"{path}: cpipe did not write this file, and will not overwrite it; move it, or choose another --out"
    )
