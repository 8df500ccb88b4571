import pytest
from pytest import approx

from money_designs import grid, load, wired
from windwright import DesignError, simulate

EVENINGS = {"off_peak": 1, "peak": 3, "peak_hours": [19, 21]}


def prices(tariff, start="2025-01-01", duration="1 d", step="1 h"):
    run = {"start": start, "duration": duration, "step": step}
    design = wired("grid>house", run, grid=grid(tariff), house=load(1))
    return simulate(design).series["grid.buy_price"].tolist()


def test_peak_lies_over_a_shoulder_that_may_pass_midnight():
    tariff = {**EVENINGS, "shoulder": "200 ¢/kWh", "shoulder_hours": [7, 9, 17, 1]}
    assert prices(tariff) == approx([2] + [1] * 6 + [2] * 2 + [1] * 8 + [2, 2, 3, 3, 2, 2, 2])


def test_weekends_are_off_peak_after_a_leap_day_too():
    found = prices({**EVENINGS, "days": [1, 2, 3, 4, 5]}, "2024-01-01", "64 d")
    assert found[1440 + 19 :: 24] == [3, 1, 1, 3]  # From Friday 1 March.


def test_a_season_has_its_own_prices_and_hours_and_inherits_the_rest():
    tariff = {**EVENINGS, "season_months": [6, 7], "season_peak": 5, "season_peak_hours": [0, 2]}
    assert prices(tariff, "2025-05-31", "2 d") == [1] * 19 + [3, 3, 1, 1, 1] + [5, 5] + [1] * 22


def test_a_step_that_straddles_a_change_has_the_mean_price():
    assert prices({**EVENINGS, "peak_hours": [0.25, 2]})[:3] == approx([2.5, 3, 1])


@pytest.mark.parametrize(
    ("zone", "day", "hour"),
    [
        ("Europe/Berlin", "07-01", 18),
        ("Europe/Berlin", "03-29", 19),
        ("Europe/Berlin", "03-30", 18),
        ("Australia/Sydney", "01-01", 18),
        ("Australia/Sydney", "07-01", 19),
    ],
)
def test_hours_may_follow_summer_time(zone, day, hour):
    assert prices({**EVENINGS, "time_zone": zone}, f"2025-{day}").index(3) == hour


@pytest.mark.parametrize(
    ("tariff", "message"),
    [
        ({"peak": 3}, "needs peak_hours"),
        ({"off_peak": 1, "shoulder_hours": [1, 2]}, "needs shoulder"),
        ({**EVENINGS, "peak_hours": [7]}, "a start and an end"),
        ({**EVENINGS, "peak_hours": [7, 7]}, "ends as it starts"),
        ({**EVENINGS, "days": [0]}, "at least 1"),
        ({**EVENINGS, "season_months": [1.5]}, "whole numbers"),
        ({**EVENINGS, "season_peak": 4}, "set season_months"),
        ({**EVENINGS, "time_zone": "Europe/Berlim"}, "Europe/Berlin"),
    ],
)
def test_mistakes_are_named(tariff, message):
    with pytest.raises(DesignError, match=f"grid.buy_price: .*{message}"):
        prices(tariff)
