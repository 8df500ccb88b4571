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
