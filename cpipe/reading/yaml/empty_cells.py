"""Closing up a text with `{column}` in it, where a row's cells are empty."""

from __future__ import annotations

import re

EMPTY = "\0"  # stands where an empty cell would go; no text holds it

_SEPARATORS = "[ ,;/|&+·•\u2013\u2014-]*"
_ENCLOSED = re.compile(rf"[(\[\"'\u201c\u2018«]{EMPTY}[)\]\"'\u201d\u2019»]")
_INITIAL = re.compile(rf"{EMPTY}\.(?= )")
_GAP = re.compile(f"(?P<before>{_SEPARATORS}){EMPTY}(?:{_SEPARATORS}{EMPTY})*(?P<after>{_SEPARATORS})")
_OPENING = "(["
_CLOSING = ".!?:)]"


def closed_up(text: str) -> str:
    """The text without each EMPTY, nor the brackets, separator or line that only it needed."""
    lines = []
    for line in text.split("\n"):
        has_words = any(character.isalnum() or character == "{" for character in line)
        if EMPTY not in line:
            lines.append(line)
        elif has_words:
            bare = _INITIAL.sub(EMPTY, _ENCLOSED.sub(EMPTY, line))
            lines.append(_GAP.sub(_one_separator, bare))
    return "\n".join(lines)


def _one_separator(gap: re.Match[str]) -> str:
    """What stays of the separators on the two sides of a gap: the outer one at an end, and else the stronger."""
    is_first = gap.start() == 0 or gap.string[gap.start() - 1] in _OPENING
    is_last = gap.end() == len(gap.string) or gap.string[gap.end()] in _CLOSING
    if is_first:
        return gap["before"]
    if is_last:
        return gap["after"]
    return max(gap["before"], gap["after"], key=lambda separator: (len(separator.strip()), len(separator)))
