"""Tables as people save them."""

import csv
import datetime
import io
import random
import unicodedata
import zipfile

import openpyxl
import pytest

from cpipe.errors import DesignError
from cpipe.reading.tables import MOST_ROWS, read_table, table_bytes

CLEAN = [["name", "class"], ["Zoë", "007"], ["O'Neil, José", "=SUM(A1)"], ['Jo "JJ"', "3; B"]]


def saved(rows, separator=",", ending="\n"):
    stream = io.StringIO()
    csv.writer(stream, delimiter=separator, lineterminator=ending).writerows(rows)
    return stream.getvalue()


def cells(data, wanted=("name",)):
    table = read_table(data.encode() if isinstance(data, str) else data, "class.csv", wanted)
    return [list(table.columns), *(list(row.cells.values()) for row in table.rows)]


def problems(data):
    with pytest.raises(DesignError) as caught:
        cells(data)
    return [(problem.place.line, problem.message) for problem in caught.value.problems]


def workbook(sheets, formats=()):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    for address, number_format in formats:
        sheet[address].number_format = number_format
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def zipped(name):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        archive.writestr(name, "")
    return stream.getvalue()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_any_separator_line_end_and_encoding(encoding):
    for separator in ",;\t":
        for ending in ("\n", "\r\n", "\r", "\r\r\n"):
            assert cells(saved(CLEAN, separator, ending).encode(encoding)) == CLEAN


@pytest.mark.parametrize("wanted", [["Name"], []])
@pytest.mark.parametrize(
    "text",
    [
        "sep=;\n" + saved(CLEAN, ";"),
        "Tags for spring\n\n" + saved(CLEAN),
        "Tags, spring;\n" + saved(CLEAN, ";"),
        saved([[" NAME ", "Class\u00a0"], *CLEAN[1:]]),
        saved([["", row[0], "", row[1], ""] for row in CLEAN]) + ",,,,\n\n",
        saved(CLEAN[:2]) + saved([CLEAN[0], *CLEAN[2:]]),
        "```csv\n" + saved(CLEAN) + "```\n",
        saved([*CLEAN, ["Total", "3"]]),
        unicodedata.normalize("NFD", saved(CLEAN)),
    ],
)
def test_untidy_tables_give_the_clean_one(text, wanted):
    assert cells(text, wanted) == CLEAN


def test_rows_have_the_numbers_that_a_spreadsheet_shows():
    table = read_table(b'sep=,\nTitle\n\nFirst Name,note\nAda,"two\nlines"\n\nBo\n', "class.csv", ["first name"])
    assert table.header_number == 3
    assert [row.number for row in table.rows] == [4, 6]
    assert table.rows[1].cells == {"first_name": "Bo", "note": ""}


def test_one_column_keeps_its_commas():
    assert cells('Class 3, spring\nName\nLee, Ada\n"Ray, Bo"\nCy,\n') == [["name"], ["Lee, Ada"], ["Ray, Bo"], ["Cy"]]


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Łukasz", "cp1250"),
        ("Jiří", "cp1250"),
        ("Мария", "cp1251"),
        ("Νίκος", "cp1253"),
        ("Ayşe", "cp1254"),
        ("李明", "gbk"),
        ("José", "mac-roman"),
        ("Zoë", "mac-roman"),
        ("Zoë", "cp850"),
    ],
)
def test_other_code_pages_are_refused(name, encoding):
    ((row, message),) = problems(f"name\nAda\n{name}\n".encode(encoding))
    assert row == 3
    assert "CSV UTF-8" in message


def test_western_names_are_read_with_a_note():
    names = ["Siobhán", "Þórður", "Søren", "François", "João", "Väinö", "Jürgen", "Íñigo", "D\u2019Arcy"]
    table = read_table("\n".join(["name", *names]).encode("cp1252"), "class.csv", ["name"])
    assert [row.cells["name"] for row in table.rows] == names
    assert "Windows-1252" in table.notes[0]


def test_every_problem_is_reported_at_its_row():
    found = problems('name,copies,Copies\nLee, Ada,3,4\n?ukasz,3\nBo,3\n"Cy,3\n')
    assert [row for row, _ in found] == [1, 2, 3, 5]
    assert "garbled" in problems("name\nZoÃ«\n")[0][1]


def test_chinese_that_decodes_as_signs_is_refused():
    assert "not UTF-8" in problems("name\n卜笨办白\n".encode("gbk"))[0][1]


def test_the_limit_on_rows():
    assert len(cells("name\n" + "Ada\n" * MOST_ROWS)) == 1 + MOST_ROWS
    assert [row for row, _ in problems("name\n" + "Ada\n" * 2 * MOST_ROWS)] == [MOST_ROWS + 2]


def test_a_workbook_is_read_as_it_is_shown():
    rows = [["Tags"], [], ["Name", "Class"], ["Zoë", 7], ["=SUM(A1)", 2.5], [3.0, 0.1 + 0.2]]
    data = workbook({"Notes": [["Bring glue"]], "Class": rows}, formats=[("B4", "000"), ("B5", "0.00")])
    assert cells(data) == [["name", "class"], ["Zoë", "007"], ["=SUM(A1)", "2.50"], ["3", "0.3"]]


def test_doubtful_workbooks_are_refused():
    assert '"A", "B"' in problems(workbook({"A": CLEAN, "B": CLEAN}))[0][1]
    rows = [["name", "born"], [datetime.datetime(2020, 5, 1)], ["#NAME?"], ["Ada", datetime.datetime(2020, 5, 1)]]
    assert [row for row, _ in problems(workbook({"A": rows}, formats=[("A2", "mm-dd-yy")]))] == [2, 3]


@pytest.mark.parametrize(
    ("data", "advice"),
    [
        (b"\xd0\xcf\x11\xe0\xa1\xb1", ".xls"),
        (zipped("content.xml"), ".ods"),
        (zipped("Index/Document.iwa"), "Numbers"),
        (zipped("word/document.xml"), "not an xlsx"),
        (b"PK\x03\x04", "damaged"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not a table"),
        (b"", "empty"),
        (b"name\n", "no rows"),
    ],
    ids=lambda value: value if isinstance(value, str) else "file",
)
def test_other_files_get_advice(data, advice):
    assert advice in problems(data)[0][1]


@pytest.mark.parametrize("text", ["007", "=SUM(A1)", "+1", "-x", "@x", "May 5", "TRUE", "1e5", "\t=1"])
def test_text_that_a_spreadsheet_would_change_is_written_as_a_string(text):
    written = table_bytes(["name"], [[text]]).decode("utf-8-sig")
    assert list(csv.reader(io.StringIO(written))) == [["name"], [f'="{text}"']]


def test_what_is_written_is_read_back_exactly():
    chance = random.Random(1)
    for width in (1, 2, 3):
        columns = ["name", "seed", "paths.per_leaf"][:width]
        lengths = [[chance.choice([1, 2, 5, 300]) for _ in columns] for _ in range(100)]
        rows = [["".join(chance.choices('ab0ë李 ,;|\t\n"=&?', k=length)) for length in row] for row in lengths]
        assert cells(table_bytes(columns, rows)) == [columns, *rows]
