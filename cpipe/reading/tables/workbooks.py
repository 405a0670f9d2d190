"""xlsx: bytes → the grid of the sheet that holds the table, with each cell as the spreadsheet shows it."""

from __future__ import annotations

import io
import warnings
import zipfile
from typing import Any

from cpipe.errors import DesignError, Place
from cpipe.reading.cell_text import tidy
from cpipe.reading.tables.cell_formats import UnknownSpelling, plain_text, shown_text
from cpipe.reading.tables.code_pages import SAVE_AS_UTF8
from cpipe.reading.tables.headers import DEEPEST_HEADER, find_header
from cpipe.reading.tables.model import MOST_ROWS, GridRow

_ZIP_SIGNATURE = b"PK\x03\x04"
_OLD_OFFICE_SIGNATURE = b"\xd0\xcf\x11\xe0"
_MOST_UNPACKED_BYTES = 50_000_000
_LAST_ROW = 1_048_576  # of any Excel sheet
# Strict Open XML differs from the usual kind in these names, and openpyxl knows only the usual ones.
_USUAL_NAMESPACES = {
    b"http://purl.oclc.org/ooxml/spreadsheetml/main": b"http://schemas.openxmlformats.org/spreadsheetml/2006/main",
    b"http://purl.oclc.org/ooxml/officeDocument/relationships": (
        b"http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    ),
}


def is_workbook(data: bytes) -> bool:
    """Whether the bytes are a spreadsheet program's own file, whatever it is called."""
    return data.startswith((_ZIP_SIGNATURE, _OLD_OFFICE_SIGNATURE))


def read_workbook(data: bytes, file: str, wanted: frozenset[str]) -> tuple[list[GridRow], list[str]]:
    """The rows that are not empty, and notes on what was assumed. Links to other files are never followed."""
    _refuse_other_formats(data, file)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # they concern styles and extensions, not cells
            grids = _grids(_with_usual_namespaces(data))
    except ImportError:
        message = 'reading xlsx needs openpyxl; run `pip install openpyxl`, or save the table as "CSV UTF-8"'
        raise DesignError.at(Place(file), message) from None
    except Exception as error:  # openpyxl passes on whatever its ZIP and XML readers raise
        raise _damaged(file) from error
    if not grids:
        return [], []

    known = {title: find_header(grid, wanted).known for title, grid in grids.items()}
    best = [title for title, count in known.items() if count == max(known.values())]
    if len(best) > 1:
        titles = ", ".join(f'"{title}"' for title in best)
        advice = 'hide all but one, or save that one as "CSV UTF-8"'
        raise DesignError.at(Place(file), f"the table could be on any of the sheets {titles}; {advice}")
    notes = []
    if len(grids) > 1:
        notes.append(f'{file} has several sheets; only "{best[0]}" was read')
    return grids[best[0]], notes


def _damaged(file: str) -> DesignError:
    return DesignError.at(Place(file), f"this is not an xlsx workbook, or is damaged; {SAVE_AS_UTF8}")


def _refuse_other_formats(data: bytes, file: str) -> None:
    if data.startswith(_OLD_OFFICE_SIGNATURE):
        message = f"this is an old .xls workbook, or one with a password; {SAVE_AS_UTF8}, with no password"
        raise DesignError.at(Place(file), message)
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            entries = archive.infolist()
    except (zipfile.BadZipFile, ValueError, NotImplementedError) as error:
        raise _damaged(file) from error

    names = [entry.filename for entry in entries]
    if "content.xml" in names:
        raise DesignError.at(Place(file), f"this is an OpenDocument (.ods) file; use File > Save As to {SAVE_AS_UTF8}")
    if any(name.endswith((".iwa", "Index.zip")) for name in names):
        raise DesignError.at(Place(file), f"this is a Numbers file; use File > Export To, and {SAVE_AS_UTF8}")
    if "xl/workbook.bin" in names:
        raise DesignError.at(Place(file), f"this is a binary (.xlsb) workbook; use File > Save As to {SAVE_AS_UTF8}")
    if sum(entry.file_size for entry in entries) > _MOST_UNPACKED_BYTES:
        raise DesignError.at(Place(file), "the workbook is too large; copy the table into a new one")


def _with_usual_namespaces(data: bytes) -> bytes:
    """The same workbook, converted if it was saved as Strict Open XML."""
    converted = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(converted, "w") as target:
        relationships = b"".join(source.read(name) for name in source.namelist() if name.endswith(".rels"))
        if not any(strict in relationships for strict in _USUAL_NAMESPACES):
            return data
        for name in source.namelist():
            content = source.read(name)
            for strict, usual in _USUAL_NAMESPACES.items():
                content = content.replace(strict, usual)
            target.writestr(name, content)
    return converted.getvalue()


def _grids(data: bytes) -> dict[str, list[GridRow]]:
    """Each visible sheet that is not empty, by title."""
    import openpyxl  # slow to import

    # openpyxl gives either a formula or its stored result, so the workbook is read both ways.
    results = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
    formulas = openpyxl.load_workbook(io.BytesIO(data), read_only=True, keep_links=False)
    grids = {}
    for sheet in results.worksheets:
        if sheet.sheet_state == "visible":
            grids[sheet.title] = _grid(sheet, formulas[sheet.title])
    return {title: grid for title, grid in grids.items() if grid}


def _grid(results: Any, formulas: Any) -> list[GridRow]:
    results.reset_dimensions()  # some programs state a sheet's size wrongly
    formulas.reset_dimensions()
    grid: list[GridRow] = []
    for number, (shown, typed) in enumerate(zip(results.rows, formulas.rows, strict=True), start=1):
        row = _row(number, shown, typed)
        if row.filled:
            grid.append(row)
        if len(grid) > DEEPEST_HEADER + MOST_ROWS or number > _LAST_ROW:
            break
    width = max((len(row.cells) for row in grid), default=0)
    for row in grid:
        row.cells.extend([""] * (width - len(row.cells)))
    return grid


def _row(number: int, calculated: Any, typed: Any) -> GridRow:
    cells = []
    shown = {}
    cell_faults = {}
    for index, (cell, source) in enumerate(zip(calculated, typed, strict=True)):
        text = plain_text(cell)
        was_never_calculated = source.data_type == "f" and cell.value is None and cell.data_type == "n"
        if was_never_calculated:
            text = str(getattr(source.value, "text", source.value))  # an array formula is an object
        elif cell.data_type == "e":
            cell_faults[index] = f"the cell shows the error {text}; mend its formula, or type ' before the text"
        else:
            try:
                shown[index] = tidy(shown_text(cell))
            except UnknownSpelling as cause:
                cell_faults[index] = f"the cell is {cause}; type it again with ' before it, to make it text"
        cells.append(tidy(text))
    return GridRow(number, cells=cells, cell_faults=cell_faults, shown=shown)
