"""A piece is split if it fits its bed only without the kerf."""

import numpy as np
import pytest

from tests.helpers import dxf_lines, files, made

BED = 110.4  # with margins of 5 mm, that leaves 0.4 mm to spare round a piece of 100 mm


@pytest.mark.parametrize(("kerf", "is_whole"), [(0.2, True), (0.6, False)])
def test_splitting_allows_for_the_kerf(kerf, is_whole):
    target = f"process: laser-cut, bed: [{BED}, {BED}], margin: 5, kerf: {kerf}, joint: butt, formats: dxf"
    result = made("tiling: square, edge: 50, size: [100, 100]", target, "width: 4", "per_leaf: 1")
    assert (result.jobs[0].piece_count == 1) == is_whole
    cuts = np.concatenate([points for data in files(result, "dxf") for _, points, _ in dxf_lines(data, "CUT")])
    assert cuts.min() >= 5 - 0.01
    assert cuts.max() <= BED - 5 + 0.01
