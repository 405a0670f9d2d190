import numpy as np
import pytest
import shapely
import trimesh

from cpipe.arrays import cross
from cpipe.errors import GeometryError
from cpipe.geometry import triangulation
from cpipe.geometry.tidy import tidy
from cpipe.geometry.triangulation import prism_over, triangles_between

SQUARE = np.array([[0.0, 0], [10, 0], [10, 10], [0, 10]])
SIDES = np.array([[0, 1], [1, 2], [2, 3], [3, 0]])


def signed_areas(corners):
    return cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]) / 2


def test_the_scaffold_is_gone_and_the_points_keep_their_numbers():
    """Fails if pythoncdt changes how many vertices it adds, or where it lists them."""
    points = np.vstack([SQUARE, [3, 4]])
    triangles = triangles_between(points, SIDES)
    assert sorted(map(sorted, triangles.tolist())) == [[0, 1, 4], [0, 3, 4], [1, 2, 4], [2, 3, 4]]
    assert sorted(signed_areas(points[triangles])) == [15, 20, 30, 35]


def test_crossing_edges_are_refused():
    with pytest.raises(GeometryError, match="cannot be triangulated"):
        triangles_between(SQUARE, np.array([[0, 2], [1, 3]]))


def test_a_prism_covers_the_material_but_not_its_bay_or_hole():
    notched = shapely.Polygon(SQUARE) - shapely.box(6, 6, 11, 11) - shapely.box(1, 1, 5, 5)
    island = shapely.box(2, 2, 4, 4)
    shape = shapely.MultiPolygon([notched, island])
    points, faces = prism_over(shape)
    top = points[faces[(faces >= len(points)).all(axis=1)] - len(points)]
    assert signed_areas(top).sum() == 100 - 16 - 16 + 4
    assert shapely.union_all(shapely.polygons(top)).equals(shape)


def lace(seed):
    """Rings that cross, with islands in their holes and room between them."""
    random = np.random.default_rng(seed)
    centres = shapely.points(random.uniform(0, [90, 40], (40, 2)))
    radii = random.choice([1, 3, 8], len(centres))
    rings = shapely.difference(
        shapely.buffer(centres, radii, quad_segs=3), shapely.buffer(centres, 0.7 * radii, quad_segs=3)
    )
    return tidy(shapely.union_all(rings), tolerance=0.02)


def grating():
    """Many points on each border between strips, and edges that pass right through several."""
    holes = [shapely.box(x, y, x + 1, y + 1) for x in range(1, 40, 2) for y in range(1, 12, 2)]
    return shapely.box(0, 0, 41, 13) - shapely.union_all(holes)


def squares_apart():
    return shapely.MultiPolygon([shapely.box(x, 0, x + 1, 1) for x in range(0, 60, 2)])


@pytest.mark.parametrize("shape", [lace(0), lace(1), lace(2), grating(), squares_apart()])
@pytest.mark.parametrize("points_in_a_strip", [3, 20, 150, 10_000])
def test_strips_of_any_width_cover_the_material_exactly_once(shape, points_in_a_strip, monkeypatch):
    monkeypatch.setattr(triangulation, "POINTS_IN_A_STRIP", points_in_a_strip)
    points, faces = prism_over(shape)
    top = points[faces[(faces >= len(points)).all(axis=1)] - len(points)]
    assert (signed_areas(top) > 0).all()
    assert signed_areas(top).sum() == pytest.approx(shape.area, rel=1e-12)

    vertices = np.vstack([np.column_stack([points, np.full(len(points), z)]) for z in (0, 1)])
    mesh = trimesh.Trimesh(vertices, faces, process=False)
    assert mesh.is_watertight
    assert mesh.is_winding_consistent
