"""Solids stand steadily on the bed and on a base."""

import numpy as np
import pytest

from tests.helpers import codes, made


def printed_height(result):
    (solid,) = result.jobs[0].solids
    return np.ptp(solid.pose(solid.mesh.vertices)[:, 2])


@pytest.mark.parametrize(
    ("solid", "target", "height"),
    [
        ("octahedron", "fdm", 40 / 3**0.5),  # between opposite faces
        ("tetrahedron", "fdm", 80 / 3**0.5),  # from a face to the far corner
        ("cube", "fdm", 40),
        ("octahedron", "sls", 40),
        ("tetrahedron", "fdm, bed: [45, 45]", 40),  # it fits only upright
    ],
)
def test_a_solid_lies_on_a_face_in_a_filament_printer(solid, target, height):
    result = made(f"solid: {solid}, size: 40", f"process: {target}", "width: 2", "per_leaf: 1")
    assert printed_height(result) == pytest.approx(height + 2, abs=0.15)


@pytest.mark.parametrize(("solid", "height"), [("cube", 60), ("octahedron", 60 / 3**0.5)])
@pytest.mark.slow
def test_a_solid_stands_on_its_base(solid, height):
    layout = f"base: {{height: 4}}, group: [{{layout: {{solid: {solid}, size: 60}}}}]"
    result = made(layout, "process: fdm", "width: 3", "per_leaf: 1")
    vertices = result.jobs[0].solids[0].mesh.vertices
    assert printed_height(result) == pytest.approx(4 + height, abs=0.15)  # its feet are one stroke deep in the base
    radii = np.linalg.norm(vertices[:, :2], axis=1)
    assert vertices[radii.argmax(), 2] == vertices[:, 2].min()
    assert "loose-piece" not in codes(result)


@pytest.mark.slow
def test_solids_of_two_sizes_each_stand_on_the_base():
    members = "{layout: {solid: cube, size: 40}}, {layout: {solid: cube, size: 20}, move: [50, 0, 0]}"
    result = made(f"base: {{height: 4}}, group: [{members}]", "process: sls", "width: 3", "per_leaf: 1")
    assert not result.findings
    assert printed_height(result) == pytest.approx(44, abs=0.15)
