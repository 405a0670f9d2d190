"""Strokes whose width follows a picture."""

import io

import numpy as np
import pytest
import shapely
from PIL import Image

import cpipe
from cpipe.geometry.plane.ring_union import wound_area
from cpipe.geometry.plane.strokes import outlines_of_many
from tests.helpers import codes, contents, design, made, run, shape_of

STRIP = "tiling: square, edge: 8mm, size: [96mm, 32mm]"
SMALL = "tiling: square, edge: 12mm, size: [48mm, 24mm]"


@pytest.fixture
def ramp(tmp_path):
    """A dull picture, darkest on the left."""
    greys = np.tile(np.linspace(100, 160, 300), (100, 1))
    Image.fromarray(greys.round().astype(np.uint8)).save(tmp_path / "ramp.png")
    return tmp_path / "ramp.png"


def cover(shape, left, bottom, right, top):
    box = shapely.box(left, bottom, right, top)
    return shape.intersection(box).area / box.area


def test_cover_rises_evenly_along_a_dull_ramp(ramp):
    result = made(STRIP, "process: film", f"shading: {{file: {ramp}}}", "per_leaf: 2")
    shape = shape_of(result)
    lefts = np.arange(-40, 40, 8)
    covers = [cover(shape, left, -8, left + 8, 8) for left in lefts]
    slope, middle = np.polyfit(lefts, covers, 1)
    assert covers == pytest.approx(slope * lefts + middle, abs=0.02)
    assert slope * 96 > 0.55
    assert shape.geom_type == "Polygon"
    assert shape.bounds == pytest.approx((-48, -16, 48, 16), abs=0.02)
    assert not codes(result)


@pytest.mark.parametrize(
    ("target", "more", "is_thick_where_light"),
    [
        ("process: cyanotype", "", True),
        ("process: film, invert: true", "", False),
        ("process: fdm", "", False),
        ("process: fdm", ", invert: true", True),
    ],
)
def test_the_finished_piece_is_a_positive(ramp, target, more, is_thick_where_light):
    shape = shape_of(made(SMALL, target, f"shading: {{file: {ramp}{more}}}", "per_leaf: 2"))
    assert (cover(shape, 0, -12, 24, 12) > cover(shape, -24, -12, 0, 12)) == is_thick_where_light


def test_the_top_of_the_picture_is_at_the_top(tmp_path):
    Image.linear_gradient("L").save(tmp_path / "sky.png")  # black at the top
    shape = shape_of(made(SMALL, "process: fdm", f"shading: {{file: {tmp_path}/sky.png}}", "per_leaf: 2"))
    assert cover(shape, -24, 0, 24, 12) > cover(shape, -24, -12, 24, 0) + 0.1


def test_a_thin_stroke_is_blamed_on_thinnest(ramp):
    result = made(SMALL, "process: fdm", f"shading: {{file: {ramp}, thinnest: 0.2mm}}", "per_leaf: 2")
    (finding,) = [finding for finding in result.findings if finding.code == "thin-stroke"]
    assert "stroke.shading.thinnest" in str(finding)


@pytest.mark.parametrize(
    ("layout", "target", "stroke", "words"),
    [
        ("flower: rose, size: 100mm", "process: sls", "shading: {file: RAMP}", "needs a flat layout"),
        ("text: A, height: 20mm", "process: fdm", "shading: {file: RAMP}", "too few strokes"),
        (SMALL, "process: laser-etch, mark: score", "shading: {file: RAMP}", "mark: engrave"),
        (SMALL, "process: fdm", "shading: {file: RAMP}, pieces: per-tile", "pieces: joined"),
        (SMALL, "process: fdm", "shading: {file: RAMP}, width: 1mm", "no effect with shading"),
        (SMALL, "process: fdm", "shading: {file: RAMP, thickest: 0.1mm}", "more than thinnest"),
        (SMALL, "process: fdm", "shading: {file: RAMP.jpg}", "there is no file"),
    ],
)
def test_what_cannot_be_shaded_is_refused(ramp, layout, target, stroke, words):
    with pytest.raises(cpipe.DesignError, match=words):
        cpipe.loads(design(layout, target, stroke.replace("RAMP", str(ramp))))


@pytest.mark.slow
def test_the_folder_rebuilds_without_the_photograph_or_its_metadata(tmp_path):
    exif = Image.Exif()
    exif[0x010F] = "Secret camera"
    stream = io.BytesIO()
    Image.radial_gradient("L").convert("RGB").save(stream, "JPEG", exif=exif)
    (tmp_path / "me.jpg").write_bytes(stream.getvalue())
    (tmp_path / "me.yaml").write_text(design(SMALL, stroke="shading: {file: me.jpg}", paths="per_leaf: 2"))
    run("build", "me.yaml", "--out", "out", cwd=tmp_path)
    (tmp_path / "me.jpg").unlink()
    run("verify", "out", cwd=tmp_path)
    assert not any(b"Secret camera" in data for data in contents(tmp_path / "out").values())


def test_a_swelling_pen_covers_the_hulls_of_its_discs():
    along = np.linspace(0, 5, 30)
    wave = np.stack([3 * along, 2 * np.sin(2 * along)], axis=1)
    points = np.concatenate([wave, wave[:, ::-1]])
    radii = np.tile(0.7 + 0.4 * np.cos(3 * along), 2)
    shape = wound_area(outlines_of_many(points, radii, np.repeat([0, 1], 30), tolerance=0.02))
    discs = shapely.buffer(shapely.points(points), radii, quad_segs=32).reshape(2, 30)
    exact = shapely.union_all(shapely.convex_hull(shapely.union(discs[:, :-1], discs[:, 1:])))
    assert shape.symmetric_difference(exact).area < 0.005 * exact.length


def test_strips_unite_like_one_union():
    corners = np.random.default_rng(1).uniform(0, 40, (1500, 2))
    corners = corners[np.argsort(corners[:, 0])]
    rings = corners[:, None] + np.array([[0, 0], [1.3, 0.1], [1.2, 1.2], [0.1, 1.1]])
    shape = wound_area(list(rings))
    assert shape.is_valid
    assert shape.symmetric_difference(shapely.union_all(shapely.polygons(rings))).area < 1e-3
