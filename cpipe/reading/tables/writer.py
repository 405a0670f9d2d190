"""Rows → a CSV file whose text stays text.

Spreadsheets turn 007 into 7 and run =SUM(A1), even in quotation marks. Such a cell is written as
="007", a formula that is nothing but a string. They show that as 007, and so does `read_table`.
"""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterable, Mapping, Sequence

from cpipe.reading.cell_text import tidy

_SHORT_INTEGER = re.compile("0|[1-9][0-9]{0,10}")  # Excel shows longer ones with an exponent
_STRING_LENGTH = 120  # Excel allows a formula's strings 255 UTF-16 units, and a character can take two
_STRING = r'"(?:[^"]|"")*+"'
_GUARDED = re.compile(f"={_STRING}(?:&{_STRING})*")


def table_bytes(columns: Sequence[str], rows: Iterable[Mapping[str, str] | Sequence[str]]) -> bytes:
    """CSV in UTF-8, with the byte-order mark that Excel needs. A row is cells by column name, or in order."""
    stream = io.StringIO()
    writer = csv.writer(stream, quoting=csv.QUOTE_ALL)
    writer.writerow(map(_guarded, columns))
    for row in rows:
        cells = [row.get(column, "") for column in columns] if isinstance(row, Mapping) else row
        writer.writerow(map(_guarded, cells))
    return stream.getvalue().encode("utf-8-sig")


def unguarded(field: str) -> str | None:
    """The text in a cell such as ="007", or None if the cell is not written so."""
    if not _GUARDED.fullmatch(field):
        return None
    strings = re.findall(_STRING, field)
    return "".join(string[1:-1].replace('""', '"') for string in strings)


def _guarded(text: str) -> str:
    if _is_safe(text):
        return text
    pieces = [text[start : start + _STRING_LENGTH] for start in range(0, len(text), _STRING_LENGTH)]
    strings = ['"' + piece.replace('"', '""') + '"' for piece in pieces]
    return "=" + "&".join(strings)


def _is_safe(text: str) -> bool:
    """Whether spreadsheets and `read_table` all leave the text as it is."""
    if not text or _SHORT_INTEGER.fullmatch(text):
        return True
    if text != tidy(text) or text.lower() in ("true", "false") or text.lower().startswith("sep="):
        return False
    could_be_date = any(character.isdigit() for character in text)
    return text[0].isalpha() and text[-1] not in ",;|" and not could_be_date
