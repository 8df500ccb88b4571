import numpy as np
import pytest

from designs import design, generator, hourly, load
from study_designs import house, mistakes, studied


def diesel(price, **study):
    """A year of 10 kW burns 21,900 L. One year at no interest costs that times the price."""
    engine = generator(20, fuel_price=price, fuel_intercept=0, fuel_slope=0.25, min_load=0)
    made = design(2, "diesel > house", diesel=engine | {"capital_cost": 500}, house=load(10))
    made.economics = {"lifetime": 1, "discount_rate": 0}
    made.site = {"wind_speed": 5}
    made.studies["test"] = {"kind": "sensitivity", **study}
    return made


@pytest.mark.parametrize(
    "price",
    [
        *(2, "200 ¢/L", "= 1 + 1", "= 1 if hour < 1 else 3", hourly(1, 3), {"mean": 2}),
        {"daily": [2, 2]},
        {"off_peak": 1, "peak": "300 ¢/L", "peak_hours": [1, 2]},
        {"off_peak": 9, "season_months": [1], "season_off_peak": 2},
    ],
)
def test_the_usual_inputs_move_the_cost_as_arithmetic_says(price):
    tornado = studied(diesel(price, change="20%")).charts[0]
    bars = {bar.label: (bar.low, bar.high) for bar in tornado.bars}
    assert tornado.base == pytest.approx(44_300)
    assert bars["Fuel price"] == pytest.approx((500 + 0.8 * 43_800, 500 + 1.2 * 43_800))
    assert bars["Load"] == pytest.approx(bars["Fuel price"])
    assert bars["Discount rate"] == pytest.approx((500 + 43_800 / 0.99, 500 + 43_800 / 1.01))
    assert list(bars)[2:] == ["Discount rate", "Capital cost of diesel", "Wind speed"]


@pytest.mark.parametrize("dated", [False, True])
def test_a_price_from_a_file_is_scaled(tmp_path, dated):
    hours = np.arange("2025-01-01T00:00", "2026-01-01T00:00", 60, "datetime64[m]")
    lines = (f"{hour}," * dated + f"{1 + 2 * (n % 2)}" for n, hour in enumerate(hours))
    (tmp_path / "price.csv").write_text("\n".join(["time," * dated + "price", *lines]))
    bars = studied(diesel({"file": str(tmp_path / "price.csv")})).charts[0].bars
    bar = next(each for each in bars if each.label == "Fuel price")
    assert bar[1:3] == pytest.approx((500 + 0.9 * 43_800, 500 + 1.1 * 43_800))


def test_an_input_of_the_users_own_replaces_the_usual_one():
    vary = {"diesel.fuel_price": [1, 4], "diesel.fuel_slope": "10%"}
    bars = {bar.label: bar for bar in studied(diesel(2, vary=vary)).charts[0].bars}
    assert "Fuel price" not in bars
    assert bars["diesel.fuel_price"][1:3] == pytest.approx((22_400, 88_100))
    assert bars["diesel.fuel_slope"].high == pytest.approx(500 + 1.1 * 43_800)


def test_what_cannot_be_scaled_is_named():
    made = diesel({"daily": [1, 3]})
    made.add("pump", "deferrable_load", amount=1)
    assert "Left out, as nothing scales them: pump." in studied(made).findings[-1]
    assert "give [low, high]" in mistakes(house(kind="sensitivity", vary={"battery.om_cost": 0.1}))
