"""Every example builds without a warning, and its files read back."""

import io
import json
from collections import Counter

import numpy as np
import pytest
import shapely
from PIL import Image
from pypdf import PdfReader

import cpipe
from cpipe.common import resources
from cpipe.fabricate.job import FlatJob
from tests.helpers import dxf_area, files, placed, stl_mesh, svg_points, threemf_triangles


def example(name):
    return cpipe.load(resources.examples()[name])


def pieces_in(file, job):
    """The shapes that a flat part's file should hold, where they lie on their sheet."""
    items = [item for sheet in job.sheets for item in sheet.items if item.number in file.details["pieces"]]
    return placed(items)


def check_stl(file, job):
    """Returns the mesh, having compared it with the bed and with the shapes that it was raised from."""
    mesh = stl_mesh(file.data)
    assert mesh.extents == pytest.approx(file.details["size_mm"], abs=0.011)  # the manifest tells the truth
    if job.process.bed:
        assert (mesh.bounds[0] >= 0).all()
        assert (mesh.bounds[1, :2] <= job.process.bed.area).all()
    if isinstance(job, FlatJob):
        shapes = pieces_in(file, job)
        height = job.process.thickness
        assert mesh.bounds[:, :2].ravel() == pytest.approx(shapely.total_bounds(shapes), abs=0.01)
        own = [job.pieces[number - 1] for number in file.details["pieces"]]
        raised = job.relief * sum(piece.cutout.engraved.area for piece in own)
        assert mesh.bounds[:, 2] == pytest.approx([0, height + job.relief])
        assert mesh.volume == pytest.approx(height * shapely.area(shapes).sum() + raised, rel=1e-3)
    return mesh


def check_drawing(file, job):
    """An SVG, PDF or PNG is as large as its sheet, and an SVG's lines reach as far as its pieces."""
    size = file.details["size_mm"]
    if file.format == "svg":
        points = svg_points(file.data)
        bounds = [*points.min(axis=0), *points.max(axis=0)]
        assert bounds == pytest.approx(shapely.total_bounds(pieces_in(file, job)), abs=0.01)
        assert (points.max(axis=0) <= np.add(size, 0.01)).all()
    elif file.format == "pdf":
        page = PdfReader(io.BytesIO(file.data)).pages[0]
        assert np.array(page.mediabox[2:], dtype=float) * 25.4 / 72 == pytest.approx(size, abs=0.01)
    else:
        image = Image.open(io.BytesIO(file.data), formats=["PNG"])
        assert np.divide(image.size, image.info["dpi"]) * 25.4 == pytest.approx(size, abs=0.1)


@pytest.mark.slow
@pytest.mark.parametrize("name", resources.examples())
def test_it_builds_and_reads_back(name):
    result = cpipe.check(example(name))
    assert result.findings == ()
    assert [note for note in result.notes if note.code == "dense"] == []
    assert sum(file.role == "preview" for file in result.files) >= len(result.jobs)
    for job in result.jobs:
        own = [file for file in result.files if file.part == job.part.name and file.role == "fabricate"]
        assert own
        pieces = Counter()
        volume = 0
        for file in own:
            if file.format == "stl":
                mesh = check_stl(file, job)
                pieces["stl"] += mesh.body_count
                volume += mesh.volume
            elif file.format == "3mf":
                pieces["3mf"] += len(threemf_triangles(file.data))
            elif file.format == "dxf":
                cut = dxf_area(file.data)
                pieces["dxf"] += len(shapely.get_parts(cut))
                sheet = job.process.bed.area if job.process.bed else file.details["size_mm"]
                assert shapely.box(0, 0, *sheet).covers(cut)
            else:
                check_drawing(file, job)
        assert set(pieces.values()) <= {job.piece_count}
        if "stl" in pieces:
            assert volume * job.process.material.density / 1000 == pytest.approx(job.mass, rel=1e-3, abs=0.06)
    if name == "tulip":
        assert len(stl_mesh(files(result, "stl")[0]).faces) < 200_000
    assert json.loads(result.files[-1].data)["findings"] == []


def test_the_wall_piece_is_as_catalogued():
    design = example("wall_piece")
    frames, *negatives = cpipe.centre_lines(design)["parts"]
    tiles = [shapely.Polygon(cell["vertices"]) for cell in frames["cells"]]
    wall = shapely.union_all(shapely.buffer(tiles, 1e-6))
    assert Counter(len(cell["vertices"]) for cell in frames["cells"]) == {12: 1, 4: 12, 3: 26}
    assert wall.geom_type == "Polygon"
    assert wall.bounds[2] - wall.bounds[0] > 3048
    assert wall.bounds[3] - wall.bounds[1] >= 1219.2
    for flip in ((-1, 1), (1, -1)):
        assert wall.symmetric_difference(shapely.affinity.scale(wall, *flip, origin=(0, 0))).area < 1
    assert {len(cell["vertices"]) for part in negatives for cell in part["cells"]} == {3, 4, 6, 8, 12}
    assert [part.process.bed.area for part in design.parts] == [(1219.2, 914.4), *[(250, 210)] * 3]


def test_the_small_frames_cover_most_of_the_sheets_that_they_use():
    design = cpipe.load(
        resources.examples()["wall_piece"],
        settings={"parts.frames.layout.omit": 12, "parts.frames.paths": "{per_leaf: 2}"},
    )
    sheets = cpipe.pipeline.make(design.parts[0]).sheets
    assert sum(len(sheet.items) for sheet in sheets) == 38
    assert 240**2 * (12 + 26 * 3**0.5 / 4) / sum(sheet.used_length * 914.4 for sheet in sheets) >= 0.7


def test_the_tag_carries_the_paths_of_the_first_print():
    def objectives(name):
        return np.array(
            [path["objective"] for path in cpipe.centre_lines(example(name))["parts"][0]["cells"][0]["paths"]]
        )

    assert objectives("backpack_tag") == pytest.approx(objectives("first_print"))
