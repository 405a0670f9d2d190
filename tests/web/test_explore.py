"""What the Explore page asks for, against closed forms and the oracle."""

import json

import numpy as np
import pytest

import cpipe
from cpipe.web.explore.actions import MOST_KEPT, Explorer
from tests.oracle import barrier_path, box_path, distances_to


def scene(objective, *walls):
    named = [dict(zip(("angle", "distance", "weight"), wall, strict=True)) for wall in walls]
    return {"objective": objective, "walls": named}


SQUARE = [(angle, 1, 1) for angle in (0, 90, 180, 270)]
HEXAGON = [(angle, 1.25, 1) for angle in range(30, 360, 60)]


def unit(angle):
    return np.round([np.cos(np.radians(angle)), np.sin(np.radians(angle))], 4)


def test_the_stops_in_a_square_are_the_closed_form_at_an_even_pace():
    answer = Explorer().solve(scene(78, *SQUARE))
    json.dumps(answer, allow_nan=False)
    stops = np.array(answer["stops"])
    assert stops[0] == pytest.approx([0, 0])
    assert stops[1:] == pytest.approx(box_path(unit(78), [1, 1], answer["mu"]), abs=1e-9)
    assert distances_to(answer["path"], stops).max() < 3e-4
    lengths = np.linalg.norm(np.diff(stops, axis=0), axis=1)
    assert lengths == pytest.approx(lengths.mean(), rel=0.1)


def test_a_weight_is_the_row_written_that_many_times():
    answer = Explorer().solve(scene(120, *SQUARE, (45, 1.5, 3)))
    rows = [unit(angle) for angle in (0, 90, 180, 270, 45, 45, 45)]
    expected = barrier_path(rows, [1] * 4 + [1.5] * 3, unit(120), [0, 0], answer["mu"][:-1:20])
    assert np.array(answer["stops"][1:-1:20]) == pytest.approx(expected, abs=1e-6)
    assert answer["redundant"] == [False] * 4 + [True]


@pytest.mark.parametrize(("angle", "is_tie"), [(30, True), (31, False), (150, True), (0, False)])
def test_only_a_side_s_own_normal_is_a_tie(angle, is_tie):
    answer = Explorer().solve(scene(angle, *HEXAGON))
    to_a_corner = np.linalg.norm(np.subtract(answer["corners"], answer["path"][-1]), axis=1).min()
    assert answer["isTie"] == is_tie
    assert (to_a_corner > 0.5) == is_tie


@pytest.mark.parametrize(
    ("walls", "trouble"),
    [
        ([], "open"),
        (SQUARE[:3], "open"),
        ([*SQUARE, (0, -1.2, 1)], "empty"),
        ([*SQUARE, (0, -1, 1)], "empty"),
    ],
)
def test_walls_with_no_path_are_told_apart(walls, trouble):
    assert Explorer().solve(scene(10, *walls)) == {"trouble": trouble}


@pytest.mark.parametrize(
    "given",
    [
        None,
        {},
        {"walls": [1], "objective": 0},
        scene("up", *SQUARE),
        scene(float("nan"), *SQUARE),
        scene(0, *SQUARE, (0, 1, 0)),
        scene(0, *SQUARE * 7),
    ],
)
def test_a_malformed_scene_is_refused(given):
    with pytest.raises(cpipe.UsageError):
        Explorer().solve(given)


@pytest.mark.parametrize("count", [0, MOST_KEPT + 1])
def test_a_design_takes_a_limited_number_of_paths(count):
    with pytest.raises(cpipe.UsageError, match="from 1 to"):
        Explorer().design([scene(10, *SQUARE)] * count)


@pytest.mark.parametrize(
    "scenes",
    [
        [scene(30, *HEXAGON), scene(33, *HEXAGON)],
        [scene(78, *SQUARE), scene(78, *SQUARE, (45, 1.5, 20)), scene(200, *HEXAGON)],
    ],
)
def test_a_kept_design_has_exactly_the_kept_paths_and_no_finding(scenes):
    text = Explorer().design([*scenes, scenes[0]])["text"]
    design = cpipe.loads(text)
    assert cpipe.check(design).findings == ()
    cells = cpipe.centre_lines(design)["parts"][0]["cells"]
    drawn = [np.array(path["points"]) for cell in cells for path in cell["paths"]]
    shown = [np.array(Explorer().solve(each)["stops"]) for each in scenes]
    scale = np.linalg.norm(drawn[0][-1]) / np.linalg.norm(shown[0][-1])
    for points, stops in zip(drawn, shown, strict=True):
        assert distances_to(points, stops * scale).max() < 0.02
        assert points[[0, -1]] == pytest.approx(stops[[0, -1]] * scale, abs=0.01)


def test_the_pushes_in_a_square_are_the_closed_form():
    answer = Explorer().solve(scene(78, *SQUARE))
    mu = np.array(answer["mu"])[:, None]
    # The walls that face ±c push with (μ + √(μ² + c²) ± c) / 2, against a pull of 1.
    c = np.concatenate([unit(78), -unit(78)])
    expected = (mu + np.hypot(mu, c) + c) / 2
    pushes = np.array(answer["pushes"][1:]) / np.array(answer["pulls"][1:])[:, None]
    assert pushes == pytest.approx(expected, abs=1e-6)
    assert (answer["pulls"][0], answer["pushes"][0]) == (0, pytest.approx([1] * 4))


@pytest.mark.parametrize(
    ("objective", "walls"),
    [(30, HEXAGON), (31, HEXAGON), (120, [*SQUARE, (45, 1.5, 3)]), (90, [*SQUARE, (90, 1, 5), (90, 1.35, 2000)])],
)
def test_the_pushes_balance_the_pull_at_every_stop(objective, walls):
    answer = Explorer().solve(scene(objective, *walls))
    json.dumps(answer, allow_nan=False)
    pushes = np.array(answer["pushes"])
    assert pushes.min() >= 0
    assert pushes @ answer["normals"] == pytest.approx(np.outer(answer["pulls"], unit(objective)), abs=1e-5)


def repeated_angles(*scenes):
    design = cpipe.loads(Explorer().repeat(list(scenes))["text"])
    (cell,) = cpipe.centre_lines(design)["parts"][0]["cells"]
    x, y = np.transpose([path["objective"] for path in cell["paths"]])
    return sorted(np.round(np.degrees(np.arctan2(y, x)), 1) % 360)


def test_repeating_turns_and_reflects_the_paths_of_a_regular_shape():
    expected = sorted((side + lean) % 360 for side in range(30, 360, 60) for lean in (-3, 0, 3))
    kept = [scene(angle, *HEXAGON) for angle in (33, 87, 90)]
    assert repeated_angles(*kept) == pytest.approx(expected)


def test_repeating_reaches_every_corner_of_any_shape_and_ignores_redundant_walls():
    walls = [(0, 1, 1), (90, 1, 1), (225, 1, 1), (45, 3, 2)]
    assert repeated_angles(scene(30, *walls)) == pytest.approx([30, 60, 135, 180, 270, 315])
