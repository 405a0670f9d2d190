"""The solver against closed forms, an independent barrier method and invariants."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import linprog

from cpipe.errors import RegionError
from cpipe.paths import Affine, Region, central_path, central_paths, points_at
from tests.oracle import barrier_path, box_path, distances_to, polygon_rows

SQUARE = [[1, 0], [-1, 0], [0, 1], [0, -1]]
CUBE = np.vstack([np.eye(3), -np.eye(3)])
MUS = np.geomspace(1e4, 1e-18, 3000)
# Rows A (with b = 1), an objective, and x(μ) at each of TABLE_MUS.
TABLE_MUS = [np.inf, 1, 0.1, 0.01]
TABLE = [
    (
        SQUARE,
        (1, 2),
        [[0, 0], [0.4142135624, 0.6180339887], [0.9049875621, 0.9512492197], [0.9900499988, 0.9950124999]],
    ),
    (
        [*SQUARE, [0.5, 0.5]],
        (1, 2),
        [[-0.2, -0.2], [0.1348355019, 0.4864920051], [0.8364475611, 0.9378332049], [0.9827731501, 0.9936727346]],
    ),
    (
        polygon_rows(3),
        (1, 0.2),
        [[0, 0], [0.4538745050, 0.1968419925], [0.9134039967, 1.2547956052], [0.9910623452, 1.6776143428]],
    ),
    (
        polygon_rows(12),
        (1, 0.1),
        [[0, 0], [0.1632926177, 0.0163292618], [0.7970184817, 0.0802635479], [0.9872703221, 0.1924495797]],
    ),
    (
        [[1, 1, 1], [1, -1, -1], [-1, 1, -1], [-1, -1, 1]],
        (1, 2, 4),
        [
            [0, 0, 0],
            [-0.2256859746, 0.3360661398, 0.6008041403],
            [-0.8723676787, 0.8885945462, 0.9507364885],
            [-0.9867223785, 0.9883848554, 0.9950069862],
        ],
    ),
]


def random_polytope(seed):
    """A, b, an objective, a point inside, and the generator. A turned simplex keeps it bounded."""
    rng = np.random.default_rng(seed)
    n = int(rng.integers(2, 6))
    turn, _ = np.linalg.qr(rng.normal(size=(n, n)))
    simplex = np.vstack([np.eye(n), -np.ones(n)]) @ turn
    further_rows = rng.normal(size=(rng.integers(0, 12), n))
    A = np.vstack([simplex, further_rows])
    inside = rng.normal(size=n) * 3
    b = A @ inside + rng.uniform(0.3, 2, len(A))
    c = rng.normal(size=n)
    return A, b, c, inside, rng


@pytest.mark.parametrize(("A", "c", "expected"), TABLE)
def test_reference_table(A, c, expected):
    found = points_at(Region.of(A, np.ones(len(A))), c, TABLE_MUS)
    assert found == pytest.approx(np.array(expected), abs=1e-10)


@pytest.mark.parametrize("c", [(1, 2, 3), (-1, 0.01, 0), (1, 1e-9, -1e-4), (0, 0, -1), (1, 1e-13, 0)])
@pytest.mark.parametrize("tolerance", [1e-2, 1e-4, 1e-6])
def test_box_closed_form(c, tolerance):
    half = np.array([1, 2, 0.5])
    path = central_path(CUBE, np.tile(half, 2), c, tolerance)
    assert distances_to(path, box_path(c, half, MUS)).max() <= tolerance
    assert path[0] == pytest.approx(0, abs=1e-14)
    assert path[-1] == pytest.approx(np.sign(c) * half, abs=1e-12)


@given(st.integers(0, 10**6), st.sampled_from([3e-2, 1e-3, 1e-4]))
@pytest.mark.slow
def test_random_polytopes_match_the_oracle(seed, tolerance):
    A, b, c, inside, _ = random_polytope(seed)
    path = central_path(A, b, c, tolerance)
    truth = barrier_path(A, b, c, inside, [np.inf, *np.geomspace(1e2, 1e-6, 500)])
    assert distances_to(path, truth).max() <= tolerance
    assert path[0] == pytest.approx(truth[0], abs=1e-9)
    assert path[-1] == pytest.approx(linprog(-c, A, b, bounds=(None, None)).x, abs=1e-8)


@given(st.integers(0, 10**6))
@pytest.mark.slow
def test_affine_images_of_paths_are_paths(seed):
    A, b, c, _, rng = random_polytope(seed)
    B = rng.normal(size=(len(c), len(c)))
    d = rng.normal(size=len(c)) * 100
    back = np.linalg.inv(B)
    mus = [np.inf, 3, 0.2, 1e-3, 0]
    region = Region.of(A, b)
    mapped_by_hand = Region.of(A @ back, b + A @ back @ d)
    image = points_at(mapped_by_hand, back.T @ c, mus)
    assert image == pytest.approx(points_at(region, c, mus) @ B.T + d, abs=1e-7)
    placed = region.placed(Affine.of(B, d))
    assert points_at(placed, back.T @ c, mus) == pytest.approx(image, abs=1e-7)


@pytest.mark.parametrize("sides", [3, 4, 5, 7, 12, 60])
def test_a_tie_ends_in_the_middle_of_its_facet(sides):
    A = polygon_rows(sides)
    paths = central_paths(Region.of(A, np.ones(sides)), objectives=3 * A)
    for normal, path in zip(A, paths, strict=True):
        assert path == pytest.approx(np.array([[0, 0], normal]), abs=1e-12)


@pytest.mark.parametrize("sides", [3, 7, 12])
@pytest.mark.parametrize("weight", [1e-9, 1e-12])
def test_a_near_tie_turns_along_the_facet(sides, weight):
    A = polygon_rows(sides)
    c = (1 - weight) * A[1] + weight * A[2]
    path = central_path(A, np.ones(sides), c, 1e-4)
    truth = barrier_path(A, np.ones(sides), c, [0, 0], np.geomspace(10, weight * 1e-4, 45), digits=60)
    assert distances_to(path, truth).max() <= 1e-4
    assert path[-1] == pytest.approx(np.linalg.solve(A[1:3], [1, 1]), abs=1e-12)


def test_a_tie_ends_at_the_analytic_centre_of_the_face():
    # On the top edge, ln(1 − x) + 2 ln(1 + x) is largest at x = 1/3.
    assert central_path([*SQUARE, [-1, 0]], np.ones(5), (0, 1))[-1] == pytest.approx([1 / 3, 1], abs=1e-10)


@pytest.mark.parametrize("tolerance", [0.05, 0.01, 1e-3])
def test_s_bends(tolerance):
    A = polygon_rows(6)
    b = np.ones(6)
    weights = [1, 40, 1, 8, 1, 40]
    mus = np.geomspace(1e3, 1e-7, 900)
    truth = barrier_path(np.repeat(A, weights, axis=0), np.repeat(b, weights), (1, -1), (0, 0), mus)
    dx, dy = np.diff(truth, axis=0).T
    turns = np.diff(np.unwrap(np.arctan2(dy, dx)))
    # The true path turns by over a radian each way.
    assert turns[turns > 0].sum() > 1
    assert turns[turns < 0].sum() < -1
    (path,) = central_paths(Region.of(A, b, weights=weights), [(1, -1)], tolerance)
    assert distances_to(path, truth).max() <= tolerance


@pytest.mark.parametrize(("half", "middle"), [((1e-6, 1e3), (0, 0)), ((1, 1), (1e7, -3e6)), ((1e-4, 1e-4), (5, 5))])
def test_thin_far_and_badly_scaled_regions(half, middle):
    half = np.array(half)
    row_scales = np.array([1e-8, 1, 1e9, 3])
    A = np.array(SQUARE)
    b = np.repeat(half, 2) + A @ middle
    tolerance = 1e-5 * half.max()
    path = central_path(A * row_scales[:, None], b * row_scales, (1, 2), tolerance)
    assert distances_to(path - middle, box_path((1, 2), half, MUS)).max() <= tolerance


@pytest.mark.parametrize("c", [(3, -4), (1, 2, -2)])
def test_disc_and_ball(c):
    n = len(c)
    mus = np.array([5, 1, 0.01, 1e-7, 0])
    ball = Region.of(A=[], b=[], quadratic=[(np.eye(n), np.zeros(n), 1)])
    expected = np.outer(1 / (mus + np.hypot(mus, np.linalg.norm(c))), c)
    assert points_at(ball, c, mus) == pytest.approx(expected, abs=1e-11)
    assert central_paths(ball, [c])[0] == pytest.approx(np.array([np.zeros(n), expected[-1]]), abs=1e-11)


@pytest.mark.parametrize("c", [(1, 2, 3), (-5, 0.1, 0.2), (1e-9, 3, 4), (1, 3e-9, -4e-9), (0, 1, 1)])
def test_cylinder_paths_are_turned_cube_paths(c):
    cylinder = Region.of([[1, 0, 0], [-1, 0, 0]], [2, 2], [(np.diag([0, 1, 1]), np.zeros(3), 1.5**2)])
    across = np.hypot(c[1], c[2])
    turn = np.array([[1, 0, 0], [0, c[1] / across, c[2] / across], [0, -c[2] / across, c[1] / across]])
    (path,) = central_paths(cylinder, [c], 1e-4)
    truth = box_path((c[0], across, 0), (2, 1.5, 1.5), MUS) @ turn
    assert distances_to(path, truth).max() <= 1e-4
    in_cube = central_path(CUBE, [2, 1.5, 1.5] * 2, (c[0], across, 0), 1e-4) @ turn
    assert distances_to(path, in_cube).max() <= 1e-4
    assert path[-1] == pytest.approx(in_cube[-1], abs=1e-6)


@given(st.integers(0, 10**6))
@pytest.mark.slow
def test_random_curved_regions_meet_the_optimality_conditions(seed):
    A, b, c, inside, rng = random_polytope(seed)
    root = rng.normal(size=(rng.integers(1, len(c) + 1), len(c)))
    weights = rng.choice([1, 1, 500], len(b) + 1)
    # The curved row is ‖root·(x − inside)‖² ≤ 0.3.
    Q = root.T @ root
    a = -2 * Q @ inside
    limit = 0.3 - inside @ Q @ inside
    region = Region.of(A, b, quadratic=[(Q, a, limit)], weights=weights)
    mus = np.geomspace(1e4, 1e-3, 400)
    points = points_at(region, c, mus)
    for x, mu in zip(points[::20], mus[::20], strict=True):
        normals = np.vstack([A, 2 * Q @ x + a])
        slacks = np.append(b - A @ x, limit - x @ Q @ x - a @ x)
        pushes = normals * (weights / slacks)[:, None]
        assert pushes.sum(axis=0) == pytest.approx(c / mu, abs=1e-6 * np.abs(pushes).max())
    (path,) = central_paths(region, [c], tolerance=1e-3)
    assert distances_to(path, points).max() <= 1e-3


def test_a_degenerate_vertex_is_reached_exactly():
    octahedron = [[x, y, z] for x in (1, -1) for y in (1, -1) for z in (1, -1)]
    for c in [(0.1, 0.2, 1), (1, 1, 1 + 1e-9), (0, 0, 1)]:
        assert central_path(octahedron, np.ones(8), c)[-1] == pytest.approx([0, 0, 1], abs=1e-11)


@pytest.mark.parametrize(
    ("A", "b", "c", "word"),
    [
        (SQUARE[:3], [1, 1, 1], (1, 0), "unbounded"),
        (SQUARE[:2], [1, 1], (1, 0), "unbounded"),
        ([[1, 1], [-1, -1], [1, -1]], [3, -2, 0], (1, 0), "unbounded"),
        ([[1, 0], [0, 1]], [1, 1], (1, 1), "unbounded"),
        (SQUARE, [1, -2, 1, 1], (1, 0), "empty"),
        (SQUARE[:2], [1, -2], (1, 0), "empty"),
        (polygon_rows(3), [-1, -1, -1], (1, 0), "empty"),
        (SQUARE, [1, -1, 1, 1], (1, 0), "flat"),
        (SQUARE, [0, 0, 1, 1], (1, 0), "flat"),
        (polygon_rows(5), [0] * 5, (1, 0), "flat"),
        (SQUARE, [1] * 4, (0, 0), "zero"),
        (SQUARE, [1] * 3, (1, 0), "one number for each"),
        (SQUARE, [1, 1, 1, np.nan], (1, 0), "finite"),
        (SQUARE, [1] * 4, (1, 0, 0), "2 finite numbers"),
    ],
)
def test_what_has_no_path_says_why(A, b, c, word):
    with pytest.raises(RegionError, match=word):
        central_path(A, b, c)


def test_the_midpoint_rule_crowds_the_centre_and_the_curvature_rule_the_bend():
    square = Region.of(SQUARE, np.ones(4))
    c = (0.1, 1)
    paths = {name: central_paths(square, [c], 1e-4, name)[0] for name in ("chord", "midpoint", "curvature")}
    truth = box_path(c, (1, 1), MUS)
    for path in paths.values():
        assert distances_to(truth, path).max() < 2e-4
        assert path[[0, -1]] == pytest.approx(np.array([[0, 0], [1, 1]]), abs=1e-12)
    near_centre = {name: np.mean(np.linalg.norm(path, axis=1) < 0.25) for name, path in paths.items()}
    assert near_centre["midpoint"] > 0.5
    assert near_centre["chord"] < 0.2
    assert near_centre["curvature"] < 0.2
    assert len(paths["curvature"]) > 3 * len(paths["chord"])
