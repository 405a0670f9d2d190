"""Each quick way gives the answer of the plain way that it stands in for."""

import numpy as np
import pytest
import shapely
from shapely import LineString, Polygon, affinity, box

from cpipe.fabricate.congruent_pieces import matches
from cpipe.fabricate.nesting.effort import Effort
from cpipe.fabricate.nesting.filling import Filling, Rule
from cpipe.fabricate.nesting.footprints import sides_of, summed
from cpipe.fabricate.nesting.shapes import NestShape
from cpipe.geometry.plane import fitting_angle, limbs
from cpipe.geometry.plane.areas import hull_points
from cpipe.geometry.plane.necks import necks_beside, necks_of
from cpipe.thicken.model import Cutout

FRAME = box(-40, -20, 0, 20).difference(box(-39, -19, -1, 19))


def random_hull(random, size):
    return shapely.MultiPoint(random.uniform(0, 1, (12, 2)) * size).convex_hull


@pytest.mark.parametrize("radius", [4, 8, 100])
def test_a_seam_beside_a_loop_hides_no_limb(radius, monkeypatch):
    cases = []
    for length in range(3, 23 if radius == 4 else 34, 2):
        angles = np.linspace(0, length / radius, 40)
        points = np.column_stack([radius * np.sin(angles), radius * (1 - np.cos(angles))])
        body = FRAME.union(LineString([(-0.5, 0), *points]).buffer(0.5, cap_style="flat"))
        across = 0.4 * np.array([-np.sin(angles[-1]), np.cos(angles[-1])])
        cases.append((body, 1, LineString([points[-1] - across, points[-1] + across])))
    quick = [len(limbs.long_limbs(*case)) for case in cases]
    monkeypatch.setattr(limbs, "_is_beside_loops", lambda *_: False)
    assert quick == [len(limbs.long_limbs(*case)) for case in cases]
    assert radius == 4 or set(quick) == {0, 1}


def test_limbs_are_found_on_outlines_that_all_but_touch_themselves():
    random = np.random.default_rng(0)
    for slope in random.uniform(0.1, 0.9, 20):
        slit = [(0, 0), (7, 7 * slope), (0.3, 0.3 * slope + 1e-15)]
        body = Polygon([*slit, (0, 10), (70, 10), (70, 9), (10, 9), (10, -1), (0, -1)])
        (limb,) = limbs.long_limbs(body, 1, LineString([(70, 9), (70, 10)]))
        assert limb.tip == pytest.approx([70, 9.5], abs=1)


def test_the_necks_beside_a_line_are_those_of_the_whole():
    random = np.random.default_rng(1)
    centres = shapely.points(np.mgrid[5:60:10, 5:60:10].reshape(2, -1).T)
    body = box(0, 0, 60, 60).difference(shapely.union_all(shapely.buffer(centres, random.uniform(4, 4.9, 36))))
    line = LineString([(0, 0), (60, 0), (60, 60)])
    expected = [neck.width for neck in necks_of(body, 0.8) if line.dwithin(shapely.Point(neck.place), 1)]
    assert expected
    assert sorted(neck.width for neck in necks_beside(body, 0.8, line, reach=1)) == pytest.approx(sorted(expected))


def test_no_turn_that_fits_is_ruled_out():
    random = np.random.default_rng(2)
    slants = np.radians(np.arange(0, 180, fitting_angle.SLANT_STEP))
    for _ in range(100):
        hull = hull_points(random_hull(random, [100, 40]))
        room = fitting_angle.extents(hull, slants)[random.integers(len(slants))]
        assert fitting_angle.fitting_angle(hull, room) is not None


def test_a_pose_that_is_blocked_had_no_place(monkeypatch):
    random = np.random.default_rng(3)
    room = np.array([120.0, 100.0])
    shapes = [NestShape(random_hull(random, random.uniform(50, 100, 2)), room, 2, False, copies=1) for _ in range(12)]

    def layouts():
        filled = [Filling(room, Rule(), Effort(0)).fill(shapes[first:]) for first in range(8)]
        return [[(spot.pose, *spot.shift) for spot in layout.spots] for layout in filled]

    quick = layouts()
    monkeypatch.setattr(Filling, "_not_blocked", lambda _, poses: poses)
    assert quick == layouts()


def test_two_hulls_sum_to_the_hull_of_all_sums():
    random = np.random.default_rng(4)
    hulls = [box(0, 0, 3, 2), box(-1, -1, 4, 1), *(random_hull(random, [30, 20]) for _ in range(5))]
    corners = [hull_points(hull)[::-1] for hull in hulls]
    for one in corners:
        for other in corners:
            every_sum = shapely.MultiPoint((one[:, None] - other).reshape(-1, 2)).convex_hull
            assert Polygon(summed(sides_of(one), sides_of(-other))).hausdorff_distance(every_sum) < 1e-9


@pytest.mark.parametrize(("dent", "is_alike"), [(0, True), (0.05, True), (0.2, False)])
def test_matching_corners_hide_no_difference_between_pieces(dent, is_alike):
    def plate(dent):
        return Polygon([(0, 0), (50, 0), (50, 20), (26, 20), (25, 20 - dent), (24, 20), (0, 30)])

    turned = affinity.rotate(plate(dent), 33, origin=(7, 3))
    firsts = [first for first, _ in matches([Cutout(plate(0)), Cutout(turned)])]
    assert firsts == ([0, 0] if is_alike else [0, 1])
