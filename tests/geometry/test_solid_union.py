"""Uniting meshes only where they touch, held to a boolean of everything."""

from collections import Counter

import numpy as np
import pytest
import trimesh
from manifold3d import Manifold

from cpipe.geometry.solid import union
from cpipe.geometry.solid.face_colours import FaceColours, union_of
from cpipe.geometry.solid.faces import in_one_mesh
from cpipe.geometry.solid.manifolds import united
from cpipe.geometry.solid.union import united_at_base, united_where_touching


def painted(solid, colour):
    painter = FaceColours()
    return painter.mesh_of(painter.painted(solid, colour))


def ball(centre, radius, colour="#ff0000"):
    return painted(Manifold.sphere(radius, 24).translate(centre), colour)


def measures(mesh):
    """Its volume, its Euler number and the area of each colour, read by trimesh."""
    read = trimesh.Trimesh(mesh.vertices, mesh.faces, process=False)
    assert read.is_watertight
    assert read.is_winding_consistent
    assert set(mesh.faces.ravel()) == set(range(len(mesh.vertices)))
    areas = Counter()
    for tint, area in enumerate(np.bincount(mesh.tints, read.area_faces)):
        if area:
            areas[mesh.palette[tint]] += area
    return {"volume": read.volume, "euler": read.euler_number, **areas}


@pytest.fixture
def unions(monkeypatch):
    """The number of faces that went into each boolean."""
    sizes = []

    def counted(meshes):
        if len(meshes) > 1:
            sizes.append(sum(len(mesh.faces) for mesh in meshes))
        return union_of(meshes)

    monkeypatch.setattr(union, "union_of", counted)
    return sizes


PLATE = painted(Manifold.cylinder(4, 40, 38, 32).translate((0, 0, -1)), "#8c7358")


def test_colours_survive_a_union():
    left = painted(Manifold.cube((2, 2, 2)), "#ff0000")
    right = painted(Manifold.cube((2, 1, 1)).translate((1, 0.5, 0.5)), None)
    expected = {"volume": 9, "euler": 2, "#ff0000": 23, None: 5}
    assert measures(union_of([left, right])) == pytest.approx(expected)


@pytest.mark.parametrize("seed", range(6))
def test_strewn_balls_on_a_plate_make_the_same_solid_as_one_boolean(seed):
    draws = np.random.default_rng(seed)
    centres = draws.uniform([-40, -40, -3], [40, 40, 20], (14, 3))
    colours = [None, "#ff0000", "#00ff00"]
    balls = [ball(centre, draws.uniform(2, 12), colours[number % 3]) for number, centre in enumerate(centres)]
    quick = united_at_base(united_where_touching(balls), PLATE)
    assert measures(quick) == pytest.approx(measures(union_of([*balls, PLATE])))


def test_a_solid_inside_another_is_absorbed():
    outer = ball((0, 0, 0), 10)
    assert measures(united_where_touching([outer, ball((1, 0, 2), 1)])) == pytest.approx(measures(outer))


def test_cubes_that_share_only_a_face_become_one():
    cubes = [painted(Manifold.cube((1, 1, 1)).translate((0, 0, height)), None) for height in (0, 1)]
    assert measures(united_where_touching(cubes)) == pytest.approx({"volume": 2, "euler": 2, None: 10})


def test_solids_that_are_apart_go_through_no_boolean_though_their_boxes_overlap(unions):
    united_where_touching([ball((0, 0, 0), 10), ball((15, 15, 0), 10), ball((0, -18, 18), 10)])
    assert unions == []


def test_only_the_feet_of_an_arch_go_through_the_boolean(unions):
    ring = Manifold.sphere(3, 24).slice(0).translate((20, 0)).revolve(64).rotate((90, 0, 0))
    arch = painted(united([ring.trim_by_plane((0, 0, 1), 0), Manifold.sphere(5, 24).translate((0, 0, 20))]), None)
    assert measures(united_at_base(arch, PLATE)) == pytest.approx(measures(union_of([arch, PLATE])))
    assert len(unions) == 1
    assert unions[0] < len(arch.faces) / 2


@pytest.mark.parametrize("height", [-30, 0, 2.5, 30])
def test_a_ball_under_in_on_or_over_the_plate(height):
    small = ball((5, 0, height), 0.9)
    assert measures(united_at_base(small, PLATE)) == pytest.approx(measures(union_of([small, PLATE])))


def test_an_altered_boundary_sends_everything_through_the_boolean(monkeypatch):
    def nudging_caps(meshes):
        result = union_of(meshes)
        if union.CAP in result.palette:
            result.vertices[:] += 1e-9
        return result

    monkeypatch.setattr(union, "union_of", nudging_caps)
    balls = in_one_mesh([ball((0, 0, 8), 8), ball((20, 0, 8), 8)])
    assert measures(united_at_base(balls, PLATE)) == pytest.approx(measures(union_of([balls, PLATE])))
