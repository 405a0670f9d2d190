"""Each stretch of line is burnt once."""

import numpy as np
import pytest
import shapely

from cpipe.geometry.plane.overlapping_lines import once_each


def lengths(*lines):
    kept = once_each(np.array([shapely.LineString(line) for line in lines]))
    return sorted(line.length for line in kept.geoms)


def test_crossings_and_continuations_stay_whole():
    assert lengths([(0, 0), (10, 0)], [(5, -3), (5, 3)], [(10, 0), (14, 0)]) == pytest.approx([4, 6, 10])


def test_a_shared_stretch_is_taken_from_the_later_line():
    assert lengths([(4, 0), (6, 0)], [(10, 0.01), (5, 0.01), (0, 0.01)]) == pytest.approx([2, 4, 4], abs=0.01)


def test_a_line_that_was_dropped_does_not_erase_its_neighbour():
    close_lines = [[(0, 0.03 * step), (10, 0.03 * step)] for step in range(5)]
    assert lengths(*close_lines) == pytest.approx([10, 10, 10])


def test_dots_are_dropped():
    assert lengths([(0, 0), (0, 0)], [(1, 1), (1, 1.01)]) == []
