"""The page's controls for forms."""

import cpipe
from cpipe.web import controls

FLAT = "layout: {tiling: square, edge: 30mm, size: [90mm, 60mm]}\ntarget: {process: plotter}\n"


def turned(text, name, value):
    return controls.turned(text, cpipe.loads(text), 0, name, value)


def values(text):
    return {control["name"]: control["value"] for control in controls.controls(text, cpipe.loads(text), 0)}


def test_a_stack_keeps_the_layout_and_brings_a_process_that_can_make_it():
    text = turned(FLAT, "form", "stack")
    shown = values(text)
    assert (shown["form.stack"], shown["size"], shown["process"]) == (4, [90, 60], "laser-cut")
    assert values(turned(text, "form.stack", "3"))["form.stack"] == 3
    assert "form" not in turned(text, "form", "flat")
