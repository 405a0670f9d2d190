"""Cures keep a lace open, and a dense one gets a note whose settings open it."""

import pytest
import shapely

import cpipe
from cpipe import pipeline
from cpipe.common import resources
from cpipe.design.load import resolved_text
from tests.helpers import design, shape_of

CUT = "process: laser-cut, material: plywood-3mm"
DENSE = {
    "paths": design("polygon: 6, edge: 40", CUT, paths="per_leaf: 6"),
    "layout.edge": design("tiling: hexagonal, edge: 5, size: [90, 70]", CUT),
    "layout.cells": design("cells: 120, size: [90, 70]", CUT),
    "stroke.width": design("polygon: 6, edge: 40", CUT, "width: 14"),
}


def checked(text, settings=None):
    return cpipe.check(cpipe.loads(text, settings=settings))


def void_share(result):
    """Of the convex hull, which is the outline of every piece here."""
    shape = shape_of(result)
    return 1 - shape.area / shapely.convex_hull(shape).area


def lettered(move):
    letter = f"{{layout: {{text: H, height: 20}}, move: {move}}}"
    return design(f"group: [{{layout: {{polygon: 4, edge: 60}}}}, {letter}]", "process: fdm", "rim: 2", "per_leaf: 1")


@pytest.mark.parametrize(("key", "text"), DENSE.items(), ids=DENSE)
@pytest.mark.slow
def test_a_dense_piece_gets_a_note_that_opens_it(key, text):
    result = checked(text)
    (note,) = result.notes
    assert note.openness == pytest.approx(void_share(result), abs=0.08)
    assert f"{note.openness:.0%} open" in str(note)
    assert key in note.settings
    opened = checked(text, note.settings)
    assert (opened.notes, opened.findings) == ((), ())
    assert void_share(opened) >= 0.45


def test_the_shortest_change_is_offered():
    assert checked(DENSE["paths"]).notes[0].settings == {"paths": "auto"}


@pytest.mark.parametrize("own", ["", ", paths: {per_leaf: 6}"])
def test_a_note_reaches_the_members_of_a_group(own):
    text = design(f"group: [{{layout: {{polygon: 6, edge: 30}}{own}}}]", CUT, paths="" if own else "per_leaf: 6")
    assert void_share(checked(text, checked(text).notes[0].settings)) >= 0.45


def test_a_gauge_gets_no_note():
    assert cpipe.check(resources.examples()["kerf_coupon"]).notes == ()


def test_a_sound_piece_is_made_once(monkeypatch):
    monkeypatch.setattr(pipeline, "make_unsplit", lambda part: pytest.fail("a change was tried"))
    result = checked(design("polygon: 6, edge: 60", "process: fdm"))
    assert (result.findings, result.notes) == ((), ())


def test_a_width_that_would_clog_comes_with_an_opener_pattern():
    text = design("tiling: hexagonal, edge: 10, size: [90, 70]", CUT, "width: 0.5", "per_leaf: 2")
    (finding,) = checked(text).findings
    cured = checked(text, finding.cure)
    assert not cured.findings
    assert void_share(cured) >= 0.45
    (again,) = checked(resolved_text(cpipe.loads(text))).findings
    assert again.as_data() == finding.as_data()


def test_one_thin_place_in_a_tail_is_cured_by_another_seed():
    corners = "[[-50, -40], [50, -40], [110, -25], [130, 20], [127, 21], [106, -20], [45, -30], [0, 50]]"
    text = design(f"cells: 12, within: {{vertices: {corners}}}", CUT, "width: 1.5", top="seed: 5")
    (finding,) = checked(text).findings
    assert (finding.code, list(finding.cure), finding.written_at.line) == ("thin-bridge", ["seed"], 5)
    assert not checked(text, finding.cure).findings


def test_loose_lettering_is_nudged_but_never_moved_far():
    (near,) = checked(lettered("[39, 0]")).findings
    assert near.setting == "layout.group[1].move"
    assert not checked(lettered("[39, 0]"), near.cure).findings
    (far,) = checked(lettered("[70, 0]")).findings
    assert far.cure == {}
