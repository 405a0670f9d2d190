"""Numbers spelled by NumPy, held to Python's own formatting."""

import numpy as np
import pytest

from cpipe.emit.formats.number_rows import BATCH, filled_rows


@pytest.mark.parametrize("decimals", [0, 1, 4])
@pytest.mark.parametrize("largest", [0.01, 1, 1000, 1e9])
def test_rows_read_as_python_would_write_them(decimals, largest):
    rows = np.random.default_rng(1).uniform(-1, 1, (BATCH + 7, 2)) ** 5 * largest
    rows[:3] = [[0, 1], [-10, 100], [-0.1, 0.0001]]
    rows = np.round(rows, decimals) + 0.0
    expected = "".join(f"<{x:.{decimals}f}, {y:.{decimals}f}>\n" for x, y in rows.tolist())
    assert b"".join(filled_rows("<{}, {}>\n", rows, decimals=decimals)).decode() == expected


def test_whole_numbers_of_any_type_are_spelled():
    rows = np.array([[0, 9], [10, 2**31 - 1]], dtype=np.int32)
    assert b"".join(filled_rows("{} {};", rows, decimals=0)) == b"0 9;10 2147483647;"
