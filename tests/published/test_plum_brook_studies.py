"""The findings of SIMWEST's parameter study (NASA CR-135283, section 3.5)."""

import pytest

from published.plum_brook_runs import FREQUENCY, by_storage, figure


def test_storage_helps_a_small_load_more_than_one_above_the_mean_wind_power():
    small, middle, large = (by_storage(load)[1] - by_storage(load)[0] for load in (10, 20, 30))
    assert small > middle > large
    assert by_storage(10)[1] > 1.5 * by_storage(10)[0]


def test_four_days_of_storage_do_more_than_halving_the_load():
    assert by_storage(20)[1] > by_storage(10)[0]


@pytest.mark.parametrize("load", [10, 20, 30])
def test_storage_beyond_four_days_adds_more_to_cost_than_to_operation(load):
    frequency, cost = by_storage(load), by_storage(load, "costs.per_kwh")
    assert 1 <= frequency[2] / frequency[1] < cost[2] / cost[1]


def test_a_steady_load_is_met_more_often_than_a_varying_one():
    assert all(a > b for a, b in zip(by_storage(20), by_storage(20, varying=1), strict=True))


def test_initial_charge_hardly_matters():
    # The report found 1.76% in January's purchases, and less after that.
    for name in (FREQUENCY, "grid.bought"):
        empty, full = (figure("initial-charge", name, starting_fill=each) for each in (0.05, 0.95))
        assert empty == pytest.approx(full, rel=0.0176)


def test_the_lower_cut_in_speed_gives_more_power():
    low, high = (figure("cut-in", "alternator.output", cut_in=mph) for mph in (9, 10))
    assert low > high


def test_one_inverter_is_better_than_two():
    assert figure("inverters", FREQUENCY, inverters=1) > figure("inverters", FREQUENCY, inverters=2)
