import io

import numpy as np
import pytest
from PIL import Image

import cpipe
from tests.helpers import codes, design, made

SQUARE, CUBE = "polygon: 4, edge: 80", "solid: cube, size: 60"
PAIR = "group: [{layout: {polygon: 4, edge: 40}}, {layout: {polygon: 4, edge: 30}, move: [%s, %s]}]"


@pytest.mark.parametrize(
    ("code", "text", "cure"),
    [
        ("loose-piece", design(PAIR % (36.5, 35), stroke="width: 0.6"), {"stroke.width": 3}),
        ("thin-bridge", design(SQUARE, "process: laser-cut, thickness: 6", "width: 2"), {"stroke.width": 3}),
        ("thin-bridge", design(PAIR % (36.9, 36.9), "process: laser-cut"), {"stroke.width": 3.5}),
        ("close-cuts", design(SQUARE, "process: laser-cut", "min_gap: 0"), {"stroke.min_gap": 0.5}),
        ("thin-stroke", design(SQUARE, stroke="width: [1, 0.3]"), {"stroke.width": 0.4}),
        ("thin-stroke", design(SQUARE, "process: laser-etch, kerf: 0.3", "width: 0.2"), {"stroke.width": 0.3}),
        ("fused-pattern", design("polygon: 6, edge: 12", stroke="width: 4"), {"stroke.width": 0.8}),
        ("pattern-clipped", design(SQUARE, "process: laser-etch, blank: {circle: 90}"), {"target.blank": "circle"}),
        ("overhang", design(CUBE, "process: fdm", paths="per_leaf: 2"), {"target.process": "sls"}),
        ("thin-wall", design(CUBE, "process: sls", "width: 0.8", "per_leaf: 1"), {"stroke.width": 1}),
        ("too-large", design(CUBE, "process: sls, bed: [90, 90, 50]", paths="per_leaf: 1"), {"layout.size": 45}),
    ],
)
def test_a_finding_has_a_place_and_the_setting_that_cures_it(code, text, cure):
    result = cpipe.check(cpipe.loads(text))
    (finding,) = result.findings
    assert (finding.code, [finding.setting]) == (code, list(cure))
    assert np.abs(finding.places).max() <= max(result.jobs[0].size)
    assert codes(cpipe.check(cpipe.loads(text, settings=cure))) == set()


def test_a_neck_is_placed_where_it_is_and_marked_on_the_preview():
    def red_pixels(result):
        (preview,) = (file for file in result.files if file.role == "preview")
        return (np.asarray(Image.open(io.BytesIO(preview.data))) == [0xE5, 0x19, 0x2D]).all(axis=2).sum()

    necked = made(PAIR % (36.9, 36.9), "process: laser-cut")
    assert necked.findings[0].places[0] == pytest.approx((20.95, 20.95), abs=0.3)
    assert red_pixels(necked) > 100
    assert red_pixels(made(SQUARE, "process: laser-cut")) == 0


def test_a_mirrored_piece_has_its_findings_mirrored():
    aside = "group: [{layout: {polygon: 4, edge: 40}, move: [60, 0]}]"
    plain, mirrored = (
        made(aside, f"process: laser-etch, kerf: 0.3, mirror: {mirror}", "width: 0.2").findings[0].places
        for mirror in ("no", "yes")
    )
    assert all(40 <= x <= 80 for x, _ in plain)
    assert {(-x, y) for x, y in plain} == set(mirrored)


def test_a_number_with_no_room_is_reported_and_its_cure_works():
    text = "{layout: {polygon: 3, edge: 40}, paths: {per_leaf: 1}, stroke: {width: 1.6}, target: {process: laser-cut}}"
    (finding,) = cpipe.check(cpipe.loads(text, settings={"target.numbers": True})).findings
    assert (finding.code, finding.setting) == ("cramped-number", "target.numbers")
    assert not cpipe.check(cpipe.loads(text, settings={"target.numbers": True, **finding.cure})).findings


def test_a_long_limb_names_a_bed_that_avoids_it_and_an_edge_that_fits():
    # Every leaf's loop is longer than the bed, so any seam must set strokes free.
    text = design(
        "polygon: 4, edge: 200", "process: fdm, bed: [70, 70], margin: 5", "width: 0.8, rim: 0", "per_leaf: 2"
    )
    (finding,) = (each for each in cpipe.check(cpipe.loads(text)).findings if each.code == "long-limb")
    assert finding.setting == "target.bed"
    assert "an edge of 57 mm" in finding.message  # 60 mm of room, less two strokes and a millimetre
    assert "long-limb" not in codes(cpipe.check(cpipe.loads(text, settings=finding.cure)))
    assert not cpipe.check(cpipe.loads(text, settings={"layout.edge": 57})).jobs[0].seams


@pytest.mark.parametrize("tiles", ["tiling: square, edge: 8", "tiling: penrose, edge: 6", "cells: 30"])
def test_each_island_of_an_outline_that_whole_tiles_fill_is_a_piece_of_its_own(tiles):
    layout = f"{tiles}, within: {{text: I I, height: 150}}, fit: whole"
    (job,) = made(layout, "process: fdm", stroke="width: 0.5", paths="per_leaf: 1").jobs
    assert job.piece_count == 2
    assert "loose-piece" not in [finding.code for finding in job.findings]
