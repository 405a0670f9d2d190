"""A workbook gives the labels that its owner sees."""

import datetime
import io
import zipfile

import openpyxl
import pytest

import cpipe
from cpipe.reading.tables import read_table
from tests.helpers import SMALL


def labels_of(workbook):
    stream = io.BytesIO()
    workbook.save(stream)
    design = cpipe.loads(SMALL + "batch: {table: class.xlsx}", given={"class.xlsx": stream.getvalue()})
    return [row["label"] for row in cpipe.centre_lines(design)["parts"]]


def with_one_name(name):
    workbook = openpyxl.Workbook()
    workbook.active.append(["name"])
    workbook.active.append([name])
    return workbook


def test_a_hidden_sheet_is_not_read():
    workbook = with_one_name("Ada")
    last_year = workbook.create_sheet("Last year", index=0)
    last_year.append(["name"])
    last_year.append(["Bo"])
    last_year.sheet_state = "hidden"
    workbook.active = 1
    assert labels_of(workbook) == ["Ada"]


@pytest.mark.parametrize(("value", "style", "shown"), [(2.5, "0", "3"), (0.125, "0.00", "0.13"), (-0.5, "0", "-1")])
def test_a_half_is_rounded_away_from_zero(value, style, shown):
    workbook = with_one_name(value)
    workbook.active["A2"].number_format = style
    assert labels_of(workbook) == [shown]


def formatted(value, style):
    workbook = with_one_name(value)
    workbook.active["A2"].number_format = style
    return saved(workbook)


def saved(workbook):
    stream = io.BytesIO()
    workbook.save(stream)
    return stream.getvalue()


def parts_of(table, layout='text: "{name}", height: 9'):
    text = f"layout: {{{layout}}}\ntarget: {{process: laser-etch}}\nbatch: {{table: class}}"
    return [entry.part for entry in cpipe.loads(text, given={"class": table}).parts[0].batch]


MARCH_5 = datetime.datetime(2024, 3, 5)


@pytest.mark.parametrize(
    ("value", "style", "shown"),
    [
        (12.5, '"$"#,##0.00', "$12.50"),
        (1 / 3, "#,##0.00", "0.33"),
        (1 / 3, "General", "0.333333333"),
        (123456789012, "General", "123456789012"),
        (5551234567, "(000) 000-0000", "(555) 123-4567"),
        (5551234, "[<=9999999]###-####;(###) ###-####", "555-1234"),
        (-1234, "#,##0_);[Red](#,##0)", "(1,234)"),
        (9.5, "#,##0.00\\ [$€-407]", "9.50 €"),
        (1.5, "# ?/?", "1 1/2"),
        (0.256, "0.0%", "25.6%"),
        (3, "0.", "3."),
        (12345678901, "000\\.000\\.000\\-00", "123.456.789-01"),
        (7, '"Table "0', "Table 7"),
        ("Lee", '"Dr "@', "Dr Lee"),
        ("Lee", "yyyy\\-mm\\-dd;@", "Lee"),
        (MARCH_5, "yyyy\\-mm\\-dd;@", "2024-03-05"),
        (MARCH_5, "dd.mm.yyyy", "05.03.2024"),
        (MARCH_5, "[$-409]mmmm\\ d\\,\\ yyyy;@", "March 5, 2024"),
        (datetime.time(14, 5), "h:mm AM/PM", "2:05 PM"),
        (datetime.timedelta(hours=30, minutes=20), "[h]:mm", "30:20"),
    ],
)
def test_a_tag_says_what_the_sheet_shows(value, style, shown):
    (part,) = parts_of(formatted(value, style))
    assert part.layout.lines == (shown,)


@pytest.mark.parametrize(
    ("value", "style"),
    [
        (MARCH_5, "mm-dd-yy"),  # openpyxl's name for the Short Date of any region
        (MARCH_5, "[$-F800]dddd\\,\\ mmmm\\ dd\\,\\ yyyy"),
        (MARCH_5, "[$-x-sysdate]dd/mm/yyyy"),
        (MARCH_5, "[$-407]d. mmmm yyyy"),
        (MARCH_5, "d mmm"),
        (MARCH_5, "[$-1060401]dd/mm/yyyy"),
        (7, "[$-2000401]0"),
        (7, "[DBNum1]0"),
    ],
)
def test_a_regional_spelling_is_refused(value, style):
    with pytest.raises(cpipe.DesignError, match=r"row 2: name: the cell is a date .*spell differently"):
        parts_of(formatted(value, style))


@pytest.mark.parametrize(("value", "style"), [(7, "000.000.000"), (-3, "[>=1000]0,;[>=100]0;0")])
def test_a_format_that_cannot_be_followed_is_refused(value, style):
    with pytest.raises(cpipe.DesignError, match=r"row 2: name: .*cannot follow"):
        parts_of(formatted(value, style))


def test_a_setting_takes_the_value_whatever_its_format():
    (part,) = parts_of(formatted(12.25, '"$"#,##0.0'), layout='text: A, height: "{name}"')
    assert part.layout.height == 12.25


def test_a_total_with_a_currency_is_left_out():
    workbook = openpyxl.Workbook()
    for row in (["name", "paid"], ["Ada", 5], ["Total", 5]):
        workbook.active.append(row)
    workbook.active["B3"].number_format = '"$"0.00'
    assert labels_of(workbook) == ["Ada"]


def test_strict_open_xml_is_read():
    strict = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(formatted(7, "000"))) as usual, zipfile.ZipFile(strict, "w") as target:
        for name in usual.namelist():
            xml = usual.read(name).replace(b"<workbook ", b'<workbook conformance="strict" ')
            xml = xml.replace(b"schemas.openxmlformats.org/spreadsheetml/2006", b"purl.oclc.org/ooxml/spreadsheetml")
            xml = xml.replace(b"schemas.openxmlformats.org/officeDocument/2006", b"purl.oclc.org/ooxml/officeDocument")
            target.writestr(name, xml)
    assert parts_of(strict.getvalue())[0].layout.lines == ("007",)


def test_only_a_column_that_is_used_needs_a_name_of_its_own():
    table = b"name,note,note,note_2\nAda,a,b,c\n"
    assert parts_of(table)[0].layout.lines == ("Ada",)
    assert read_table(table, "class").rows[0].cells == {"name": "Ada", "note": "a", "note_3": "b", "note_2": "c"}
    for column in ("name", "copies", "layout.height"):
        with pytest.raises(cpipe.DesignError, match=f'more than one column is called "{column}"'):
            parts_of(f"name,{column},{column}\nAda,1,2\n".encode())


@pytest.mark.parametrize(
    ("text", "lines"),
    [
        (r"{first} {middle} {last}\n{title}\n{team}", ("Ada Lee", "Red")),
        ("{title} {first} {middle}", ("Ada",)),
        ("{last}, {middle} {first} ({title})", ("Lee, Ada",)),
        ("{first} {middle}. {last}", ("Ada Lee",)),
        ("- {first} {middle} -", ("- Ada -",)),
        ("Hi {first} {middle}!", ("Hi Ada!",)),
        (r"{first}  {last}\n\n{team} {title}", ("Ada  Lee", "", "Red")),
    ],
)
def test_a_text_closes_up_round_empty_cells(text, lines):
    (part,) = parts_of(b"first,middle,last,title,team\nAda,,Lee,,Red\n", layout=f'text: "{text}", height: 9')
    assert part.layout.lines == lines
