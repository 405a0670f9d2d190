"""A seamless pattern's written page is whole periods, and its opposite edges match."""

import io
import math

import numpy as np
import pytest
import shapely
from PIL import Image

import cpipe
from cpipe.common import resources
from tests.helpers import design, files, made, shape_of

PERIODIC = [name for name in resources.tiling_names() if name != "penrose"]
DRAWN = "distribution: random, vary: tile"


def seamless(tiling, target, keys="", **sections):
    return made(f"tiling: {tiling}, edge: 10, size: [50, 40], fit: seamless, {keys}", target, **sections)


def mismatch(shape):
    """The furthest that material or a void on one edge lies from its like on the opposite edge, in millimetres."""
    left, bottom, right, top = shape.bounds
    voids = shapely.box(*shape.bounds).difference(shape)
    edges = [
        (np.linspace((left, bottom), (left, top), 1000), np.array([right - left, 0])),
        (np.linspace((left, bottom), (right, bottom), 1000), np.array([0, top - bottom])),
    ]
    worst = 0
    for points, step in edges:
        for area in (shape, voids):
            here, opposite = (shapely.distance(area, shapely.points(side)) for side in (points, points + step))
            worst = max(worst, opposite[here < 1e-3].max(), here[opposite < 1e-3].max())
    return worst


def ink_of(result):
    return shapely.union_all([ink.area for ink in result.jobs[0].body.pieces[0].cutout.inks])


def test_the_size_is_rounded_to_whole_periods():
    result = seamless("hexagonal", "process: poster, formats: [svg]")
    left, bottom, right, top = shape_of(result).bounds
    assert (right - left, top - bottom) == pytest.approx((3 * 10 * math.sqrt(3), 30))


@pytest.mark.slow
@pytest.mark.parametrize("tiling", PERIODIC)
def test_opposite_edges_match_even_with_random_draws(tiling):
    result = seamless(tiling, "process: poster, formats: [svg]", paths=DRAWN, stroke="width: 0.5, min_gap: 0.6")
    assert mismatch(ink_of(result)) < result.jobs[0].part.tolerance


@pytest.mark.slow
@pytest.mark.parametrize("process", ["poster", "film"])
def test_the_written_png_tiles(process):
    result = seamless("hexagonal", f"process: {process}, formats: [png], dpi: 200", paths=DRAWN, stroke="width: 0.5")
    pixels = np.asarray(Image.open(io.BytesIO(files(result, "png")[0])).convert("L"), dtype=float)
    assert pixels.shape == pytest.approx(np.array([30, 30 * math.sqrt(3)]) * 200 / 25.4, abs=1)
    for rows in (pixels, pixels.T):
        assert rows[0].min() < 128 < rows[0].max()  # neither a margin nor a rim
        steps = np.abs(np.diff(rows, axis=0)).mean(axis=1)
        # The step across the join is like its neighbours, as a step to any other row is not.
        usual = 1.25 * max(steps[0], steps[-1])
        assert np.abs(rows[0] - rows[-1]).mean() < usual < np.abs(rows[0] - rows[-10]).mean()


@pytest.mark.parametrize(
    ("layout", "stroke", "key"),
    [
        ("tiling: penrose, size: [50, 40]", "", "layout.fit"),
        ("tiling: square, within: {circle: 50}", "", "layout.fit"),
        ("tiling: square, repeat: [2, 2]", "", "layout.fit"),
        ("tiling: square, size: [50, 40], rotate: 17", "", "layout.rotate"),
        ("tiling: {lattice: [[1, 0], [0.2137, 1]], tiles: [{sides: 4}]}, size: [50, 40]", "", "layout.fit"),
        ("tiling: square, size: [50, 40]", "rim: 2", "stroke.rim"),
        ("tiling: square, size: [50, 40]", "pieces: per-tile", "stroke.pieces"),
    ],
)
def test_what_cannot_repeat_is_refused(layout, stroke, key):
    with pytest.raises(cpipe.DesignError) as caught:
        cpipe.loads(design(f"{layout}, edge: 10, fit: seamless", stroke=stroke))
    assert [problem.key for problem in caught.value.problems] == [key]


def test_a_png_that_is_no_whole_number_of_pixels_has_no_pale_edge():
    result = seamless("square", "process: poster, formats: [png]", paths="per_leaf: 2", stroke="width: 0.5")
    pixels = np.asarray(Image.open(io.BytesIO(files(result, "png")[0])).convert("L"))
    assert pixels[:, -1].min() == pixels[0].min() == pixels.min()


@pytest.mark.slow
@pytest.mark.parametrize("process", ["film", "laser-cut"])
def test_material_matches_at_opposite_edges(process):
    result = made("tiling: hexagonal, edge: 25, size: [150, 100], fit: seamless", f"process: {process}")
    assert mismatch(shape_of(result)) < result.jobs[0].part.tolerance
