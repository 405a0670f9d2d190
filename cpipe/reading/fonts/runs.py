"""A line divided into runs of one script and one direction, which is how a shaper takes it.

python-bidi gives each character's level under Unicode's bidirectional algorithm.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Container
from itertools import accumulate, groupby
from typing import NamedTuple

_RIGHT_TO_LEFT = {"R", "AL", "AN", "RLE", "RLO", "RLI"}  # the bidirectional classes that can reorder a line
_SHARED_SCRIPTS = {"Zyyy", "Zinh", "Zzzz"}  # digits, punctuation and marks belong to no one script
# Scripts whose letters join one another, or hang from one headline.
_JOINED_SCRIPTS = {"Arab", "Syrc", "Nkoo", "Mand", "Mong", "Phag", "Adlm", "Rohg", "Deva", "Beng", "Guru"}
_LISTED_LEVELS = re.compile(r"^\s*levels: \[(.*?)\]", re.MULTILINE | re.DOTALL)


class Run(NamedTuple):
    """The characters `line[start:end]`. An odd `level` reads from right to left."""

    start: int
    end: int
    level: int

    @property
    def is_right_to_left(self) -> bool:
        """Whether its first character is its rightmost."""
        return self.level % 2 == 1


def runs_of(line: str, apart: Container[int] = ()) -> list[Run]:
    """The line's runs as they are seen, from left to right. Characters at the indexes `apart` get their own runs."""
    are_apart = [index in apart for index in range(len(line))]
    runs = []
    start = 0
    for (level, _, _), members in groupby(zip(_levels(line), _scripts(line), are_apart, strict=True)):
        end = start + len(list(members))
        runs.append(Run(start, end, level))
        start = end
    deepest = max((run.level for run in runs), default=0)
    for level in range(deepest, 0, -1):
        runs = _reversed_from(runs, level)
    return runs


def is_of_joined_script(character: str) -> bool:
    """Whether it is a letter or mark of a script whose words would break if their letters were moved apart."""
    from fontTools.unicodedata import script_extension

    is_letter_or_mark = unicodedata.category(character).startswith(("L", "M"))
    scripts = script_extension(character)
    return is_letter_or_mark and "Latn" not in scripts and not _JOINED_SCRIPTS.isdisjoint(scripts)


def _reversed_from(runs: list[Run], level: int) -> list[Run]:
    """With each stretch of runs at `level` or deeper in the opposite order."""
    ordered: list[Run] = []
    for is_deep, stretch in groupby(runs, key=lambda run: run.level >= level):
        members = list(stretch)
        ordered += members[::-1] if is_deep else members
    return ordered


def _scripts(line: str) -> list[str]:
    """Each character's script. One that has none takes that of the character before."""
    from fontTools.unicodedata import script

    scripts = []
    current = ""
    for character in line:
        if script(character) not in _SHARED_SCRIPTS:
            current = script(character)
        scripts.append(current)
    return scripts


def _levels(line: str) -> list[int]:
    """Each character's embedding level. The line's first letter sets its direction."""
    if _RIGHT_TO_LEFT.isdisjoint(map(unicodedata.bidirectional, line)):
        return [0] * len(line)
    from bidi import get_display

    # The library gives levels only as text, with one for each byte of UTF-8.
    (listed,) = _LISTED_LEVELS.findall(get_display(line, debug=True))
    by_byte = [int(level) for level in re.findall(r"\d+", listed)]
    ends = accumulate(len(character.encode()) for character in line)
    return [by_byte[end - 1] for end in ends]
