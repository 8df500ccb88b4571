"""Load growth and ageing, against sums written out year by year."""

import pytest
from pytest import approx

from money_designs import battery, grid, hourly, load, source, wired, worth
from windwright import CancelledError, DesignError, simulate
from windwright.components.stores import Storage
from windwright.design.kinds import all_kinds


def growing(growth=0.05, **economics):
    parts = {"wind": source(3), "grid": grid(0.2, import_limit=2), "house": load(2, growth=growth)}
    return wired("wind>house grid>house", None, economics, **parts)


DEMANDS = [2 * 1.05**age for age in range(25)]
BILLS = [min(max(demand - 3, 0), 2) * 8760 * 0.2 for demand in DEMANDS]


def test_a_growing_load_outruns_the_wind_and_then_the_grid():
    result = simulate(growing(year_step=1, grid_escalation=0.01))
    bills = [bill * 1.01**year for year, bill in enumerate(BILLS, 1)]
    served = [min(demand, 5) * 8760 for demand in DEMANDS]
    assert result["grid.bill"] == 0
    assert result["costs.cash_flow.bills"] == approx([0, *bills])
    assert result["costs.per_kwh"] == approx(worth(bills) / worth(served))
    assert result["costs.later_years.served"] == approx(served)
    assert result["costs.later_years.lowest_reliability"] == approx(5 / DEMANDS[-1])


def test_years_between_those_simulated_are_interpolated():
    costs = simulate(growing()).costs
    assert costs["later_years"]["simulated"] == [1, 5, 9, 13, 17, 21, 25]
    assert costs["later_years"]["method"] == "7 of 25 years simulated, and the others interpolated"
    assert costs["cash_flow"]["bills"][15] == approx((BILLS[12] + BILLS[16]) / 2)


@pytest.mark.parametrize("design", [growing(0), growing(later_years=False)])
def test_no_more_is_run_when_nothing_changes_or_it_is_turned_off(design):
    asked = []
    costs = simulate(design, cancel=lambda: asked.append(1)).costs
    assert (len(asked), "later_years" in costs) == (1, False)


def test_later_years_can_be_cancelled():
    answers = iter([False, False, True])
    with pytest.raises(CancelledError):
        simulate(growing(), cancel=lambda: next(answers))


def test_a_replaced_source_is_new_again():
    wind = source(2, ageing=0.1, lifetime=10, age=3)
    design = wired("wind>house grid>house", wind=wind, grid=grid(1), house=load(2))
    bills = simulate(design)["costs.cash_flow.bills"]
    for year, age in ((1, 3), (10, 12), (11, 0), (20, 9), (21, 0), (25, 4)):
        assert bills[year] == approx(2 * (1 - 0.9**age) * 8760, abs=1e-6)


def test_a_store_loses_capacity_and_not_its_price():
    parts = {
        "wind": source(hourly(50, 0)),
        "bank": battery(10, ageing=0.03, capital_cost="= 100 * capacity"),
        "grid": grid(1),
        "house": load(10),
    }
    design = wired("wind>house wind>bank>house grid>house", {"duration": "2 h"}, **parts)
    costs = simulate(design).costs
    assert costs["cash_flow"]["bills"][25] == approx(10 * (1 - 0.97**24) * 4380)
    assert costs["capital"] == 1000


@pytest.mark.parametrize("kind", [n for n, k in all_kinds().items() if issubclass(k, Storage)])
def test_every_kind_of_store_ages(kind):
    def level(age):
        design = wired("", {"duration": "1 h"}, {"later_years": False})
        design.add("store", kind, ageing=0.1, age=age, initial_fill=1)
        return simulate(design)["store.highest_level"]

    assert level(2) == approx(0.81 * level(0))


def test_a_deferrable_load_grows():
    task = ("deferrable_load", {"amount": 24, "max_power": 1, "growth": 0.1})
    later = simulate(wired("grid>task", grid=grid(1), task=task))["costs.later_years"]
    assert later["served"][-1] == approx(8760 * 1.1**24)


def test_a_generator_that_is_needed_only_later_wears_out():
    design = growing(year_step=1)
    design.add("diesel", "generator", lifetime_hours=8760)
    design.connect("diesel", "house")
    years_running = sum(demand > 5 for demand in DEMANDS)
    assert simulate(design)["costs.by_component.diesel.life"] == approx(25 / years_running)


def test_absurd_growth_is_refused_with_its_year():
    with pytest.raises(DesignError, match=r"house: in year \d+, it has grown"):
        simulate(growing(0.5, lifetime=200))
