import numpy as np
import pytest
import shapely
import trimesh

from cpipe.geometry.plane.snapping import tidy
from cpipe.geometry.solid import extrusion, extrusion_blocks
from cpipe.geometry.solid.extrusion import prism_over
from tests.geometry.test_triangulation import SQUARE, signed_areas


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


def staggered(rows, flaw=0.0):
    """Rows of round holes a distance apart that is not on the grid. One in the middle is `flaw` out of place."""
    row, column = np.mgrid[:rows, :8].reshape(2, -1)
    centres = np.column_stack([3 * column + 1.5 * (row % 2), 2.5 * 3**0.1 * row])
    centres[len(centres) // 2 + 3, 0] += flaw
    holes = shapely.buffer(shapely.points(centres), 1, quad_segs=3)
    return tidy(shapely.box(-2, -2, 25, centres[-1, 1] + 2) - shapely.union_all(holes), tolerance=0.02)


def squares_apart():
    return shapely.MultiPolygon([shapely.box(x, 0, x + 1, 1) for x in range(0, 60, 2)])


@pytest.mark.parametrize("shape", [staggered(9), lace(0), lace(1), lace(2), grating(), squares_apart()])
@pytest.mark.parametrize("points_in_a_strip", [3, 20, 150, 10_000])
def test_strips_of_any_width_cover_the_material_exactly_once(shape, points_in_a_strip, monkeypatch):
    monkeypatch.setattr(extrusion_blocks, "POINTS_IN_A_STRIP", points_in_a_strip)
    assert_covered_once(shape)


@pytest.mark.parametrize("flaw", [0, 0.0002, 0.9])
def test_strips_that_repeat_are_triangulated_once(flaw, monkeypatch):
    calls = []
    plain = extrusion.with_super_triangle
    monkeypatch.setattr(extrusion_blocks, "POINTS_IN_A_STRIP", 200)
    monkeypatch.setattr(extrusion, "with_super_triangle", lambda *given: calls.append(given) or plain(*given))
    shape = staggered(40, flaw)
    assert_covered_once(shape)
    points_inserted = sum(len(points) for points, _ in calls)
    assert points_inserted < shapely.get_num_coordinates(shape) / 3


def test_triangles_that_would_flip_in_a_copy_do_not_suit_it():
    def block(height):
        return extrusion_blocks.Block(None, np.array([[0.0, 0], [100, 0], [50, height]]), None, None)

    triangles = np.array([[0, 1, 2]]) + extrusion.SUPER_VERTICES
    assert extrusion._can_reuse(triangles, made_for=block(1), block=block(2))
    assert not extrusion._can_reuse(triangles, made_for=block(1), block=block(0))


def assert_covered_once(shape):
    points, faces = prism_over(shape)
    top = points[faces[(faces >= len(points)).all(axis=1)] - len(points)]
    assert (signed_areas(top) > 0).all()
    assert signed_areas(top).sum() == pytest.approx(shape.area, rel=1e-12)

    vertices = np.vstack([np.column_stack([points, np.full(len(points), z)]) for z in (0, 1)])
    mesh = trimesh.Trimesh(vertices, faces, process=False)
    assert mesh.is_watertight
    assert mesh.is_winding_consistent
