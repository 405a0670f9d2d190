"""What the cut files promise, however pieces are split and nested."""

from itertools import combinations

import pytest
import shapely

from tests.helpers import dxf_area, files, made, shape_of

ROUNDING = 1e-3  # mm


def cut_pieces(result):
    """For each sheet, the pieces that its DXF cuts out."""
    return [shapely.get_parts(dxf_area(data)) for data in files(result, "dxf")]


def assert_inside_margin(sheets, *, bed, margin):
    room = shapely.box(0, 0, *bed).buffer(ROUNDING - margin)
    for pieces in sheets:
        assert room.contains(shapely.multipolygons(pieces))


def least_gap(sheets):
    return min(first.distance(second) for pieces in sheets for first, second in combinations(pieces, 2))


def test_a_piece_that_fills_the_bed_leaves_room_for_its_kerf():
    layout = "tiling: square, edge: 40, size: [160, 120]"
    target = "process: laser-cut, bed: [170, 130], margin: 5, formats: [dxf]"
    exact = cut_pieces(made(layout, f"{target}, kerf: 0", "width: 4", "per_leaf: 1"))
    assert sum(map(len, exact)) == 1
    with_kerf = cut_pieces(made(layout, f"{target}, kerf: 0.4", "width: 4", "per_leaf: 1"))
    assert sum(map(len, with_kerf)) > 1
    assert_inside_margin(exact + with_kerf, bed=(170, 130), margin=5)


@pytest.mark.parametrize("side", [112, 125, 165])
@pytest.mark.slow
def test_keyed_pieces_fit_the_bed_and_lose_only_their_clearance(side):
    target = f"process: laser-cut, bed: [{side}, {side}], margin: 5, kerf: 0, clearance: 0.1, formats: [dxf]"
    result = made("tiling: square, edge: 100, size: [300, 100]", target, "width: 10", "per_leaf: 1")
    sheets = cut_pieces(result)
    assert_inside_margin(sheets, bed=(side, side), margin=5)
    area = sum(piece.area for pieces in sheets for piece in pieces)
    assert 0.99 < area / shape_of(result).area <= 1


@pytest.mark.parametrize("bed", ["", ", bed: [150, 110]"], ids=["no bed", "bed"])
@pytest.mark.parametrize("tile", ["polygon: 4, edge: 30", "polygon: 24, diameter: 30"], ids=["square", "round"])
def test_cuts_of_neighbouring_pieces_keep_their_spacing(tile, bed):
    members = ", ".join(f"{{layout: {{{tile}}}, move: [{50 * place}, 0]}}" for place in range(8))
    target = f"process: laser-etch, blank: tile, kerf: 0.4, spacing: 2, formats: [dxf]{bed}"
    sheets = cut_pieces(made(f"group: [{members}]", f"{target}, mark: score", "pieces: per-tile", "per_leaf: 1"))
    assert sum(map(len, sheets)) == 8
    assert least_gap(sheets) >= 2 - ROUNDING
