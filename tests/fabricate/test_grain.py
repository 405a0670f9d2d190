"""With `grain`, splitting and nesting turn no piece but by half a turn."""

import numpy as np
import pytest
import shapely

from tests.helpers import dxf_lines, files, made

CHEVRON = [[0, 0], [45, 30], [90, 0], [90, 8], [45, 38], [0, 8]]  # open below, so that copies can interleave


def cut_outlines(result):
    return [shapely.Polygon(points) for data in files(result, "dxf") for _, points, _ in dxf_lines(data, "CUT")]


def size_of(outline):
    return np.ptp(shapely.get_coordinates(outline), axis=0)


def test_open_pieces_keep_to_the_grain():
    # These would take a shorter length of the sheet if they were slanted.
    target = f"process: laser-etch, blank: {{vertices: {CHEVRON}}}, bed: [200, 105], grain: true, formats: dxf"
    layout = "region: {vertices: [[42, 32], [48, 32], [45, 36]]}"
    outlines = cut_outlines(made(layout, target, "width: 0.3", "per_leaf: 1", top="batch: {copies: 4}"))
    assert len(outlines) == 4
    for outline in outlines:
        assert size_of(outline) == pytest.approx([90, 38], abs=0.05)


@pytest.mark.parametrize(("grain", "is_whole"), [("false", True), ("true", False)])
def test_a_piece_that_fits_only_across_the_grain_is_split(grain, is_whole):
    # As it lies, the triangle is 100 mm wide and 87 mm tall. The room is 92 mm wide and 105 mm deep.
    target = f"process: laser-cut, bed: [102, 115], margin: 5, joint: butt, grain: {grain}"
    (job,) = made("polygon: 3, edge: 100, rotate: 90", target, "width: 4, pieces: per-tile", "per_leaf: 1").jobs
    assert (job.piece_count == 1) == is_whole
