"""Stacks, judged by their cut files."""

import itertools

import numpy as np
import pytest
import shapely
import trimesh

import cpipe
from cpipe.design.load import resolved_text
from tests.helpers import dxf_area, files

SQUARES = "layout: {tiling: square, edge: 40mm, size: [80mm, 80mm]}"


def text(form="stack: 3", layout=SQUARES, target=""):
    return f"form: {{{form}}}\n{layout}\ntarget: {{process: laser-cut, {target}}}\n"


def stack(*sections, **named):
    return cpipe.check(cpipe.loads(text(*sections, **named)))


def cut_sheets(result):
    """Each file's material, with the corner of its box on the origin."""
    areas = [dxf_area(data) for data in files(result, "dxf")]
    return [shapely.affinity.translate(area, -area.bounds[0], -area.bounds[1]) for area in areas]


@pytest.fixture(scope="module")
def three():
    return stack()


@pytest.mark.slow
def test_each_sheet_holds_the_one_in_front_and_is_one_piece_of_lace(three):
    sheets = cut_sheets(three)
    assert len(sheets) == 3
    assert three.findings == ()
    for front, behind in itertools.pairwise(sheets):
        assert behind.buffer(0.03).covers(front)
        assert behind.area > 1.05 * front.area
        assert behind.geom_type == "Polygon"
        assert len(behind.interiors) > 0
        assert behind.exterior.hausdorff_distance(front.exterior) < 0.03


def test_the_front_sheet_is_the_flat_lace(three):
    flat = cpipe.check(cpipe.loads(f"{SQUARES}\ntarget: {{process: laser-cut}}"))
    assert cut_sheets(three)[0].symmetric_difference(cut_sheets(flat)[0]).area < 1e-6


def test_the_sheets_stand_one_behind_another(three):
    (job,) = three.jobs
    assert job.size == (80, 80, 9)
    assert job.body.assembly.names == ("front", "layer 2", "back")
    meshes = [trimesh.Trimesh(mesh.vertices, mesh.faces) for mesh in job.body.assembly.meshes()]
    assert [tuple(mesh.bounds[:, 1]) for mesh in meshes] == [(0, 3), (3, 6), (6, 9)]
    assert [mesh.volume for mesh in meshes] == pytest.approx([3 * each.area for each in cut_sheets(three)], rel=1e-3)


def test_fewer_colours_repeat_and_each_has_sheets_of_its_own():
    (job,) = cpipe.pipeline.make_all(cpipe.loads(text("stack: 4", target="colour: [red, blue], bed: [400, 400]")))
    numbers = {sheet.colour: [item.number for item in sheet.items] for sheet in job.sheets}
    assert numbers == {"#ff0000": [1, 3], "#0000ff": [2, 4]}


@pytest.mark.slow
def test_a_solid_back_keeps_only_windows_and_holes():
    layout = "layout: {tiling: square, edge: 40mm, size: [120mm, 80mm], window: {circle: 30mm}}"
    result = stack("stack: 2, floor: true", layout, "holes: [{at: [40, 0], diameter: 6mm}]")
    areas = sorted(shapely.Polygon(ring).area for ring in cut_sheets(result)[-1].interiors)
    assert areas == pytest.approx([np.pi * 3**2, np.pi * 15**2], rel=0.02)


@pytest.mark.slow
@pytest.mark.parametrize("grain", ["false", "true"])
def test_every_sheet_is_split_soundly_and_numbered_from_the_front(grain):
    layout = "layout: {tiling: square, edge: 50mm, size: [200mm, 100mm]}"
    (job,) = cpipe.pipeline.make_all(cpipe.loads(text(layout=layout, target=f"bed: [150, 130], grain: {grain}")))
    assert job.findings == ()
    assert [colour for colour, _ in itertools.groupby(piece.colour for piece in job.pieces)] == list(
        job.process.colours
    )
    assert len(job.pieces) == 6


def test_resize_sets_the_size_of_each_sheet():
    design = cpipe.pipeline.sized(cpipe.loads(text() + "resize: {width: 100mm}"))
    assert cpipe.pipeline.make(design.parts[0]).size == pytest.approx((100, 100, 9), abs=0.02)


def test_the_resolved_design_resolves_to_itself():
    resolved = resolved_text(cpipe.loads(text()))
    assert resolved_text(cpipe.loads(resolved)) == resolved


def test_a_part_can_decline_the_form_of_the_top_level():
    design = cpipe.loads(text() + "parts: {stacked: {}, plain: {form: {}}}")
    assert [part.form is not None for part in design.parts] == [True, False]
    assert "form" not in design.record["parts"]["plain"]


@pytest.mark.parametrize(
    ("design", "key", "words"),
    [
        (text(layout=""), "layout", "add one"),
        (text(layout="layout: {solid: cube, size: 50mm}"), "layout", "flat layout"),
        (text("stack: 2", target="colour: [red, green, blue]"), "target.colour", "too many"),
        (text() + "stroke: {pieces: per-tile}", "stroke.pieces", "joined"),
        (text("stack: 2, height: 40mm"), "form.height", "no effect"),
        (text("ball: 80mm", layout=""), "target.process", "use fdm or sls"),
        (text().replace("laser-cut", "poster"), "target.process", "remove `form`"),
        (text(layout='layout: {text: "L", height: 20mm}'), "form.stack", "no openings"),
    ],
)
def test_mistakes_are_located(design, key, words):
    with pytest.raises(cpipe.DesignError) as raised:
        cpipe.check(cpipe.loads(design))
    (problem,) = raised.value.problems
    assert problem.key == key
    assert words in problem.message
    assert problem.place.line
