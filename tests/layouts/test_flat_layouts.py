import string
from collections import Counter
from itertools import combinations

import numpy as np
import pytest
import shapely

from tests.helpers import cells, lines_in, made, shape_of
from tests.oracle import barrier_path, box_path, distances_to

ROOT2, ROOT3 = 2**0.5, 3**0.5
TILINGS = {  # the area of a unit cell at edge 1, its tiles, and the sides round its vertices
    "triangular": (ROOT3 / 2, {3: 2}, ["3 3 3 3 3 3"]),
    "square": (1, {4: 1}, ["4 4 4 4"]),
    "hexagonal": (3 * ROOT3 / 2, {6: 1}, ["6 6 6"]),
    "trihexagonal": (2 * ROOT3, {3: 2, 6: 1}, ["3 6 3 6"]),
    "truncated-square": ((1 + ROOT2) ** 2, {4: 1, 8: 1}, ["4 8 8"]),
    "truncated-hexagonal": ((2 + ROOT3) ** 2 * ROOT3 / 2, {3: 2, 12: 1}, ["3 12 12"]),
    "rhombitrihexagonal": ((1 + ROOT3) ** 2 * ROOT3 / 2, {3: 2, 4: 3, 6: 1}, ["3 4 6 4"]),
    "truncated-trihexagonal": ((3 + ROOT3) ** 2 * ROOT3 / 2, {4: 3, 6: 2, 12: 1}, ["4 6 12"]),
    "snub-square": (2 + ROOT3, {3: 4, 4: 2}, ["3 3 4 3 4"]),
    "snub-hexagonal": (7 * ROOT3 / 2, {3: 8, 6: 1}, ["3 3 3 3 6"]),
    "elongated-triangular": (1 + ROOT3 / 2, {3: 2, 4: 1}, ["3 3 3 4 4"]),
    "3-4-3-12": ((2 + ROOT3) ** 2, {3: 4, 4: 1, 12: 1}, ["3 4 3 12", "3 12 12"]),
    "3-4-6-12": ((2 + 2 * ROOT3) ** 2 * ROOT3 / 2, {3: 2, 4: 6, 6: 3, 12: 1}, ["3 4 6 4", "4 6 12"]),
    "pythagorean": (1.25, {4: 2}, []),
}


def tiles_of(found):
    return [shapely.Polygon(cell["vertices"]) for cell in found]


def cyclic(sides):
    return min(tuple(np.roll(way, turn)) for way in (sides, sides[::-1]) for turn in range(len(sides)))


@pytest.mark.parametrize("name", TILINGS)
@pytest.mark.slow
def test_a_tiling_has_its_tiles_and_vertices_and_covers_the_plane(name):
    area, counts, figures = TILINGS[name]
    found = cells(f"tiling: {name}, edge: 10, repeat: [3, 2]", paths="per_leaf: 1")
    assert Counter(len(cell["vertices"]) for cell in found) == {k: 6 * n for k, n in counts.items()}
    assert sum(tile.area for tile in tiles_of(found)) == pytest.approx(600 * area)

    unit_cell = shapely.union_all(shapely.buffer(tiles_of(found[: sum(counts.values())]), 1e-6))
    assert unit_cell.buffer(-0.1).geom_type == "Polygon"  # so that any repeat holds together

    tiles = tiles_of(cells(f"tiling: {name}, edge: 10, size: [90, 90]", paths="per_leaf: 1"))
    window = shapely.box(-45, -45, 45, 45)
    assert sum(tile.intersection(window).area for tile in tiles) == pytest.approx(8100)
    assert window.difference(shapely.union_all(tiles)).area < 1e-5
    seen = set()
    for corner in (p for p in shapely.get_coordinates(tiles) if figures and np.abs(p).max() < 44):
        around = [tile for tile in tiles if tile.distance(shapely.Point(corner)) < 1e-6]
        around.sort(key=lambda tile: np.arctan2(tile.centroid.y - corner[1], tile.centroid.x - corner[0]))
        seen.add(cyclic([len(tile.exterior.coords) - 1 for tile in around]))
    assert seen == {cyclic(list(map(int, figure.split()))) for figure in figures}


def test_whole_tiles_are_exactly_those_inside():
    assert len(cells("tiling: square, edge: 10, size: [50, 30], fit: whole")) == 15
    assert len(cells("tiling: square, edge: 10, size: [49.9, 30], fit: whole")) == 9
    assert len(cells("tiling: square, edge: 10, within: {circle: 35}, fit: whole")) == 5


def test_omitting_by_shape_and_name_and_the_pythagorean_ratio():
    found = cells("tiling: 4.6.12, edge: 10, repeat: 1x1, omit: [squares, hexagon-2]")
    assert sorted(len(cell["vertices"]) for cell in found) == [6, 12]
    tiles = tiles_of(cells("tiling: pythagorean, ratio: 0.3, edge: 10, repeat: 1x1"))
    assert [tile.area for tile in tiles] == pytest.approx([100, 9])


def test_a_typed_tiling_of_irregular_tiles_is_one_body():
    halves = "{vertices: [[0, 0], [1, 0], [0.5, 0.866]]}, {vertices: [[1, 0], [1.5, 0.866], [0.5, 0.866]]}"
    result = made(f"tiling: {{lattice: [[1, 0], [0.5, 0.8660254]], tiles: [{halves}]}}, edge: 40, repeat: 2x2")
    assert shape_of(result).geom_type == "Polygon"


def test_a_polygon_faces_x_and_measures_across_corners():
    (cell,) = cells("polygon: 5, diameter: 80")
    assert cell["A"][0] == pytest.approx([1, 0])
    assert np.linalg.norm(cell["vertices"], axis=1) == pytest.approx([40] * 5)
    assert cells("polygon: 5, edge: 9, rotate: 90")[0]["A"][0] == pytest.approx([0, 1])


@pytest.mark.parametrize(
    ("layout", "stroke"),
    [
        ("tiling: 3.6.3.6, edge: 300, repeat: 1x1, rotate: 17", "width: 9, pieces: per-tile"),
        ("region: {vertices: [[0, 0], [3, 0], [4, 1], [0, 2]]}, scale: 9, transform: {matrix: [[40, 9], [0, -1]]}", ""),
        (
            "region: {A: [[1, 0], [-1, 0], [0, 1], [0, -1], [1, 1], [1, 0]], "
            "b: [1001, -999, 1, 1, 1005, 1001]}, scale: 30",
            "",
        ),
        ("group: [{layout: {polygon: 3, edge: 2}, scale: 200, mirror: y, move: [5, 7]}]", ""),
    ],
)
def test_placed_paths_keep_the_tolerance_in_their_printed_regions(layout, stroke):
    for cell in cells(layout, stroke=stroke, paths="distribution: random, per_leaf: 3", top="tolerance: 0.05"):
        for path in cell["paths"][::4]:
            mus = np.geomspace(1e4, 1e-4, 300) * np.linalg.norm(path["objective"])
            truth = barrier_path(
                cell["A"], cell["b"], path["objective"], np.mean(cell["vertices"], axis=0), [np.inf, *mus]
            )
            assert distances_to(path["points"], truth).max() <= 0.05
            assert path["points"][0] == pytest.approx(truth[0], abs=1e-6)


def test_a_weight_is_a_repeated_row():
    rows = "[1, 0], [-1, 0], [0, 1], [0, -1]"
    weighted = lines_in(cells(f"region: {{A: [{rows}], b: [1, 1, 1, 1], weight: [3, 1, 1, 1]}}, scale: 30"))
    repeated = lines_in(cells(f"region: {{A: [{rows}, [1, 0], [2, 0]], b: [1, 1, 1, 1, 1, 2]}}, scale: 30"))
    assert weighted[0].coords[0] == pytest.approx((-15, 0))
    assert shapely.hausdorff_distance(weighted, repeated).max() < 0.02


def test_an_ellipse_has_straight_paths_to_its_edge():
    found = cells("region: {ellipse: [2, 1]}, scale: 20, transform: {translate: [1, 5mm]}", paths="count: 7")
    points = np.array([path["points"] for path in found[0]["paths"]]) - [20, 5]
    assert points.shape == (7, 2, 2)
    assert np.linalg.norm(points / [40, 20], axis=2) == pytest.approx(np.tile([0, 1], (7, 1)), abs=1e-9)


def test_a_group_makes_the_papers_star():
    triangle = "{layout: {polygon: 3, edge: 69.2820323}, move: [-80, 0], repeat: 6}"
    hexagon, *points = tiles_of(cells(f"group: [{{layout: {{polygon: 6, edge: 69.2820323}}}}, {triangle}]"))
    assert [point.buffer(1e-6).intersection(hexagon.exterior).length for point in points] == pytest.approx(
        [69.282] * 6, abs=1e-3
    )
    assert sum(point.intersection(hexagon).area for point in points) < 1e-4


def test_a_scatter_keeps_its_spacing():
    member = "{layout: {polygon: 3, edge: 15}, scatter: {count: 12, diameter: 150, spacing: 4, scale: [0.5, 1.5]}}"
    tiles = tiles_of(cells(f"group: [{member}, {{layout: {{polygon: 4, edge: 40}}}}]"))
    assert len(tiles) == 13
    assert min(a.distance(b) for a, b in combinations(tiles, 2)) >= 4


def test_every_stroke_of_every_glyph_is_a_central_path_of_a_square():
    text = (string.ascii_letters + string.digits + string.punctuation).replace("'", "''")
    for cell in cells(f"text: '{text}', height: 20, slant: 8"):
        corners, (path,) = np.array(cell["vertices"]), cell["paths"]
        to_plane = np.array([corners[0] - corners[1], corners[0] - corners[3]]).T / 2
        truth = box_path(np.round(path["objective"] @ to_plane, 7), (1, 1), np.geomspace(1e3, 1e-5, 60))
        assert distances_to(path["points"], truth @ to_plane.T + corners.mean(axis=0)).max() <= 0.02


@pytest.mark.parametrize(("align", "side"), [("left", [0]), ("right", [2]), ("center", [0, 2])])
def test_lines_align(align, side):
    strokes = lines_in(cells(f'text: "HHH\\nH", height: 10, align: {align}'))
    first, second = shapely.total_bounds(strokes[:9]), shapely.total_bounds(strokes[9:])
    assert first[side].mean() == pytest.approx(second[side].mean())
    assert (first[3] - first[1], first[1] - second[1]) == pytest.approx((10, 16))
