"""The guide says what to buy and do, and a template is true to size."""

import io
import re

import numpy as np
import pytest
from pypdf import PdfReader

import cpipe
from cpipe.design.load import resolved_text
from cpipe.emit.guide import sheet_maps
from cpipe.emit.guide.wording import LengthFormat, count, duration, letters, ranges
from tests.helpers import design, made

FRAMED = """
paths: {per_leaf: 1}
parts:
  frames:
    layout:
      edge: 60
      patch: [{name: box, sides: 4}, {name: a, sides: 3, to: box, side: 0}, {name: b, sides: 3, to: box, side: 2}]
    stroke: {width: 3, pieces: per-tile}
    target: {process: laser-cut, material: plywood-3mm, bed: [300, 200], speed: 2}
  corner:
    layout: {tiling: 4.8.8, edge: 20, within: {polygon: 3, edge: 60}}
    target: {process: solarfast, colour: "#cc2211", material: MATERIAL}
"""


def pages_of(result, path="guide.pdf"):
    (file,) = (file for file in result.files if file.path == path)
    return PdfReader(io.BytesIO(file.data)).pages


def text_of(pages):
    return " ".join(word for page in pages for word in page.extract_text().split())


def test_wording():
    assert [count(number, "sheet") for number in (1, 2)] == ["1 sheet", "2 sheets"]
    assert ranges([8, 1, 2, 3, 7, 10]) == "1-3, 7, 8, 10"
    assert [letters(index) for index in (0, 25, 26, 702)] == ["A", "Z", "AA", "AAA"]
    assert [duration(minutes) for minutes in (0.1, 119, 131, 1800)] == ["1 min", "2 h", "2 h 10 min", "30 h"]
    assert LengthFormat("in").both([101.6, 254]) == "4 × 10 in (101.6 × 254 mm)"
    assert [LengthFormat("m").size([length]) for length in (6.35, 1500)] == ["6.35 mm", "1.5 m"]


@pytest.mark.parametrize(("material", "how_often"), [("petg", "once"), ("pla", "twice")])
def test_prints_are_counted_and_matched_to_their_frames(material, how_often):
    result = cpipe.check(cpipe.loads(FRAMED.replace("MATERIAL", material)))
    text = text_of(pages_of(result))
    frames = result.jobs[0]
    areas = [piece.cutout.shape.convex_hull.area for piece in frames.pieces]
    first, second = sorted(np.argsort(areas)[:2] + 1)
    for words in (
        "1 sheet of 300 × 200 mm",
        f"corner.stl {how_often}",
        "Make 2 sun prints for the triangles",
        "2 pieces of 105 × 110 mm",  # 52 by 60 mm, and 25 mm all round
        "red #cc2211",
        f"Behind pieces {first}, {second} of frames",
        f"2 pieces are alike, and can change places: {first}, {second}",
        f"Cutting: frames {round(frames.cut_length / 2 / 60)} min",
        "at 2 mm/s",
    ):
        assert words in text
    assert text.index("corner.stl") < text.index("Make 2 sun prints") < text.index("frames.dxf")
    assert "(s)" not in text


@pytest.mark.parametrize(
    ("layout", "process"), [("polygon: 4, edge: 400", "solarfast"), ("solid: cube, size: 20", "sls")]
)
@pytest.mark.slow
def test_one_piece_gets_one_page_however_long_its_title(layout, process):
    assert len(pages_of(made(layout, f"process: {process}", top="title: " + "Wide word " * 49))) == 1


@pytest.mark.parametrize(
    ("layout", "top", "units"),
    [
        ("polygon: 4, edge: 2", "units: inches", "in"),
        ("polygon: 4, edge: 2in", "", "in"),
        ('polygon: 4, edge: 2"', "", "in"),
        ("polygon: 4, edge: '50'", "", "mm"),
        ("tiling: 4.8.8, edge: 1in, size: 4 x 6 in", "", "in"),
        ("tiling: 4.8.8, edge: 25, size: [4in, 6in]", "", "mm"),
        ("polygon: 4, edge: 2in", "units: mm", "mm"),
        ("polygon: 4, edge: 2in", "guide_units: mm", "mm"),
        ("polygon: 4, edge: 50", "guide_units: cm", "cm"),
    ],
)
def test_the_designs_units_survive_resolving(layout, top, units):
    first = cpipe.loads(design(layout, top=top))
    assert first.guide_units == cpipe.loads(resolved_text(first)).guide_units == units
    assert ("guide_units" in first.record) == (units != "mm")


def test_inches_come_first_and_the_resolved_design_builds_the_same_guide():
    result = made("tiling: 4.8.8, edge: 1in, size: [3in, 2in]", paths="per_leaf: 1")
    assert "Finished size 3 × 2 in 76.2 × 50.8 mm" in text_of(pages_of(result))
    assert cpipe.check(cpipe.loads(resolved_text(result.design))).files == result.files


def test_a_template_covers_the_part_at_full_size():
    result = made("polygon: 4, edge: 300", "process: fdm, bed: [220, 220], template: a4", paths="per_leaf: 1")
    key, *pages = pages_of(result, "design-template.pdf")
    assert sorted(float(side) * 25.4 / 72 for side in key.mediabox[2:]) == pytest.approx([210, 297], abs=0.01)
    assert [re.search(r"[A-Z]\d", page.extract_text())[0] for page in pages] == ["A1", "A2", "B1", "B2"]
    for number in range(1, len(result.jobs[0].pieces) + 1):
        assert any(str(number) in page.extract_text().split() for page in pages)

    # Each page's first outline, through the page's own matrices, is as large as one of the pieces.
    diagonals = [np.hypot(*np.ptp(np.reshape(p.cutout.shape.bounds, (2, 2)), axis=0)) for p in result.jobs[0].pieces]
    for page in pages:
        operations = page.get_contents().operations
        end = next(index for index, (_, operator) in enumerate(operations) if operator == b"Do")
        scale = np.prod([np.hypot(*map(float, args[:2])) for args, operator in operations[:end] if operator == b"cm"])
        form = page["/Resources"]["/XObject"][operations[end][0][0]].get_data().decode()
        points = np.array(re.findall(r"(-?\d+) (-?\d+) [ml] ", form), dtype=float)
        measured = np.hypot(*np.ptp(points, axis=0)) * scale * 25.4 / 72
        assert np.abs(np.array(diagonals) - measured).min() < 0.2


def test_a_template_of_too_many_pages_is_refused_at_its_key():
    with pytest.raises(cpipe.DesignError, match=r":4:\d+.*template.*over the limit of 300"):
        _ = made("polygon: 4, edge: 4500", "process: laser-cut, template: a4", "width: 30", "per_leaf: 1").files


def test_numbers_on_interleaved_pieces_keep_clear_of_each_other():
    taken = [np.array([0.0, 0.0]), np.array([10.0, 0.0])]
    choices = np.array([[1.0, 0.0], [8.0, 0.0], [5.0, 0.0], [30.0, 0.0]])
    assert sheet_maps._clear_of(taken, choices, gap=4).tolist() == [5, 0]
    assert sheet_maps._clear_of(taken, choices[:2], gap=4).tolist() == [8, 0]
