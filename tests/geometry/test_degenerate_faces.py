import numpy as np

from cpipe.geometry.solid.mesh import Mesh
from cpipe.geometry.solid.watertight import LEAST_NUDGE, single_precision


def test_a_straight_triangle_is_opened_though_another_vertex_is_in_the_way():
    in_the_way = [1 - LEAST_NUDGE, 2, 0]
    vertices = np.array([in_the_way, [1, 1, 0], [1 - 1e-6, 2, 0], [1, 3, 0]])
    rounded = single_precision(Mesh(vertices, np.array([[1, 2, 3]])))
    assert np.cross(rounded[2] - rounded[1], rounded[3] - rounded[1]).any()
    assert len(np.unique(rounded, axis=0)) == 4
    assert np.abs(rounded - vertices).max() < 4 * LEAST_NUDGE
