import numpy as np
import pytest

from cpipe.common.arrays import cross
from cpipe.errors import GeometryError
from cpipe.geometry.plane.triangulation import triangles_between

SQUARE = np.array([[0.0, 0], [10, 0], [10, 10], [0, 10]])
SIDES = np.array([[0, 1], [1, 2], [2, 3], [3, 0]])


def signed_areas(corners):
    return cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]) / 2


def test_the_super_triangle_is_gone_and_the_points_keep_their_numbers():
    """Fails if pythoncdt changes how many vertices it adds, or where it lists them."""
    points = np.vstack([SQUARE, [3, 4]])
    triangles = triangles_between(points, SIDES)
    assert sorted(map(sorted, triangles.tolist())) == [[0, 1, 4], [0, 3, 4], [1, 2, 4], [2, 3, 4]]
    assert sorted(signed_areas(points[triangles])) == [15, 20, 30, 35]


def test_crossing_edges_are_refused():
    with pytest.raises(GeometryError, match="cannot be triangulated"):
        triangles_between(SQUARE, np.array([[0, 2], [1, 3]]))
