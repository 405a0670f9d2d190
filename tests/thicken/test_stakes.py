"""A stake is one body with its piece, under its centre of mass, and as long and wide as asked."""

import pytest
import shapely

import cpipe
from cpipe.geometry.plane.areas import polygons_of
from cpipe.processes.fittings import Stake
from cpipe.thicken.fittings import fitted
from tests.helpers import codes, design, made, shape_of

TOLERANCE = 0.02
DISC = shapely.Point(0, 0).buffer(50)
SHAPES = {
    "ring": DISC.difference(DISC.buffer(-3)),
    "point": shapely.Polygon([(0, -50), (50, 0), (0, 50), (-50, 0)]).exterior.buffer(1.5),
    "u": shapely.LineString([(-30, 50), (-30, -50), (30, -50), (30, 50)]).buffer(2),
    "arch": shapely.LineString([(-30, -50), (-30, 50), (30, 50), (30, -50)]).buffer(2),
    "one foot": shapely.LineString([(-30, -50), (-30, 50), (30, 50)]).buffer(2),
    "letters": shapely.MultiPolygon([shapely.box(x, y, x + 3, 30) for x, y in [(-40, 0), (-20, -8), (45, 0)]]),
}


def with_stake(shape, **sizes):
    return fitted(shape, [Stake(at=None, outer=5, hole=0, **sizes)], gap=0.8, tolerance=TOLERANCE)[0]


def width_at(shape, y):
    return shape.intersection(shapely.LineString([(-999, y), (999, y)])).length


@pytest.mark.parametrize("name", SHAPES)
def test_it_holds_the_whole_piece_under_its_centre_of_mass(name):
    shape = SHAPES[name]
    bottom = shape.bounds[1]
    staked = with_stake(shape, length=70, width=8)
    assert len(polygons_of(staked)) == 1
    assert staked.bounds[1] == pytest.approx(bottom - 70, abs=TOLERANCE)
    shaft = staked.intersection(shapely.box(-999, -999, 999, bottom - 20))
    assert shaft.centroid.x == pytest.approx(shape.centroid.x, abs=TOLERANCE)
    assert 8 > width_at(staked, bottom - 20) > width_at(staked, bottom - 50) > 5.6
    assert len(polygons_of(staked.buffer(-1.2))) == 1  # no neck is narrower than the piece's own strokes


def test_it_is_filleted_to_a_rim_and_fills_none_of_the_inside():
    staked = with_stake(SHAPES["ring"], length=70, width=8)
    assert staked.intersection(DISC.buffer(-3.1)).is_empty
    # An arc of radius 9.6 that touches the ring and a parallel shaft gives 12.26, and the taper takes a little.
    assert width_at(staked, -52) == pytest.approx(12.26, abs=0.5)


def test_its_default_sizes_grow_with_the_piece():
    small, large = (with_stake(shapely.box(0, 0, side, side)) for side in (100, 200))
    assert large.bounds[1] == pytest.approx(2 * small.bounds[1], abs=0.1)
    assert width_at(large, -40) == pytest.approx(2 * width_at(small, -20), abs=0.1)


@pytest.mark.parametrize("process", ["laser-cut", "fdm", "laser-etch"])
def test_plain_text_with_a_stake_is_one_piece(process):
    result = made("text: HEY, height: 30", f"process: {process}, stake: {{length: 60}}")
    assert not codes(result)
    assert len(polygons_of(shape_of(result))) == 1
    assert shape_of(result).bounds[1] < -75


@pytest.mark.parametrize("process", ["poster", "plotter", "film", "laser-etch, blank: none"])
def test_it_is_refused_where_nothing_stiff_is_cut_out(process):
    with pytest.raises(cpipe.DesignError) as caught:
        cpipe.loads(design("polygon: 6, edge: 20", f"process: {process}, stake: true"))
    assert [problem.key for problem in caught.value.problems] == ["target.stake"]
