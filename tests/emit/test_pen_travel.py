"""The order of a plot's lines."""

import itertools

import numpy as np
import pytest

from tests.helpers import files, made, svg_rings


def lines_of(layout, paths):
    (data,) = files(made(layout, "process: plotter, bed: a4", paths=paths), "svg")
    return svg_rings(data)


def travel(ends):
    """With the pen up, between lines whose ends are shaped (lines, 2, 2)."""
    return np.linalg.norm(ends[1:, 0] - ends[:-1, 1], axis=1).sum()


def test_no_run_of_lines_is_better_drawn_backwards():
    lines = lines_of("cells: 20, size: [120, 120]", "per_leaf: 1")
    ends = np.array([line[[0, -1]] for line in lines])
    assert len(ends) > 5
    for first, last in itertools.combinations(range(len(ends) + 1), 2):
        other = ends.copy()
        other[first:last] = ends[first:last][::-1, ::-1]
        assert travel(other) > travel(ends) - 0.01


def test_the_pen_starts_at_the_end_nearer_its_home_at_the_top_left():
    (line,) = lines_of("polygon: 4, edge: 100", "objectives: [[0, 1], [0, -1]]")
    assert line[0] - line[-1] == pytest.approx([0, 100], abs=0.01)
