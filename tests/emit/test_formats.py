import io
import re
from functools import reduce
from xml.etree import ElementTree

import dxfgrabber
import numpy as np
import pytest
import shapely
import trimesh
from fontTools.pens.boundsPen import BoundsPen
from fontTools.ttLib import TTFont
from PIL import Image, ImageFont
from pypdf import PdfReader

import cpipe
from cpipe.emit.formats import stl, svg
from cpipe.emit.formats import truetype as font
from cpipe.emit.model import Label
from cpipe.geometry.solid.mesh import Mesh
from tests.helpers import dxf_area, dxf_lines, files, made, shape_of, stl_mesh, svg_points, svg_rings, threemf_triangles

PATTERN = "tiling: 4.8.8, edge: 25, size: [120, 80]"
LOPSIDED = "region: {vertices: [[0, 0], [80, 0], [0, 40]]}"
BORDER = 5  # mm round a laser's page, by default
LABEL = Label("", "", "", 0, "")


def test_dxf_svg_and_pdf_hold_the_same_millimetres():
    result = made(LOPSIDED, "process: laser-cut, formats: [dxf, svg, pdf]")
    body = shape_of(result)
    body = shapely.affinity.translate(body, BORDER - body.bounds[0], BORDER - body.bounds[1])
    page_bounds = [0, 0, body.bounds[2] + BORDER, body.bounds[3] + BORDER]
    (dxf,), (drawing,), (pdf,) = (files(result, kind) for kind in ("dxf", "svg", "pdf"))
    header = dxfgrabber.read(io.StringIO(dxf.decode())).header
    assert (header["$ACADVER"], header["$INSUNITS"]) == ("AC1015", 4)
    assert dxf_area(dxf).symmetric_difference(body).area < 1e-3

    rings = [shapely.LinearRing(points) for points in svg_rings(drawing)]
    assert shapely.build_area(shapely.multilinestrings(rings)).symmetric_difference(body).area < 0.1
    assert [ring.is_ccw for ring in rings] == [False] * (len(rings) - 1) + [True]
    root = ElementTree.fromstring(drawing)
    assert [root.get("width"), root.get("height")] == [side + "mm" for side in root.get("viewBox").split()[2:]]
    assert b"transform" not in drawing
    assert {
        (path.get("fill"), path.get("stroke"), path.get("stroke-width")) for path in root.iterfind(".//{*}path")
    } == {("none", "#ff0000", "0.01")}

    page = PdfReader(io.BytesIO(pdf)).pages[0]
    points = np.array([args for args, op in page.get_contents().operations if op in (b"m", b"l")], float) * 25.4 / 72
    assert np.array(page.mediabox, float) * 25.4 / 72 == pytest.approx(page_bounds, abs=1e-3)
    assert shapely.distance(body.boundary, shapely.points(points)).max() < 1e-3


def test_r12_and_layer_colours(caplog):
    result = made(PATTERN, "process: laser-cut, dxf_version: R12, layers: {cut: blue}")
    drawing = dxfgrabber.read(io.StringIO(files(result, "dxf")[0].decode()))
    assert (drawing.dxfversion, drawing.layers["CUT"].color) == ("AC1009", 5)
    assert dxf_area(files(result, "dxf")[0]).area == pytest.approx(shape_of(result).area)
    assert b'stroke="#0000ff"' in files(result, "svg")[0]
    assert not [record for record in caplog.records if record.levelname == "WARNING"]


def test_dxf_layers_have_no_line_weight():
    (dxf,) = files(made("polygon: 4, edge: 30", "process: laser-etch"), "dxf")
    for layer in ("CUT", "ENGRAVE"):
        entry = dxf.decode().split(f"AcDbLayerTableRecord\n  2\n{layer}\n")[1].split("\n  0\n")[0]
        assert "\n370\n0\n" in entry


@pytest.mark.parametrize(("target", "border"), [("laser-cut, margin: 0", 0), ("film", 0), ("film, margin: 7", 7)])
def test_margin_is_the_border_of_a_page_without_a_bed(target, border):
    result = made(PATTERN, f"process: {target}, formats: [svg]")
    points = svg_points(files(result, "svg")[0])
    assert points.min(axis=0) == pytest.approx([border, border], abs=0.01)
    assert result.jobs[0].sheets[0].size == pytest.approx([120 + 2 * border, 80 + 2 * border], abs=0.01)


@pytest.mark.parametrize("stroke", ["", "pieces: per-tile"])
def test_a_large_fill_comes_in_short_paths_that_keep_their_holes(monkeypatch, stroke):
    monkeypatch.setattr(svg, "MOST_POINTS", 500)
    result = made("tiling: 4.8.8, edge: 25, repeat: 2x2", "process: laser-etch, blank: tile", stroke)
    (sheet,) = result.jobs[0].sheets
    portions = []
    for path in ElementTree.fromstring(files(result, "svg")[0]).find("{*}g[@id='engrave']"):
        rings = [np.array(re.findall(r"[\d.]+", text), float).reshape(-1, 2) for text in path.get("d").split("Z")[:-1]]
        assert sum(map(len, rings)) <= 500
        upright = [shapely.LinearRing(ring * [1, -1] + [0, sheet.size[1]]) for ring in rings]
        portions.append(reduce(shapely.symmetric_difference, [shapely.Polygon(ring) for ring in upright]))
    engraved = shapely.union_all([shapely.transform(item.cutout.engraved, item.placement) for item in sheet.items])
    assert len(portions) > 2
    assert shapely.area(portions).sum() == pytest.approx(engraved.area, rel=1e-4)
    assert shapely.union_all(portions).symmetric_difference(engraved).area < 1e-3 * engraved.area


def test_marks_come_first_then_holes_then_outlines():
    lines = dxf_lines(files(made("polygon: 6, edge: 30", "process: laser-etch, loop: true, numbers: true"), "dxf")[0])
    assert list(dict.fromkeys(layer for layer, _, _ in lines)) == ["ENGRAVE", "SCORE", "CUT"]
    island = (
        "group: [{layout: {polygon: 4, edge: 200}, paths: {per_leaf: 2}}, "
        "{layout: {polygon: 4, edge: 30}, move: [50, 50]}]"
    )
    cuts = [shapely.Polygon(points) for _, points, _ in dxf_lines(files(made(island, "process: laser-cut"), "dxf")[0])]
    assert not any(outer.contains(inner) for i, outer in enumerate(cuts) for inner in cuts[i + 1 :])


def test_travel_between_cuts_is_short():
    starts = np.array(
        [points[0] for _, points, _ in dxf_lines(files(made(PATTERN, "process: laser-cut", "width: 1"), "dxf")[0])]
    )
    # A good tour of n points spread over an area A is about 0.71 √(nA) long.
    assert np.linalg.norm(np.diff(starts, axis=0), axis=1).sum() < 1.1 * (len(starts) * 120 * 80) ** 0.5


def test_stl_and_3mf_are_the_extruded_area():
    result = made(PATTERN, "process: solarfast, height: 2.5, formats: [stl, 3mf, dxf]")
    (data,) = files(result, "stl")
    mesh = stl_mesh(data)
    assert mesh.volume == pytest.approx(2.5 * dxf_area(files(result, "dxf")[0]).area, rel=1e-5)
    assert mesh.bounds == pytest.approx(np.array([[0, 0, 0], [120, 80, 2.5]]))
    assert threemf_triangles(files(result, "3mf")[0]) == [len(mesh.faces)]
    assert b"120.0x80.0x2.5mm" in data[:80]
    normals = np.frombuffer(data, [("n", "<3f4"), ("rest", "V38")], offset=84)["n"]
    assert np.linalg.norm(normals, axis=1) == pytest.approx(1, abs=1e-5)
    assert ((normals * mesh.face_normals).sum(axis=1) > 0.99).mean() > 0.999


@pytest.mark.parametrize("fault", ["open", "flipped face", "inside out", "doubled", "shared edge"])
def test_a_mesh_that_is_not_closed_is_an_error(fault):
    box = trimesh.creation.box()
    vertices, faces = np.array(box.vertices), np.array(box.faces)
    meshes = {
        "open": [Mesh(vertices, faces[2:])],
        "flipped face": [Mesh(vertices, np.vstack([faces[0, ::-1], faces[1:]]))],
        "inside out": [Mesh(vertices, faces[:, ::-1])],
        "doubled": [Mesh(vertices, np.vstack([faces, faces]))],
        "shared edge": [Mesh(vertices, faces), Mesh(np.add(vertices, [1, 1, 0]), faces)],
    }
    with pytest.raises(cpipe.GeometryError, match="no file was written"):
        stl.write(meshes[fault], LABEL)


def test_vertices_that_float32_would_weld_are_kept_apart():
    box = trimesh.creation.box()
    pair = Mesh(
        np.vstack([box.vertices, np.add(box.vertices, [1 + 1e-9, 1, 0])]), np.vstack([box.faces, box.faces + 8])
    )
    assert stl_mesh(stl.write([pair], LABEL)).body_count == 2


def test_film_is_true_to_scale_and_can_be_inverted_and_mirrored():
    def film(more=""):
        result = made(LOPSIDED, f"process: film, dpi: 254{more}")
        return result, Image.open(io.BytesIO(files(result, "png")[0]))

    result, image = film()
    pixels = np.asarray(image, dtype=int)
    assert image.info["dpi"] == pytest.approx((254, 254))
    assert image.size == pytest.approx(np.array(result.jobs[0].size) * 10, abs=0.6)
    assert (255 - pixels).sum() / 255 / 100 == pytest.approx(shape_of(result).area, rel=2e-3)
    assert pixels[-3, 3] == 0 < pixels[3, -3]
    assert (np.asarray(film(", invert: true")[1]) == 255 - pixels).all()
    assert np.abs(np.asarray(film(", mirror: true")[1])[:, ::-1] - pixels).mean() < 3


def test_the_guide_numbers_every_piece_and_gives_the_figures():
    result = made("tiling: 4.8.8, edge: 30, size: [320, 200]", "process: solarfast, bed: [180, 180]", top="title: Hall")
    (guide,) = (file for file in result.files if file.role == "guide")
    pages = PdfReader(io.BytesIO(guide.data)).pages
    text = "\n".join(page.extract_text() for page in pages)
    drawn = [args[0] for page in pages for args, operator in page.get_contents().operations if operator == b"Tj"]
    grams = shape_of(result).area * 1.5 * 1.27 / 1000
    for words in (
        "Hall",
        "320 mm",
        "200 mm",
        f"{round(grams, 1):g} g",
        "140 lb",
        "5 to 10 minutes",
        "two parts dye to one of water",
        "20 minutes",
        "PETG",
        "PLA",
    ):
        assert words in text
    for number in range(1, len(result.jobs[0].pieces) + 1):
        assert drawn.count(str(number)) >= 2  # on both maps; steps are numbered too


def colours_in(data):
    return {bytes(colour).hex() for count, colour in Image.open(io.BytesIO(data)).getcolors(10**7) if count > 500}


def test_the_mockup_shows_wood_over_dye_in_the_designs_colours():
    text = """
    mockup: {wall: "#101010"}
    parts:
      wood: {layout: {polygon: 4, edge: 90}, target: {process: laser-cut, colour: "#aa7733"}}
      paper: {layout: {tiling: square, edge: 30, size: [90, 90]}, target: {process: solarfast, colour: "#0055aa"}}
    """
    (mockup,) = (file for file in cpipe.check(cpipe.loads(text)).files if file.path == "mockup.png")
    assert {"101010", "aa7733", "0055aa", "fbf8ef"} <= colours_in(mockup.data)


def test_an_inverted_print_swaps_paper_and_dye_in_the_mockup():
    text = """
    parts:
      wood: {layout: {polygon: 4, edge: 90}, target: {process: laser-cut}}
      paper: {layout: {tiling: square, edge: 30, size: [90, 90]}, target: {process: film, colour: "#0055aa"}}
    """
    plain, inverted = (
        np.asarray(Image.open(io.BytesIO(cpipe.check(cpipe.loads(text, settings=settings)).picture())))
        for settings in ({}, {"parts.paper.target.invert": "yes"})
    )
    dye, paper = [0x00, 0x55, 0xAA], [0xFB, 0xF8, 0xEF]
    for before, after in ((dye, paper), (paper, dye)):
        where = (plain == before).all(axis=2)
        assert where.sum() > 500
        assert np.abs(inverted[where].astype(int) - after).max() <= 3


def test_a_joined_pattern_shows_its_tiles_colours():
    assert {"ff0000", "0000ff"} <= colours_in(
        made(f"{PATTERN}, colours: {{4: red, 8: blue}}", "process: fdm")._repr_png_()
    )


def test_a_solids_preview_is_shaded():
    grey = np.asarray(
        Image.open(
            io.BytesIO(made("solid: cube, size: 50", "process: sls", "width: 5", "per_leaf: 1").picture())
        ).convert("L")
    )
    assert len(np.unique(grey)) > 80
    assert 0.05 < (grey != grey[0, 0]).mean() < 0.5


@pytest.mark.slow
def test_the_font_has_every_glyph_and_renders():
    data = font.truetype()
    loaded = TTFont(io.BytesIO(data))
    assert set(range(32, 127)) <= set(loaded.getBestCmap())
    assert loaded["OS/2"].getCodePageRanges() == {0, 1, 2, 3, 4, 7, 8}  # Europe, Turkey and Vietnam
    assert loaded["post"].underlinePosition < 0 < loaded["post"].underlineThickness
    assert 0 < loaded["OS/2"].yStrikeoutSize < loaded["OS/2"].yStrikeoutPosition < loaded["OS/2"].sxHeight
    loaded.getGlyphSet()["H"].draw(pen := BoundsPen(None))
    assert pen.bounds[1::2] == pytest.approx((0, loaded["OS/2"].sCapHeight), abs=2)
    letter = ImageFont.truetype(io.BytesIO(data), 100).getmask("O")
    assert (
        letter.getpixel((letter.size[0] // 2, 2))
        > 200
        > 0
        == letter.getpixel((letter.size[0] // 2, letter.size[1] // 2))
    )
