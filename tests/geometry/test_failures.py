"""Geometry's errors name no design key, and each has advice for the user."""

import pickle

import pytest

from cpipe.design.remedies import with_remedy
from cpipe.geometry.failures import Failure, OperationError


@pytest.mark.parametrize("failure", Failure)
def test_advice_is_added_to_an_error_from_another_process(failure):
    error = pickle.loads(pickle.dumps(OperationError(failure, "detail")))
    fact, advice = str(with_remedy(error)).split("; ")
    assert fact == f"{failure.value} (detail)"
    assert "stroke." not in fact
    assert advice.startswith(("change", "raise", "widen"))
