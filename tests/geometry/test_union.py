import numpy as np
import pytest
import shapely

from cpipe.geometry.plane import union as union_module
from cpipe.geometry.plane.areas import union
from cpipe.geometry.plane.union import union_of_many


def test_discs_on_a_grid_leave_a_hole_in_each_square():
    discs = shapely.buffer(shapely.points(np.mgrid[:25, :25].reshape(2, -1).T), 0.6)
    quick = union_of_many(discs)
    assert (quick.is_valid, len(quick.interiors)) == (True, 24 * 24)
    assert quick.symmetric_difference(shapely.union_all(discs)).area < 1e-9


@pytest.mark.parametrize("seed", range(4))
def test_rings_with_islands_and_far_reaching_bars_unite_as_they_plainly_would(seed):
    random = np.random.default_rng(seed)
    centres = shapely.points(random.uniform(0, 100, (200, 2)))
    radii = random.choice([0.5, 1, 3, 9], len(centres))
    rings = shapely.difference(
        shapely.buffer(centres, radii, quad_segs=3), shapely.buffer(centres, 0.8 * radii, quad_segs=3)
    )
    bars = shapely.buffer(shapely.linestrings(random.uniform(0, 100, (4, 2, 2))), 0.2)
    shapes = np.concatenate([rings, bars])
    quick = union_of_many(shapes)
    assert quick.is_valid
    assert quick.symmetric_difference(shapely.union_all(shapes)).area < 1e-8


@pytest.mark.parametrize("flaw", [0, 0.3])
def test_blocks_that_repeat_are_united_once(flaw, monkeypatch):
    centres = np.mgrid[:32, :32].reshape(2, -1).T * [1, 3**0.1]
    centres[500] += flaw
    discs = shapely.buffer(shapely.points(centres), 0.65, quad_segs=2)
    calls = []
    monkeypatch.setattr(union_module, "union", lambda shapes: calls.append(shapes) or union(shapes))
    quick = union_of_many(discs)
    assert quick.is_valid
    assert quick.symmetric_difference(shapely.union_all(discs)).area < 1e-9
    assert sum(map(len, calls)) < len(discs) / 4
