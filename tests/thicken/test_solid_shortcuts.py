"""Each shortcut in making a solid, held to the long way."""

import numpy as np
import pytest
from manifold3d import Manifold

import cpipe
from cpipe import pipeline
from cpipe.common.arrays import spread_directions
from cpipe.geometry.affine import Affine
from cpipe.geometry.solid.hidden_ends import Cover
from cpipe.geometry.solid.manifolds import manifold_of, united
from cpipe.geometry.solid.tubes import tubes
from cpipe.geometry.width import Width
from cpipe.parallel.pool import processes_allowed
from cpipe.thicken import bodies
from tests.oracle import distances_to

TOLERANCE = 0.05
BULB = 6 * spread_directions(60, dimension=3)


def volume_between(first, second):
    return (first - second).volume() + (second - first).volume()


def bent_spokes(start, length):
    along = np.linspace(0, 1, 7)[:, None]
    return [start + length * (along * way + along**2 * [0, 0, 0.3]) for way in spread_directions(5, dimension=3)]


@pytest.mark.parametrize(
    ("start", "length", "width", "hides"),
    [
        ((1, 0, 0), 20, Width.even(2), True),
        ((0, 0, 0), 3, Width.even(2), True),  # wholly inside
        ((1, 0, 0), 20, Width(centre=3, tip=1), True),
        ((3.3, 3.3, 3.3), 20, Width.even(2), False),  # inside the bulb's box, but not the bulb
    ],
)
def test_leaving_out_what_a_lump_hides_changes_nothing(start, length, width, hides):
    paths = bent_spokes(np.array(start), length)
    whole = tubes(paths, width, TOLERANCE)
    shortened = tubes(paths, width, TOLERANCE, cover=Cover([BULB]))
    assert (len(shortened) < len(whole)) == hides
    bulb = Manifold.hull_points(BULB)
    expected = united([*whole, bulb])
    found = united([*shortened, bulb])
    assert found.genus() == expected.genus()
    assert volume_between(found, expected) < TOLERANCE / 4 * (expected - bulb).surface_area() + 1e-9


def test_a_straight_tube_is_hidden_until_it_nearly_meets_the_wall():
    box = np.array([[x, y, z] for x in (-10, 10) for y in (-5, 5) for z in (-5, 5)], dtype=float)
    path = np.array([[0.0, 0, 0], [32, 0, 0]])
    assert 8 < Cover([box]).hidden_length([path], radius=1) <= 9


@pytest.mark.parametrize("miss", [0, 0.5])
def test_a_tube_that_ends_inside_a_straight_one_is_left_flat(miss):
    paths = [np.array([[0.0, 0, 0], [20, 0, 0]]), np.array([[12.0, miss, -15], [12, miss, 0]])]
    solids = tubes(paths, Width.even(2), TOLERANCE)
    assert len(solids) == 2 + (4 if miss else 3)  # the tubes, and the balls at their ends
    one_by_one = united([solid for path in paths for solid in tubes([path], Width.even(2), TOLERANCE)])
    assert volume_between(united(solids), one_by_one) < TOLERANCE * 4 * np.pi  # a film over one ball


@pytest.mark.parametrize("radius", [0.03, 0.4, 1, 9])
@pytest.mark.parametrize("last_edge", [(0, 0, 30), (0.01, 0, 0.01)])
def test_a_lone_tube_ends_round_within_the_tolerance(radius, last_edge):
    path = np.cumsum([(0, 0, -40), (0, 0, 40), last_edge], axis=0, dtype=float)
    body = united(tubes([path], Width.even(2 * radius), TOLERANCE))
    mesh = body.to_mesh64()
    surface = np.vstack([mesh.vert_properties, mesh.vert_properties[mesh.tri_verts].mean(axis=1)])
    assert body.genus() == 0
    assert distances_to(path, surface) == pytest.approx(radius, abs=1.001 * TOLERANCE)


@pytest.mark.parametrize("process", ["sls", "fdm"])
def test_a_flower_made_on_its_own_axes_is_the_same_flower(process, monkeypatch):
    text = f"layout: {{flower: daisy, size: 50, petals: 5}}\ntolerance: 0.1\ntarget: {{process: {process}}}"
    drawing = pipeline.draw(cpipe.loads(text).parts[0])
    turned = bodies.layer_body(drawing.layers[0], drawing, tolerance=0.1)
    monkeypatch.setattr(bodies, "_onto_own_axes", lambda points: Affine.scaling(1, dimension=3))
    monkeypatch.setattr(bodies, "Cover", lambda lumps: Cover())
    plain = bodies.layer_body(drawing.layers[0], drawing, tolerance=0.1)
    found, expected = (manifold_of(mesh.vertices, mesh.faces) for mesh in (turned, plain))
    assert volume_between(found, expected) < 0.1 / 4 * expected.surface_area()
    assert turned.palette == plain.palette


def test_a_garden_is_the_same_from_threads_and_from_forks():
    member = "{layout: {flower: tulip, size: 50, petals: 3}, scatter: {count: 3, diameter: 80}}"
    design = cpipe.loads(f"layout: {{base: {{}}, group: [{member}]}}\ntolerance: 0.2\ntarget: {{process: sls}}")
    plain = cpipe.check(design).jobs[0].solids[0]
    with processes_allowed():
        forked = cpipe.check(design).jobs[0].solids[0]
    assert plain.loose == ()
    assert plain.mesh.palette == forked.mesh.palette
    for name in ("vertices", "faces", "tints"):
        assert np.array_equal(getattr(plain.mesh, name), getattr(forked.mesh, name))
