"""Our files in the programs that makers use."""

import re
import subprocess

import numpy as np
import pytest
import trimesh
from PIL import Image

import cpipe
from cpipe.common import resources
from tests.helpers import made, shape_of

pytestmark = pytest.mark.tools


def output(*command, cwd):
    return subprocess.run(command, cwd=cwd, check=True, capture_output=True, text=True).stdout


def filament(model):
    """Cubic millimetres that the slicer lays down."""
    output(
        "prusa-slicer",
        "--export-gcode",
        "--filament-diameter=1.75",
        "--bed-shape=0x0,250x0,250x210,0x210",
        "-o",
        "out.gcode",
        model.name,
        cwd=model.parent,
    )
    return (
        float(re.search(r"filament used \[mm\] = ([\d.]+)", (model.parent / "out.gcode").read_text())[1])
        * np.pi
        * 0.875**2
    )


def test_the_wall_pieces_plates_are_manifold_and_one_slices_from_both_formats(tmp_path):
    settings = {"parts.triangle-negative.target.formats": "stl, 3mf"}
    result = cpipe.build(cpipe.load(resources.examples()["wall_piece"], settings=settings), tmp_path)
    plates = sorted(path.name for path in tmp_path.glob("*.stl"))
    assert output("prusa-slicer", "--info", *plates, cwd=tmp_path).count("manifold = yes") == len(plates) > 15
    for kind in ("stl", "3mf"):
        assert filament(tmp_path / f"triangle-negative.{kind}") == pytest.approx(
            result.jobs[-1].mass / 1.27e-3, rel=0.3
        )


def test_the_tulip_slices(tmp_path):
    result = cpipe.build(resources.examples()["tulip"], tmp_path)
    info = output("prusa-slicer", "--info", "tulip.stl", cwd=tmp_path)
    assert "manifold = yes" in info
    assert re.search(r"number_of_parts = +1\n", info)
    assert filament(tmp_path / "tulip.stl") == pytest.approx(result.jobs[0].solids[0].volume, rel=0.3)


@pytest.mark.parametrize("kind", ["dxf", "svg"])
def test_openscad_reads_a_cut_file_at_its_size(tmp_path, kind):
    result = made("tiling: 4.8.8, edge: 30, size: [6in, 4in]", "process: laser-cut")
    (result.write(tmp_path) / "read.scad").write_text(f'linear_extrude(1) import("design.{kind}");')
    output("openscad", "-o", "read.stl", "read.scad", cwd=tmp_path)
    mesh = trimesh.load(tmp_path / "read.stl")
    assert mesh.extents == pytest.approx([152.4, 101.6, 1], abs=0.03)
    if kind == "dxf":  # it fills each of an SVG's paths by itself, holes too
        assert mesh.volume == pytest.approx(shape_of(result).area, rel=1e-3)


def test_poppler_draws_the_films_pdf_like_its_png(tmp_path):
    made("text: Film 4, height: 20", "process: film, dpi: 200, invert: true").write(tmp_path)
    output("pdftoppm", "-r", "200", "-gray", "-singlefile", "design.pdf", "page", cwd=tmp_path)
    png = Image.open(tmp_path / "design.png")
    page = Image.open(tmp_path / "page.pgm").crop((0, 0, *png.size))
    assert np.abs(np.asarray(page, dtype=int) - np.asarray(png)).mean() < 6
