"""Mistakes that other tools have shipped, and that no test of a single part rules out."""

import math

import numpy as np
import pytest
from pytest import approx

import windwright
from designs import design, hourly, load, part, run
from windwright.records.readers import read_weather


def turbine(hours, site, **values):
    made = design(
        hours, "t > house", t=part("wind_turbine", hub_height=10, **values), house=load(1)
    )
    made.site = site
    return windwright.simulate(made)


@pytest.mark.parametrize("density", [1.0, 1.225, 1.4])
def test_a_power_curve_never_leaves_the_range_of_its_table(density):
    # A spline through so sharp a corner would swing above 100 and below 0.
    table = [[3, 0], [4, 0], [4.5, 100], [5, 100], [24, 100], [25, 20]]
    speeds = np.linspace(0, 30, 601)
    site = {"wind_speed": hourly(*speeds), "air_density": density}
    power = turbine(len(speeds), site, power_curve=table).series["t.produced"]
    assert (power.min(), power.max()) == (0, 100)


def test_weather_with_no_pressure_gets_a_stated_default_from_the_elevation(tmp_path):
    path = tmp_path / "mast.csv"
    path.write_text("time,wind speed 10 m (m/s)\n2025-01-01 00:00,9\n2025-01-01 01:00,9\n")
    assert any("no pressure" in n and "elevation" in n for n in read_weather(path).record.notes)
    site = {"weather": str(path), "elevation": 2000}
    result = turbine(2, site, power_curve=[[4, 100], [25, 100]], control="stall")
    # The standard atmosphere has 1.0065 kg/m³ at 2,000 m.
    assert result.series["t.produced"] == approx(100 * 1.0065 / 1.225, rel=1e-3)


@pytest.mark.parametrize("step", ["12 h", "1 h", "15 min"])
def test_a_store_that_loses_a_tenth_each_hour_has_28_kwh_of_100_after_12_hours(step):
    # It holds 1 kWh for each kelvin above its surroundings, so it cools by Newton's law.
    heat = {"empty_temperature": 0, "full_temperature": 100, "surroundings": 0}
    loss = f"{-math.log(0.9)} kW/K"
    tank = part("thermal_store", capacity=100, initial_fill=1, heat_loss=loss, **heat)
    assert run(12, step=step, tank=tank)["tank.final_level"] == approx(28.24, abs=0.005)
