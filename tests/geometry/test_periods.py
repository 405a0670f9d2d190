import numpy as np
import pytest

from cpipe.geometry.repeats.periods import period_of, portion_length


def test_the_period_is_found_despite_rounding_and_a_ragged_edge():
    random = np.random.default_rng(0)
    places = (random.uniform(0, np.pi, 30) + np.pi * np.arange(9)[:, None]).ravel()
    edge = random.uniform(-2, 1, 10)
    assert period_of(np.round([*places, *edge], 4)) == pytest.approx(np.pi, abs=2e-4)


@pytest.mark.parametrize("count", [1, 2, 50, 5000])
def test_places_at_random_have_no_period(count):
    assert period_of(np.random.default_rng(0).uniform(0, 1000, count)) is None


def test_a_portion_is_a_whole_number_of_periods():
    assert [portion_length(wanted, period=3) for wanted in (1, 5, 13)] == [3, 6, 12]
    assert portion_length(5, period=None) == 5
