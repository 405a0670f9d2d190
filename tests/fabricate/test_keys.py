"""Keys hold, are sized by their crossings, and harm nothing."""

import json
from itertools import combinations

import numpy as np
import pytest
import shapely
from shapely import Point, Polygon, affinity, box

import cpipe
from cpipe.common.arrays import directions
from cpipe.fabricate.congruent_pieces import alike_groups
from cpipe.fabricate.joints import seams_between
from cpipe.fabricate.splitting.dovetail import KeyRules
from cpipe.fabricate.splitting.keys import keyed
from cpipe.geometry.affine import IN_PLACE
from cpipe.geometry.plane.necks import necks_of
from cpipe.thicken.model import Cutout, Piece
from tests.helpers import made, placed

RULES = KeyRules(clearance=0.1, least_bridge=1.5)


def with_keys(pieces, fits=lambda hull: True, rules=RULES):
    return keyed(pieces, seams_between(pieces), rules, fits)


def bar(width):
    return [box(-50, 0, 0, width), box(0, 0, 46, width)]


def assert_sound(pieces, least=1.5):
    assert not [neck for piece in pieces for neck in necks_of(piece, least)]
    assert all(first.intersection(second).area < 0.01 for first, second in combinations(pieces, 2))


@pytest.mark.parametrize("clearance", [0, 0.1, 0.4])
@pytest.mark.parametrize("width", [7.5, 15, 30, 200])
def test_a_wide_crossing_gets_a_key_in_proportion_that_holds(width, clearance):
    (left, right), (seam,), _ = with_keys(bar(width), rules=KeyRules(clearance, 1.5))
    assert seam.keyed
    assert max(left.bounds[2], -right.bounds[0]) == pytest.approx(0.4 * min(width, 30))
    assert affinity.translate(right, 0.3 * min(width, 30)).intersection(left).area > 0.05
    assert_sound([left, right])


def test_a_crossing_under_three_bridges_is_left_straight():
    pieces, (seam,), wanted = with_keys(bar(4.4))
    assert (pieces, seam.keyed, wanted) == (bar(4.4), False, [])


def test_a_key_turns_round_or_shrinks_to_fit_the_bed():
    def within(length):
        return lambda hull: np.ptp(hull[:, 0]) <= length

    uneven = [box(-50, 0, 0, 15), box(0, 0, 20, 15)]
    assert with_keys(uneven, within(50)).pieces[1].bounds[0] == pytest.approx(-6)
    shrunk = with_keys(bar(15), within(50.5))
    assert shrunk.seams[0].keyed
    assert max(piece.bounds[2] - piece.bounds[0] for piece in shrunk.pieces) <= 50.5
    assert with_keys([box(-50, 0, 0, 15), box(0, 0, 48, 15)], within(50)).wanted == [pytest.approx(6)]


@pytest.mark.parametrize(("count", "hub"), [(2, 20), (3, 12), (4, 15), (6, 25), (12, 60)])
def test_equal_wedges_stay_equal_and_are_keyed_through_hub_and_rim(count, hub):
    def disc(radius):
        return Point(0, 0).buffer(radius, quad_segs=24)

    spoke = affinity.rotate(box(0, -2, 95, 2), 180 / count, origin=(0, 0))
    wheel = shapely.union_all([disc(hub), disc(100) - disc(88), spoke])
    wedge = wheel & Polygon([(0, 0), *(300 * directions(np.linspace(0, 2 * np.pi / count, 4)))])
    wedges = [affinity.rotate(wedge, 360 * turn / count + 10, origin=(0, 0)) for turn in range(count)]
    pieces, seams, _ = with_keys(wedges)
    assert len(seams) >= count
    assert all(seam.keyed for seam in seams)
    assert len(alike_groups([Piece(Cutout(piece), IN_PLACE) for piece in pieces])) == 1
    assert_sound(pieces)


def test_a_wide_rim_is_keyed_and_the_summary_and_manifest_count_its_seams():
    target = "process: laser-cut, bed: [300, 220], formats: [dxf]"
    result = made("tiling: square, edge: 40, size: [400, 200]", target, "rim: 15", "per_leaf: 1")
    seams = result.jobs[0].seams
    across_rim = [seam for seam in seams if seam.line.length > 14.9]
    assert len(across_rim) >= 2
    assert all(seam.keyed for seam in across_rim)

    count = sum(seam.keyed for seam in seams)
    assert f"{len(seams)} seams ({count} keyed, {len(seams) - count} glued)" in result.figures(0)
    (manifest,) = (file for file in result.files if file.path == "manifest.json")
    assert json.loads(manifest.data)["parts"][0]["seams"] == {"keyed": count, "glued": len(seams) - count}


def test_no_key_runs_into_a_third_piece():
    star = "{layout: {polygon: 6, diameter: 195}}, {layout: {polygon: 6, diameter: 195}, rotate: 30, scale: 0.8}"
    text = (
        f"{{seed: 448, layout: {{group: [{star}]}}, paths: {{distribution: random}}, stroke: {{width: 6}}, "
        "target: {process: laser-cut, bed: [200, 150], margin: 10}}"
    )
    (job,) = cpipe.check(cpipe.loads(text)).jobs
    pieces = placed(job.pieces)
    assert any(seam.keyed for seam in job.seams)
    assert_sound(pieces, least=0)
    for seam in job.seams:
        assert all(pieces[number - 1].distance(seam.line) < 0.01 for number in seam.pieces)
