"""Pumps, reservoirs and turbines against closed forms."""

import math

import pytest
from pytest import approx
from scipy.optimize import minimize_scalar

from designs import load, part, run, source

LIFT = 3600 / 9.80665
PLANT = "wind > pump > basin > turbine > house"


def plant(step, efficiency=1, wires=PLANT, **more):
    """A day of pumping at 10 kW, then a day that empties the basin."""
    return run(
        48,
        wires,
        step=step,
        wind=source("= 10 * (time < 24)"),
        pump=part("pump", rated_power=10, efficiency=efficiency),
        basin=part("reservoir", capacity=8000, elevation=10, depth=20, initial_fill=0),
        turbine=part("water_turbine", rated_power=20, efficiency=efficiency),
        house=load("= 20 * (time >= 24)"),
        **more,
    )


@pytest.mark.parametrize("step", ["10 min", "1 h", "24 h"])
def test_the_head_follows_the_level(step):
    # 240 kWh = V (10 + V / 800) / LIFT.
    volume = 400 * (math.sqrt(100 + 240 * LIFT / 200) - 10)
    assert plant(step)["basin.highest_level"] == approx(volume)


@pytest.mark.parametrize("step", ["10 min", "1 h", "6 h", "24 h"])
@pytest.mark.parametrize("lower", [False, True])
def test_no_energy_is_made_at_any_step(step, lower):
    sump = {"sump": part("reservoir", capacity=9000, depth=8, initial_fill=1)} if lower else {}
    result = plant(step, wires=PLANT + ", turbine > sump > pump" * lower, **sump)
    assert 0.9 < result["house.served"] / result["pump.input"] <= 1 + 1e-12


def test_the_round_trip_is_the_product_of_the_efficiencies():
    assert plant("10 min", 0.8)["house.served"] == approx(240 * 0.64, rel=1e-3)


@pytest.mark.parametrize("step", ["1 h", "10 d"])
@pytest.mark.parametrize("kind", ["tank", "reservoir"])
def test_evaporation_and_leakage(kind, step):
    def left(**loss):
        basin = part(kind, capacity=1000, depth=2, initial_fill=1, **loss)
        return run("60 d", step=step, basin=basin)["basin.final_level"]

    assert left(evaporation=5) == approx(1000 - 500 * 0.3)
    assert left(leakage=0.1) == approx(810)


def test_friction_caps_what_a_turbine_can_give():
    def power(flow):
        return flow * (50 - 10.675 * 500 * (flow / 3600 / 120) ** 1.852 / 0.1**4.8704) / LIFT

    result = run(
        2,
        "lake > penstock > turbine > house",
        lake=part("open_water"),
        penstock=part("pipe", length=500, diameter=0.1, rise=-50, hazen_williams=120),
        turbine=part("water_turbine", rated_power=50, efficiency=1),
        house=load([3, 50]),
    )
    best = -minimize_scalar(lambda flow: -power(flow), bounds=(1, 200)).fun
    assert result.series["house.served"] == approx([3, best], rel=2e-3)
    assert power(result.series["turbine.water"][0]) == approx(3, rel=3e-3)
