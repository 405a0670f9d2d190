"""The design's folder, as the page may use it: adding files to it, never replacing one, and never leaving it."""

from __future__ import annotations

import os
import re
from collections.abc import Container, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path, PureWindowsPath

from cpipe import api
from cpipe.api.design_files import MOST_BYTES, MOST_FILE_BYTES, write_new
from cpipe.errors import UsageError, printable

DESIGN_SUFFIXES = (".yaml", ".yml")
LONGEST_DESIGN_NAME = 200  # bytes; file systems allow 255
PLAIN_SUFFIX = re.compile(r"\.[a-z0-9]{1,8}")


def designs(folder: Path) -> list[str]:
    """The names of the design files in the folder, in alphabetical order. Links may lead out, and are left out."""
    try:
        paths = sorted(folder.iterdir())
    except OSError:
        return []
    return [path.name for path in paths if _is_design_name(path.name) and _is_ordinary_file(path)]


def design_path(folder: Path, name: str) -> Path:
    """Where a design of this name lies in the folder, whether or not it is there."""
    if not _is_design_name(name):
        advice = "use letters, digits, spaces and dashes; it is always kept beside the other designs"
        raise UsageError(f'"{printable(name)}" cannot be the name of a design: {advice}')
    path = folder / name
    if path.is_symlink():
        raise UsageError(f"{name} is a link, which may lead out of the folder; choose another name")
    return path


def add_design(folder: Path, name: str, text: str, files: Mapping[str, bytes]) -> Path:
    """Write a new design and the `files` that it needs. `name` gains .yaml unless it ends so."""
    name = name.strip()
    if not name.lower().endswith(DESIGN_SUFFIXES):
        name += ".yaml"
    path = design_path(folder, name)
    data = text.encode(errors="replace")
    if len(data) > MOST_BYTES:
        raise UsageError(f"the design is over the limit of {MOST_BYTES:,} bytes; shorten it")
    if os.path.lexists(path):
        raise _name_is_taken(name)
    for file_name, contents in files.items():
        _add_file(folder, file_name, contents)
    _add(path, data)
    return path


def name_for(folder: Path, wanted: str, data: bytes, taken: Container[str] = ()) -> str:
    """A plain name like `wanted` that is free in the folder, or that already holds exactly `data`."""
    if len(data) > MOST_FILE_BYTES:
        raise UsageError(f"{printable(wanted)} is over the limit of {MOST_FILE_BYTES // 1_000_000} MB")
    given = PureWindowsPath(wanted)  # which knows both kinds of slash
    stem = api.safe_name(given.stem)
    suffix = given.suffix.lower()
    if not PLAIN_SUFFIX.fullmatch(suffix):
        suffix = ""
    name = stem + suffix
    number = 1
    while name in taken or not _can_hold(folder / name, data):
        number += 1
        name = f"{stem}-{number}{suffix}"
    return name


@contextmanager
def added_unless_failing(folder: Path, name: str, data: bytes) -> Iterator[None]:
    """Add a file under a name that `name_for` gave. If the block fails, a file that this wrote is taken away again."""
    is_new = _add_file(folder, name, data)
    try:
        yield
    except Exception:
        if is_new:
            (folder / name).unlink(missing_ok=True)
        raise


def _add_file(folder: Path, name: str, data: bytes) -> bool:
    """False if it was there already."""
    if _holds(folder / name, data):
        return False
    _add(folder / name, data)
    return True


def _add(path: Path, data: bytes) -> None:
    try:
        write_new(path, data)
    except FileExistsError:
        raise _name_is_taken(path.name) from None


def _name_is_taken(name: str) -> UsageError:
    return UsageError(f"{name} already exists, and was left as it is; choose another name")


def _is_design_name(name: str) -> bool:
    return (
        name.lower().endswith(DESIGN_SUFFIXES)
        and name.isprintable()
        and not name.startswith(".")
        and len(name.encode()) <= LONGEST_DESIGN_NAME
        and set(name).isdisjoint(api.FORBIDDEN_IN_FOLDER_NAMES)
    )


def _is_ordinary_file(path: Path) -> bool:
    return not path.is_symlink() and path.is_file()


def _can_hold(path: Path, data: bytes) -> bool:
    return not os.path.lexists(path) or _holds(path, data)


def _holds(path: Path, data: bytes) -> bool:
    try:
        return _is_ordinary_file(path) and path.stat().st_size == len(data) and path.read_bytes() == data
    except OSError:
        return False
