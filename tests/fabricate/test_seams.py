"""Where a body that is larger than the bed is parted."""

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from cpipe.emit.summary import figures
from cpipe.fabricate.splitting.constraints import SplitConstraints
from cpipe.fabricate.splitting.dividing import divided
from cpipe.geometry.plane.limbs import long_limbs
from tests.helpers import cells, codes, made, placed, shape_of


def constraints(side, stroke):
    return SplitConstraints(room=np.array([side, side]), stroke=stroke, least=0.4, gap=0.4, tolerance=0.02)


def holes_in(shapes):
    return shapely.get_num_interior_rings(shapes).sum()


@pytest.mark.slow
@settings(max_examples=6)
@given(
    st.sampled_from(
        ["tiling: 3-4-3-12, edge: 25, size: [260, 190]", "tiling: 4.8.8, edge: 30, repeat: 3x2", "polygon: 8, edge: 90"]
    ),
    st.integers(80, 170),
    st.integers(80, 170),
    st.sampled_from(["", "min_gap: 0"]),
)
def test_split_pieces_fit_and_are_the_body_again(layout, width, height, stroke):
    result = made(layout, f"process: solarfast, bed: [{width}, {height}]", stroke, "per_leaf: 3")
    body = shape_of(result)
    (job,) = result.jobs
    pieces = placed(job.pieces)
    assert shapely.union_all(pieces).symmetric_difference(body).area < 1e-4 * body.area
    assert sum(piece.area for piece in pieces) == pytest.approx(body.area, rel=1e-4)
    items = [item for sheet in job.sheets for item in sheet.items]
    assert shapely.box(0, 0, width, height).contains(placed(items)).all()
    assert sorted(item.number for item in items) == list(range(1, len(pieces) + 1))
    assert min(piece.area for piece in pieces) > 0.1 * body.area / len(pieces)
    assert len(pieces) <= 2.5 * np.prod(np.ceil(np.array(job.size[:2]) / [width - 6, height - 6]))


def test_a_tiling_is_parted_along_its_tiles_into_like_pieces():
    layout = "tiling: square, edge: 40, repeat: [4, 4]"
    result = made(layout, "process: solarfast, bed: [90, 90]", paths="per_leaf: 2")
    pieces = placed(result.jobs[0].pieces)
    sides = shapely.MultiLineString([[*cell["vertices"], cell["vertices"][0]] for cell in cells(layout)])
    assert len(pieces) == 4
    assert not result.findings
    assert all(sides.buffer(0.6).contains(seam.line) for seam in result.jobs[0].seams)
    # Four tiles have sixteen closed leaves, and a void along each of the four sides that they share.
    assert [len(piece.interiors) for piece in pieces] == [16 + 4] * 4


def test_a_large_polygon_comes_as_equal_wedges_with_every_leaf_closed():
    result = made("polygon: 12, diameter: 700", "process: laser-cut, bed: [495, 279]")
    pieces = placed(result.jobs[0].pieces)
    assert not result.findings
    assert 12 % len(pieces) == 0
    assert np.ptp(shapely.area(pieces)) < 1e-3 * pieces[0].area
    assert holes_in(pieces) == 12 * 3  # four paths to a leaf


@pytest.mark.parametrize("size", ["diameter: 218", "edge: 90"])
def test_leaves_that_are_too_long_are_parted_from_a_hub(size):
    result = made(f"polygon: 8, {size}", "process: solarfast, bed: [80, 80]", paths="per_leaf: 3")
    pieces = placed(result.jobs[0].pieces)
    leaves = [piece for piece in pieces if not piece.contains(shapely.Point(0, 0))]
    assert (len(pieces), len(leaves)) == (9, 8)
    assert np.ptp(shapely.area(leaves)) < 1e-3 * leaves[0].area
    assert codes(result) == {"long-limb"}


def test_half_a_stroke_that_is_too_thin_is_widened_and_the_summary_says_so():
    target = "process: laser-cut, bed: [130, 100], joint: butt"
    result = made("tiling: square, edge: 40, repeat: [4, 2]", target, paths="per_leaf: 2, eta: 0.02")
    (job,) = result.jobs
    added = sum(piece.area for piece in placed(job.pieces)) - shape_of(result).area
    assert not result.findings
    # Each side had at least half of a 2 mm stroke, and needs 1.5 mm and a little to spare.
    assert 0 < added < 2 * 0.6 * sum(seam.line.length for seam in job.seams)
    assert job.widened == pytest.approx(added, abs=0.2)
    assert any("widened" in figure for figure in figures(job))
    for piece in placed(job.pieces):
        assert shapely.distance(piece.exterior, list(piece.interiors)).min() >= 1.5


def test_without_tiles_seams_cross_strokes_squarely_and_at_few_places():
    rails = [shapely.LineString([(0, y), (300, y + 60)]) for y in (0, 40)]
    rungs = [shapely.LineString([(x, x / 5), (x, 40 + x / 5)]) for x in range(0, 301, 30)]
    ladder = shapely.union_all(shapely.buffer([*rails, *rungs], 2))
    first, second = divided(ladder, [], constraints(200, stroke=4)).pieces
    assert [seam.length for seam in shapely.line_merge(first & second).geoms] == pytest.approx([4, 4], abs=0.01)


def test_a_solid_plate_is_split_too():
    pieces = divided(shapely.box(0, 0, 250, 90), [], constraints(100, stroke=2)).pieces
    assert (len(pieces), sum(piece.area for piece in pieces)) == (3, pytest.approx(250 * 90))


def test_leaves_round_a_hub_that_is_off_centre_stay_closed():
    region = "region: {A: [[1, 0], [-1, 0], [0, 1], [0, -1]], b: [1, 1, 0.7, 0.7], weight: [2, 1, 1, 1]}, scale: 62"
    result = made(region, "process: laser-cut, bed: [110, 98]", paths="per_leaf: 3")
    assert not result.findings
    assert holes_in(placed(result.jobs[0].pieces)) == 4 * 2


def test_a_straight_limb_is_measured_whole_at_any_angle():
    ring_and_stick = shapely.Point(0, 0).buffer(10).exterior.union(shapely.LineString([(10, 0), (110, 0)])).buffer(1)
    for degrees in range(0, 90, 7):
        turned = shapely.affinity.rotate(ring_and_stick, degrees)
        limbs = long_limbs(turned, 2, turned.exterior)
        assert max(limb.length for limb in limbs) == pytest.approx(100, abs=3)


def test_a_seam_across_a_solid_stretch_keeps_clear_of_the_voids_in_it():
    region = "region: {A: [[0, -1]], b: [0.3], quadratic: [{Q: [[1, 0], [0, 1]], b: 1}]}, scale: 51"
    assert "thin-bridge" not in codes(made(region, "process: laser-cut, bed: [82, 72], grain: true", "width: 3.1"))
