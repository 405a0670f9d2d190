"""A design file as text, for `--watch` and the page's editor."""

from __future__ import annotations

import codecs
import hashlib
import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from pathlib import Path

from cpipe.design.load import Changes, load_with_files, loads, name_of
from cpipe.design.model import Design
from cpipe.errors import CpipeError, OutputError
from cpipe.reading.files.encodings import MOST_BYTES as MOST_BYTES
from cpipe.reading.files.encodings import decode, encoding_of, read_bytes
from cpipe.reading.files.named_files import MOST_FILE_BYTES as MOST_FILE_BYTES
from cpipe.reading.files.named_files import NamedFiles
from cpipe.store.files import write_atomically

# Python's "utf-16" and "utf-32" write the machine's own byte order, whichever the file had.
BIG_ENDIAN_MARKS = {codecs.BOM_UTF16_BE: "utf-16-be", codecs.BOM_UTF32_BE: "utf-32-be"}
LINE_END = re.compile(r"(\r*\n|\r)")


class Conflict(Exception):
    """The file has changed since it was read."""


@dataclass(frozen=True)
class DesignFile:
    """A design on disk. A version is a hash of its bytes.

    `stand_ins` holds, by name, files that a draft may use although they are not in its folder yet.
    """

    path: Path
    stand_ins: Mapping[str, bytes] = field(default_factory=dict, compare=False, repr=False)

    @property
    def design_name(self) -> str:
        """What the design is called unless it names itself."""
        return name_of(self.path)

    def read(self) -> tuple[str, str]:
        """The text and its version."""
        data = read_bytes(self.path)
        return decode(data, str(self.path)), _version_of(data)

    def version(self) -> str | None:
        """None while the file cannot be read."""
        try:
            return _version_of(read_bytes(self.path))
        except CpipeError:
            return None

    def named_paths(self, settings: dict[str, object], table: Path | None = None) -> list[Path]:
        """The files that the design names, even missing ones. If it has mistakes, those found before loading failed."""
        files = NamedFiles(self.path.parent)
        with suppress(CpipeError):
            load_with_files(self.path, files, Changes(settings=settings, table=table))
        return files.paths

    def load_draft(self, text: str, settings: dict[str, str] | None = None) -> Design:
        """The design that the file would hold with this text. It may name only files in its own folder."""
        return loads(
            text,
            name=self.design_name,
            file=self.path.name,
            settings=settings,
            folder=self.path.parent,
            confined=True,
            given=self.stand_ins,
        )

    def save(self, text: str, *, replacing: str | None) -> str:
        """Write the text in the file's own encoding and line ends, and return the new version.

        Raises Conflict unless the file is still the version `replacing`. None replaces any version.
        """
        old = read_bytes(self.path) if self.path.exists() else b""
        if replacing is not None and _version_of(old) != replacing:
            raise Conflict
        new = _encoded_like(old, text)
        write_atomically(self.path.resolve(), new)
        return _version_of(new)


def write_new(path: Path, data: bytes) -> None:
    """Write a file that is not there yet. Raises FileExistsError if anything has that name, even a broken link."""
    try:
        path.touch(exist_ok=False)
    except FileExistsError:
        raise
    except OSError as error:
        raise OutputError(f"{path}: cannot write it: {error.strerror}") from error
    try:
        write_atomically(path, data)
    except OutputError:
        path.unlink()
        raise


def file_signature(path: Path) -> tuple[int, ...]:
    """The file's inode, size and times, which show a change without reading it. Empty if it is missing."""
    try:
        status = path.stat()
    except (OSError, UnicodeError):
        return ()
    return status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns


def _encoded_like(old: bytes, text: str) -> bytes:
    encoding = encoding_of(old)
    text = _with_line_ends_of(old.decode(encoding, errors="replace"), text)
    for mark, big_endian in BIG_ENDIAN_MARKS.items():
        if old.startswith(mark):
            return mark + text.encode(big_endian, errors="replace")
    try:
        return text.encode(encoding)
    except UnicodeEncodeError:
        return text.encode("utf-8", errors="replace")


def _with_line_ends_of(old: str, text: str) -> str:
    """Each line of `text` ends as it did in `old`, and a new one as the first line of `old` does."""
    pieces = LINE_END.split(old)
    old_lines = pieces[0::2]
    old_ends = pieces[1::2]
    usual_end = old_ends[0] if old_ends else "\n"
    if len(set(old_ends)) <= 1:
        return text.replace("\n", usual_end)

    *lines, last_line = text.split("\n")
    ends = [usual_end] * len(lines)
    for _, old_start, old_stop, start, stop in SequenceMatcher(a=old_lines[:-1], b=lines).get_opcodes():
        for index, end in zip(range(start, stop), old_ends[old_start:old_stop], strict=False):
            ends[index] = end
    return "".join(line + end for line, end in zip(lines, ends, strict=True)) + last_line


def _version_of(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()
