import math
from pathlib import Path

import numpy as np
import pytest
import shapely
from shapely import affinity, box

import cpipe
from tests.helpers import codes, design, dxf_area, files, made, shape_of, stl_mesh

LASER = "process: laser-cut"
CARD = "tiling: square, edge: 25mm, within: {rectangle: [100mm, 75mm]}"
SERIF = Path("/usr/share/fonts/truetype/dejavu/DejaVuSerif-Bold.ttf")


def label_of(result):
    return result.jobs[0].drawing.layers[0].openings.labels[0]


def labelled(keys, target=LASER, layout=CARD, **more):
    return made(f"{layout}, label: {{{keys}}}", target, **more)


def test_a_rounded_rectangle_has_its_exact_size_and_area():
    shape = shape_of(made("tiling: square, edge: 25mm, within: {rectangle: [80mm, 50mm], radius: 10mm}"))
    assert shape.bounds == pytest.approx((-40, -25, 40, 25), abs=0.01)
    assert shapely.Polygon(shape.exterior).area == pytest.approx(80 * 50 - (4 - math.pi) * 100, abs=1.5)


@pytest.mark.parametrize("layout", [CARD, "polygon: 6, edge: 50mm", "size: [100mm, 90mm], cells: 12"])
def test_a_window_is_exactly_its_size_and_has_a_rim(layout):
    result = made(f"{layout}, window: {{rectangle: [20mm, 30mm], at: [5mm, 0], rotate: 90}}", LASER)
    shape = shape_of(result)
    window = box(-10, -10, 20, 10)
    assert min(shapely.Polygon(hole).symmetric_difference(window).area for hole in shape.interiors) < 0.1
    assert window.buffer(1.5).difference(window).difference(shape).area < 0.1
    assert not codes(result)


def test_cells_fit_round_a_window_and_a_frames_corners_match():
    result = made("within: {rectangle: [130mm, 150mm]}, window: {rectangle: [70mm, 90mm]}", LASER)
    tiles = shapely.union_all([shapely.Polygon(cell.vertices) for cell in result.jobs[0].drawing.layers[0].cells])
    assert tiles.area == pytest.approx(130 * 150 - 70 * 90, rel=0.002)
    shape = shape_of(result)
    for x, y in ((-1, 1), (1, -1)):
        assert affinity.scale(shape, x, y, origin=(0, 0)).symmetric_difference(shape).area < 0.01 * shape.area


@pytest.mark.parametrize("style", ["open", "cut"])
@pytest.mark.parametrize("text", ["Zoë", "Jing", "B8 & é!"])
def test_a_label_leaves_one_sound_body(text, style):
    result = labelled(f'text: "{text}", style: {style}, height: 18mm')
    shape = shape_of(result)
    letters = label_of(result).letters
    assert shape.geom_type == "Polygon"
    assert not codes(result)
    solid_share = shape.intersection(letters).area / letters.area
    assert solid_share > 0.99 if style == "open" else solid_share < 0.25


@pytest.mark.skipif(not SERIF.exists(), reason="needs the DejaVu fonts")
@pytest.mark.parametrize("style", ["open", "cut"])
def test_a_label_in_a_font_leaves_one_sound_body(style, tmp_path):
    (tmp_path / "serif.ttf").write_bytes(SERIF.read_bytes())
    file = tmp_path / "card.yaml"
    file.write_text(design(f"{CARD}, label: {{text: Zoë, font: serif.ttf, style: {style}}}", LASER), "utf-8")
    result = cpipe.check(cpipe.load(file))
    assert shape_of(result).geom_type == "Polygon"
    assert not codes(result)


def test_capitals_have_their_height_and_follow_resize_and_mirror():
    plain = labelled("text: L, style: plate, height: 20mm", "process: laser-etch")
    letter = label_of(plain).letters
    assert letter.bounds[3] - letter.bounds[1] == pytest.approx(20, abs=0.1)

    turned = labelled("text: L, style: plate, height: 20mm", "process: laser-etch, mirror: true", top="resize: 50%")
    expected = affinity.scale(letter, -0.5, 0.5, origin=(0, 0))
    engraved = turned.jobs[0].body.pieces[0].cutout.engraved.intersection(expected.envelope)
    assert engraved.symmetric_difference(expected).area < 0.03 * expected.area


def test_a_label_shrinks_to_its_max_width_and_to_the_outline():
    left, _, right, _ = label_of(
        labelled("text: Alexandra, style: plate, height: 30mm, max_width: 50mm")
    ).letters.bounds
    assert 47 < right - left <= 50
    assert box(-48, -36, 48, 36).contains(label_of(labelled("text: Alexandra, style: plate, height: 60mm")).letters)


def test_a_plate_is_engraved_in_the_file_that_cuts_it():
    result = labelled("text: Bob, style: plate, at: [10mm, 5mm]", f"{LASER}, kerf: 0")
    (data,) = files(result, "dxf")
    cut = dxf_area(data)
    engraved = affinity.translate(dxf_area(data, "ENGRAVE"), -50 - cut.bounds[0], -37.5 - cut.bounds[1])
    letters = label_of(result).letters
    assert engraved.symmetric_difference(letters).area < 0.02 * letters.area


def test_a_plates_text_is_raised_on_one_closed_mesh():
    result = labelled("text: Bob 8, style: plate", "process: fdm, height: 2mm")
    mesh = stl_mesh(files(result, "stl")[0])
    assert mesh.body_count == 1
    assert np.ptp(mesh.vertices[:, 2]) == pytest.approx(2.8)
    assert mesh.volume == pytest.approx(2 * shape_of(result).area + 0.8 * label_of(result).letters.area, rel=1e-3)


@pytest.mark.slow
def test_a_plates_text_survives_splitting():
    result = labelled("text: Bob 8, style: plate", "process: fdm, bed: [70mm, 70mm]")
    pieces = result.jobs[0].pieces
    assert len(pieces) > 1
    assert sum(piece.cutout.engraved.area for piece in pieces) == pytest.approx(label_of(result).letters.area, rel=0.06)
    for data in files(result, "stl"):
        stl_mesh(data)


def test_a_label_is_placed_alike_whether_the_stroke_is_chosen_or_written():
    chosen = label_of(labelled("text: Alexandra, height: 40mm", "process: poster"))
    written = label_of(labelled("text: Alexandra, height: 40mm", "process: poster", stroke="width: 1.4mm"))
    assert chosen.area.equals(written.area)


def test_no_pen_line_crosses_a_label():
    result = labelled("text: I, height: 20mm", "process: plotter")
    label = label_of(result)
    lines = shapely.union_all([ink.lines for ink in result.jobs[0].body.pieces[0].cutout.inks])
    assert lines.intersection(label.area.buffer(-0.1)).length == pytest.approx(label.letters.length, rel=0.01)


@pytest.mark.slow
def test_a_label_spans_the_gaps_between_a_rosettes_tiles():
    result = labelled("text: Ada, height: 25mm", layout="tiling: hexagonal, rosette: 12, diameter: 200mm")
    _, bottom, _, top = label_of(result).letters.bounds
    assert top - bottom > 24.9
    assert not codes(result)


@pytest.mark.parametrize(
    ("keys", "key", "words"),
    [
        ("window: {rectangle: [96mm, 72mm]}", "layout.window", "no room for lace"),
        ("window: {circle: 30mm, at: [45mm, 0]}", "layout.window.at", "reaches the outline's edge"),
        ("window: {rectangle: [20mm, 30mm], radius: 11mm}", "layout.window.radius", "10 mm or less"),
        ("label: {text: Bartholomew Featherstonehaugh}", "layout.label.text", "does not fit"),
        ("label: {text: Ada, height: 3mm}", "layout.label.height", "raise it to"),
        ("label: {text: Ada, max_width: 5mm}", "layout.label.max_width", "mm wide"),
        ("label: [{text: Ada}, {text: Lee}]", "layout.label[1].at", "not on the lace"),
    ],
)
@pytest.mark.parametrize("layout", [CARD, "size: [100mm, 75mm], cells: 10"])
def test_what_cannot_fit_is_a_located_error(layout, keys, key, words):
    with pytest.raises(cpipe.DesignError) as caught:
        made(f"{layout}, {keys}", LASER)
    (problem,) = caught.value.problems
    assert (problem.key, problem.place.line) == (key, 1)
    assert words in problem.message
