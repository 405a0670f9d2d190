"""A table's `copies` column."""

import pytest

import cpipe
from tests.helpers import SMALL


def test_a_negative_number_of_copies_is_refused_at_its_row():
    table = b"name,copies\nAda,3\nBo,-1\n"
    with pytest.raises(cpipe.DesignError, match=r"class.csv.*3.*0 or more"):
        cpipe.loads(SMALL + "batch: {table: class.csv}", given={"class.csv": table})
