"""Stencils: one sound sheet, whose slots follow the paths."""

import io

import numpy as np
import pypdf
import pytest
import shapely
from PIL import Image
from shapely.affinity import rotate, translate

import cpipe
from cpipe.emit.pictures.painted import stencil_of
from cpipe.processes.treatments.stencilling import painting_method
from tests.helpers import cells, codes, design, lines_in, made, shape_of

LASER = "process: laser-cut, stencil: true"
HEXAGON = "polygon: 6, diameter: 100mm"
PLYWOOD_BRIDGE = 1.5  # half of the usual 3 mm sheet


def slots_in(result):
    sheet = shape_of(result)
    assert sheet.geom_type == "Polygon"
    return np.array([shapely.Polygon(ring) for ring in sheet.interiors])


def narrowest_bridge(slots):
    _, distances = shapely.STRtree(slots).query_nearest(slots, exclusive=True, return_distance=True)
    return distances.min()


@pytest.mark.parametrize(
    "layout",
    [
        HEXAGON,
        "tiling: 4.8.8, edge: 22mm, within: {circle: 110mm}",
        "text: Bob, height: 25mm",
        pytest.param("within: {circle: 200mm}, label: Bo", marks=pytest.mark.slow),
        pytest.param("tiling: hexagonal, rosette: 12, diameter: 200mm", marks=pytest.mark.slow),
        "group: [{layout: {polygon: 6, diameter: 90mm}}, {layout: {polygon: 4, diameter: 70mm}}]",
    ],
)
def test_a_stencil_is_one_sheet_with_bridges_and_a_border(layout):
    result = made(layout, LASER)
    slots = slots_in(result)
    assert not result.findings
    assert narrowest_bridge(slots) >= PLYWOOD_BRIDGE
    assert shapely.distance(shape_of(result).exterior, slots).min() == pytest.approx(15, abs=0.1)


def test_each_path_has_one_slot_that_tapers_and_keeps_the_symmetry():
    sections = (HEXAGON, LASER, "width: 5mm", "per_leaf: 2, eta: 0.18")
    slots = slots_in(made(*sections))
    lines = lines_in(cells(*sections))
    assert len(slots) == len(lines) == 12
    for line in lines:
        (slot,) = slots[shapely.intersects(slots, line)]
        assert line.buffer(2.55).contains(slot)
        inside = line.intersection(slot)
        places = shapely.line_interpolate_point(inside, [0.05, 0.5, 0.95], normalized=True)
        start, middle, end = shapely.distance(slot.exterior, places)
        assert middle > 2 * max(start, end)
    paint = shapely.union_all(slots)
    assert paint.symmetric_difference(rotate(paint, 60, origin=(0, 0))).area < 0.02 * paint.area


def test_the_counter_of_a_letter_is_held_at_both_ends():
    assert len(slots_in(made("text: O, height: 40mm", LASER))) == 2


def test_stepping_by_the_marks_paints_every_tile_once():
    edge = 30
    layout = f"tiling: square, edge: {edge}mm, size: [90mm, 60mm], fit: seamless"
    holes = slots_in(made(layout, LASER, paths="per_leaf: 2, eta: 0.13"))
    is_mark = shapely.area(holes) > 0.9 * np.pi * shapely.minimum_bounding_radius(holes) ** 2
    marks = shapely.get_coordinates(shapely.centroid(holes[is_mark]))
    offsets = (marks[:, None] - marks[None]).reshape(-1, 2)
    assert len(marks) == 8
    for step in ([90, 0], [0, 60]):
        assert np.isclose(offsets, step, atol=0.02).all(axis=1).sum() == 2

    slots = holes[~is_mark]
    assert len(slots) == 3 * 2 * 8
    stepped = [translate(slot, x, y) for slot in slots for x in (0, 90) for y in (0, 60)]
    assert narrowest_bridge(np.array(stepped)) >= PLYWOOD_BRIDGE


def test_the_preview_shows_paint_where_the_slots_are():
    result = made(HEXAGON, LASER + ', colour: "#ff0000"')
    pixels = np.asarray(Image.open(io.BytesIO(result.picture(400))).convert("RGB"))
    left, bottom, right, top = shape_of(result).bounds
    pictured_side = 1.12 * max(right - left, top - bottom)
    painted = (pixels[..., 1] < 118).sum() * (pictured_side / max(pixels.shape)) ** 2
    assert painted == pytest.approx(shapely.area(slots_in(result)).sum(), rel=0.1)


def test_a_routed_stencil_paints_only_what_the_bit_reaches():
    result = made("text: O, height: 90mm", "process: router, stencil: true")
    assert stencil_of(result.jobs[0]).paint.area == pytest.approx(shapely.area(slots_in(result)).sum(), rel=1e-3)


def test_crowded_paths_are_reported():
    result = made("polygon: 6, diameter: 50mm", LASER, paths="per_leaf: 6, eta: 0.04")
    assert len(slots_in(result)) < 0.7 * 36
    assert codes(result) == {"fused-pattern"}


@pytest.mark.slow
def test_the_resolved_design_of_a_repeat_gives_the_same_sheet(tmp_path):
    text = design("tiling: square, edge: 40mm, size: [80mm, 40mm], fit: seamless", LASER)
    first = cpipe.build(cpipe.loads(text), tmp_path / "out")
    (resolved,) = (tmp_path / "out").glob("*resolved*.yaml")
    assert shape_of(cpipe.check(cpipe.load(resolved))).equals(shape_of(first))


def test_only_a_repeat_is_stepped():
    assert any("marks" in step for step in painting_method(is_seamless=True).steps)
    assert not any("marks" in step for step in painting_method(is_seamless=False).steps)


def test_a_stencil_cannot_be_a_piece_for_each_tile():
    with pytest.raises(cpipe.DesignError, match="a stencil is one sheet"):
        cpipe.loads(design(HEXAGON, LASER, "pieces: per-tile"))


@pytest.mark.slow
def test_the_guide_says_how_to_paint_and_step():
    result = cpipe.build(cpipe.loads(design("tiling: square, edge: 40mm, size: [80mm, 40mm], fit: seamless", LASER)))
    (guide,) = [file for file in result.files if file.path.endswith("guide.pdf")]
    pages = pypdf.PdfReader(io.BytesIO(guide.data)).pages
    assert "Paint and step the stencil" in "".join(page.extract_text() for page in pages)
