"""Openness is the share of a lace's outline that is void or unmarked."""

import pytest
import shapely

from cpipe.fabricate.openness import openness
from tests.helpers import made, shape_of

PANEL = "tiling: square, edge: 30, size: [60, 30]"


def open_share(*sections):
    return openness(made(*sections, paths="per_leaf: 2").jobs[0])


@pytest.mark.parametrize("stroke", ["width: 2", "width: 2, pieces: per-tile"])
def test_it_is_the_void_share_of_the_outline(stroke):
    result = made(PANEL, "process: fdm", stroke, "per_leaf: 2")
    assert openness(result.jobs[0]) == pytest.approx(1 - shape_of(result).area / (60 * 30), abs=0.005)


def test_a_loop_outside_the_outline_does_not_count():
    result = made(PANEL, "process: fdm, loop: true", "width: 2", "per_leaf: 2")
    inside = shape_of(result).intersection(shapely.box(-30, -15, 30, 15))
    assert openness(result.jobs[0]) == pytest.approx(1 - inside.area / (60 * 30), abs=0.001)


@pytest.mark.parametrize("target", ["process: laser-etch", "process: poster", "process: film, mirror: true"])
def test_marks_and_ink_count_as_material_does(target):
    stroke = "width: 2, min_gap: 0.5"
    assert open_share(PANEL, target, stroke) == pytest.approx(open_share(PANEL, "process: fdm", stroke), abs=0.01)


def test_lettering_and_solids_have_none():
    assert openness(made("text: Hi, height: 30", "process: laser-etch").jobs[0]) is None
    assert openness(made("solid: tetrahedron, size: 30", "process: sls", "", "per_leaf: 1").jobs[0]) is None
