"""A line divided into runs of one script and one direction, which is how a shaper takes it.

This is the part of Unicode's bidirectional algorithm that names need: letters, numbers and what lies between
them. Explicit embeddings and paired brackets get no special treatment.
"""

from __future__ import annotations

import unicodedata
from itertools import groupby
from typing import NamedTuple

# Unicode's bidirectional classes.
_RIGHT_TO_LEFT = {"R", "AL"}
_LETTERS = {"L", *_RIGHT_TO_LEFT}
_NUMBERS = {"EN", "AN"}
_WITHIN_NUMBERS = {"CS", "ES"}
_ATTACHED = {"NSM", "BN"}  # marks and joiners, which go with the character before
_SHARED_SCRIPTS = {"Zyyy", "Zinh", "Zzzz"}  # digits, punctuation and marks belong to no one script


class Run(NamedTuple):
    """The characters `line[start:end]`. An odd `level` reads from right to left."""

    start: int
    end: int
    level: int

    @property
    def is_right_to_left(self) -> bool:
        """Whether its first character is its rightmost."""
        return self.level % 2 == 1


def runs_of(line: str) -> list[Run]:
    """The line's runs as they are seen, from left to right."""
    runs = []
    start = 0
    for (level, _), members in groupby(zip(_levels(line), _scripts(line), strict=True)):
        end = start + len(list(members))
        runs.append(Run(start, end, level))
        start = end
    return _reversed_from(_reversed_from(runs, level=2), level=1)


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
    """1 for right to left, 2 for left to right within that, and otherwise 0."""
    classes = _classes(line)
    first_letter = next((kind for kind in classes if kind in _LETTERS), "L")
    base = int(first_letter in _RIGHT_TO_LEFT)

    # The direction that each letter or number gives the spaces and punctuation beside it.
    directions: dict[int, int] = {}
    last_letter = base
    for index, kind in enumerate(classes):
        if kind in _LETTERS:
            last_letter = int(kind in _RIGHT_TO_LEFT)
        if kind in _LETTERS | _NUMBERS:
            directions[index] = last_letter

    levels = []
    before = base
    for index, kind in enumerate(classes):
        before = directions.get(index, before)
        after = next((directions[later] for later in range(index, len(line)) if later in directions), base)
        direction = before if before == after else base
        if direction == 0:
            levels.append(2 * base)
        else:
            levels.append(2 if kind in _NUMBERS else 1)
    return levels


def _classes(line: str) -> list[str]:
    classes = [unicodedata.bidirectional(character) for character in line]
    for index in range(1, len(classes)):
        is_between_digits = classes[index - 1] in _NUMBERS and line[index + 1 : index + 2].isdigit()
        if classes[index] in _ATTACHED or (classes[index] in _WITHIN_NUMBERS and is_between_digits):
            classes[index] = classes[index - 1]
    return classes
