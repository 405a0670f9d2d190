"""A DXF outline is what a CAD program shows."""

import ezdxf
import pytest

from tests.helpers import dxf_area, files, made

PLATE = [(0, 0), (60, 0), (60, 40), (0, 40)]
HOLE = [(2, 2), (7, 2), (7, 7), (2, 7)]


def plate():
    document = ezdxf.new(units=ezdxf.units.MM)
    document.modelspace().add_lwpolyline(PLATE, close=True)
    return document


def area_cut(tmp_path, document):
    path = tmp_path / "drawing.dxf"
    document.saveas(path)
    target = f"process: laser-etch, blank: {{file: {path}}}, formats: dxf"
    (data,) = files(made("polygon: 4, edge: 5", target, "width: 0.3", "per_leaf: 1"), "dxf")
    return dxf_area(data).area


@pytest.mark.parametrize(("state", "holes"), [("freeze", 0), ("lock", 1)])
def test_a_frozen_layer_is_left_out_and_a_locked_one_is_not(tmp_path, state, holes):
    document = plate()
    getattr(document.layers.add("Holes"), state)()
    document.modelspace().add_lwpolyline(HOLE, close=True, dxfattribs={"layer": "Holes"})
    assert area_cut(tmp_path, document) == pytest.approx(60 * 40 - holes * 25, abs=0.5)


def test_a_block_inserted_as_a_grid_gives_every_copy(tmp_path):
    document = plate()
    document.blocks.new("hole").add_lwpolyline(HOLE, close=True)
    document.modelspace().add_blockref("hole", (0, 0)).grid(size=(2, 3), spacing=(30, 20))
    assert area_cut(tmp_path, document) == pytest.approx(60 * 40 - 6 * 25, abs=0.5)
