"""CSV and TSV: bytes → text → a grid, split at whichever separator the header uses."""

from __future__ import annotations

import csv
import io
import itertools
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import replace

from cpipe.errors import DesignError, Place
from cpipe.reading.cell_text import tidy
from cpipe.reading.files.encodings import encoding_of
from cpipe.reading.tables import code_pages
from cpipe.reading.tables.headers import DEEPEST_HEADER, find_header
from cpipe.reading.tables.model import MOST_ROWS, GridRow, row_place
from cpipe.reading.tables.writer import unguarded

_SEPARATORS = "\t;,|"
_NO_SEPARATOR = "\x1f"  # a control character, which no accepted text holds
_SEPARATOR_LINE = re.compile(r'\A"?sep=(.)"?[ \t;,]*\n', re.IGNORECASE)
_LINE_ENDS = re.compile("\r+\n|[\r\x85\u2028\u2029]")
_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f]")
_CODE_FENCE = re.compile(r"^```\w*$", re.MULTILINE)  # round a table that was pasted from a chat
_QUOTE_FAULT = 'a quotation mark is not closed, or has text after it; write a cell such as Jo "JJ" as "Jo ""JJ"""'


def read_delimited(data: bytes, file: str, wanted: frozenset[str]) -> tuple[list[GridRow], list[str]]:
    """The rows that are not empty, and notes on what was assumed."""
    encoding = encoding_of(data)
    text = _decoded(data, encoding, file)

    declared = _SEPARATOR_LINE.match(text)
    if declared and declared[1] not in '"\n':
        text = text[declared.end() :]  # a spreadsheet neither shows nor counts this line
        separator = declared[1]
    else:
        separator = _separator_of(text, file, wanted)
    enough = DEEPEST_HEADER + MOST_ROWS + 1
    grid = list(itertools.islice(_rows(text, separator), enough))

    notes = []
    if encoding == "cp1252":
        notes = _check_code_page(grid, text, file)
    if encoding == "cp1252" or data.isascii():
        grid = [_with_lost_letters_marked(row) for row in grid]
    return grid, notes


def _decoded(data: bytes, encoding: str, file: str) -> str:
    text = data.decode(encoding, errors="replace")
    text = _LINE_ENDS.sub("\n", text)
    text = text.lstrip("\ufeff").rstrip("\x1a\0")  # old programs end a file with Ctrl-Z, or pad it
    text = _CODE_FENCE.sub("", text)
    control = _CONTROL.search(text)
    if control:
        place = row_place(file, text.count("\n", 0, control.start()) + 1)
        cause = f"this is not a table of plain text: it holds the control character U+{ord(control[0]):04X}"
        raise DesignError.at(place, f"{cause}; {code_pages.SAVE_AS_UTF8}")
    return text


def _rows(text: str, separator: str) -> Iterator[GridRow]:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True)
    for number in itertools.count(1):
        try:
            fields = next(reader)
        except StopIteration:
            return
        except csv.Error:
            yield GridRow(number, cells=[], fault=_QUOTE_FAULT)
            continue
        if separator == _NO_SEPARATOR:
            fields = [field.rstrip(_SEPARATORS) for field in fields]  # empty cells to the right
        row = GridRow(number, cells=[_cell(field) for field in fields])
        if row.filled:
            yield row


def _cell(field: str) -> str:
    exact = unguarded(field)
    if exact is None:
        return tidy(field)
    return unicodedata.normalize("NFC", exact)


def _separator_of(text: str, file: str, wanted: frozenset[str]) -> str:
    """The separator under which the header names most known columns, and then fits most rows."""
    scores = {}
    for separator in _NO_SEPARATOR + _SEPARATORS:
        top = list(itertools.islice(_rows(text, separator), DEEPEST_HEADER))
        if not top:
            continue
        header = find_header(top, wanted)
        width = len(top[header.position].cells)
        if separator == _NO_SEPARATOR:
            scores[separator] = (header.known, 0)
        elif width > 1:
            fitting = sum(1 for row in top[header.position :] if len(row.cells) == width)
            scores[separator] = (header.known, fitting)

    best = [separator for separator, score in scores.items() if score == max(scores.values())]
    if len(best) > 1:
        choices = " or ".join(map(repr, best))
        message = f"the columns could be separated by {choices}; add a first line such as sep={best[-1]}"
        raise DesignError.at(Place(file), message)
    return best[0] if best else _NO_SEPARATOR


def _check_code_page(grid: list[GridRow], text: str, file: str) -> list[str]:
    """Refuse text that is unlikely to be Windows-1252. Otherwise give a note that it was taken to be."""
    accented = [(row.number, cell) for row in grid for cell in row.cells if not cell.isascii()]
    for number, cell in accented:
        if not code_pages.is_western(cell, whole_text=text):
            cause = f'the file is not UTF-8 and does not name its encoding; in Windows-1252 this row reads "{cell}"'
            raise DesignError.at(row_place(file, number), f"{cause}; {code_pages.SAVE_AS_UTF8}")
    if not accented:
        return []
    number, cell = accented[0]
    reading = f'{file} is not UTF-8, and was read as Windows-1252, so row {number} has "{cell}"'
    return [f"{reading}; if any letter is wrong, {code_pages.SAVE_AS_UTF8}"]


def _with_lost_letters_marked(row: GridRow) -> GridRow:
    cell_faults = {}
    for index, cell in enumerate(row.cells):
        if code_pages.has_question_marks_for_letters(cell):
            cause = f'"{cell}" has ? where letters were lost in saving'
            cell_faults[index] = f"{cause}; type them again, and {code_pages.SAVE_AS_UTF8}"
    return replace(row, cell_faults=cell_faults)
