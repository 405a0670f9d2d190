import numpy as np
import pytest
import shapely

from cpipe.common.arrays import directions
from cpipe.geometry.plane import strokes
from cpipe.geometry.width import Width
from tests.helpers import made, shape_of

TOLERANCE = 0.02


def leaf(paths):
    """Arcs that share both ends, and arrive from many sides."""
    along = np.linspace(0, 1, 30)
    return [np.column_stack([30 * along, bulge * np.sin(np.pi * along)]) for bulge in np.linspace(-9, 14, paths)]


def fan(paths):
    return [np.array([[0, 0], 20 * way]) for way in directions(np.linspace(0, 1, paths))]


@pytest.mark.parametrize("paths", [leaf(3), leaf(7), fan(3), fan(9)])
@pytest.mark.parametrize("width", [Width.even(1.1), Width.even(7), Width(centre=4, tip=1), Width(centre=1, tip=4)])
def test_ends_that_share_a_disc_cover_what_round_ends_do(paths, width):
    shared = strokes.stroked(paths, width, TOLERANCE)
    one_by_one = shapely.union_all([strokes.stroked([path], width, TOLERANCE) for path in paths])
    assert shared.geom_type == "Polygon"
    assert shared.buffer(TOLERANCE / 3).contains(one_by_one)
    assert one_by_one.buffer(TOLERANCE / 3).contains(shared)


@pytest.mark.parametrize("width", [1.4, 5])
def test_a_shared_disc_leaves_no_step_for_the_closing_of_gaps_to_enlarge(width):
    shape = shape_of(made("polygon: 4, edge: 120", "process: fdm", stroke=f"width: {width}, min_gap: 2"))
    reach = 60 + width / 2
    assert shape.bounds == pytest.approx((-reach, -reach, reach, reach), abs=TOLERANCE / 10)
