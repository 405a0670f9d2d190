"""`resize` against the same design at its written size, and against the sizes that it asks for."""

import numpy as np
import pytest
from PIL import Image

import cpipe
from cpipe import pipeline
from cpipe.design.load import resolved_text
from cpipe.fabricate.sizing import at_exact_size

HEXAGON = "layout: {polygon: 6, edge: 60mm}\npaths: {per_leaf: 2}\n"
CUT = "target: {process: laser-cut}\n"
RANDOM = "paths: {distribution: random, per_leaf: 1, vary: tile}\n"
SCATTER = "{group: [{layout: {polygon: 3, edge: 20mm}, stroke: {width: 2mm}, scatter: {count: 6, diameter: 90mm}}]}"


def sized(text):
    return at_exact_size(cpipe.loads(text))


def path_ends(design):
    drawing = pipeline.draw(design.parts[0])
    return np.array([path[[0, -1]] for layer in drawing.layers for path in drawing.lines(layer)])


@pytest.mark.parametrize(
    "layout",
    [
        "{tiling: hexagonal, edge: 20mm, within: {circle: 60mm}}",
        "{cells: 6, size: [60mm, 40mm]}",
        "{region: {vertices: [[0, 0], [50, 0], [0, 40]]}, transform: {translate: [5mm, 2]}}",
        SCATTER,
    ],
)
def test_a_seed_keeps_its_artwork(layout):
    text = f"layout: {layout}\n{RANDOM}target: {{process: fdm}}\n"
    assert path_ends(sized(text + "resize: 30%")) == pytest.approx(0.3 * path_ends(sized(text)), abs=1e-8)


@pytest.mark.parametrize(
    ("text", "side", "axis"),
    [
        (HEXAGON + CUT, "width", 0),
        (HEXAGON + "target: {process: laser-cut, loop: true}\n", "height", 1),
        ("layout: {text: Ada, height: 20mm}\ntarget: {process: laser-etch}\n", "width", 0),
    ],
)
@pytest.mark.slow
def test_the_finished_size_is_exact_and_is_resolved_alike(text, side, axis):
    design = sized(text + f"resize: {{{side}: 77mm}}")
    assert cpipe.check(cpipe.loads(resolved_text(design))).jobs[0].size[axis] == pytest.approx(77, abs=0.011)
    again = sized(resolved_text(design))
    assert again.parts[0].scale == design.parts[0].scale
    assert resolved_text(again) == resolved_text(design)


def test_material_shrinks_only_as_far_as_it_can_be_made():
    target = "target: {process: laser-cut, hub: {diameter: 30mm, hole: 8mm}, holes: [{at: [0, 40mm]}]}\n"
    text = HEXAGON + "stroke: {width: [12mm, 3mm], rim: 0}\n" + target
    written = cpipe.loads(text).parts[0]
    part = cpipe.loads(text + "resize: 25%").parts[0]
    assert (part.stroke.width.centre, part.stroke.width.tip) == (3, 1.1 * written.process.least_bridge)
    assert (part.stroke.rim, part.stroke.min_gap) == (0, written.stroke.min_gap)
    hub, hole = part.process.fittings
    assert (hub.outer, hub.hole) == (8 + 2 * part.process.default_wall, 8)
    assert (hole.at, hole.hole) == ((0, 10), 4)


@pytest.mark.parametrize("resize", ["50%", "{width: 60mm}"])
@pytest.mark.parametrize(
    "text",
    [
        HEXAGON + "stroke: {width: 0.5mm}\n" + CUT,
        HEXAGON + "target: {process: laser-cut, holes: [{at: [0, 120mm]}]}\n",
    ],
)
def test_a_cure_allows_for_the_resizing(text, resize):
    text += f"resize: {resize}"
    finding = cpipe.check(cpipe.loads(text)).findings[0]
    assert not cpipe.check(cpipe.loads(text, settings=finding.cure)).findings


def test_each_row_of_a_table_gets_the_size(tmp_path):
    (tmp_path / "rows.csv").write_text("name\nAl\nBeatrix\n")
    text = 'batch: {table: rows.csv}\nresize: {width: 50mm}\nlayout: {text: "{name}", height: 9mm}\n'
    design = at_exact_size(cpipe.loads(text + "target: {process: laser-etch}", folder=tmp_path))
    widths = [copy.job.size[0] for copy in cpipe.check(design).jobs[0].batch]
    assert widths == pytest.approx([50, 50], abs=0.011)
    assert "resize: {width: 50.0}" in resolved_text(design)


@pytest.mark.parametrize(
    ("value", "advice"),
    [
        ("50", "resize: 50%"),
        ("0%", "1% to 10000%"),
        ("-50%", "1% to 10000%"),
        ("{}", "width, height"),
        ("{width: 1m, height: 1m}", "keep one side"),
        ("{width: 0.5}", "check the units"),
        ("{height: 5mm}", "keep their sizes"),
    ],
)
def test_a_bad_value_is_located(value, advice):
    with pytest.raises(cpipe.DesignError, match=advice) as caught:
        sized(f"{HEXAGON}target: {{process: laser-cut, loop: true}}\nresize: {value}\n")
    assert [problem.place.line for problem in caught.value.problems] == [4]


def test_an_outline_for_a_blank_scales():
    text = HEXAGON + "target: {process: laser-etch, blank: {shape: heart, width: 300mm}}\nresize: 40%"
    assert cpipe.check(cpipe.loads(text)).jobs[0].size[0] == pytest.approx(120, abs=0.02)


def test_shading_scales_down_to_the_nozzle(tmp_path):
    Image.linear_gradient("L").save(tmp_path / "fade.png")
    stroke = "stroke: {shading: {file: fade.png, thinnest: 0.6mm, thickest: 3mm}}\n"
    design = cpipe.loads(HEXAGON + stroke + "target: {process: fdm}\nresize: 50%", folder=tmp_path)
    shading = design.parts[0].stroke.shading
    assert (shading.thinnest, shading.thickest) == (0.4, 1.5)
    assert not cpipe.check(design).findings
