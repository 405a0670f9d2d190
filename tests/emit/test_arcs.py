"""`curves: arcs`: few nodes, true circles, sharp corners, and no crossing."""

import io
import math
import re

import ezdxf
import numpy as np
import pytest
import shapely
import shapely.affinity

import cpipe
from cpipe.geometry.plane.arc_fitting import fitted_lines, fitted_rings
from cpipe.geometry.plane.arcs import clashing, is_circle, reversed_line
from tests.arc_reading import flattened
from tests.helpers import ROOT, dxf_area, dxf_lines, files, made, svg_rings

TOLERANCE = 0.02
SQUARE = "polygon: 4, edge: 50"
ARCS = "process: laser-cut, curves: arcs"


def drawn(curve, closed=True):
    return flattened(curve[:, :2], curve[:, 2], closed=closed)


def farthest(points, line):
    corners = shapely.get_coordinates(line)
    same_part = np.diff(shapely.get_coordinates(shapely.get_parts(line), return_index=True)[1]) == 0
    edges = shapely.linestrings(np.stack([corners[:-1], corners[1:]], axis=1)[same_part])
    return shapely.STRtree(edges).query_nearest(shapely.points(points), return_distance=True)[1].max()


def entities(result):
    return list(ezdxf.read(io.StringIO(files(result, "dxf")[0].decode())).modelspace())


def test_an_ellipse_keeps_the_tolerance_with_few_nodes():
    def ellipse(count):
        angles = np.linspace(0, math.tau, count, endpoint=False)
        return shapely.LinearRing(np.column_stack([30 * np.cos(angles), 10 * np.sin(angles)]))

    (curve,) = fitted_rings(np.array([ellipse(130)]), TOLERANCE)  # whose chords spend nearly half of it
    assert len(curve) <= 0.4 * 130
    assert farthest(drawn(curve), ellipse(3000)) < TOLERANCE


def test_corners_stay_and_polygons_are_not_rounded():
    lens = shapely.Point(0, 3).buffer(5, quad_segs=32) & shapely.Point(0, -3).buffer(5, quad_segs=32)
    dodecagon = shapely.Point(20, 0).buffer(2, quad_segs=3)
    lens_curve, dodecagon_curve = fitted_rings(np.array([lens.exterior, dodecagon.exterior]), TOLERANCE)
    assert len(lens_curve) <= 4
    for tip in ((4, 0), (-4, 0)):
        assert np.linalg.norm(lens_curve[:, :2] - tip, axis=1).min() < 0.001
    assert len(dodecagon_curve) == 12
    assert not dodecagon_curve[:, 2].any()


def test_chords_stay_where_an_arc_would_cross_its_neighbour():
    disc = shapely.Point(0, 0).buffer(10, quad_segs=20).exterior
    middle = np.mean(disc.coords[:2], axis=0)
    outwards = middle / np.linalg.norm(middle)
    tip = middle + 0.003 * outwards  # the circle passes 0.0077 mm outside the chord
    spike = shapely.LinearRing([tip, np.add(tip, (3, 1)), np.add(tip, (3, -1))])
    assert is_circle(fitted_rings(np.array([disc]), TOLERANCE)[0])
    curves = fitted_rings(np.array([disc, spike]), TOLERANCE)
    assert shapely.MultiLineString([shapely.LinearRing(drawn(curve)) for curve in curves]).is_simple
    assert curves[0][:, 2].any()


@pytest.mark.parametrize(("bulge", "crosses"), [(-0.06, True), (-0.04, False), (0.06, False)])
def test_arcs_that_leave_a_sharp_tip_may_cross_there(bulge, crosses):
    """The tip's angle is 0.1 radians, and an arc leaves its chord at twice the arctangent of its bulge."""
    nodes = np.array([0, 10, 20 * np.exp(0.1j)])
    assert clashing(nodes, np.array([bulge, 0, 0]), np.array([1, 2, 0]), sag=0.001).any() == crosses


def test_an_open_line_is_the_same_from_either_end():
    x = np.linspace(0, 6, 100)
    wave = shapely.LineString(np.column_stack([x, np.sin(x)]))
    (curve,) = fitted_lines(np.array([wave]), TOLERANCE)
    assert len(curve) < 15
    assert drawn(reversed_line(curve), closed=False) == pytest.approx(drawn(curve, closed=False)[::-1])


@pytest.mark.parametrize("version", ["R2000", "R12"])
def test_holes_and_discs_are_circles_and_scores_are_arcs(version):
    target = f"process: laser-etch, mark: score, dxf_version: {version}, blank: {{circle: 90}}"
    target += ", holes: [{at: [0, 35], diameter: 4}]"
    arcs = made(SQUARE, f"{target}, curves: arcs")
    circles = [each.dxf.radius for each in entities(arcs) if each.dxftype() == "CIRCLE"]
    assert circles == pytest.approx([2, 45], abs=0.001)
    assert any(each.has_arc for each in entities(arcs) if each.dxf.layer == "SCORE")
    scores = [points for _, points, _ in dxf_lines(files(arcs, "dxf")[0], "SCORE")]
    chords = [points for _, points, _ in dxf_lines(files(made(SQUARE, target), "dxf")[0], "SCORE")]
    assert farthest(np.concatenate(scores), shapely.MultiLineString(chords)) < TOLERANCE


def test_svg_and_dxf_hold_the_same_arcs_every_time():
    result = made(SQUARE, ARCS)
    (svg,) = files(result, "svg")
    assert b"A" in svg.partition(b"<path")[2]
    assert farthest(np.concatenate(svg_rings(svg)), dxf_area(files(result, "dxf")[0]).boundary) < 0.002
    assert files(made(SQUARE, ARCS), "dxf") == files(result, "dxf")


def test_a_craft_cutter_gets_one_filled_path_for_each_piece():
    result = made(SQUARE, "process: craft-cutter", top="batch: {copies: 2}")
    (svg,) = files(result, "svg")
    assert re.findall(rb'<path fill="(.*?)" stroke="none"', svg) == [b"#000000"] * 2
    filled = shapely.build_area(shapely.MultiLineString(svg_rings(svg)))
    assert filled.area == pytest.approx(2 * result.jobs[0].pieces[0].cutout.shape.area, rel=0.003)


def test_arcs_stay_on_a_page_with_no_border():
    disc = shapely.affinity.rotate(shapely.Point(0, 0).buffer(10, quad_segs=20), 2.25)  # a chord is outermost
    left, bottom, right, top = disc.bounds
    ring = shapely.affinity.translate(disc, -left, -bottom).exterior
    (curve,) = fitted_rings(np.array([ring]), TOLERANCE, page=(right - left, top - bottom))
    assert drawn(curve).min() > -0.001
    assert drawn(curve).max() < right - left + 0.001


@pytest.mark.slow
def test_heart_needs_at_most_two_fifths_of_its_nodes():
    text = (ROOT / "designs/heart.yaml").read_text()
    lines = cpipe.check(cpipe.loads(text))
    arcs = cpipe.check(cpipe.loads(text.replace("process: laser-cut", ARCS)))
    nodes = [sum(len(each) for each in entities(result)) for result in (lines, arcs)]
    assert nodes[1] <= 0.4 * nodes[0]
    assert dxf_area(files(arcs, "dxf")[0]).area == pytest.approx(dxf_area(files(lines, "dxf")[0]).area, rel=0.003)
