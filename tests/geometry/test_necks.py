"""Shapes whose necks are known from their construction."""

import numpy as np
import pytest
from shapely import Point, Polygon, box, union_all

from cpipe.geometry.plane.necks import necks_of

PLATE = box(0, 0, 40, 40)
KNOB = union_all([box(15, 15, 25, 25), box(19.7, 5, 20.3, 15)])
BAR = union_all(
    [box(0, 0, 10, 10), box(10, 4.8, 12, 5.2), box(12, 0, 22, 10), box(22, 4.6, 24, 5.4), box(24, 0, 34, 10)]
)
BRACKET = box(10, 0.5, 30, 10) - box(13, 0, 27, 5)

CASES = {
    "hole to hole": (PLATE - box(5, 5, 19.8, 30) - box(20.2, 5, 30, 30), [0.4]),
    "hole to outline": (PLATE - Point(20, 5.3).buffer(5), [0.3]),
    "twice between the same two rings": (PLATE - BRACKET, [0.5, 0.5]),
    "one void on both sides": (PLATE - (box(5, 5, 35, 35) - KNOB), [0.6]),
    "the outside on both sides": (BAR, [0.4, 0.8]),
    "a tapering tip": (PLATE | Polygon([(40, 18), (90, 20), (40, 22)]), []),
    "a tip that points into a void": (PLATE - (box(5, 5, 35, 35) - Polygon([(19, 5), (21, 5), (20, 30)])), []),
    "a narrow slit": (PLATE - box(19.9, 10, 20.1, 50), []),
    "a wall just wide enough": (PLATE - box(1.01, 1.01, 30, 30), []),
}


@pytest.mark.parametrize(("shape", "widths"), CASES.values(), ids=CASES)
def test_each_neck_is_found_once_with_its_width(shape, widths):
    necks = necks_of(shape, 1.0)
    assert sorted(neck.width for neck in necks) == pytest.approx(widths)
    for neck in necks:
        assert shape.contains(Point(neck.place))
        assert shape.boundary.distance(Point(neck.place)) == pytest.approx(neck.width / 2)


def test_one_neck_among_thousands_of_holes():
    holes = [box(x, y, x + 2, y + 2).exterior for x in range(2, 200, 4) for y in range(2, 200, 4)]
    holes[0] = box(2, 2, 5.5, 4).exterior
    (neck,) = necks_of(Polygon(box(0, 0, 202, 202).exterior, holes), 1.0)
    assert np.allclose([neck.place[0], neck.width], [5.75, 0.5])
