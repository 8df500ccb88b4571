"""Life-cycle costs, against sums written out year by year."""

from pathlib import Path

import pytest
from pytest import approx

import windwright
from money_designs import battery, grid, hourly, load, source, wired, worth
from windwright import DesignError, simulate

CASES = Path(__file__).parents[1] / "cases" / "electric"
ANNUITY = worth([1] * 25)


def turbine(economics=None, run=None, **values):
    wind = source(3, **{"capital_cost": 9000, "om_cost": 200, "lifetime": 10, **values})
    return simulate(wired("wind>house", run, economics, wind=wind, house=load(2))).costs


def test_capital_upkeep_replacements_and_salvage():
    costs = turbine(replacement_cost=6000)
    expected = {
        "capital": 9000,
        "upkeep": 200 * ANNUITY,
        "replacement": 6000 / 1.06**10 + 6000 / 1.06**20,
        "salvage": -3000 / 1.06**25,
    }
    assert {name: value for name, value in costs["by_type"].items() if value} == approx(expected)
    assert costs["net_present"] == approx(sum(expected.values()))
    assert costs["per_kwh"] == approx(sum(expected.values()) / ANNUITY / 17520)
    total = [9000, *[200] * 9, 6200, *[200] * 9, 6200, *[200] * 4, -2800]
    assert costs["cash_flow"]["total"] == approx(total)


def test_salvage_can_be_turned_off():
    difference = turbine({"salvage": False})["net_present"] - turbine()["net_present"]
    assert difference == approx(4500 / 1.06**25)


def test_without_discounting_costs_just_add_up():
    costs = turbine({"discount_rate": 0})
    assert (costs["net_present"], costs["annualized"]) == approx((27500, 1100))


def test_what_is_unstated_or_of_no_size_costs_nothing():
    empty = battery(0, capital_cost=500, om_cost=5)
    design = wired("wind>bank>house", wind=source(3), bank=empty, house=load(2))
    assert simulate(design).costs["net_present"] == 0


def test_a_cost_follows_its_formula():
    assert turbine(capital_cost="= 1000 * supply")["capital"] == 3000


def test_fixed_charge_rate_stands_in_for_capital_replacement_and_salvage():
    assert turbine({"fixed_charge_rate": 0.15})["annualized"] == approx(0.15 * 9000 + 200)


def test_loan_is_paid_monthly_over_its_term():
    costs = turbine({"loan_rate": 0.12, "loan_years": 5.5}, lifetime=25)
    payment = 9000 * 0.01 / (1 - 1.01**-66)
    assert costs["monthly_payment"] == approx(payment)
    assert costs["by_type"]["capital"] == approx(worth([12 * payment] * 5 + [6 * payment]))
    assert costs["cash_flow"]["total"][0] == 0


def test_loan_and_fixed_charge_rate_exclude_each_other():
    with pytest.raises(DesignError, match="not both"):
        turbine({"loan_rate": 0.1, "fixed_charge_rate": 0.1})


@pytest.mark.parametrize(
    ("duration", "season", "days", "basis"),
    [
        ("182 d", False, 365, "182 days, scaled to a year"),
        ("182 d", True, 182, "a season that happens once a year"),
        ("2 years", False, 365, "2 years, scaled to a year"),
    ],
)
def test_a_run_is_scaled_to_a_year_or_declared_a_season(duration, season, days, basis):
    run = {"duration": duration, "step": "1 d"}
    costs = simulate(wired("g>h", run, {"season": season}, g=grid(0.25), h=load(1))).costs
    assert (costs["annualized"], costs["per_kwh"]) == approx((days * 24 * 0.25, 0.25))
    assert costs["basis"] == basis


def test_shortage_has_a_price_and_surplus_a_value():
    wind = source({"values": [0, 5], "step": "12 h"}, surplus_value=0.01)
    design = wired("wind>house", {"step": "12 h"}, wind=wind, house=load(2, shortage_price=1))
    costs = simulate(design).costs
    assert costs["by_type"]["shortage"] == approx(2 * 4380 * ANNUITY)
    assert costs["by_type"]["surplus"] == approx(-0.03 * 4380 * ANNUITY)
    assert costs["per_kwh"] == approx(1.97 / 2)


def test_nothing_served_has_no_cost_per_kwh():
    design = wired("wind>house", wind=source(3, capital_cost=100), house=load(0))
    assert simulate(design).costs["per_kwh"] is None


def test_use_shortens_a_life():
    diesel = ("generator", {"capital_cost": 1000, "lifetime_hours": 21900, "lifetime": 20})
    costs = simulate(wired("diesel>house", diesel=diesel, house=load(2))).costs
    assert costs["by_component"]["diesel"]["life"] == approx(2.5)
    assert costs["by_type"]["replacement"] == approx(
        sum(1000 / 1.06 ** (2.5 * k) for k in range(1, 10))
    )


def test_sand_point_agrees_with_microgrids_py():
    costs = simulate(windwright.load(CASES / "sand-point.toml"), keep=()).costs
    assert (costs["net_present"], costs["per_kwh"]) == approx((2271783.112, 0.460013107))
    assert sum(costs["cash_flow"]["discounted"]) == approx(2271783.112)


def test_escalation_equal_to_the_discount_rate_cancels():
    terms = {"discount_rate": 0.05, "upkeep_escalation": 0.05, "lifetime": 20}
    assert turbine(terms, capital_cost=0, om_cost=100)["net_present"] == approx(2000, rel=1e-12)


def test_fuel_grid_and_upkeep_each_escalate_at_their_own_rate():
    rises = {"fuel_escalation": 0.03, "grid_escalation": -0.01, "upkeep_escalation": 0.02}
    diesel = ("generator", {"fuel_price": 2, "fuel_intercept": 0, "om_cost": 100})
    parts = {"diesel": diesel, "grid": grid(0.1, import_limit=1), "house": load(2)}
    costs = simulate(wired("diesel>house grid>house", None, rises, **parts)).costs
    for name, today, rise in (("fuel", 4380, 1.03), ("bills", 876, 0.99), ("upkeep", 100, 1.02)):
        paid = [today * rise**year for year in range(1, 26)]
        assert costs["cash_flow"][name] == approx([0, *paid])
        assert costs["by_type"][name] == approx(worth(paid))


def test_a_store_that_buys_100_kwh_for_9_and_delivers_90_costs_10_cents():
    bank = battery(1000, charge_efficiency=0.9, charge_power=100)
    supply = grid(hourly(0.09, 5), import_limit=hourly(100, 0))
    parts = {"grid": supply, "bank": bank, "house": load(hourly(0, 90))}
    result = simulate(wired("grid>bank>house grid>house", {"duration": "2 h"}, **parts))
    assert (result["bank.charged"], result["bank.discharged"]) == approx((100, 90))
    assert result["costs.by_component.bank.per_kwh"] == approx(0.10)


def test_a_store_charged_by_surplus_costs_only_itself():
    parts = {"wind": source(hourly(4, 0), om_cost=999), "bank": battery(9, om_cost=876)}
    design = wired("wind>bank>house wind>house", {"duration": "2 h"}, **parts, house=load(2))
    assert simulate(design)["costs.by_component.bank.per_kwh"] == approx(876 / (2 * 4380))


def test_a_store_pays_the_running_cost_of_a_generator_that_charges_it():
    values = {"rated_power": 4, "min_load": 1, "fuel_intercept": 0, "fuel_price": 2}
    parts = {"diesel": ("generator", values), "bank": battery(9), "house": load(2)}
    design = wired("diesel>bus>house bus>bank>bus", {"duration": "2 h"}, bus=("bus", {}), **parts)
    assert simulate(design)["costs.by_component.bank.per_kwh"] == approx(0.25 * 2)
