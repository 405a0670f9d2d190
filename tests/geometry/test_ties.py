import math

import pytest
import shapely
from shapely import Point, box

from cpipe.geometry.plane.ties import bridged, tied, without_necks

STEM = box(-2, 0, 2, 20)
DOT = box(-2, 23, 2, 27)


def test_a_dot_is_tied_to_its_stem_by_one_upright_bar():
    both = STEM.union(DOT)
    added = tied(both, width=1.5).difference(both)
    assert added.symmetric_difference(box(-0.75, 20, 0.75, 23)).area < 0.01


def test_an_upright_tie_is_preferred_to_a_level_one_that_is_a_little_shorter():
    wall = box(4, -5, 8, 30).union(box(-2, -5, 8, 0))
    material = shapely.union_all([STEM, DOT, wall])
    assert tied(material, width=1.5).difference(material).bounds == pytest.approx((-0.75, 20, 0.75, 23), abs=0.01)


def test_material_in_one_piece_is_left_alone():
    assert tied(STEM, width=1).equals(STEM)


@pytest.mark.parametrize(("up", "bounds"), [(math.pi / 2, (-1, -10, 1, 10)), (0, (-10, -1, 10, 1))])
def test_a_ring_is_bridged_at_both_ends(up, bounds):
    ring = Point(0, 0).buffer(10).difference(Point(0, 0).buffer(7))
    slots = bridged(ring, width=2, up=up)
    assert [len(part.interiors) for part in slots.geoms] == [0, 0]
    assert ring.difference(slots.buffer(1e-6)).bounds == pytest.approx(bounds, abs=0.01)


def test_a_neck_is_widened_until_a_disc_passes_through_it():
    short = shapely.union_all([box(-5, 0, 5, 10), box(-5, 11, 5, 20), box(-0.2, 9, 0.2, 12)])
    assert short.buffer(-0.7).geom_type == "MultiPolygon"
    assert without_necks(short, least=1.5, gap=0.5, tolerance=0.02).buffer(-0.7).geom_type == "Polygon"
