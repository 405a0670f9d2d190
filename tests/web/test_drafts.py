"""Drafts, and what lies over the picture: handles, dimensions and the bed."""

import re

import numpy as np
import pytest
import yaml
from playwright.sync_api import expect

import cpipe
from cpipe.api.drafts import draft_of
from cpipe.layouts.cells import recent
from tests.web.using import control, settle, text_of

FRAME = """\
layout: {tiling: square, edge: 20mm, within: {rectangle: [160mm, 120mm]}, window: {circle: 30mm}}
target: {process: laser-cut, bed: [300mm, 200mm]}
"""


def test_a_draft_sends_a_motif_once_and_its_copies_end_at_the_corners_of_the_tiles():
    design = cpipe.loads("layout: {tiling: square, edge: 20mm, size: [100mm, 60mm]}\ntarget: {process: fdm}")
    draft = draft_of(design, 0)
    (motif,) = draft["motifs"]
    copies = np.array(draft["shapes"][0]["copies"])
    assert len(copies) >= 15
    for _, *matrix, right, up in copies:
        spokes = np.array([line[-1] for line in motif]) @ np.reshape(matrix, (2, 2)).T
        assert np.abs(spokes) == pytest.approx(10, abs=0.3)
        assert abs(right) < 60
        assert abs(up) < 40


def test_a_solid_has_no_draft():
    assert draft_of(cpipe.loads("layout: {solid: tetrahedron, size: 40mm}\ntarget: {process: sls}"), 0) is None


def test_neither_a_draft_nor_a_kept_mosaic_changes_the_true_paths(monkeypatch):
    text = "layout: {cells: 7, symmetry: 6, within: {circle: 90mm}}\ntarget: {process: fdm}"
    monkeypatch.setattr(recent, "_kept", {})
    fresh = cpipe.centre_lines(cpipe.loads(text))
    monkeypatch.setattr(recent, "_kept", {})
    assert draft_of(cpipe.loads(text), 0)["isDraft"]
    assert not recent._kept
    assert cpipe.centre_lines(cpipe.loads(text)) == fresh
    assert cpipe.centre_lines(cpipe.loads(text)) == fresh


def test_a_handle_allows_for_resizing():
    (handle,) = draft_of(cpipe.loads(FRAME + "resize: 200%"), 0)["handles"]
    assert handle["key"] == "layout.window.at"
    assert handle["bounds"] == pytest.approx((-30, -30, 30, 30), abs=0.1)
    assert np.array(handle["matrix"]) == pytest.approx(np.eye(2) / 2)


@pytest.mark.tools
def test_a_drag_shows_a_draft_and_then_the_true_piece(page, serve):
    page.goto(serve())
    settle(page)
    held = []
    page.route(
        "**/api/draw?*", lambda route: route.continue_() if '"draft"' in route.request.post_data else held.append(route)
    )
    slider = control(page, "sides")
    slider.hover()
    page.mouse.down()
    expect(page.locator(".draft-sign")).to_have_text("Draft")
    expect(page.locator(".draft-picture path").first).to_be_visible()
    expect(page.locator("#flat")).to_be_hidden()
    page.mouse.up()
    page.unroute("**/api/draw?*")
    settle(page)
    expect(page.locator(".draft-sign, .draft-picture")).to_have_count(0)
    expect(page.locator("#flat")).to_be_visible()


@pytest.mark.tools
def test_the_picture_has_dimensions_and_a_bed_and_its_window_can_be_dragged(page, serve, design_file):
    design_file.write_text(FRAME)
    page.goto(serve())
    settle(page)
    expect(page.locator(".dimension")).to_have_text(["160 mm", "120 mm"])
    expect(page.locator(".bed")).to_have_text("Bed 300 × 200 mm")

    handle = page.get_by_role("button", name="Move the window")
    box = handle.bounding_box()
    handle.hover()
    page.mouse.down()
    page.mouse.move(box["x"] + 1.5 * box["width"], box["y"])  # a diameter right, and a radius up
    page.mouse.up()
    expect(text_of(page)).to_have_value(re.compile("at:"))
    at = yaml.safe_load(text_of(page).input_value())["layout"]["window"]["at"]
    assert [float(length.removesuffix("mm")) for length in at] == pytest.approx([30, 15], abs=0.5)
