"""Copies that have room find it, however the first of them falls."""

import numpy as np
import pytest
from scipy.spatial.distance import pdist

import cpipe
from cpipe.geometry.affine import Affine
from cpipe.layouts.group.scatter import OccupiedSpace, Scatter, ScatteredCopy
from cpipe.paths.draws import Draws
from cpipe.reading.document import Document, Source
from tests.helpers import design

HEXAGON_RADIUS = 20


def scattered_centres(count, seed):
    (part,) = cpipe.loads(design(f"polygon: 6, diameter: {2 * HEXAGON_RADIUS}", "process: laser-etch")).parts
    copies = [ScatteredCopy(part.layout.layers(part.site()), Draws(seed, number)) for number in range(count)]
    scatter = Scatter(count=count, diameter=60, spacing=3, scale=(1, 1), lean=0)
    layers = OccupiedSpace([]).place_all(copies, scatter, Source(Document("design"), ()), Affine.scaling(1))
    return np.array([layer.cells[0].vertices.mean(axis=0) for layer in layers])


@pytest.mark.parametrize("count", [2, 3])  # three on the disc's edge are 52 mm apart
@pytest.mark.parametrize("seed", range(4))
@pytest.mark.slow
def test_copies_that_have_room_find_it(count, seed):
    centres = scattered_centres(count, seed)
    assert len(centres) == count
    assert pdist(centres).min() >= 2 * HEXAGON_RADIUS + 3
    assert np.linalg.norm(centres, axis=1).max() <= 30 + 1e-9


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.slow
def test_a_design_with_room_for_two_is_drawn_whatever_its_seed(seed):
    layout = "group: [{layout: {polygon: 6, diameter: 40}, scatter: {count: 2, diameter: 60}}]"
    (part,) = cpipe.loads(design(layout, "process: laser-etch"), seed=seed).parts
    first, second = (layer.cells[0].vertices.mean(axis=0) for layer in part.layout.layers(part.site()))
    assert np.linalg.norm(first - second) >= 2 * HEXAGON_RADIUS


@pytest.mark.slow
def test_copies_that_have_no_room_are_refused():
    with pytest.raises(cpipe.DesignError, match="no room for 5 copies"):
        scattered_centres(5, seed=0)  # five on the edge are 35 mm apart
