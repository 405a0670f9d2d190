"""How a picture is laid over an outline, and the widths that its extremes get."""

import numpy as np
import pytest
import shapely
from PIL import Image

from tests.helpers import made, shape_of

SQUARE = "tiling: square, edge: 12, size: [36, 36]"


def shaded(tmp_path, greys, keys=""):
    path = tmp_path / "picture.png"
    Image.fromarray(np.asarray(greys, dtype=np.uint8)).save(path)
    return shape_of(made(SQUARE, "process: fdm", f"shading: {{file: {path}{keys}}}", "per_leaf: 1"))


def ramp(darkest, lightest):
    return np.tile(np.linspace(darkest, lightest, 90), (90, 1))


@pytest.mark.parametrize("axis", [0, 1])
def test_a_long_picture_covers_the_outline_and_its_ends_do_not_count(tmp_path, axis):
    middle = ramp(100, 160) if axis == 0 else ramp(100, 160).T  # the same all along the long side
    ends = [(0, 0), (0, 0)]
    ends[axis] = (135, 135)
    long = np.pad(middle, ends, mode="edge")
    along = np.moveaxis(long, axis, 0)
    along[:30] = 0  # black and white, so far out that no blur brings them in
    along[-30:] = 255

    expected = shaded(tmp_path, middle)
    assert shaded(tmp_path, long).symmetric_difference(expected).area < 0.02 * expected.area


def test_the_extremes_get_the_thinnest_and_the_thickest_stroke(tmp_path):
    halves = np.where(ramp(0, 1) < 0.5, 0, 255)
    shape = shaded(tmp_path, halves, ", thinnest: 0.6, thickest: 1.4")
    # A square's one path to each corner is its diagonal. These lines cross one at right angles.
    for side, width in ((-1, 1.4), (1, 0.6)):
        across = shapely.LineString([(side * 8, 2), (side * 10, 4)])
        assert shape.intersection(across).length == pytest.approx(width, abs=0.03)
