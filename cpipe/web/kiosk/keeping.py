"""The kiosk's numbered folders, and the table beside them that has a row for each."""

from __future__ import annotations

import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock

from cpipe import api
from cpipe.api.table_files import add_row
from cpipe.errors import CpipeError, OutputError
from cpipe.web.studio import folder_name, next_number

TABLE_NAME = "kept.csv"
_LOCK_NAME = ".kept.lock"  # two kiosks may share a folder


def keep_piece(result: api.Result, cells: dict[str, str], parent: Path) -> tuple[int, Path]:
    """Write the piece's folder and add its row: both, or neither. Gives its number and folder."""
    _ = result.files  # made before the lock is taken
    with locked(parent):
        return _keep_under_lock(result, cells, parent)


@contextmanager
def locked(parent: Path) -> Iterator[None]:
    """Keep other kiosks from changing the folder, which is made if need be."""
    try:
        parent.mkdir(parents=True, exist_ok=True)
        with FileLock(parent / _LOCK_NAME):
            yield
    except OSError as error:
        raise OutputError(f"{parent}: cannot write there: {error.strerror}; choose another --out") from error


def _keep_under_lock(result: api.Result, cells: dict[str, str], parent: Path) -> tuple[int, Path]:
    number = next_number(parent)
    folder = result.write(parent / folder_name(number, cells["name"]))
    try:
        add_row(parent / TABLE_NAME, {"number": str(number), **cells})
    except (CpipeError, OSError):
        shutil.rmtree(folder, ignore_errors=True)
        raise
    return number, folder
