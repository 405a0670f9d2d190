"""DXF drawings as outlines, against closed forms."""

import io
import math

import ezdxf
import pytest
import shapely

from cpipe import api
from cpipe.geometry.plane.sizing import Size
from cpipe.reading.drawings.dxf.reading import read_dxf
from cpipe.reading.drawings.errors import DrawingError

TOLERANCE = 0.02
ELL = [(0, 0), (60, 0), (60, 20), (20, 20), (20, 40), (0, 40)]
CENTRED_ELL = shapely.Polygon([(x - 30, y - 20) for x, y in ELL])


def saved(draw, version="R2010", units=4, binary=False):
    document = ezdxf.new(version, units=units)
    draw(document.modelspace())
    stream = io.BytesIO() if binary else io.StringIO()
    document.write(stream, fmt="bin" if binary else "asc")
    return stream.getvalue() if binary else stream.getvalue().encode()


def read(data, **size):
    return read_dxf(data, tolerance=TOLERANCE, size=Size(**size))


def ell(space):
    space.add_polyline2d(ELL, close=True)


def loose_ell(space):
    for number in (3, 0, 5, 1, 4, 2, 0):
        x, y = ELL[number - 1]
        space.add_line(ELL[number], (x + 0.01, y))


def hatched_ell(space):
    ell(space)
    space.add_hatch().paths.add_polyline_path(ELL)


def twice_mirrored_ell(space):
    ell(space.doc.blocks.new("inner", base_point=(5, 7)))
    space.doc.blocks.new("outer").add_blockref("inner", (9, 9), {"xscale": -2, "yscale": 2})
    space.add_blockref("outer", (3, 4), {"extrusion": (0, 0, -1), "xscale": 0.5, "yscale": 0.5})


def ell_with_hidden_notes(space):
    ell(space)
    space.doc.layers.add("Notes").off()
    space.add_text("note", dxfattribs={"layer": "NOTES"})
    space.add_point((500, 500))


@pytest.mark.parametrize("draw", [ell, loose_ell, hatched_ell, twice_mirrored_ell, ell_with_hidden_notes])
def test_every_way_to_draw_an_ell_gives_it_unmirrored(draw):
    assert read(saved(draw)).area.hausdorff_distance(CENTRED_ELL) < TOLERANCE


@pytest.mark.parametrize("binary", [False, True])
@pytest.mark.parametrize(("version", "units", "width"), [("R12", 0, 60), ("R2000", 1, 1524), ("R2018", 5, 600)])
def test_units_and_versions(version, units, width, binary):
    outline = read(saved(ell, version, units, binary))
    assert outline.area.bounds[2] == pytest.approx(width / 2)
    assert outline.has_units == bool(units)


def test_a_file_without_a_header_is_in_millimetres():
    outline = read(b"0\nSECTION\n2\nENTITIES\n0\nCIRCLE\n8\n0\n10\n0\n20\n0\n40\n25\n0\nENDSEC\n0\nEOF\n")
    assert outline.area.bounds == pytest.approx((-25, -25, 25, 25))


def arc_hatch(space):
    path = space.add_hatch().paths.add_edge_path()
    path.add_arc((0, 0), 1, 0, 180)
    path.add_ellipse((0, 0), (1, 0), 1, 180, 360)


def rational_spline(space):
    corners = [(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1), (1, 0)]
    weights = [1, math.sqrt(0.5)] * 4 + [1]
    space.add_rational_spline(corners, weights, degree=2, knots=[0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4])


def arc_and_its_flipped_twin(space):
    space.add_arc((3, 0), 1, 90, 270)
    space.add_arc((-3, 0), 1, 90, 270, dxfattribs={"extrusion": (0, 0, -1)})


CIRCLES = [
    lambda space: space.add_circle((4, 5), 1),
    lambda space: space.add_ellipse((4, 5), (1, 0), 1),
    lambda space: space.add_lwpolyline([(0, 0, 1), (2, 0, 1)], format="xyb", close=True),
    arc_and_its_flipped_twin,
    arc_hatch,
    rational_spline,
]


@pytest.mark.parametrize("draw", CIRCLES)
def test_curves_keep_the_tolerance_when_enlarged(draw):
    edge = read(saved(draw), width=1000).area.exterior
    assert edge.distance(shapely.Point(0, 0)) > 500 - TOLERANCE
    assert max(math.hypot(*point) for point in edge.coords) < 500 + TOLERANCE


def test_nested_contours_are_holes_and_islands():
    area = read(saved(lambda space: [space.add_circle((0, 0), radius) for radius in (20, 30, 10, 20)])).area
    assert area.area == pytest.approx(math.pi * (900 - 400 + 100), rel=1e-3)


@pytest.mark.parametrize(
    ("draw", "words"),
    [
        (lambda space: space.add_text("A"), "live text"),
        (lambda space: space.add_image(space.doc.add_image_def("a.png", (9, 9)), (0, 0), (9, 9)), "trace it"),
        (lambda space: space.add_lwpolyline(ELL), "open contour"),
        (lambda space: [space.add_circle((x, 0), 10) for x in (0, 5)], "cross at"),
        (lambda space: space.add_lwpolyline([(0, 0), (9, 9), (9, 0), (0, 9)], close=True), "crosses itself"),
        (lambda space: None, "no contour"),
    ],
)
def test_what_is_no_outline_says_what_to_do(draw, words):
    with pytest.raises(DrawingError, match=words):
        read(saved(draw))


def test_a_file_that_is_cut_short_is_refused():
    with pytest.raises(DrawingError, match="damaged"):
        read(saved(ell)[:-2000])


@pytest.mark.parametrize(("line_end", "encoding"), [("  \r\n", "utf-8-sig"), ("\r", "ascii"), ("\n", "utf-16")])
def test_a_file_that_an_editor_saved_again(line_end, encoding):
    data = saved(ell).decode().replace("\n", line_end).encode(encoding)
    assert read(data).area.equals(CENTRED_ELL)


SQUARE = [(0, 0), (60, 0), (60, 60), (0, 60)]
R12_HEADER = "0 SECTION 2 HEADER 9 $ACADVER 1 AC1009 0 ENDSEC"


def periodic_spline(space):
    space.add_open_spline(SQUARE + SQUARE[:2], degree=2, knots=range(9)).closed = True


def spline_fit_ell(space):
    polyline = space.add_polyline2d([], close=True)
    polyline.append_vertices(SQUARE, dxfattribs={"flags": 16})
    polyline.append_vertices(ELL, dxfattribs={"flags": 8})


def fitted_loop(space):
    space.add_spline(
        [(20 * math.cos(k * math.pi / 8), 20 * math.sin(k * math.pi / 8)) for k in range(16)]
    ).closed = True


def retraced_triangle(start, end):
    return lambda space: (space.add_lwpolyline([(0, 0), (60, 0), (0, 30)], close=True), space.add_line(start, end))


@pytest.mark.parametrize(
    ("draw", "area"),
    [
        (periodic_spline, 3600 * 5 / 6),  # each corner loses a third of its triangle
        (spline_fit_ell, 1600),
        (fitted_loop, 400 * math.pi),
        (retraced_triangle((10, 0), (30, 0)), 900),
        (retraced_triangle((0, 0), (30, 0)), 900),
        (retraced_triangle((60, 0), (20, 20)), 900),
    ],
)
def test_curves_and_lines_as_cad_programs_write_them(draw, area):
    assert read(saved(draw)).area.area == pytest.approx(area, rel=1e-3)


@pytest.mark.parametrize("binary", [False, True])
def test_a_damaged_hole_is_named(binary):
    def draw(space):
        ell(space)
        hole = space.add_open_spline([(5, 5), (15, 5), (15, 15), (5, 15), (5, 5)], dxfattribs={"layer": "Holes"})
        hole.knots = hole.knots[:-1]

    with pytest.raises(DrawingError, match=r"damaged SPLINE .* on layer Holes"):
        read(saved(draw, binary=binary))


@pytest.mark.parametrize("header", ["", "0 SECTION 2 HEADER 9 $ACADVER 1 AC1006 0 ENDSEC", R12_HEADER])
@pytest.mark.parametrize("start", ["8 0", "100 AcDbEntity 8 0 100 AcDbPolyline"])
def test_a_light_polyline_in_an_old_file(header, start):
    points = " ".join(f"10 {x} 20 {y}" for x, y in ELL)
    words = f"{header} 0 SECTION 2 ENTITIES 0 LWPOLYLINE {start} 90 6 70 1 {points} 0 ENDSEC 0 EOF"
    assert read("\n".join(words.split()).encode()).area.equals(CENTRED_ELL)


@pytest.mark.parametrize("add", ["add_text", "add_mtext"])
def test_text_is_left_out_only_beside_the_outline(add):
    def with_text(place):
        return saved(lambda space: (ell(space), getattr(space, add)("STUDENT VERSION", dxfattribs={"insert": place})))

    notes = []
    assert read_dxf(with_text((0, -20)), tolerance=TOLERANCE, size=Size(), note=notes.append).area.equals(CENTRED_ELL)
    assert "STUDENT VERSION" in notes[0]
    for place in [(5, 10), (-10, 10)]:
        with pytest.raises(DrawingError, match="live text"):
            read(with_text(place))


def test_an_unlikely_size_gets_a_note(tmp_path):
    (tmp_path / "ell.dxf").write_bytes(saved(ell, units=6))
    design = tmp_path / "design.yaml"
    design.write_text("layout: {cells: 3, within: {file: ell.dxf}}\ntarget: {process: laser-cut}\n")
    assert any("ell.dxf is 60,000.0 × 40,000.0 mm" in note for note in api.notes(api.load(design)))


def test_an_ellipse_in_a_block_of_a_whole_r12_file():
    def draw(space):
        space.doc.blocks.new("part").add_point((0, 0))
        space.add_blockref("part", (5, 5), {"xscale": 2})

    ellipse = "\n".join(
        ["ELLIPSE", "11", "20", "21", "0", "31", "0", "40", "0.5", "41", "0", "42", "6.283185307179586"]
    ).encode()
    data = saved(draw, "R12").replace(b"\nPOINT\n", b"\n" + ellipse + b"\n")
    assert read(data).area.area == pytest.approx(math.pi * 40 * 10, rel=1e-3)
