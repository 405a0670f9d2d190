"""The short cuts for auto-traced outlines give what plain GEOS gives."""

import numpy as np
import pytest
import shapely

from cpipe.geometry.plane.areas import NOTCH_SAG, ready_to_offset
from cpipe.geometry.plane.notches import HAIRLINE_NOTCH, without_fine_notches
from cpipe.layouts.cells import sites
from cpipe.layouts.cells.mosaic import mosaic
from cpipe.paths.draws import Draws


def traced_ring(radius, count):
    angles = np.linspace(0, 2 * np.pi, count, endpoint=False)
    radii = radius * (1 + 0.2 * np.cos(3 * angles)) + np.random.default_rng(1).uniform(-0.15, 0.15, count)
    return np.column_stack([radii * np.cos(angles), radii * np.sin(angles)])


@pytest.mark.parametrize("distance", [0.5, -0.5])
def test_an_offset_is_true_without_a_rough_outlines_notches(distance):
    rough = shapely.Polygon(traced_ring(2, 600))
    ready = ready_to_offset(rough, distance)
    assert shapely.get_num_coordinates(ready) < shapely.get_num_coordinates(rough)
    edge = ready.buffer(distance, quad_segs=32).boundary
    distances = shapely.distance(shapely.points(shapely.get_coordinates(edge)), rough.boundary)
    assert distances == pytest.approx(abs(distance), abs=NOTCH_SAG + 0.01 * abs(distance))  # GEOS's own 1 %


def test_hairline_notches_are_filled_outside_and_in_holes():
    rough = shapely.Polygon(traced_ring(4, 1000), [traced_ring(2, 600)])
    filled = without_fine_notches(rough)
    assert rough.difference(filled).area == pytest.approx(0, abs=1e-9)
    assert filled.exterior.length < rough.exterior.length / 2
    assert filled.interiors[0].length < rough.interiors[0].length / 2
    added = shapely.points(shapely.get_coordinates(shapely.segmentize(filled, 0.02)))
    shapely.prepare(rough)
    assert shapely.dwithin(rough, added, HAIRLINE_NOTCH / 2).all()


def test_curves_and_coarse_zigzags_are_left_alone():
    for shape in (shapely.Point(0, 0).buffer(3, quad_segs=500), shapely.Polygon(traced_ring(10, 600) * 10)):
        assert without_fine_notches(shape) is shape


@pytest.mark.parametrize("seed", [1, *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(2, 7))])
def test_cells_lie_where_an_overlay_puts_them(monkeypatch, seed):
    outline = shapely.Polygon(traced_ring(12, 600), [traced_ring(4, 50)])
    assert sites.has_rough_ring(outline)
    clipped = mosaic(outline, 12, Draws(seed, "cells"))
    monkeypatch.setattr(sites, "has_rough_ring", lambda outline: False)
    assert clipped == mosaic(outline, 12, Draws(seed, "cells"))
