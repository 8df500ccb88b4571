import numpy as np
import pytest
from pytest import approx

import windwright
from designs import battery, design, errors, hourly, part, run, source


def demand(kind, step="1 h", **values):
    made = design(4, step=step, house=part(kind, **values))
    made.set("site.temperature", hourly(-2, 10, 20, 30))
    return windwright.simulate(made).series["house.demand"]


def test_heat_and_cold_follow_the_air_through_the_walls():
    assert demand("heat_load", demand=1, conductance=0.5, scale=2) == approx([22, 10, 2, 2])
    assert demand("cooling_load", conductance=2, indoor_temperature=19) == approx([0, 0, 2, 22])


def test_a_curve_of_temperature_multiplies_the_demand():
    assert demand("heat_load", demand=10, temperature_curve=[[0, 3], [20, 1]]) == approx(
        [30, 20, 10, 10]
    )


def test_a_coarse_step_keeps_the_degree_hours():
    assert demand("heat_load", "4 h", conductance=1) == approx([(20 + 8) / 4])


def deferred(supply, hours=8, step="1 h", wires="", **values):
    return run(
        hours,
        f"wind > pump, grid > pump, {wires}",
        step=step,
        wind=source(supply),
        grid=part("grid"),
        bank=battery(100),
        pump=part("deferrable_load", **{"amount": 10, "window": 4, "max_power": 4, **values}),
    )


def test_a_deferrable_load_takes_the_surplus_and_buys_only_at_the_last_moment():
    series = deferred([9, 1, 0, 0, 0, 0, 0, 0]).series
    assert series["pump.served"] == approx([4, 1, 1, 4, 0, 2, 4, 4])
    assert series["grid.bought"] == approx([0, 0, 1, 4, 0, 2, 4, 4])
    assert series["pump.owed"] == approx([10, 6, 5, 4, 10, 10, 8, 4])


def test_a_deferrable_load_comes_before_the_stores():
    assert deferred(5, 4, wires="wind > bank").series["bank.charged"] == approx([1, 1, 3, 5])


@pytest.mark.parametrize("step", ["7 min", "1 h", "3 h", "14 h"])
@pytest.mark.parametrize("top", [None, 2.5, 4])
def test_a_deferrable_load_keeps_its_mean_rate_at_any_step(step, top):
    # 14 days hold whole windows at each of these steps but the first.
    result = deferred("= 3 * (hour < 5)", "14 d", step, max_power=top)
    assert result["pump.served"] == approx(14 * 24 * 2.5, abs=10 if step == "7 min" else 1e-6)
    assert result["pump.unmet"] == 0
    assert result.series["pump.served"].max() <= (top or np.inf) + 1e-9


def test_what_a_window_lacks_at_its_end_is_a_shortage():
    pump = part("deferrable_load", amount=10, window=4, max_power=4)
    result = run(8, "wind > pump", wind=source([3, 0, 0, 0, 4, 4, 4, 4]), pump=pump)
    assert (result["pump.demand"], result["pump.unmet"]) == approx((20, 7))


def test_a_deferrable_load_makes_up_for_a_missed_step_if_it_can():
    pump = part("deferrable_load", amount=6, window=4, max_power=4)
    result = run(4, "wind > pump", wind=source([0, 0, 9, 9]), pump=pump)
    assert result.series["pump.served"] == approx([0, 0, 4, 2])


def test_a_deferrable_load_of_nothing_and_one_that_cannot_keep_up():
    assert deferred(5, amount=0)["pump.demand"] == 0
    (error,) = errors(design(1, pump=part("deferrable_load", amount=48, max_power=1)))
    assert "at least 2" in error
