"""Where a loop goes, and which pen draws a rim."""

import numpy as np
import pytest
import shapely

from cpipe.processes.fittings import Fitting
from cpipe.thicken.fittings import fitted
from tests.helpers import made


@pytest.mark.parametrize("angle", [90, 0, 200])
@pytest.mark.parametrize(
    ("corners", "x"),
    [
        ([(-20, 0), (20, 0), (6, 80)], 6),
        ([(-30, 0), (30, 0), (30, 50), (-8, 80), (-30, 50)], -8),
        ([(-20, 0), (20, 0), (20, 79), (-20, 80)], 0),  # no tip
        ([(-20, 0), (20, 0), (15, 80), (0, 60), (-15, 80)], 0),  # two tips
    ],
)
def test_a_loop_sits_on_a_lone_tip(corners, x, angle):
    shape = shapely.affinity.rotate(shapely.Polygon(corners), angle - 90, origin=(0, 0))
    loop = Fitting(at=None, outer=10, hole=4, angle=np.radians(angle))
    with_loop, (centre,) = fitted(shape, [loop], gap=0.4, tolerance=0.02)
    upright = shapely.affinity.rotate(shapely.Point(centre), 90 - angle, origin=(0, 0))
    assert upright.x == pytest.approx(x, abs=0.1)
    assert with_loop.geom_type == "Polygon"


@pytest.mark.parametrize(("colour", "more"), [("", set()), (", colour: black", {"#000000"})])
def test_a_rim_needs_no_pen_of_its_own(colour, more):
    layout = "tiling: truncated-square, edge: 18, size: [80, 80], colours: {octagon: navy, square: crimson}"
    paper = made(layout, f"process: plotter{colour}").jobs[0].pieces[0].cutout
    assert {ink.colour for ink in paper.inks} == {"#000080", "#dc143c"} | more
