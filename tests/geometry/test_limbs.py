"""Free limbs of shapes whose limbs can be measured by eye."""

import pytest
import shapely
from shapely import LineString, Point, box

from cpipe.geometry.plane import limbs
from cpipe.geometry.plane.limbs import long_limbs

FRAME = box(-40, -20, 0, 20).difference(box(-39, -19, -1, 19))


def stroke(*points):
    return LineString(points).buffer(0.5, cap_style="flat")


@pytest.fixture
def limbs_of(monkeypatch):
    """Finds every limb that is over three widths long, wherever it ends."""
    monkeypatch.setattr(limbs, "LONGEST_LIMB", 3)
    return lambda polygon: long_limbs(polygon, 1, polygon.boundary)


def across(x, y):
    return LineString([(x, y - 1), (x, y + 1)])


def test_a_loop_has_no_limb_longer_than_its_corners(limbs_of):
    assert not limbs_of(FRAME)


def test_the_longest_way_through_a_tree_is_followed_round_its_bends(limbs_of):
    tree = shapely.union_all([FRAME, stroke((0, 0), (30, 0), (30, 25)), stroke((10, 0), (10, -15))])
    (limb,) = limbs_of(tree)
    assert limb.length == pytest.approx(55, abs=1.5)
    assert limb.width == pytest.approx(1, abs=0.1)
    assert [*limb.tip, *limb.root] == pytest.approx([30, 25, 0, 0], abs=1.5)


def test_a_stick_is_held_at_its_middle(limbs_of):
    assert [limb.length for limb in limbs_of(box(0, 0, 100, 1))] == pytest.approx([50, 50], abs=1.5)


def test_a_solid_disc_is_not_slender():
    disc = Point(0, 0).buffer(100, quad_segs=64)
    assert not long_limbs(disc, 1, disc.exterior)


def test_a_stick_on_a_solid_hub_is_slender():
    body = Point(0, 0).buffer(50).union(stroke((0, 0), (90, 0)))
    (limb,) = long_limbs(body, 1, across(90, 0))
    assert limb.length == pytest.approx(40, abs=10)


def test_only_long_limbs_that_end_on_a_seam_count():
    body = shapely.union_all([FRAME, stroke((0, 10), (30, 10)), stroke((0, 0), (60, 0)), stroke((0, -10), (15, -10))])
    seams = shapely.union_all([across(30, 10), across(15, -10)])
    (limb,) = long_limbs(body, 1, seams)
    assert limb.tip == pytest.approx([30, 10], abs=1)
    assert not long_limbs(body, 2, seams)
