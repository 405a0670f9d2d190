"""Turning the YAML parser's positions into places, and its errors into plain advice."""

from __future__ import annotations

import re
from itertools import accumulate
from typing import Protocol

import yaml

from cpipe.errors import DesignError, Place

MOST_DEPTH = 40
TOO_DEEP = f"nesting is deeper than the limit of {MOST_DEPTH} levels; flatten the design"

# A colour such as #ff0000 that stands unquoted where a value belongs. Group 1 is the colour.
HASH_COLOUR = re.compile(r"(?<=[:\[,-])\s+(#[0-9a-fA-F]{6}|#[0-9a-fA-F]{3})\b(?=\s*(?:$|[,\]}#]))")
# A column such as {name} in a value, and text in quotes, where that is no mistake.
_COLUMN = re.compile(r"\{(?P<column>[^\W\d][\w .-]*)\}")
_QUOTED = re.compile(r"\"[^\"]*\"|'[^']*'|\s#.*")


class ParserPosition(Protocol):
    """A position as the parser gives it, counting from 0."""

    @property
    def line(self) -> int: ...

    @property
    def column(self) -> int: ...


class Lines:
    """A file's text, in which to look up the parser's positions."""

    def __init__(self, text: str, file: str) -> None:
        self.file = file
        self.texts = text.split("\n")
        self._starts = [0, *accumulate(len(line) + 1 for line in self.texts)]

    def offset(self, mark: ParserPosition) -> int:
        """How many characters come before the position."""
        return self._starts[mark.line] + mark.column

    def place(self, start: ParserPosition, end: ParserPosition) -> Place:
        """The place between two positions; only its first character if it runs over several lines."""
        index = min(start.line, len(self.texts) - 1)
        length = end.column - start.column if end.line == start.line else 1
        return Place(self.file, line=index + 1, column=start.column + 1, length=length, source=self.texts[index])


def quote_colour(colour: str) -> str:
    """The advice for a colour that YAML took for a comment."""
    return f'an unquoted # starts a comment; put the colour in quotes: "{colour}"'


def quote_column(column: str) -> str:
    """The advice for a table's column whose braces YAML took for its own."""
    return (
        f'YAML reads unquoted braces as keys; to use a table\'s column, put the whole value in quotes: "{{{column}}}"'
    )


def explain(error: yaml.MarkedYAMLError, lines: Lines, open_brackets: list[Place]) -> DesignError:
    """Name the everyday cause of a syntax error, where the lines round it show one.

    PyYAML has one class for many faults, so its wording is all that tells them apart. Only this
    function reads that wording, and wording that it does not know gets general advice.
    """
    complaint = error.problem or ""
    context = error.context or ""
    mark = error.problem_mark or error.context_mark
    assert mark is not None
    noticed = lines.place(mark, mark)
    if "nesting" in complaint or "depth" in complaint:
        return DesignError.at(noticed, TOO_DEEP)

    in_brackets = "flow" in context
    opened = lines.place(error.context_mark or mark, mark)
    if in_brackets and open_brackets:
        opened = open_brackets[-1]

    stray = _stray_character(lines, opened=opened, noticed=noticed, in_brackets=in_brackets)
    if stray is not None:
        return stray
    column = _COLUMN.search(_QUOTED.sub("", noticed.source))
    if column and "quoted" not in context:
        return DesignError.at(noticed, quote_column(column["column"]))
    if in_brackets:
        position = f"line {noticed.line}, column {noticed.column}"
        return DesignError.at(opened, f"this bracket is not closed, or a comma is missing before {position}")
    if "quoted" in context:
        advice = "close the quote, and write a backslash as \\\\"
        return DesignError.at(opened, f"{error.problem} in this quoted text; {advice}")
    place = opened if "simple key" in context else noticed
    advice = "check the indentation, write `key: value` with a space, and quote text that has a colon"
    if len(lines.texts) == 1:  # such as an option's value, which has no indentation
        advice = "check the brackets and quotes, and write `key: value` with a space"
    return DesignError.at(place, f"{error.problem}; {advice}")


def _stray_character(lines: Lines, *, opened: Place, noticed: Place, in_brackets: bool) -> DesignError | None:
    """Look for a tab or an unquoted colour, from where the parser gave up back to where its construct opened."""
    first_line = min(opened.line, noticed.line)
    for number in range(noticed.line, first_line - 1, -1):
        line = lines.texts[number - 1]
        tab_in_indent = re.match(r" *\t", line)
        if tab_in_indent or (number == noticed.line and "\t" in line):
            place = Place(lines.file, line=number, column=line.index("\t") + 1, source=line)
            return DesignError.at(place, "YAML does not allow a tab here; indent with spaces, not tabs")
        colour = HASH_COLOUR.search(line)
        if colour and in_brackets:
            place = Place(lines.file, line=number, column=colour.start(1) + 1, length=len(colour[1]), source=line)
            return DesignError.at(place, quote_colour(colour[1]))
    return None
