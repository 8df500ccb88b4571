"""The storage-yield study, against sizes worked out by hand."""

import json

import numpy as np
import pytest
from pytest import approx

import windwright
from designs import battery, design, generator, load, part, source
from windwright.studies.result import apply_row
from windwright.studies.storage_yield.histograms import with_wind_as


def spring(supply=(3, 0, 9, 9, 2, 0, 0, 0), demand=2, hours=8, **tank):
    return design(
        hours,
        "spring > tank > village",
        spring=source(supply if isinstance(supply, str) else list(supply), carrier="water"),
        tank=part("tank", **tank),
        village=part("water_demand", demand=demand),
    )


def study(made, **settings):
    made.studies["size"] = {"kind": "storage_yield", **settings}
    result = windwright.run_study(made, "size", workers=1)
    json.dumps(result.to_data(), allow_nan=False)
    return result


def sizes(made, **settings):
    return [row["capacity"] for row in study(made, **settings).rows]


def test_capacity_by_time_and_by_quantity():
    # The dry spell asks for 2, 2 and 2, gives 1 back, and asks for 2 more.
    assert sizes(spring(), reliability=[0.5, 0.625, 0.75, 0.875, 1]) == approx([0, 2, 4, 6, 7])
    assert sizes(spring(), reliability=[0.75], measure="quantity") == approx([3])


def test_capacity_by_occurrence():
    made = spring(
        "= 5 * (day_of_year < 100 or day_of_year >= 100 + 10 * (year - 2024))", 1, "1461 d"
    )
    made.set("run.step", "1 d")
    assert sizes(made, reliability=[0.5, 1], measure="occurrence") == approx([480, 960])


def test_demands_are_shares_of_the_mean_supply():
    result = study(spring(), demand_shares=[0.5, 1])
    assert result.summary["mean_supply"] == approx(69)
    assert [row["capacity"] for row in result.rows] == approx(
        [3 * 23 / 16, 5 * 23 / 8 - 5 + 23 / 8]
    )


def test_the_mean_supply_does_not_depend_on_the_demand():
    assert study(spring([1e5, 0], demand=0.01)).summary["mean_supply"] == approx(1.2e6)


def test_a_battery_is_sized_with_its_losses_and_without_the_generator():
    made = design(
        4,
        "wind > house, wind > bank > house, diesel > house",
        wind=source([30, 0, 0, 30]),
        bank=battery(1, discharge_efficiency=0.8, min_fill=0.2),
        diesel=generator(10),
        house=load(4),
    )
    result = study(made)
    assert result.rows[0]["capacity"] == approx(8 / 0.8 / 0.8)
    assert windwright.simulate(apply_row(made, result.rows[0]))["house.unmet"] == approx(
        0, abs=1e-6
    )
    made.set("bank.discharge_power", 1)
    assert "cannot deliver fast enough" in study(made).rows[0]["explanation"]


@pytest.mark.parametrize("hours", [4, 400])
def test_evaporation_is_allowed_for(hours):
    # A hundredth of the capacity goes each hour: three times before the last draw.
    assert sizes(spring([99, 0, 0, 0], hours=hours, evaporation=480)) == approx(
        [6 / 0.97], rel=2e-3
    )


def test_a_demand_above_the_mean_supply_is_explained():
    result = study(spring(demand=3))
    assert result.rows[0]["capacity"] is None
    assert "72 m³/d is above the mean supply of 69 m³/d" in result.findings[1]


def test_a_day_hides_the_lulls_within_it():
    made = spring([9] * 24 + [0, 1] * 12, hours=48)
    assert sizes(made, period="day") == approx([36])


@pytest.mark.parametrize(("form", "spread"), [("rayleigh", 0.5227), ("weibull", 0.3634)])
def test_fitted_wind_keeps_each_months_mean(form, spread):
    made = spring(hours="59 d")
    made.site = {"wind_speed": {"weibull_scale": [4, 8] * 6, "weibull_k": 3}}
    fitted = windwright.simulate(with_wind_as(made, form, "month", 1)).series["site.wind_speed"]
    months = np.split(fitted, [744])
    assert [each.mean() for each in months] == approx([4 * 0.89298, 8 * 0.89298], rel=1e-3)
    assert [each.std() / each.mean() for each in months] == approx([spread] * 2, rel=0.01)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"store": "tnak"}, "'tnak' is not a store"),
        ({"measure": "occurrence"}, "two or more"),
        ({"wind": "weibull"}, "day or month"),
    ],
)
def test_mistakes_are_named(settings, words):
    with pytest.raises(windwright.DesignError, match=words):
        study(spring(), **settings)


def nights(store, carrier="ac", demand=1, **load_values):
    """Each night asks for twelve hours of the demand, and each day has plenty."""
    kind = {"heat": "heat_load", "water": "water_demand"}.get(carrier, "electric_load")
    return design(
        48,
        "sun > store > house, sun > house",
        sun=source({"values": [10, 0], "step": "12 h"}, carrier=carrier),
        store=store,
        house=part(kind, demand=demand, **load_values),
    )


def unmet_with(made, row):
    return windwright.simulate(apply_row(made, row))["house.unmet"]


WATER_KG = 12 * 3600 / (4.186 * 45)
INERTIA = 2 * 12 * 3.6e6 / (7000 * np.pi / 30) ** 2


@pytest.mark.parametrize(
    ("store", "carrier", "capacity", "parameter", "value"),
    [
        *((part("thermal_store", mass=kg), "heat", 12, "mass", WATER_KG) for kg in (0, 100, 1e3)),
        (
            part("flywheel", carrier="ac", moment_of_inertia=10),
            "ac",
            12,
            "moment_of_inertia",
            INERTIA,
        ),
        # At 0.9 of its top speed it still holds 0.81 of its energy.
        (part("flywheel", carrier="ac", min_speed=6300), "ac", 12 / 0.19, "capacity", 12 / 0.19),
        (battery(1, ageing=0.5, age=1, lifetime=1), "ac", 24, "capacity", 24),
        (part("reservoir", capacity="= house.demand"), "water", 12, "capacity", 12),
    ],
)
def test_a_store_is_resized_in_the_way_that_it_is_sized(store, carrier, capacity, parameter, value):
    made = nights(store, carrier)
    row = study(made).best
    assert row["capacity"] == approx(capacity)
    assert row["changes"][f"store.{parameter}"] == approx(value, rel=3e-3)
    assert unmet_with(made, row) == approx(0, abs=1e-9)


def test_a_battery_with_a_circuit_is_sized_with_its_resistance():
    # 1 kW at the terminals is (48 − 0.05 I) I, and it draws 48 I.
    current = (48 - (48**2 - 4 * 0.05 * 1000) ** 0.5) / 0.1
    made = nights(part("battery", capacity=5, internal_voltage=48, resistance=0.05))
    assert sizes(made) == approx([12 * 0.048 * current], rel=5e-3)
    made.set("store.capacitance", 2e5)
    row = study(made).best
    assert row["changes"]["store.capacitance"] == approx(2e5 / 5 * row["capacity"], rel=1e-3)
    assert unmet_with(made, row) == approx(0, abs=1e-6)


def test_an_air_vessel_is_resized_by_its_volume():
    made = design(
        48,
        "sun > store > turbine > house",
        sun=source({"values": [10, 0], "step": "12 h"}, carrier="air"),
        store=part("air_vessel", volume=1000),
        turbine=part("air_turbine", rated_power=5),
        house=load(1),
    )
    row = study(made).best
    assert unmet_with(made, row) == approx(0, abs=1e-6)
    row["changes"]["store.volume"] *= 0.98
    assert unmet_with(made, row) > 0.1


@pytest.mark.parametrize(("rating", "demand", "capacity"), [(2, 1, 0), (8, 7, 0), (0.5, 1, 11.5)])
def test_a_backup_that_is_kept_counts(rating, demand, capacity):
    # The store goes first, so a small engine can only share the night's last hour with it.
    made = nights(battery(5), demand=demand)
    made.add("diesel", "generator", rated_power=rating, min_load=0)
    made.connect("diesel", "house")
    assert sizes(made, backups=True) == approx([capacity], rel=2e-3)
    assert sizes(made) == [approx(12) if demand == 1 else None]


def test_a_size_holds_in_the_worst_year():
    # The last year of the first battery's life is harder than the project's last.
    made = nights(battery(5, ageing=0.1, lifetime=6), growth=0.01)
    made.economics = {"lifetime": 8}
    result = study(made)
    assert (result.best["year"], result.best["capacity"]) == (6, approx(12 * (1.01 / 0.9) ** 5))
    assert result.best["figures"]["costs.later_years.lowest_reliability"] == approx(1)
    assert "to be enough in year 6" in result.findings[1]
    made.set("house.growth", 0.3)
    assert "in year 8, the demand" in study(made).rows[0]["explanation"]


def test_a_row_changes_only_the_store_and_is_rounded_up():
    changes = study(nights(battery(5, discharge_efficiency=0.7))).best["changes"]
    assert changes.keys() == {"store.capacity", "store.initial_fill"}
    assert changes["store.capacity"] == 17.15  # 12 / 0.7 is 17.143.
