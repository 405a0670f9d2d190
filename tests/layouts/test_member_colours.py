"""A member's colour reaches the written file, and the others keep the target's."""

import pytest

from tests.helpers import files, made

CAPTIONED = """group: [
  {layout: {polygon: 6, edge: 20}},
  {layout: {text: Hi, height: 8}, move: [0, -32], colour: "#c01020"}]"""


@pytest.mark.parametrize("process", ["poster", "plotter"])
def test_a_caption_has_its_own_ink(process):
    result = made(CAPTIONED, f'process: {process}, colour: "#102030", formats: [svg]')
    (svg,) = files(result, "svg")
    assert b"#c01020" in svg
    assert b"#102030" in svg
    for ink in result.jobs[0].body.pieces[0].cutout.inks:
        top = (ink.lines if ink.area.is_empty else ink.area).bounds[3]
        assert (top < -25) == (ink.colour == "#c01020")


def test_the_innermost_colour_wins():
    layout = f'group: [{{layout: {{{CAPTIONED}}}, colour: "#00aa00"}}]'
    layers = made(layout, "process: plotter").jobs[0].drawing.layers
    assert [layer.colour for layer in layers] == ["#00aa00", "#c01020"]
