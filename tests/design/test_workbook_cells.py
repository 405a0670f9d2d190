"""A workbook gives the labels that its owner sees."""

import io

import openpyxl
import pytest

import cpipe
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
