"""Rings that turn too little to hold a pocket are skipped; the necks must be the same as without that."""

import numpy as np
import shapely

from cpipe.geometry.plane import necks


def test_skipping_rings_hides_no_neck(monkeypatch):
    random = np.random.default_rng(7)
    shapes = []
    for _ in range(25):
        strokes = shapely.buffer(shapely.linestrings(random.uniform(0, 40, (9, 2, 2))), random.uniform(0.2, 0.7, 9))
        blobs = shapely.buffer(shapely.points(random.uniform(0, 40, (14, 2))), 2.5, quad_segs=4)
        shapes.append(shapely.union_all([*strokes, *blobs, shapely.box(0, 0, 40, 40).exterior.buffer(1)]))
    filtered = [len(necks.necks_of(shape, 1.0)) for shape in shapes]
    monkeypatch.setattr(necks, "POCKET_TURN", -np.inf)
    assert sum(filtered) > 0
    assert filtered == [len(necks.necks_of(shape, 1.0)) for shape in shapes]
