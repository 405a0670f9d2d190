import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from cpipe.common import resources
from cpipe.geometry.plane.areas import holes_of
from cpipe.geometry.plane.gaps import close_gaps, open_holes
from cpipe.geometry.plane.snapping import safe_to_turn, tidy
from cpipe.geometry.plane.strokes import stroked
from cpipe.geometry.width import Width
from tests.helpers import cells, codes, dxf_area, dxf_lines, files, lines_in, made, placed, shape_of, stl_mesh

TOLERANCE = 0.02


def swept(line, radius):
    """A disc's sweep from single segments, which GEOS buffers exactly."""
    points = shapely.get_coordinates(line)
    return shapely.union_all(
        shapely.buffer(shapely.linestrings(np.stack([points[:-1], points[1:]], 1)), radius, quad_segs=32)
    )


@pytest.mark.parametrize("sides", [3, 4, 12])
def test_a_frame_stays_in_its_tile_keeps_its_width_and_fills_its_corners(sides):
    sections = {
        "layout": f"polygon: {sides}, edge: 120",
        "stroke": "width: 8, pieces: per-tile",
        "paths": "per_leaf: 2",
    }
    frame, found = shape_of(made(**sections)), cells(**sections)
    tile, lines = shapely.Polygon(found[0]["vertices"]), lines_in(found)
    assert tile.buffer(1e-4).contains(frame)
    assert all(frame.contains(swept(line, 4 - TOLERANCE)) for line in lines)
    flat_ended = shapely.union_all(shapely.buffer(lines, 4, cap_style="flat"))
    for corner in shapely.points(found[0]["vertices"]):
        tip = tile.intersection(corner.buffer(1))
        assert frame.distance(corner) < 1e-3
        assert tip.difference(frame).area < 0.02 * tip.area
        if sides < 12:  # with flat ends, the paper's notch
            assert tip.difference(flat_ended).area > 0.9 * tip.area
        assert not flat_ended.contains(corner)


def test_frames_butt_together_and_are_cut_apart():
    result = made("tiling: 4.8.8, edge: 40, repeat: 2x2", "process: laser-cut", "pieces: per-tile")
    frames = placed(result.jobs[0].pieces)
    assert shapely.union_all(frames).area == pytest.approx(sum(frame.area for frame in frames), abs=0.05)
    assert shapely.union_all(shapely.buffer(frames, 1e-3)).geom_type == "Polygon"
    cut = dxf_area(files(result, "dxf")[0]).geoms
    assert len(cut) == 8
    assert min(cut[i].distance(cut[j]) for i in range(8) for j in range(i)) >= 3 - 1e-3


def test_a_joined_outline_has_sharp_convex_corners_and_no_spikes():
    layout = "tiling: square, edge: 40, repeat: 2x2"
    sharp, blunt = (shape_of(made(layout, stroke=f"width: 2, corners: {kind}")) for kind in ("filled", "round"))
    assert sharp.bounds == pytest.approx((-21, -21, 61, 61), abs=TOLERANCE)
    assert sharp.distance(shapely.Point(61, 61)) < 1e-3
    assert blunt.distance(shapely.Point(61, 61)) == pytest.approx(2**0.5 - 1, abs=TOLERANCE)
    assert len([bit for bit in sharp.difference(blunt.buffer(TOLERANCE)).geoms if bit.area > 0.01]) == 4


@pytest.mark.parametrize(
    "layout", ["tiling: 3-4-3-12, edge: 30, size: [130, 90]", "tiling: pythagorean, edge: 30, size: [90, 90]"]
)
def test_thickening_each_motif_once_matches_thickening_every_path(layout):
    sections = {
        "layout": layout,
        "stroke": "width: 1, min_gap: 0.5, rim: 3",
        "paths": "distribution: random, per_leaf: 3",
    }
    body = shape_of(made(**sections))
    window = shapely.box(*body.bounds)
    plain = shapely.union_all([*shapely.buffer(lines_in(cells(**sections)), 0.5), window - window.buffer(-3)]) & window
    expected = plain.buffer(0.25).buffer(-0.25)
    assert body.buffer(TOLERANCE).contains(plain)
    assert body.symmetric_difference(expected).buffer(-TOLERANCE).area < 1e-4 * body.area


def test_mirrored_holes_are_not_taken_for_repeats():
    slanted = np.array([[0, 0], [3, 0], [5, 2], [2, 2]])
    holes = shapely.polygons([slanted, slanted * [-1, 1] + [20, 0], np.add(slanted, 30)])
    assert shapely.contains(shapely.buffer(holes, 1e-6), open_holes(holes, 0.4, TOLERANCE)).all()


@given(st.sampled_from(resources.tiling_names()), st.floats(0, 90), st.sampled_from(["rim: 0", "", "min_gap: 0"]))
@pytest.mark.slow
def test_a_crop_is_one_sound_body_of_the_exact_size(name, turn, stroke):
    result = made(f"tiling: {name}, edge: 22, size: [83, 61], rotate: {turn:.3f}", stroke=stroke, paths="per_leaf: 2")
    body = shape_of(result)
    assert (body.is_valid, body.boundary.is_simple) == (True, True)
    assert (body.geom_type == "Polygon") != ("loose-piece" in codes(result))
    assert shapely.box(-41.5, -30.5, 41.5, 30.5).covers(body)
    assert stroke == "rim: 0" or body.exterior.length == pytest.approx(2 * (83 + 61), abs=1e-3)
    edges = np.concatenate([np.diff(ring.coords, axis=0) for ring in shapely.get_parts(body.boundary)])
    assert np.linalg.norm(edges, axis=1).min() > 0.03


@pytest.mark.parametrize("outline", ["circle: 100", "polygon: 4, edge: 100"])
def test_cropped_frames_stay_inside_their_outline(outline):
    frames = placed(
        made(f"tiling: hexagonal, edge: 20, within: {{{outline}}}", stroke="pieces: per-tile").jobs[0].pieces
    )
    assert shapely.total_bounds(frames) == pytest.approx([-50, -50, 50, 50], abs=1e-3)
    assert {frame.geom_type for frame in frames} == {"Polygon"}


def test_in_a_group_only_the_cropped_tiling_gets_a_rim_by_default():
    members = "{layout: {tiling: square, edge: 30, size: [50, 50]}}, {layout: {polygon: 4, edge: 30}, move: [99, 0]}"
    cropped, polygon = sorted(shape_of(made(f"group: [{members}]")).geoms, key=lambda body: body.bounds)
    assert cropped.exterior.length == pytest.approx(200)
    assert not polygon.intersects(shapely.Point(99, 15))


def test_min_gap_closes_narrow_voids_and_only_adds():
    bare, closed = (
        shape_of(made("polygon: 6, edge: 40", stroke=f"min_gap: {gap}", paths="per_leaf: 6")) for gap in (0, 4)
    )
    assert closed.buffer(TOLERANCE).contains(bare)
    assert shapely.is_empty(shapely.buffer(holes_of(bare), -1.95)).any()
    assert not shapely.is_empty(shapely.buffer(holes_of(closed), -1.95)).any()


def test_a_taper_runs_from_centre_to_tip():
    body = shape_of(made("polygon: 4, edge: 200", stroke="width: [6, 2]", paths="objectives: [[1, 0]]"))
    widths = [body.intersection(shapely.LineString([(x, -9), (x, 9)])).length for x in (0, 50, 100)]
    assert widths == pytest.approx([6, 4, 2], abs=TOLERANCE)


RING = np.column_stack([np.cos(np.linspace(0, 6, 60)), np.sin(np.linspace(0, 6, 60))])


@pytest.mark.parametrize(
    ("points", "width"),
    [
        pytest.param(RING, 5, id="wider than its ring"),
        pytest.param(RING * 40, 30, id="wide"),
        pytest.param([[0, 0], [5, 0], [5 + 1e-12, 1e-12], [5, 0], [5, 5]], 1, id="near-duplicate points"),
        pytest.param([[0, 0], [9, 0], [0, 0.01]], 1, id="hairpin"),
    ],
)
def test_awkward_strokes(points, width):
    found, expected = (
        stroked([np.array(points, float)], Width.even(width), TOLERANCE),
        swept(shapely.LineString(points), width / 2),
    )
    assert found.buffer(TOLERANCE / 2).contains(expected)
    assert expected.buffer(TOLERANCE / 2).contains(found)


@pytest.mark.parametrize(
    "shape",
    [
        pytest.param(
            shapely.Polygon([(0, 0), (9, 0), (9, 9), (0, 9)], [[(4, 0), (6, 3), (2, 3)]]), id="hole touches outline"
        ),
        pytest.param(shapely.Point(0, 0).buffer(4) | shapely.Point(8, 0).buffer(4), id="tangent rings"),
        pytest.param(shapely.box(0, 0, 5, 5) | shapely.box(5.0001, 5.0001, 9, 9), id="corners almost touch"),
    ],
)
def test_contacts_are_mended_by_adding_a_speck(shape):
    for sound in (safe_to_turn(tidy(shape, TOLERANCE), TOLERANCE), tidy(close_gaps(shape, 0.4, TOLERANCE), TOLERANCE)):
        assert sound.boundary.is_simple
        assert sound.minimum_clearance > 1e-3
        assert sound.buffer(TOLERANCE).contains(shape)
        assert sound.area < shape.area + 1


@pytest.mark.parametrize(
    ("layout", "stroke", "paths"),
    [
        pytest.param("tiling: square, edge: 10, size: [60, 60]", "min_gap: 1e-9", "angles: [0]", id="aligned holes"),
        pytest.param(
            "tiling: square, edge: 10, size: [51.1, 51.1]", "min_gap: 0, rim: 0", "eta: 0", id="crop along a stroke"
        ),
        pytest.param("polygon: 3, edge: 2", "width: 9", "", id="stroke wider than its tile"),
        pytest.param("region: {vertices: [[0, 0], [200, 0], [100, 0.5]]}", "", "", id="thin"),
    ],
)
def test_awkward_designs_extrude_to_their_volume(layout, stroke, paths):
    result = made(layout, stroke=stroke, paths=paths)
    assert stl_mesh(files(result, "stl")[0]).volume == pytest.approx(1.5 * shape_of(result).area, rel=1e-4)


def test_fittings_have_their_holes_and_their_walls():
    target = "process: fdm, hub: {diameter: 20, hole: 8}, holes: [{at: [30, 0], diameter: 3, wall: 2}], loop: true"
    result = made("polygon: 4, edge: 60, rotate: 45", target)
    body = shape_of(result)
    loop = np.array([0, body.bounds[3] - 5])
    assert not result.findings
    for centre, hole, wall in (((0, 0), 4, 6), ((30, 0), 1.5, 2), (loop, 2, 3)):
        spot = shapely.Point(centre)
        assert body.distance(spot) == pytest.approx(hole, abs=0.05)
        assert body.contains(spot.buffer(hole + wall - 0.05) - spot.buffer(hole + 0.05))


@pytest.mark.parametrize(
    ("blank", "area"),
    [
        ("{circle: 80}", np.pi * 1600),
        ("{rectangle: [70, 60], radius: 5}", 4200 - 25 * (4 - np.pi)),
        ("{rectangle: [80, 80], radius: 40}", np.pi * 1600),
        ("tile", 2500),
    ],
)
def test_an_engraving_lies_on_its_blank(blank, area):
    result = made("polygon: 4, edge: 50", f"process: laser-etch, blank: {blank}")
    cut, engraved = (dxf_area(files(result, "dxf")[0], layer) for layer in ("CUT", "ENGRAVE"))
    assert (cut.area, codes(result)) == (pytest.approx(area, rel=5e-4), set())
    assert cut.buffer(1e-3).contains(engraved)


def test_shared_stretches_are_scored_once_and_stay_open():
    # With eta 0, each straight path to a side's middle belongs to two leaves.
    result = made("polygon: 4, edge: 50", "process: laser-etch, mark: score", paths="per_leaf: 2, eta: 0")
    scores = dxf_lines(files(result, "dxf")[0], "SCORE")
    assert sum(shapely.LineString(points).length for _, points, _ in scores) == pytest.approx(100)
    assert not any(closed for _, _, closed in scores)


def test_panes_are_grouped_by_colour():
    layout = "tiling: 4.8.8, edge: 20, repeat: 2x2, colours: {8: red, square: blue}"
    sheets = made(layout, "process: laser-etch, blank: tile", "pieces: per-tile").jobs[0].sheets
    corners = {sheet.colour: [len(item.cutout.shape.exterior.coords) - 1 for item in sheet.items] for sheet in sheets}
    assert corners == {"#ff0000": [8] * 4, "#0000ff": [4] * 4}


@pytest.mark.parametrize(("sides", "width"), [(12, 3), (8, 3), (8, 1.4), (5, 0.8)])
def test_closing_the_gaps_raises_no_burr_beside_a_filled_corner(sides, width):
    def outside(gap):
        result = made(f"polygon: {sides}, edge: 40", "process: fdm", stroke=f"width: {width}, min_gap: {gap}")
        return shapely.Polygon(shape_of(result).exterior)

    true_closing = outside(0).buffer(1, quad_segs=64).buffer(-1, quad_segs=64)
    assert true_closing.buffer(TOLERANCE).contains(outside(2))
