"""cpipe's exceptions, and the places in a design that they point to."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum, auto

EXCERPT_WIDTH = 100  # columns; a place further along its line is scrolled into view
EXCERPT_OVERRUN = 20  # columns shown past that width, so that a word starting there can be read

# Controls, formatting marks, surrogates, and line and paragraph separators.
_HIDDEN_CATEGORIES = {"Cc", "Cf", "Cs", "Zl", "Zp"}
_NON_CHARACTERS = "\ufffe\uffff"


def printable(text: str) -> str:
    """`text` with control characters escaped, so that a terminal does not act on them."""
    return "".join(map(_printable_character, text))


def _printable_character(character: str) -> str:
    if unicodedata.category(character) in _HIDDEN_CATEGORIES or character in _NON_CHARACTERS:
        return ascii(character).strip("'")
    return character


@dataclass(frozen=True)
class Place:
    """Where something is written. Lines and columns count from 1; 0 means there is none."""

    file: str
    line: int = 0
    column: int = 0
    length: int = 1  # characters to underline
    source: str = ""  # the whole line

    def __str__(self) -> str:
        if not self.line:
            return self.file
        return f"{self.file}:{self.line}:{self.column}"

    @property
    def written(self) -> str:
        """The text at this place. An option's value has no line, and follows the = in its `file`."""
        if not self.line:
            return self.file.partition("=")[2]
        start = self.column - 1
        return self.source[start : start + self.length]

    def excerpt(self) -> list[str]:
        """The source line and a row of carets under the place; nothing if the line is blank."""
        if not self.source.strip():
            return []
        offset = self.column - 1
        start = 0
        if self.column > EXCERPT_WIDTH:
            start = offset - EXCERPT_WIDTH // 2
        end = start + EXCERPT_WIDTH + EXCERPT_OVERRUN
        shown = self.source[start:end].replace("\t", "→")

        indent = len(printable(shown[: offset - start]))
        underlined = min(self.length, len(shown) - indent)
        carets = " " * indent + "^" * max(1, underlined)
        return [f"{self.line:>5} | {printable(shown)}", f"{'':>5} | {carets}"]


class ProblemKind(Enum):
    """What a program may conclude from a problem, without reading its message."""

    MISTAKE = auto()
    MISFIT = auto()  # the key is valid, but not for the chosen shape


@dataclass(frozen=True)
class Problem:
    """One mistake in a design: where it is, under which key, and how to fix it."""

    place: Place
    key: str  # as shown to people, such as "layout.patch[2]"; empty if no key is at fault
    message: str
    path: tuple[str | int, ...] = ()  # the same key as steps, where it is one that the schema knows
    kind: ProblemKind = ProblemKind.MISTAKE

    def __str__(self) -> str:
        parts = (str(self.place), self.key, self.message)
        heading = ": ".join(part for part in parts if part)
        return "\n".join([printable(heading), *self.place.excerpt()])


class CpipeError(Exception):
    """The base of cpipe's errors. `exit_status` is what the command line returns for it."""

    exit_status = 1


class DesignError(CpipeError):
    """The design is wrong. `problems` lists every mistake, in the file's order."""

    exit_status = 2

    def __init__(self, problems: Iterable[Problem]) -> None:
        # Parts that share a section each find its mistakes, which are listed once.
        distinct = set(problems)
        self.problems = tuple(sorted(distinct, key=_file_order))
        super().__init__(self.problems)

    @classmethod
    def at(cls, place: Place, message: str, *, key: str = "") -> DesignError:
        """An error with a single problem."""
        return cls([Problem(place, key, message)])

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


def _file_order(problem: Problem) -> tuple[int, int, str]:
    return problem.place.line, problem.place.column, str(problem)


class UsageError(CpipeError):
    """A command or function was given invalid arguments."""

    exit_status = 2


class RegionError(CpipeError, ValueError):
    """A region, objective or matrix has no central path."""

    exit_status = 2


class GeometryError(CpipeError):
    """The design is valid, but the piece cannot be made."""


class OutputError(CpipeError):
    """A file cannot be written."""
