"""Arcs and circles in the programs that drive lasers and plotters."""

import json
import sys
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from tests.helpers import made
from tests.tools.test_laser_programs import PIXELS_PER_MM, output, size_by_operation

pytestmark = pytest.mark.tools

DIAMETER = 90
SQUARE = "polygon: 4, edge: 50"


def test_meerk40t_reads_circles_and_arcs_where_the_lines_are(tmp_path):
    target = f"process: laser-etch, mark: score, blank: {{circle: {DIAMETER}}}"
    made(SQUARE, target).write(tmp_path / "lines")
    made(SQUARE, f"{target}, curves: arcs").write(tmp_path / "arcs")
    made(SQUARE, f"{target}, curves: arcs, dxf_version: R12").write(tmp_path / "old")
    names = ["arcs/design.svg", "arcs/design.dxf", "old/design.dxf"]
    reader = Path(__file__).with_name("meerk40t_reader.py")
    burns = json.loads(output(sys.executable, reader, *names, "lines/design.svg", folder=tmp_path))

    def sides(name):
        scores = np.array([burn["bounds"] for burn in burns[name] if burn["operation"] == "op engrave"])
        return np.sort(scores[:, 2:] - scores[:, :2], axis=0)

    for name in names:
        assert size_by_operation(burns[name])["op cut"] == pytest.approx([DIAMETER, DIAMETER], abs=0.01), name
        assert sides(name) == pytest.approx(sides("lines/design.svg"), abs=0.04), name


@pytest.mark.skipif(sys.version_info >= (3, 14), reason="vpype needs an older Python")
def test_vpype_follows_the_arcs(tmp_path):
    import vpype

    result = made(SQUARE, "process: laser-cut, curves: arcs")
    document = vpype.read_multilayer_svg(str(result.write(tmp_path) / "design.svg"), quantization=0.1, crop=True)
    assert document.length() / PIXELS_PER_MM == pytest.approx(result.jobs[0].cut_length, rel=0.002)


def test_inkscape_fills_a_craft_cutters_piece_and_not_its_holes(tmp_path):
    result = made(SQUARE, "process: craft-cutter")
    picture = ("--export-background=white", "--export-dpi=254", "--export-filename=seen.png")
    output("inkscape", *picture, "design.svg", folder=result.write(tmp_path))
    darkness = 1 - np.asarray(Image.open(tmp_path / "seen.png").convert("L")) / 255
    square_millimetres = darkness.sum() / 100
    assert square_millimetres == pytest.approx(result.jobs[0].pieces[0].cutout.shape.area, rel=0.005)
