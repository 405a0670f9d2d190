import numpy as np
import pytest
import shapely

from cpipe.geometry.plane import proximity
from cpipe.geometry.plane.areas import oriented_rings


@pytest.mark.parametrize("pairs_at_a_time", [7, 10_000])
@pytest.mark.parametrize("jitter", [0, 0.004, 0.3])
def test_close_pairs_are_those_that_measuring_every_pair_finds(pairs_at_a_time, jitter, monkeypatch):
    """With the small jitter, pairs that pass for repeats of each other lie on both sides of the limit."""
    monkeypatch.setattr(proximity, "PAIRS_AT_A_TIME", pairs_at_a_time)
    random = np.random.default_rng(0)
    centres = 3 * np.mgrid[:9, :9].reshape(2, -1).T + random.uniform(-jitter, jitter, (81, 2))
    holes = shapely.buffer(shapely.points(centres), 1, quad_segs=2)
    rings = oriented_rings(shapely.box(-1.9, -2.5, 26.5, 26.5) - shapely.union_all(holes))
    limit = 1.001

    first, second = np.nonzero(np.triu(shapely.distance(rings[:, None].copy(), rings) <= limit, k=1))
    found = proximity.close_pairs(rings, limit)
    assert 0 in first
    assert sorted(found.tolist()) == np.column_stack([first, second]).tolist()
