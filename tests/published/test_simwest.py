"""Warren, Edsinger and Chan, SIMWEST, NASA CR-135283 (1977): sections 2 and 3."""

import numpy as np
import pytest
from pytest import approx

import windwright
from published import simwest_runs as simwest


def test_the_turbine_gives_790_kw_from_its_rated_speed_and_nothing_under_6_mph():
    assert simwest.alternator_output("five-stores", [5.9, 28.35, 35]) == approx(
        [0, 790, 790], 0.002
    )


@pytest.mark.parametrize(
    ("path", "printed", "recomputed"),
    [("alternator.output", 277, 270), ("homes.demand", 186, 185), ("heating.demand", 62, 62.5)],
)
def test_mean_powers_over_many_weeks(path, printed, recomputed):
    assert simwest.weekly(path).mean() == approx(printed, rel=0.05)
    assert simwest.weekly(path).mean() == approx(recomputed, rel=0.015)


def test_the_wind_has_the_printed_mean():
    speeds = [week.series["rotor.wind_speed"] for week in simwest.weeks()]
    assert np.mean(speeds) / simwest.MPH == approx(19.25, rel=0.01)


def test_each_load_is_served_only_by_what_table_2_3_1_allows():
    week = simwest.weeks()[0]
    assert set(week["controls.served_by"]) == {"rotor", "grid"}
    assert set(week["heating.served_by"]) == {"rotor", "salt"}
    stores = {"battery", "flywheel", "vessel", "reservoir"}
    assert set(week["homes.served_by"]) == {"rotor", "grid", *stores}
    assert not week.warnings


def test_the_stores_have_the_sizes_of_table_2_1_1():
    design = windwright.load("example:five-stores")
    stores = {"battery": 1000, "flywheel": 400, "vessel": 3820, "salt": 2880}
    starts = [simwest.weeks()[0].series[f"{name}.level"][0] for name in stores]
    assert starts == approx([950, 380, 370, 400])
    assert {name: design.get(f"{name}.capacity") for name in stores} == stores
    design.set("reservoir.initial_fill", 1)
    assert windwright.simulate(design).series["reservoir.energy"][0] == approx(3140, rel=0.005)


def test_the_homes_turn_to_the_battery_only_once_the_flywheel_is_spent():
    for week in simwest.weeks():
        series = week.series
        left = series["flywheel.level"] - series["flywheel.discharged"]
        drawing = series["battery.discharged"] > 1e-9
        assert drawing.any()
        assert (left[drawing] <= 40 + 1e-6).all()


def test_the_reservoir_is_charged_only_with_what_the_other_stores_cannot_take():
    for week in simwest.weeks():
        series = {path: values[:-1] for path, values in week.series.items()}
        pumping = series["pump.input"] > 1e-9
        battery_sated = (series["battery.charged"] > 80 - 1e-6) | (
            week.series["battery.fill"][1:] > 0.9
        )
        salt_sated = (series["heater.output"] > 200 - 1e-6) | (week.series["salt.fill"][1:] > 0.99)
        assert (battery_sated & salt_sated)[pumping].all()
    assert simwest.weekly("pump.input").sum() > 0


def test_plum_brook_gives_nothing_at_9_mph_and_its_rating_from_18():
    output = simwest.alternator_output("plum-brook", [8.9, 9, 18, 30])
    assert output == approx([0, 0, 99.7, 99.7], abs=0.1)


def test_plum_brook_is_calibrated_to_the_printed_wind():
    result = simwest.plum_brook()
    assert result.series["alternator.output"].mean() == approx(20, rel=0.02)
    months = result.times.astype("datetime64[M]").astype(int) % 12
    means = [result.series["rotor.wind_speed"][months == month].mean() for month in (0, 6, 7)]
    assert means[0] == approx(6.7, abs=0.01)
    assert max(means[1:]) < 3.67
    assert not result.warnings


def test_plum_brook_energy_costs_under_50_cents_in_january_and_most_in_summer():
    costs = simwest.monthly_cost_of_wind()
    assert costs[0] < 0.5
    assert set(costs.argsort()[-2:]) == {6, 7}


def test_plum_brook_buys_for_its_battery_after_12_flat_hours_until_it_holds_50_kwh():
    design = windwright.load("example:plum-brook")
    design.set("site.wind_speed", 0)
    design.set("run.duration", 24)
    design.set("starting_fill.value", 0)
    series = windwright.simulate(design).series
    revived = np.argmax(series["battery.level"] >= 50)
    assert revived > 12
    assert list(np.flatnonzero(series["battery.charged"])) == list(range(12, revived))
    assert list(series["grid.buy_price"][[6, 7, 21, 22]]) == [0.023, 0.026, 0.026, 0.023]
    assert not series["controls.demand"].any()


@pytest.mark.parametrize("hours", [0, 2, 96])
def test_plum_brook_serves_its_loads_with_any_storage(hours):
    design = windwright.load("example:plum-brook")
    design.set("storage_hours.value", hours)
    result = windwright.simulate(design, keep=[])
    assert result["system.unmet"] == 0
    assert result["lighting.served"] + result["heating.served"] == approx(10 * 8784)
    assert not result.warnings
