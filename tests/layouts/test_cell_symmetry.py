"""Symmetric cells: exact, whole on the mirrors, and refused where the outline lacks the symmetry."""

import hashlib

import numpy as np
import pytest
import shapely
from scipy.spatial import KDTree
from shapely import affinity

import cpipe
from cpipe.common.arrays import cross
from cpipe.layouts.cells.symmetry import mosaic, symmetry_of
from cpipe.paths.draws import Draws
from tests.helpers import cells, design
from tests.layouts.test_cells import DISC, ELL

HEART = "within: {shape: heart, width: 120}"
KITE = shapely.Polygon([(0, -70), (40, 10), (0, 40), (-40, 10)])
SQUARE = shapely.box(10, 20, 90, 100)
OUTLINES = {
    "disc": (DISC, 6),
    "ring": (DISC - DISC.buffer(-22), 6),
    "square off the origin": (SQUARE, 4),
    "turned square": (affinity.rotate(SQUARE, 17), 4),
    "frame": (shapely.box(0, 0, 130, 100) - shapely.box(22, 22, 108, 78), "both"),
    "islands": (DISC - shapely.box(-60, -12, 60, 12), "both"),
    "strip": (shapely.box(0, 0, 300, 20), "both"),
    "kite": (KITE, "x"),
    "kite on its side": (affinity.rotate(KITE, 90), "y"),
}


def tiles_of(outline, count):
    pattern = mosaic(outline, count, Draws(1), symmetry_of(outline))
    return [shapely.Polygon(np.array(ring) * pattern.step) for ring in pattern.rings]


def is_kept(points, images):
    return KDTree(points).query(images)[0].max() < 0.002


def turned(points, folds):
    places = (points @ [1, 1j]) * np.exp(2j * np.pi / folds)
    return np.column_stack([places.real, places.imag])


@pytest.mark.parametrize(
    "count", [6, pytest.param(1, marks=pytest.mark.slow), pytest.param(40, marks=pytest.mark.slow)]
)
@pytest.mark.parametrize("name", OUTLINES)
@pytest.mark.slow
def test_convex_cells_fill_an_outline_with_its_own_symmetry(name, count):
    outline, key = OUTLINES[name]
    assert symmetry_of(outline).key == key
    tiles = tiles_of(outline, count)
    for tile in tiles:
        sides = np.diff(tile.exterior.coords, axis=0)
        assert (cross(sides, np.roll(sides, -1, axis=0)) > 0).all()
    assert shapely.coverage_is_valid(tiles)
    missed = shapely.union_all(tiles).symmetric_difference(outline)
    assert missed.area < (0.06 if count == 40 else 0.3) * outline.area

    corners = shapely.get_coordinates(tiles) - outline.centroid.coords[0]
    if isinstance(key, int):
        assert is_kept(corners, turned(corners, key))
    if key in ("x", "both"):
        assert is_kept(corners, corners * [-1, 1])
    if key in ("y", "both"):
        assert is_kept(corners, corners * [1, -1])


def test_seven_cells_in_a_disc_are_a_hexagon_and_six_round_it():
    middle, *others = sorted(tiles_of(DISC, 7), key=lambda tile: tile.centroid.distance(DISC.centroid))
    assert middle.centroid.distance(DISC.centroid) < 0.001
    assert len(middle.exterior.coords) - 1 == 6
    assert [tile.area for tile in others] == pytest.approx([others[0].area] * 6, rel=1e-4)


@pytest.mark.parametrize("paths", ["", "distribution: random, per_leaf: [1, 3], vary: tile", "angles: [20]"])
@pytest.mark.parametrize("folds", [5, pytest.param(12, marks=pytest.mark.slow)])
def test_paths_are_as_symmetric_as_their_cells(folds, paths):
    found = cells(f"cells: {folds + 1}, symmetry: {folds}, within: {{circle: 100}}", paths=paths)
    lines = [shapely.LineString(path["points"]) for cell in found for path in cell["paths"]]
    middles = shapely.get_coordinates(shapely.centroid(lines))
    for images in (middles * [-1, 1], turned(middles, folds)):
        assert KDTree(middles).query(images)[0].max() < 0.05  # each path is sampled to the tolerance
    assert min(np.linalg.norm(np.mean(cell["vertices"], axis=0)) for cell in found) < 0.001


def test_a_shaky_drawing_is_symmetric_enough_and_the_cells_reach_its_edge():
    shaky = shapely.Polygon([(0.2, -70), (40.4, 10), (0, 40), (-40, 10.4)])
    assert symmetry_of(shaky).key == "x"
    assert (shaky - shapely.union_all(tiles_of(shaky, 5))).area < 0.002 * shaky.area


@pytest.mark.parametrize(
    ("layout", "advice"),
    [
        (f"symmetry: y, {HEART}", "it has x;"),
        ("symmetry: 6, size: [80, 80]", "it has x, y, both, 2, 4;"),
        (f"symmetry: x, {ELL}", "write `symmetry: none`"),
    ],
)
def test_a_symmetry_that_the_outline_lacks_is_refused_with_those_it_has(layout, advice):
    with pytest.raises(cpipe.DesignError) as error:
        cpipe.loads(design(f"cells: 9, {layout}"))
    assert "layout.symmetry" in str(error.value)
    assert advice in str(error.value)


def test_none_is_the_same_as_no_symmetry():
    plain, written = (cells(f"cells: 5, {HEART}{key}") for key in ("", ", symmetry: none"))
    assert [np.array(cell["vertices"]).tolist() for cell in plain] == [
        np.array(cell["vertices"]).tolist() for cell in written
    ]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "count", "digest"),
    [("kite", 7, "13b31c4b896a"), ("ring", 18, "9eb1e12aaca0"), ("frame", 14, "ee38fc01f52d")],
)
def test_a_seed_keeps_its_cells_whatever_the_order_or_last_digits_of_the_outline(name, count, digest):
    outline, _ = OUTLINES[name]
    redrawn = shapely.transform(shapely.reverse(outline), lambda points: points * (1 + 1e-14))
    for each in (outline, redrawn):
        rings = mosaic(each, count, Draws(1), symmetry_of(each)).rings
        assert hashlib.sha256(repr(rings).encode()).hexdigest()[:12] == digest
