"""Restoring the curly quotes and special spaces that `plain` replaces, after a design's text is edited."""

# ruff: noqa: RUF071 (these are lines of text, not paths)
from __future__ import annotations

from collections.abc import Callable
from difflib import SequenceMatcher
from os.path import commonprefix

from cpipe.reading.files.encodings import plain

FILE = "<edit>"
LONGEST_COMPARED_LINE = 2000  # characters; comparing takes time with the square of this


def edited_as_written(original: str, edit: Callable[[str], str]) -> str:
    """Apply `edit` to the tidied text, and spell all that it did not touch as in `original`."""
    tidied = plain(original, FILE)
    edited = edit(tidied)
    written_lines = original.split("\n")
    tidy_lines = tidied.split("\n")
    if tidied == original or len(tidy_lines) != len(written_lines):
        return edited

    edited_lines = edited.split("\n")
    restored = list(edited_lines)
    for _, tidy_start, tidy_stop, start, stop in SequenceMatcher(a=tidy_lines, b=edited_lines).get_opcodes():
        for before, after in zip(range(tidy_start, tidy_stop), range(start, stop), strict=False):
            restored[after] = _line_as_written(written_lines[before], tidy_lines[before], edited_lines[after])
    wanted = plain(edited, FILE)
    if plain("\n".join(restored), FILE) == wanted:
        return "\n".join(restored)
    for index, line in enumerate(restored):  # restore only the lines that leave the design the same
        candidate = [*edited_lines[:index], line, *edited_lines[index + 1 :]]
        if line != edited_lines[index] and plain("\n".join(candidate), FILE) == wanted:
            edited_lines = candidate
    return "\n".join(edited_lines)


def _line_as_written(written: str, tidy: str, edited: str) -> str:
    """The `edited` line, with the characters of `written` on both sides of the stretch that differs from `tidy`."""
    if edited == tidy:
        return written
    if written == tidy or len(written) > LONGEST_COMPARED_LINE:
        return edited
    edit_start = len(commonprefix([tidy, edited]))
    edit_stop = len(tidy) - len(commonprefix([tidy[edit_start:][::-1], edited[edit_start:][::-1]]))
    growth = len(edited) - len(tidy)
    changes = SequenceMatcher(a=tidy, b=written, autojunk=False).get_opcodes()
    for _, start, stop, written_start, written_stop in reversed(changes):  # from the right, so that offsets hold
        spelling = written[written_start:written_stop]
        if start >= edit_stop:
            edited = edited[: start + growth] + spelling + edited[stop + growth :]
        elif stop <= edit_start:
            edited = edited[:start] + spelling + edited[stop:]
    return edited
