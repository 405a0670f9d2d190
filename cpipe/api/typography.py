"""Giving an edited design back its author's curly quotes and special spaces, which reading it tidies away."""

from __future__ import annotations

from collections.abc import Callable
from difflib import SequenceMatcher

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
    return _as_far_as_harmless(edited_lines, restored)


def _as_far_as_harmless(lines: list[str], restored: list[str]) -> str:
    """The text of `lines`, with each restored line that leaves the design the same."""
    meaning = _meaning_of(lines)
    if _meaning_of(restored) == meaning:
        return "\n".join(restored)
    for index, line in enumerate(restored):
        candidate = [*lines[:index], line, *lines[index + 1 :]]
        if line != lines[index] and _meaning_of(candidate) == meaning:
            lines = candidate
    return "\n".join(lines)


def _meaning_of(lines: list[str]) -> str:
    return plain("\n".join(lines), FILE)


def _line_as_written(written: str, tidy: str, edited: str) -> str:
    """Undo the tidying before and after the edit."""
    if edited == tidy:
        return written
    if written == tidy or len(written) > LONGEST_COMPARED_LINE:
        return edited
    edit_start = _shared_start(tidy, edited)
    edit_stop = len(tidy) - _shared_start(tidy[edit_start:][::-1], edited[edit_start:][::-1])
    growth = len(edited) - len(tidy)
    changes = SequenceMatcher(a=tidy, b=written, autojunk=False).get_opcodes()
    for _, start, stop, written_start, written_stop in reversed(changes):  # from the right, so that offsets hold
        spelling = written[written_start:written_stop]
        if start >= edit_stop:
            edited = edited[: start + growth] + spelling + edited[stop + growth :]
        elif stop <= edit_start:
            edited = edited[:start] + spelling + edited[stop:]
    return edited


def _shared_start(first: str, second: str) -> int:
    """How many characters the two begin with in common."""
    for index, (one, other) in enumerate(zip(first, second, strict=False)):
        if one != other:
            return index
    return min(len(first), len(second))
