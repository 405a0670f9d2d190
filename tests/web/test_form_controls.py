"""The page's controls for forms."""

import pytest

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


BOX = "form: {box: [80mm, 80mm, 90mm]}\ntarget: {process: laser-cut}\n"


@pytest.mark.parametrize("kind", ["flat", "cylinder", "cone", "vase", "ball", "prism", "stack"])
def test_a_form_with_no_layout_becomes_any_other(kind):
    assert values(turned(BOX, "form", kind))["form"] == kind


@pytest.mark.parametrize(("name", "value"), [("layout", "cells"), ("tiling", "square"), ("detail", "coarse")])
def test_a_control_writes_the_layout_that_a_form_lacks(name, value):
    shown = values(turned(BOX, name, value))
    assert shown[name] == value
    assert not {"outline", "size", "target.loop"} & set(shown)
