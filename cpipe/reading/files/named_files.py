"""The files that a design names, such as fonts and tables: reading each once, and keeping what a rebuild needs."""

from __future__ import annotations

import hashlib
import os
import re
import stat
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath

from cpipe.errors import printable
from cpipe.reading.scalars import Misread, near_match

MOST_FILE_BYTES = 64_000_000  # room for a font of every Chinese character, or a large photograph
HASH_DIGITS = 12  # in a stored copy's name
STORED_PREFIX = "source-"

_PLAIN_SUFFIX = re.compile(r"\.[a-z0-9]{1,8}")


@dataclass(frozen=True, eq=False)
class NamedFile:
    """A file's contents, and its path as typed.

    `name` is for error messages only. A rebuild reads the stored copy under another name,
    so nothing that is written to the output folder may depend on it.
    """

    name: str
    data: bytes = field(repr=False)

    @property
    def suffix(self) -> str:
        """The extension in lower case with its dot, or nothing if it is not a plain one. A stored copy keeps it."""
        suffix = PurePosixPath(self.name).suffix.lower()
        return suffix if _PLAIN_SUFFIX.fullmatch(suffix) else ""


@dataclass
class NamedFiles:
    """The files of one reading of a design. Paths start from `folder`; with `confined`, none may leave it.

    `given` holds contents by name, which stand in for the disk.
    """

    folder: Path = Path()
    confined: bool = False
    given: Mapping[str, bytes] = field(default_factory=dict)
    paths: list[Path] = field(default_factory=list)  # every file that was looked for, found or not
    kept: dict[str, bytes] = field(default_factory=dict)  # by stored name
    _contents: dict[Path, bytes] = field(default_factory=dict)

    def read(self, name: str) -> NamedFile:
        """The file at the path `name`. Raises Misread if it cannot be had."""
        if name in self.given:
            return NamedFile(name, self.given[name])
        path = self._path_of(name)
        if path not in self.paths:
            self.paths.append(path)
        real_path = Path(os.path.realpath(path))
        if real_path not in self._contents:
            self._contents[real_path] = _contents_of(path)
        return NamedFile(name, self._contents[real_path])

    def keep(self, data: bytes, suffix: str) -> str:
        """Keep `data` for the output folder, and give its name there.

        The name comes from the contents, so the resolved design changes exactly when they do.
        """
        for name, kept in self.kept.items():
            if kept is data and PurePosixPath(name).suffix == suffix:
                return name  # spares hashing a large font for each row of a table
        digest = hashlib.sha256(data).hexdigest()
        name = f"{STORED_PREFIX}{digest[:HASH_DIGITS]}{suffix}"
        self.kept[name] = data
        return name

    def named_in(self, record: object) -> dict[str, bytes]:
        """The kept files that a resolved design names. An original that its reader replaced is not among them."""
        texts = set(_texts_in(record)) if self.kept else set()
        return {name: self.kept[name] for name in sorted(self.kept) if name in texts}

    def _path_of(self, name: str) -> Path:
        if "\0" in name:
            raise Misread("this is not the name of a file; type it again")
        if "://" in name:
            raise Misread("cpipe fetches nothing; save the file beside the design, and give its name")
        # A design written on Windows must read the same elsewhere.
        path = self.folder / os.path.expanduser(name.replace("\\", "/"))
        if self.confined:
            real_folder = os.path.realpath(self.folder)
            if not Path(os.path.realpath(path)).is_relative_to(real_folder):
                raise Misread(
                    f"{printable(name)} is outside the design's folder, and the page reads nothing else; copy it there"
                )
        return path


def _texts_in(value: object) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, dict):
        yield from _texts_in(list(value.values()))
    elif isinstance(value, list):
        for item in value:
            yield from _texts_in(item)


def _contents_of(path: Path) -> bytes:
    shown = printable(str(path))
    try:
        mode = path.stat().st_mode
        if stat.S_ISDIR(mode):
            raise Misread(f"{shown} is a folder; name a file in it")
        if not stat.S_ISREG(mode):
            raise Misread(f"{shown} is not an ordinary file; save its contents as one")
        with path.open("rb") as stream:
            data = stream.read(MOST_FILE_BYTES + 1)
    except (FileNotFoundError, NotADirectoryError):
        raise Misread(f"there is no file {shown}; {_advice_on_missing(path)}") from None
    except (OSError, UnicodeError) as error:
        reason = getattr(error, "strerror", None) or error
        raise Misread(f"cannot read {shown}: {reason}; check that you can open it") from None
    if len(data) > MOST_FILE_BYTES:
        raise Misread(f"{shown} is over the limit of {MOST_FILE_BYTES // 1_000_000} MB; use a smaller file")
    return data


def _advice_on_missing(path: Path) -> str:
    try:
        neighbours = sorted(os.listdir(path.parent))
    except OSError:
        neighbours = []
    # The design itself often has nearly the name of its table.
    candidates = [name for name in neighbours if not name.endswith((".yaml", ".yml")) and name != path.name]
    close = near_match(path.name, candidates)
    if close:
        return f'did you mean "{printable(close)}"?'
    if path.is_absolute():
        return "check its name and folder"
    return "check the name, and that a path in a design starts from the design's own folder"
