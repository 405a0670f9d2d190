"""Replacing the build in an output folder, wholly or not at all, and leaving the user's files alone.

New files are first written in full to a work folder inside it. Only renames follow, with the old
files set aside and the manifest last, so a failure can always be undone: at once, or after a
power cut by the next build.
"""

from __future__ import annotations

import hashlib
import json
import os
import shutil
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from cpipe.design.load import RESOLVED_HEADER
from cpipe.emit import manifest
from cpipe.emit.model import File
from cpipe.errors import OutputError
from cpipe.parallel.stopping import uninterrupted
from cpipe.store.files import advice_for, foreign_file, may_be_held_open, write_through
from cpipe.store.lock import locked

WORK = ".cpipe-work"
# Inside the work folder:
NEW = "new"  # the new files, until they are moved into place
OLD = "old"  # the files that they replace
PLAN = "plan.json"  # the names of the new files; it appears once all of them are written

LONGEST_NAME = 199  # characters; no name that cpipe gives is longer


def replace_build(folder: Path, files: Sequence[File]) -> None:
    """Make `files` the build in `folder`. They must end with the manifest."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with locked(folder), uninterrupted():
            recover(folder)
            earlier = read_manifest(folder)
            _refuse_foreign_files(folder, files, earlier)
            stale = _stale_files(folder, files, earlier)
            try:
                _stage(folder / WORK, files)
                _swap(folder, new=[file.path for file in files], stale=stale)
            finally:
                recover(folder)
    except (OSError, UnicodeError) as error:
        reason = getattr(error, "strerror", None) or error
        path = _path_at_fault(folder, error)
        raise OutputError(
            f"{path}: cannot write the output: {reason}; any earlier build there is unchanged. {advice_for(error)}"
        ) from error


def refuse_to_lose(sources: Sequence[Path], folder: Path, files: Sequence[File]) -> None:
    """Raise if making `files` the build in `folder` would replace or remove one of the design's own `sources`."""
    if not sources:
        return
    with suppress(OSError):  # a folder that cannot be read fails with a better message once it is written to
        changed = [file.path for file in files if hash_of(folder / file.path) != file.sha256]
        for name in [*changed, *_stale_files(folder, files, read_manifest(folder))]:
            path = folder / name
            if path.exists() and any(source.exists() and path.samefile(source) for source in sources):
                raise OutputError(
                    f"{path}: the design reads this file, and the build would replace it; "
                    "give it another name, or choose another --out"
                )


def _path_at_fault(folder: Path, error: Exception) -> Path:
    """The path to name in the error: the final path of a file that another program has open, or else the folder."""
    filename = getattr(error, "filename", None)
    if not filename or not may_be_held_open(error) or Path(filename) == folder:
        return folder
    return folder / Path(filename).name


def recover(folder: Path) -> None:
    """Undo a swap that did not finish, and clear the work folder. The caller holds the lock."""
    work = folder / WORK
    if work.is_symlink() or not work.is_dir():
        return
    unfinished = (work / NEW / manifest.NAME).exists()  # the manifest is the last to move
    if unfinished:
        _remove_new_files(folder)
        _restore_old_files(folder)
    # The old files go first: with the new manifest gone, they would count as superseded.
    shutil.rmtree(work / OLD, ignore_errors=True)
    shutil.rmtree(work)


def read_manifest(folder: Path) -> dict[str, Any] | None:
    """The folder's manifest, if it has a readable one."""
    try:
        content = json.loads((folder / manifest.NAME).read_bytes())
    except (OSError, ValueError, RecursionError):
        return None
    if not isinstance(content, dict):
        return None
    is_ours = isinstance(content.get("files"), list) and "design_sha256" in content
    return content if is_ours else None


def listed_hashes(content: dict[str, Any]) -> dict[str, str]:
    """The SHA-256 of each file in a manifest, by name. Only plain names count, so none leads out of the folder."""
    hashes = {}
    for entry in content["files"]:
        if isinstance(entry, dict) and _is_plain_name(entry.get("path")):
            hashes[entry["path"]] = str(entry.get("sha256"))
    return hashes


def hash_of(path: Path) -> str | None:
    """The SHA-256 of an ordinary file, in hexadecimal. None for a link, a folder or nothing."""
    if path.is_symlink() or not path.is_file():
        return None
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _is_plain_name(name: object) -> bool:
    return (
        isinstance(name, str)
        and 0 < len(name) <= LONGEST_NAME
        and not name.startswith(".")
        and name.isprintable()
        and set(name).isdisjoint("/\\:")
    )


def _refuse_foreign_files(folder: Path, files: Sequence[File], earlier: dict[str, Any] | None) -> None:
    """Raise if one of `files` would replace a file that cpipe did not write. `earlier` is the folder's manifest."""
    ours: set[str] = set()
    if earlier:
        ours = {name.casefold() for name in (*listed_hashes(earlier), manifest.NAME)}
    # A build whose manifest was lost or damaged is still ours to replace.
    all_ours = not earlier and _has_resolved_design(folder)
    for file in files:
        path = folder / file.path
        if path.is_dir() and not path.is_symlink():
            raise OutputError(f"{path}: a folder is in the way of this file; move it, or choose another --out")
        if all_ours or file.path.casefold() in ours:
            continue
        if os.path.lexists(path) and hash_of(path) != file.sha256:
            raise foreign_file(path)


def _stale_files(folder: Path, files: Sequence[File], earlier: dict[str, Any] | None) -> list[str]:
    """Files of the earlier build that the new one lacks. Any that the user has edited are left out, and so kept."""
    if not earlier:
        return []
    new_names = {file.path for file in files}
    stale = []
    for name, recorded_hash in listed_hashes(earlier).items():
        if name not in new_names and hash_of(folder / name) == recorded_hash:
            stale.append(name)
    return stale


def _has_resolved_design(folder: Path) -> bool:
    path = folder / manifest.RESOLVED_NAME
    header = RESOLVED_HEADER.encode()
    if not os.path.isfile(path):
        return False
    with suppress(OSError), path.open("rb") as file:
        return file.read(len(header)) == header
    return False


def _stage(work: Path, files: Sequence[File]) -> None:
    """Write every new file in full, and then the plan."""
    work.mkdir()
    (work / NEW).mkdir()
    (work / OLD).mkdir()
    for file in files:
        write_through(work / NEW / file.path, file.data)
    names = [file.path for file in files]
    temporary = work / "plan.tmp"
    write_through(temporary, json.dumps(names).encode())
    os.replace(temporary, work / PLAN)


def _swap(folder: Path, *, new: list[str], stale: list[str]) -> None:
    """Set the old files aside, manifest first, and move the new ones in, manifest last."""
    work = folder / WORK
    for name in reversed([*stale, *new]):
        if os.path.lexists(folder / name):
            os.replace(folder / name, work / OLD / name)
    for name in new:
        os.replace(work / NEW / name, folder / name)


def _remove_new_files(folder: Path) -> None:
    work = folder / WORK
    if not (work / PLAN).is_file():
        return
    names = json.loads((work / PLAN).read_bytes())
    for name in filter(_is_plain_name, names):
        was_moved = not (work / NEW / name).exists()
        if was_moved and os.path.lexists(folder / name):
            os.replace(folder / name, work / NEW / name)
    (work / PLAN).unlink()


def _restore_old_files(folder: Path) -> None:
    set_aside = folder / WORK / OLD
    if set_aside.is_dir():
        for path in set_aside.iterdir():
            os.replace(path, folder / path.name)
