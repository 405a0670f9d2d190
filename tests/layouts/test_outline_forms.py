"""Shapes, letters and vertices, as windows and as blanks."""

import numpy as np
import pytest
import shapely

import cpipe
from cpipe.geometry.plane.areas import polygons_of
from cpipe.geometry.plane.sizing import Size
from cpipe.layouts.outlines.letters import letters_area
from cpipe.layouts.outlines.shapes import ShapeName, shape_area
from cpipe.thicken.cropping import closed_in_window
from tests.helpers import codes, made, shape_of

CUT = "process: laser-cut"
HOURGLASS = "[[-30, -30], [30, -30], [0.3, 0], [30, 30], [-30, 30], [-0.3, 0]]"


def filling(outline, edge=20):
    return f"tiling: square, edge: {edge}mm, within: {{{outline}}}"


@pytest.mark.parametrize("shape", ShapeName)
def test_a_shape_has_its_size_and_keeps_the_tolerance(shape):
    area = shape_area(shape, Size(height=300), 0.02)
    left, bottom, right, top = area.bounds
    assert area.is_valid
    assert (left + right, bottom, top) == pytest.approx((0, -150, 150))
    assert area.hausdorff_distance(shape_area(shape, Size(height=300), 0.002)) < 0.02


@pytest.mark.parametrize(("letter", "counters"), [("A", 1), ("B", 2), ("8", 2), ("G", 0), ("e", 1), ("a", 1)])
def test_bold_letters_keep_their_counters(letter, counters):
    assert len(letters_area((letter,), None, Size(height=100), 0.02).interiors) == counters


def test_crossing_vertices_are_located():
    with pytest.raises(cpipe.DesignError, match=r"vertices: sides 1 and 3 cross or touch at \[20, 20\]"):
        made(filling("vertices: [[0, 0], [40, 40], [40, 0], [0, 40]]"))


def test_closing_does_not_weld_islands():
    window = shapely.MultiPolygon([shapely.box(0, 0, 10, 10), shapely.box(10.5, 0, 20, 10)])
    closed = closed_in_window(window, window, rim=2, gap=1, tolerance=0.02)
    assert closed.symmetric_difference(window).area < 0.1


def test_islands_are_not_loose():
    result = made(filling("text: Hi, height: 90mm"), CUT)
    assert len(polygons_of(shape_of(result))) == 3
    assert not codes(result)


def test_a_thin_outline_names_its_own_key():
    result = made(filling(f"vertices: {HOURGLASS}"), CUT)
    assert "layout.within.vertices" in {finding.setting for finding in result.findings}


def test_a_pattern_fits_a_blank_of_its_own_outline():
    heart = "shape: heart, width: 60mm"
    result = made(filling(heart), f"process: laser-etch, blank: {{{heart}}}, holes: [{{at: [15, 15]}}]")
    assert not codes(result)
    outside = shapely.Polygon(shape_of(result).exterior)
    assert outside.hausdorff_distance(shape_area(ShapeName.HEART, Size(width=60), 0.002)) < 0.03


def test_a_blank_lies_at_its_centre():
    result = made("polygon: 4, edge: 10mm", "process: laser-etch, blank: {shape: egg, height: 60mm, centre: [2, 5]}")
    assert np.reshape(shape_of(result).bounds, (2, 2)).mean(axis=0) == pytest.approx([2, 5], abs=0.02)


def test_a_channel_too_narrow_to_cut_names_the_outline():
    slotted = "[[0, 0], [60, 0], [60, 60], [30.1, 60], [30.1, 20], [30, 20], [30, 60], [0, 60]]"
    result = made("polygon: 4, edge: 8mm", f"process: laser-etch, blank: {{vertices: {slotted}, centre: [-10, -10]}}")
    assert [(finding.code, finding.setting) for finding in result.findings] == [("close-cuts", "target.blank.vertices")]


def test_a_loop_holds_an_outline_that_is_open_at_the_top():
    result = made(filling("text: U, height: 80mm"), f"{CUT}, loop: true")
    assert len(polygons_of(shape_of(result))) == 1
