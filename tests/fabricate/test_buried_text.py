"""Hidden lettering is reported, and findings point at the piece."""

import pytest
import shapely

from tests.helpers import codes, made, shape_of

NAME = "{layout: {text: Anna, height: 10}}"
ON_A_FLOWER = f"group: [{{layout: {{polygon: 6, edge: 60}}}}, {NAME}]"
BOLD_MEMBER = "{layout: {polygon: 4, edge: 40}, stroke: {width: 12}}"


@pytest.mark.parametrize(
    ("layout", "target", "setting"),
    [
        (ON_A_FLOWER, "laser-cut, hub: {diameter: 60}", "target.hub"),
        (ON_A_FLOWER, "film, mirror: true, hub: {diameter: 60}", "target.hub"),
        ("text: Anna, height: 10", "laser-etch, holes: [{at: [12, -1], diameter: 6}]", "target.holes[0]"),
        ("text: Anna, height: 10", "laser-etch, mark: score, holes: [{at: [12, -1], diameter: 6}]", "target.holes[0]"),
        (f"group: [{BOLD_MEMBER}, {NAME}]", "laser-etch", "layout.group[1].move"),
        (f"group: [{BOLD_MEMBER}, {NAME}]", "poster", "layout.group[1].move"),
    ],
)
def test_buried_letters_name_what_hides_them(layout, target, setting):
    findings = made(layout, f"process: {target}").findings
    assert [finding.setting for finding in findings if finding.code == "buried-text"] == [setting]


@pytest.mark.parametrize("process", ["laser-etch", "laser-etch, mark: score, mirror: true", "fdm", "poster", "plotter"])
def test_letters_that_strokes_only_cross_are_not_buried(process):
    layout = "group: [{layout: {polygon: 4, edge: 90}}, {layout: {text: Anna, height: 16}, move: [0, 25]}]"
    assert "buried-text" not in codes(made(layout, f"process: {process}", paths="per_leaf: 1"))


@pytest.mark.parametrize(
    ("layout", "target"),
    [
        ("tiling: hexagonal, edge: 14, within: {text: B, height: 200}", "laser-cut"),
        ("tiling: hexagonal, edge: 7, within: {text: J, height: 80}", "film, mirror: true"),
        ("text: I    I, height: 3, max_width: 40", "film"),
    ],
)
@pytest.mark.slow
def test_every_place_is_on_the_piece(layout, target):
    result = made(layout, f"process: {target}", "width: 2")
    places = [place for finding in result.findings for place in finding.places]
    assert places
    assert shapely.distance(shape_of(result), shapely.points(places)).max() <= 0.6
