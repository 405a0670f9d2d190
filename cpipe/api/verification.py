"""Rebuilding an output folder from its resolved design, and listing what differs."""

from __future__ import annotations

from dataclasses import dataclass
from enum import StrEnum
from os import PathLike
from pathlib import Path
from typing import Any

from cpipe.api import check
from cpipe.common.arguments import as_path, require_function
from cpipe.design.load import Changes, load_with_files
from cpipe.emit import manifest
from cpipe.emit.versions import versions
from cpipe.errors import OutputError, UsageError
from cpipe.pipeline import Progress, quietly
from cpipe.reading.files.named_files import NamedFiles
from cpipe.store.folder import WORK, hash_of, listed_hashes, read_manifest
from cpipe.store.lock import locked


class Cause(StrEnum):
    """Why a file differs. Each equals its string."""

    MISSING = "missing"
    CHANGED = "changed"  # the file was edited after the build
    LIBRARY = "library"  # a library, or cpipe itself, is another version now
    UNEXPLAINED = "unexplained"

    def __repr__(self) -> str:
        """As the plain string, since programs print lists of causes."""
        return repr(self.value)


@dataclass(frozen=True)
class Difference:
    """A file that is not as recorded or rebuilt. `path` is its name in the folder; `message` follows that name."""

    path: str
    cause: Cause
    message: str


@dataclass(frozen=True)
class Verdict:
    """What `verify` found in the `checked` files that the manifest lists.

    `upgrades` names the versions that are not the recorded ones, whether or not that mattered.
    """

    checked: int
    differences: tuple[Difference, ...]
    upgrades: tuple[str, ...]


def verify(folder: str | PathLike[str], *, progress: Progress = quietly) -> Verdict:
    """Compare an output folder with its manifest, and with a rebuild in memory. Writes nothing."""
    folder = as_path("folder", folder)
    require_function("progress", progress)
    try:
        with locked(folder):
            return _compare(folder, progress)
    except (FileNotFoundError, NotADirectoryError):
        raise UsageError(f"{folder}: there is no such folder; name one that `cpipe build` wrote") from None
    except OSError as error:
        raise OutputError(f"{error.filename or folder}: cannot read the output: {error.strerror}") from error


def _compare(folder: Path, progress: Progress) -> Verdict:
    content = _usable_manifest(folder)
    recorded = listed_hashes(content)
    recorded_versions = _recorded_versions(content)
    upgrades = _upgrades(recorded_versions)
    differences = _differences_on_disk(folder, recorded)
    damaged = {difference.path for difference in differences}
    if damaged.isdisjoint(_needed_for_rebuild(content)):
        rebuilt = _rebuilt_hashes(folder, progress)
        for name in sorted({*rebuilt, *recorded} - damaged):
            if rebuilt.get(name) != recorded.get(name):
                differences.append(_rebuilds_differently(name, recorded_versions))
    return Verdict(checked=len(recorded), differences=tuple(differences), upgrades=upgrades)


def _needed_for_rebuild(content: dict[str, Any]) -> list[str]:
    """The resolved design, and the copies of the files that it names."""
    records = [entry for entry in content["files"] if isinstance(entry, dict) and entry.get("role") == "record"]
    return [manifest.RESOLVED_NAME, *(str(entry.get("path")) for entry in records)]


def _usable_manifest(folder: Path) -> dict[str, Any]:
    content = read_manifest(folder)
    if content is None:
        if (folder / WORK).exists():
            advice = "a build was cut short here; build again"
        else:
            advice = "name a folder that `cpipe build` wrote"
        raise UsageError(f"{folder}: there is no readable {manifest.NAME}; {advice}")
    format_version = content.get("format_version")
    if format_version != manifest.FORMAT_VERSION:
        raise UsageError(f"{folder}: its manifest is in format version {format_version}; upgrade cpipe")
    return content


def _recorded_versions(content: dict[str, Any]) -> dict[str, Any]:
    recorded = content.get("versions")
    return recorded if isinstance(recorded, dict) else {}


def _upgrades(recorded: dict[str, Any]) -> tuple[str, ...]:
    """Only what is known to have changed: older manifests list fewer libraries."""
    upgrades = []
    for name, now in versions().items():
        then = recorded.get(name, now)
        if then != now:
            upgrades.append(f"{name} was {then} and is now {now}")
    return tuple(upgrades)


def _differences_on_disk(folder: Path, recorded: dict[str, str]) -> list[Difference]:
    differences = []
    for name, recorded_hash in recorded.items():
        actual_hash = hash_of(folder / name)
        if actual_hash is None:
            differences.append(Difference(path=name, cause=Cause.MISSING, message="is missing"))
        elif actual_hash != recorded_hash:
            differences.append(Difference(path=name, cause=Cause.CHANGED, message="was changed after the build"))
    return differences


def _rebuilt_hashes(folder: Path, progress: Progress) -> dict[str, str]:
    """By name, for every file but the manifest, which does not list itself."""
    design = load_with_files(folder / manifest.RESOLVED_NAME, NamedFiles(folder, confined=True), Changes())
    result = check(design, progress=progress)
    return {file.path: file.sha256 for file in result.files if file.path != manifest.NAME}


def _rebuilds_differently(name: str, recorded_versions: dict[str, Any]) -> Difference:
    upgrades = _upgrades(recorded_versions)
    if upgrades:
        message = f"matches the manifest, but rebuilds differently with other library versions: {'; '.join(upgrades)}"
        return Difference(path=name, cause=Cause.LIBRARY, message=message)
    unrecorded = [f"{library} (now {now})" for library, now in versions().items() if library not in recorded_versions]
    if unrecorded:
        explanation = f"another version of {' or '.join(unrecorded)}, which the manifest does not record"
        message = f"matches the manifest, but rebuilds differently; it may have been built with {explanation}"
    else:
        explanation = "the manifest was edited, or this is another kind of computer"
        message = f"differs from its rebuild under the same versions; {explanation}"
    return Difference(path=name, cause=Cause.UNEXPLAINED, message=message)
