"""The example's first path takes the simplex method's long way round a Klee-Minty square."""

import numpy as np
import pytest
import yaml

import cpipe
from cpipe.common import resources
from tests.oracle import barrier_path, distances_to

EXAMPLE = resources.examples()["klee_minty"]
SCALE = 85  # mm in a unit
CORNERS = np.array([[1, -0.4], [0.2, -0.08], [0.2, 0.08], [1, 0.4]])  # in rising order of the objective, y
NEAR = 0.03  # under a fifth of the shortest side
FALLING_MU = np.geomspace(1, 1e-7, 400)


def oracle_path(*, with_redundant_rows):
    """The oracle knows no weights, so each row is written out as often as it counts."""
    region = yaml.safe_load(EXAMPLE.read_text())["layout"]["group"][0]["layout"]["region"]
    counts = region["weight"] if with_redundant_rows else [1, 1, 1, 1, 0, 0]
    rows = np.repeat(region["A"], counts, axis=0)
    bounds = np.repeat(region["b"], counts)
    assert (bounds[4:] > CORNERS @ rows[4:].T).all()
    return barrier_path(rows, bounds, [0, 1], [0.6, 0], FALLING_MU)


def test_the_path_passes_near_each_corner_in_order():
    expected = oracle_path(with_redundant_rows=True)
    cell = cpipe.centre_lines(EXAMPLE)["parts"][0]["cells"][0]
    drawn = np.array(cell["paths"][0]["points"]) / SCALE
    assert distances_to(drawn, expected).max() * SCALE < 0.02
    assert drawn[-1] == pytest.approx(CORNERS[-1])
    for path in (expected, drawn):
        assert distances_to(path, CORNERS).max() < NEAR
        nearest = np.linalg.norm(path[:, None] - CORNERS, axis=2).argmin(axis=0)
        assert (np.diff(nearest) > 0).all()


def test_without_the_redundant_rows_it_goes_near_only_the_last():
    distances = distances_to(oracle_path(with_redundant_rows=False), CORNERS)
    assert (distances[:-1] > 10 * NEAR).all()
