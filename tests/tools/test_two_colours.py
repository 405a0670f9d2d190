"""PrusaSlicer prints a backing and its lace from different extruders."""

import re

import pytest

import cpipe
from tests.helpers import made
from tests.tools.test_other_programs import output

pytestmark = pytest.mark.tools

TARGET = "process: fdm, colour: red, backing: {thickness: 0.8, colour: white}, formats: [stl, 3mf]"


def heights_by_extruder(model):
    """The heights of the layers in which each extruder, counted from 1, lays any of the object."""
    settings = ["--nozzle-diameter=0.4,0.4", "--layer-height=0.2", "--first-layer-height=0.2", "--skirts=0"]
    output("prusa-slicer", "--export-gcode", *settings, "-o", "out.gcode", model.name, cwd=model.parent)
    heights = {1: set(), 2: set()}
    extruder = 1
    height = 0.0
    for line in (model.parent / "out.gcode").read_text().splitlines():
        if re.fullmatch(r"T\d", line):
            extruder = int(line[1]) + 1
        elif line.startswith(";Z:"):
            height = round(float(line[3:]), 2)
        elif re.match(r"G1 X\S+ Y\S+ E", line):
            heights[extruder].add(height)
    return heights


def test_a_coaster_changes_extruder_at_the_top_of_its_backing(tmp_path):
    made("tiling: square, edge: 20, within: {circle: 50}", TARGET + ", height: 0.6").write(tmp_path)
    assert heights_by_extruder(tmp_path / "design.3mf") == {2: {0.2, 0.4, 0.6, 0.8}, 1: {1.0, 1.2, 1.4}}
    info = output("prusa-slicer", "--info", "design.stl", cwd=tmp_path)
    assert "manifold = yes" in info
    assert re.search(r"number_of_parts = +1\n", info)


def test_a_lined_cylinder_uses_both_extruders_all_the_way_up(tmp_path):
    cpipe.build(cpipe.loads(f"form: {{cylinder: 40mm, height: 30mm}}\ntarget: {{{TARGET}}}"), tmp_path)
    heights = heights_by_extruder(tmp_path / "design.3mf")
    assert heights[1] == heights[2] == {round(0.2 * layer, 2) for layer in range(1, 151)}
    info = output("prusa-slicer", "--info", "design.stl", cwd=tmp_path)
    assert "manifold = yes" in info
    assert re.search(r"number_of_parts = +1\n", info)
