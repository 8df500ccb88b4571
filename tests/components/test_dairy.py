import numpy as np
import pytest

import windwright
from designs import design, errors, part, run, source
from windwright.design.fragments import insert
from windwright.design.groups import all_groups


def served(hours=24, step="1 h", cold=1000, heat=1000, **values):
    supplies = {"cold": source(cold, carrier="cold"), "heat": source(heat, carrier="heat")}
    return run(hours, "cold > dairy, heat > dairy", step=step, **supplies, dairy=dairy(**values))


def dairy(**values):
    return part("dairy", **values)


def test_cold_is_wanted_while_milking_and_heat_in_the_hour_after():
    result = served(cows=100)
    hours = 100 / 45.590  # A double-4 milks 45.6 cows an hour.
    assert result["dairy.milking_hours"] == pytest.approx(hours, rel=1e-4)
    cooling, heating = np.zeros(12), np.zeros(12)
    cooling[5:8] = np.array([1, 1, hours - 2]) / hours * 23927.6 / 730
    heating[7:9] = np.array([3 - hours, hours - 2]) * (41865.40 - 23927.6) / 730
    assert result.series["dairy.cooling"] == pytest.approx(np.tile(cooling, 2), rel=1e-3)
    assert result.series["dairy.heating"] == pytest.approx(np.tile(heating, 2), rel=1e-3)


@pytest.mark.parametrize("step", ["1 min", "7 min", "1 h", "8 h", "1 d", "7 d"])
def test_neither_the_step_nor_milking_over_midnight_changes_the_energy(step):
    result = served(168, step, cows=100, milking_times=[23, 7.3, 15])
    assert result["dairy.demand"] == pytest.approx(41865.40 * 7 / 365, rel=1e-6)


@pytest.mark.parametrize(("cows", "stalls"), [(273, 4), (274, 6), (450, 8), (500, 10), (900, 12)])
def test_the_parlour_is_the_smallest_that_milks_in_six_hours(cows, stalls):
    assert served(cows=cows)["dairy.stalls"] == stalls


def test_cooling_is_the_heat_in_the_milk():
    expected = 80 * 10000 / 365 * 3.93 * (35 - 2) / 3600  # Milk holds 3.93 kJ/(kg·K).
    assert served(cows=80, milk_yield="10 t/year")["dairy.cooling"] == pytest.approx(expected, 2e-3)


def test_the_precoolers_heat_goes_to_the_water_as_far_as_it_is_let():
    plain, half = served(parlour=6), served(parlour=6, precooler=True, preheat_share=0.5)
    saved = 100 * 155.9104 * 6**-0.4033 / 365
    assert plain["dairy.cooling"] - half["dairy.cooling"] == pytest.approx(saved)
    assert plain["dairy.heating"] - half["dairy.heating"] == pytest.approx(saved / 2)


def test_recovery_gives_a_small_herd_no_more_heat_than_its_milk_holds():
    plain, recovering = served(cows=10), served(cows=10, heat_recovery=True)
    lacking = plain["dairy.heating"] - plain["dairy.cooling"]
    assert recovering["dairy.heating"] == pytest.approx(lacking)
    assert lacking > 0


def test_a_shortage_on_either_side_counts():
    measured = {"daily_cooling": 60, "daily_heating": 40, "milking_times": [6], "parlour": 4}
    result = served(cows=45.59, heat=0, shortage_price=2, **measured)
    assert result["dairy.unmet_cooling"] == 0
    assert result["dairy.unmet_heating"] == result["system.unmet"] == pytest.approx(40)
    assert result["dairy.reliability.quantity"] == pytest.approx(0.6)
    assert result["dairy.reliability.time"] == result["system.reliability.time"] < 1
    assert result["dairy.shortage_cost"] == pytest.approx(80)
    assert served(cold=0, **measured)["dairy.served_by.heat"] == pytest.approx(40)


def test_it_grows_and_scales_like_any_load():
    result = served(growth=0.1, age=2, scale=3)
    assert result["dairy.demand"] == pytest.approx(41865.40 / 365 * 1.21 * 3)


def test_no_cows_want_nothing():
    assert served(cows=0)["dairy.demand"] == 0


@pytest.mark.parametrize(("recovers", "warnings"), [(False, 1), (True, 0)])
def test_hot_water_that_nothing_brings_is_pointed_out(recovers, warnings):
    parts = {"cold": source(99, carrier="cold"), "dairy": dairy(heat_recovery=recovers)}
    found = run(24, "cold > dairy", **parts).warnings
    assert ["of heat a day" in each.message for each in found] == [True] * warnings


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"cows": 2000}, "a double-12 takes 21.2 h to milk 2000 cows"),
        ({"cows": 200, "milking_times": [22, 1]}, "the next milking begins after 3 h"),
        ({"milking_times": [0, 24]}, "at the same time"),
        ({"parlour": 1}, "at least 2"),
    ],
)
def test_a_routine_that_cannot_be_kept_is_refused(values, words):
    (error,) = errors(design(24, dairy=dairy(**values)))
    assert words in error


def test_the_group_sizes_its_stores_for_two_days_even_when_renamed():
    made = design(72, wind=source(20), dairy=dairy(cows=0))
    insert(made, all_groups()["dairy"], (0, 0))
    made.connect("wind", "chiller")
    made.set("ice_bank.initial_fill", 1)
    result = windwright.simulate(made)
    assert result["ice_bank.highest_level"] == pytest.approx(2 * 30027.54 / 365)
    assert result["system.unmet"] == pytest.approx(0, abs=1e-9)
