"""The amounts and times in the guide, against sums done from the files and the design."""

import io
import re

import pytest
import shapely
from pypdf import PdfReader

import cpipe
from tests.helpers import dxf_lines, files, made, stl_mesh

PLA = 1.24e-3  # g/mm³
GRAMS_AN_HOUR = 10
THREE_WINDOWS = """\
parts:
  frames:
    layout:
      edge: 100
      patch: [{name: a, sides: 4}, {name: b, sides: 4, to: a, side: 0}, {name: c, sides: 4, to: a, side: 2}]
    paths: {per_leaf: 1}
    stroke: {width: 4, pieces: per-tile}
    target: {process: laser-cut, formats: dxf}
  print:
    layout: {tiling: square, edge: 50, within: {polygon: 4, edge: 100}}
    paths: {per_leaf: 1}
    stroke: {width: 3}
    target: {process: solarfast, material: pla, formats: stl}
"""


def guide_text(result):
    (guide,) = (file for file in result.files if file.role == "guide")
    pages = PdfReader(io.BytesIO(guide.data)).pages
    return " ".join(word for page in pages for word in page.extract_text().split())


def figure(pattern, text):
    return float(re.search(pattern, text)[1])


def test_a_negative_that_the_sun_spoils_is_paid_for_and_timed_once_for_each_print():
    result = cpipe.check(cpipe.loads(THREE_WINDOWS))
    (negative,) = files(result, "stl")
    grams = 3 * PLA * stl_mesh(negative).volume
    text = guide_text(result)
    assert figure(r"([\d.]+) g if printed solid", text) == pytest.approx(grams, abs=0.1)
    assert figure(r"Printing: print (\d+) h", text) == pytest.approx(grams / GRAMS_AN_HOUR, abs=0.1)


def test_paper_has_a_border_all_round_and_is_bought_in_whole_sheets():
    layout = "tiling: square, edge: 160, size: [320, 320]"
    result = made(layout, "process: solarfast", paths="per_leaf: 1", top="batch: {copies: 3}")
    # 25 mm on each side make 370 mm. A sheet of 559 by 762 mm gives two such pieces.
    assert "3 pieces of 370 × 370 mm, cut from 2 sheets" in guide_text(result)


def test_the_cutting_time_counts_scored_lines_too():
    target = "process: laser-etch, mark: score, speed: 1, formats: dxf"
    result = made("polygon: 4, edge: 100", target, paths="per_leaf: 1")
    (data,) = files(result, "dxf")
    lines = [(shapely.LinearRing if closed else shapely.LineString)(points) for _, points, closed in dxf_lines(data)]
    minutes = shapely.length(lines).sum() / 60
    assert figure(r"Cutting (\d+) min", guide_text(result)) == pytest.approx(minutes, abs=0.6)
