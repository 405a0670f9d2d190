"""A closed sheet under a flat print, read back with trimesh and an XML parser."""

import io
import math
import zipfile
from xml.etree import ElementTree

import numpy as np
import pytest
import shapely
import trimesh
from PIL import Image
from pypdf import PdfReader

import cpipe
from tests.helpers import made, shape_of

DISC = "tiling: square, edge: 20, within: {circle: 50}"
TWO_COLOURS = "process: fdm, height: 1.4, colour: red, backing: {thickness: 0.6, colour: blue}, formats: [stl, 3mf]"


def file_of(result, ending):
    return next(file.data for file in result.files if file.path.endswith(ending))


def bodies(result):
    files = [file for file in result.files if file.format == "stl"]
    return [body for file in files for body in trimesh.load(io.BytesIO(file.data), "stl").split(only_watertight=False)]


@pytest.fixture(scope="module")
def coaster():
    return made(DISC, TWO_COLOURS)


def test_the_stl_is_one_closed_body_of_a_disc_and_the_lace(coaster):
    (body,) = bodies(coaster)
    assert body.is_volume
    assert body.euler_number == 2  # no hole goes through
    assert body.extents == pytest.approx([50, 50, 2], abs=0.05)
    assert body.volume == pytest.approx(math.pi * 25**2 * 0.6 + shape_of(coaster).area * 1.4, rel=2e-3)


def test_size_and_mass_are_those_of_the_stl(coaster):
    (body,) = bodies(coaster)
    assert coaster.jobs[0].size == pytest.approx(body.extents, abs=0.01)
    assert coaster.jobs[0].mass == pytest.approx(body.volume * 1.24e-3, abs=0.05)


def test_the_3mf_is_one_object_with_the_lace_on_the_backing(coaster):
    archive = zipfile.ZipFile(io.BytesIO(file_of(coaster, ".3mf")))
    (only,) = ElementTree.fromstring(archive.read("3D/3dmodel.model")).findall(".//{*}object")
    vertices = np.array([[each.get(axis) for axis in "xyz"] for each in only.findall(".//{*}vertex")], dtype=float)
    faces = np.array([[each.get(f"v{n}") for n in "123"] for each in only.findall(".//{*}triangle")], dtype=int)
    for name, tag in (("Slic3r_PE_model", "volume"), ("model_settings", "part")):
        heights = {}
        for part in ElementTree.fromstring(archive.read(f"Metadata/{name}.config")).iter(tag):
            mesh = trimesh.Trimesh(vertices, faces[int(part.get("firstid")) : int(part.get("lastid")) + 1])
            assert mesh.is_volume
            heights[part.find("metadata[@key='extruder']").get("value")] = mesh.bounds[:, 2].tolist()
        assert heights == {"1": [0.6, 2.0], "2": [0.0, 0.6]}


def test_the_preview_shows_the_backing_through_the_lace(coaster):
    red, green, blue = np.asarray(Image.open(io.BytesIO(coaster.picture(600))), dtype=int).T
    lace = np.count_nonzero((red > 2 * blue) & (green < 60))
    backing = np.count_nonzero((blue > 2 * red) & (green < 60))
    assert lace / (lace + backing) == pytest.approx(shape_of(coaster).area / (math.pi * 25**2), abs=0.05)


def test_a_hanging_hole_stays_open_and_one_colour_is_one_part():
    result = made(DISC, "process: fdm, backing: true, loop: true, formats: [stl, 3mf]")
    (body,) = bodies(result)
    assert body.euler_number == 0
    assert len(zipfile.ZipFile(io.BytesIO(file_of(result, ".3mf"))).namelist()) == 3


@pytest.mark.slow
def test_split_pieces_back_the_voids_along_their_seams():
    result = made("tiling: hexagonal, edge: 25, within: {circle: 200}", TWO_COLOURS + ", bed: [150, 150, 100]")
    pieces = bodies(result)
    assert len(pieces) == len(result.jobs[0].pieces) > 1
    assert all(piece.is_volume for piece in pieces)
    undersides = sum(piece.area_faces[piece.triangles[..., 2].max(axis=1) == 0].sum() for piece in pieces)
    assert undersides == pytest.approx(shapely.Point(0, 0).buffer(100, 64).area, rel=0.01)


def test_the_guide_gives_the_whole_height_and_where_to_change_filament(coaster):
    text = " ".join(PdfReader(io.BytesIO(file_of(coaster, "guide.pdf"))).pages[0].extract_text().split())
    assert "the height must be 2 mm" in text
    assert "start in blue and change filament at a height of 0.6 mm" in text


def test_a_second_colour_brings_the_format_that_holds_it():
    design = cpipe.loads("{layout: {polygon: 4, edge: 40}, target: {process: fdm, backing: {colour: white}}}")
    assert list(design.parts[0].process.formats) == ["stl", "3mf"]


def test_backed_pieces_keep_out_of_each_other_s_bays():
    layout = "{cells: 3, within: {vertices: [[0, 0], [90, 0], [90, 25], [25, 25], [25, 90], [0, 90]]}}"
    target = "{process: fdm, backing: true, bed: [140, 140]}"
    job = cpipe.check(cpipe.loads(f"{{layout: {layout}, batch: {{copies: 3}}, target: {target}}}")).jobs[0]
    for sheet in job.sheets:
        points = [item.placement(shapely.get_coordinates(item.cutout.shape)) for item in sheet.items]
        hulls = [shapely.MultiPoint(each).convex_hull for each in points]
        assert shapely.union_all(hulls).area == pytest.approx(sum(hull.area for hull in hulls))
