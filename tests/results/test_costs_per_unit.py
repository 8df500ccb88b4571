"""Cost per kWh by month and in its variants, and the split between energy and water."""

import numpy as np
import pytest
from pytest import approx

import windwright
from money_designs import battery, grid, hourly, load, source, wired
from windwright import simulate


def seasons(economics=None):
    """Costs $1 an hour. January has 3 kW of wind, and the other months 1 kW, for a load of 2."""
    wind = source({"yearly": [3] + [1] * 11}, om_cost=8760)
    parts = {"wind": wind, "grid": grid(0.3, sell_price=0.1), "house": load(2)}
    return wired("wind>house wind>grid>house", None, economics, **parts)


@pytest.mark.parametrize(
    ("name", "january", "february"),
    [
        ("over_run", 0.9 * 744, 1.3 * 672),
        ("per_kwh", 0.9 / 2, 1.3 / 2),
        ("per_kwh_without.purchases", 0.9 / 2, 1 / 1),
        ("per_kwh_without.surplus_credit", 1 / 2, 1.3 / 2),
        ("per_kwh_without.purchases_or_credit", 1 / 2, 1 / 1),
        ("per_usable_kwh", 1 / 3, 1 / 1),
    ],
)
def test_cost_per_kwh_by_month(name, january, february):
    assert simulate(seasons()).monthly[f"costs.{name}"][:2] == approx([january, february])


def test_months_add_up_to_the_whole_with_escalation_and_growth():
    design = seasons({"grid_escalation": 0.04})
    design.set("house.growth", 0.02)
    result = simulate(design)
    assert result.monthly["costs.over_run"].sum() == approx(result["costs.annualized"])
    mean = np.average(result.monthly["costs.per_kwh"], weights=result.monthly["system.served"])
    assert mean == approx(result["costs.per_kwh"])


def test_monthly_costs_are_saved_with_the_project(tmp_path):
    windwright.save(tmp_path / "a.h5", seasons(), simulate(seasons()))
    assert windwright.load_result(tmp_path / "a.h5").monthly["costs.per_kwh"][0] == approx(0.45)


def test_without_storage_leaves_out_its_cost_and_what_it_served():
    parts = {"wind": source(hourly(4, 0), om_cost=8760), "bank": battery(9, om_cost=4380)}
    design = wired("wind>bank>house wind>house", {"duration": "2 h"}, **parts, house=load(2))
    result = simulate(design)
    assert result["costs.per_kwh"] == approx(3 / 4)
    assert result.monthly["costs.per_kwh_without.storage"] == approx([2 / 2])


def test_power_that_was_bought_is_still_bought_after_a_store():
    supply = grid(0.1, import_limit=hourly(5, 0))
    parts = {"grid": supply, "bank": battery(9, om_cost=100), "house": load(2)}
    result = simulate(wired("grid>bank>house grid>house", {"duration": "2 h"}, **parts))
    assert result["house.served_by.bank"] == approx(2)
    assert result["costs.per_kwh_without.purchases"] is None
    assert np.isnan(result.monthly["costs.per_kwh_without.purchases"]).all()


def farm(**more):
    """The pump lifts 1 m³/h through 367 m, which takes 1 kW, and the house takes 3 kW."""
    pump = {"efficiency": 1, "rated_power": 10, "om_cost": 500}
    parts = {
        "wind": source(20, om_cost=4000),
        "house": load(3),
        "pump": ("pump", pump),
        "tank": ("reservoir", {"capacity": 1e-3, "elevation": 367.1, "depth": 0.01, "om_cost": 70}),
        "field": ("deferrable_load", {"carrier": "water", "amount": 24}),
    }
    return wired("wind>house wind>pump>tank>field", **parts | more)


def test_energy_and_water_each_carry_their_own_share():
    result = simulate(farm())
    split = result["costs.split"]
    assert split["water_share"] == approx(
        {"wind": 0.25, "house": 0, "pump": 1, "tank": 1, "field": 1}, rel=1e-3
    )
    assert result["costs.per_kwh"] == approx(3000 / (3 * 8760), rel=1e-3)
    assert result["costs.per_m3"] == approx(1570 / 8760, rel=1e-3)
    assert result.monthly["costs.per_m3"] == approx([1570 / 8760] * 12, rel=1e-3)
    assert split["energy"] + split["water"] == approx(4570)


def test_an_idle_backup_goes_by_its_wires_and_a_loose_part_by_the_rest():
    design = farm(spare=("generator", {"om_cost": 430}), loose=("bus", {"om_cost": 100}))
    design.connect("spare", "house")
    shares = simulate(design)["costs.split.water_share"]
    assert (shares["spare"], shares["loose"]) == approx((0, 1570 / 5000), rel=1e-3)


def test_the_split_is_traced_through_a_store():
    design = farm(
        wind=source(hourly(4, 0), om_cost=4000), bank=battery(9), house=load(hourly(3, 0))
    )
    design.run = {"duration": "2 h"}
    design.set("field.window", 1)
    design.set("field.amount", 0.5)
    design.connect("wind", "bank")
    design.connect("bank", "pump")
    shares = simulate(design)["costs.split.water_share"]
    assert (shares["bank"], shares["wind"]) == approx((1, 0.25), rel=1e-2)


def test_water_alone_carries_everything():
    design = farm()
    design.remove("house")
    costs = simulate(design).costs
    assert (costs["per_kwh"], costs["per_m3"]) == (None, approx(4570 / 8760))
    assert "split" not in costs


def test_water_that_is_paid_for_is_in_the_cost_of_a_cubic_metre():
    parts = {"lake": ("open_water", {"price": 0.1}), "herd": ("water_demand", {"demand": 2})}
    assert simulate(wired("lake>herd", None, None, **parts))["costs.per_m3"] == approx(0.1)
