import pytest
from pytest import approx

from money_designs import grid, hourly, load, source, wired
from windwright import check, simulate

HOURS = [744, 672, 744]
QUARTER = {"duration": "90 d", "step": "6 h"}


def billed(demand, run=QUARTER, wind=0, chunk_steps=None, price=0.2, **terms):
    parts = {"wind": source(wind), "grid": grid(price, **terms), "house": load(demand)}
    return simulate(wired("wind>house wind>grid>house", run, **parts), chunk_steps=chunk_steps)


def by_month(*values):
    return {"yearly": [*values, *[0] * (12 - len(values))]}


@pytest.mark.parametrize("chunk_steps", [None, 7])
def test_each_month_pays_for_its_own_peak_and_the_fee(chunk_steps):
    demand = {**by_month(1, 3, 2), "daily": [0, 4, 0, 0]}
    result = billed(demand, chunk_steps=chunk_steps, demand_charge=10, fixed_fee="15 $/month")
    assert result.monthly["grid.demand_charges"] == approx([40, 120, 80])
    bills = [
        0.2 * mean * hours + 40 * mean + 15 for mean, hours in zip([1, 3, 2], HOURS, strict=True)
    ]
    assert result.monthly["grid.bill"] == approx(bills)
    assert result["costs.annualized"] == approx(sum(bills) * 365 / 90)


def test_a_demand_charge_may_count_peak_hours_only():
    rate = {"peak": 10, "peak_hours": [12, 18]}
    assert billed({"daily": [9, 1, 2, 1]}, demand_charge=rate)["grid.demand_charges"] == approx(60)


def test_part_of_a_month_pays_its_part():
    run = {"start": "2024-02-20", "duration": "20 d"}
    result = billed(2, run, fixed_fee=29, demand_charge=1)
    assert result.monthly["grid.fixed_fees"] == approx([10, 29 * 10 / 31])
    assert result.monthly["grid.demand_charges"] == approx([20 / 29, 20 / 31])


@pytest.mark.parametrize("run", [{"start": "2025-07-15", "step": "1 d"}, {"step": "73 d"}])
def test_any_year_has_twelve_fees(run):
    assert billed(1, run, fixed_fee=10)["grid.fixed_fees"] == approx(120)


@pytest.mark.parametrize(
    ("netting", "january", "february"),
    [
        ("none", 372 * (0.2 - 3 * 0.05), 336 * (2 * 0.2 - 0.05)),
        ("monthly", -372 * 2 * 0.05, 336 * 0.2),
        # 1,044 kWh are taken and 1,452 sent, so that share of each kWh sent earns 0.2.
        (
            "yearly",
            74.4 - 1116 * (0.05 + 0.15 * 1044 / 1452),
            134.4 - 336 * (0.05 + 0.15 * 1044 / 1452),
        ),
    ],
)
def test_net_metering(netting, january, february):
    wind = "= (3 if month == 1 else 1) * (hour < 12)"
    run = {"duration": "59 d", "step": "12 h"}
    result = billed("= month * (hour >= 12)", run, wind, sell_price=0.05, net_metering=netting)
    assert result.monthly["grid.bill"] == approx([january, february])
    assert result["grid.bill"] == approx(result["grid.purchases"] - result["grid.sales"])


def test_a_surplus_is_not_carried_into_the_next_year():
    run = {"duration": "2 years", "step": "1 d"}
    result = billed(1, run, "= 2 * (year == 2025)", net_metering="yearly")
    assert result["grid.bill"] == approx(8760 * 0.2)


def test_a_year_that_starts_mid_month_is_netted_whole():
    run = {"start": "2025-01-15", "step": "1 d"}
    result = billed("= 1 * (year == 2026)", run, "= 1 * (year == 2025)", net_metering="yearly")
    assert result["grid.bill"] == approx(0, abs=1e-9)


def test_what_is_netted_earns_the_price_of_its_own_hour():
    terms = {"price": hourly(0.3, 0.1), "net_metering": "monthly"}
    assert billed(2, {"duration": "2 h"}, hourly(3, 0), **terms)["grid.bill"] == approx(0.2 - 0.3)


def test_net_metering_without_a_wire_to_the_grid_is_pointed_out():
    design = wired("grid>house", grid=grid(0.2, net_metering="monthly"), house=load(1))
    assert [problem.parameter for problem in check(design)] == ["net_metering"]
