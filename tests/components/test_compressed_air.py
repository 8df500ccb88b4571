"""Against ideal-gas cycles worked out by the kilogram."""

import math

import pytest
from pytest import approx
from scipy.integrate import quad, solve_ivp

import windwright
from designs import design, load, part, run, source

R, CP, T0, P0 = 287.0, 1004.5, 288.15, 1.01325


def compressed(bar, stages, efficiency):
    """J/kg, and the kelvin after each stage."""
    hot = T0 + T0 * ((bar / P0) ** (R / CP / stages) - 1) / efficiency
    return stages * CP * (hot - T0), hot


def expanded(bar, stages, efficiency, inlet):
    """J/kg of work, and of heat."""
    fall = inlet * (1 - (P0 / bar) ** (R / CP / stages)) * efficiency
    return stages * CP * fall, CP * (inlet - T0) + (stages - 1) * CP * fall


def filling(hours, step, power=50, **vessel):
    return run(
        hours,
        "wind > compressor > vessel, compressor > warmth",
        step=step,
        wind=source(power),
        compressor=part("compressor", efficiency=1),
        vessel=part("air_vessel", **{"volume": 100, "initial_fill": 0, **vessel}),
        warmth=part("dump_load", carrier="heat"),
    )


@pytest.mark.parametrize(("step", "error"), [("3 min", 0.001), ("1 h", 0.01)])
def test_filling_a_vessel_takes_the_work_of_its_stages(step, error):
    kg_per_bar = 1e5 * 100 / (R * T0)
    work = quad(lambda bar: compressed(bar, 3, 0.85)[0], 20, 70)[0] * kg_per_bar / 3.6e6
    result = filling(20, step)
    assert result["compressor.input"] == approx(work, rel=error)
    assert result["compressor.heat"] == approx(0.8 * result["compressor.input"])
    assert result.series["vessel.settled_pressure"][[0, -1]] == approx([20, 70])
    hottest = result.series["compressor.outlet_temperature"].max()
    assert hottest == approx(compressed(70, 3, 0.85)[1] - 273.15, rel=0.01)


@pytest.mark.parametrize("step", ["6 min", "4 h"])
def test_an_insulated_vessel_warms_as_it_fills(step):
    # The first law: the internal energy rises by the enthalpy of the air that enters.
    kelvin = (20 * T0 + 50 * 1.4 * T0) / 70
    series = filling(24, step, cooling_time=1e9).series
    assert series["vessel.temperature"][-1] == approx(kelvin - 273.15)
    assert series["vessel.pressure"][-1] == approx(70 * kelvin / T0)


def test_the_walls_cool_the_air_while_it_is_filled():
    series = filling(6, "2 min").series
    bars = series["vessel.settled_pressure"]

    def warming(hours, kelvin):
        step = min(int(hours * 30), len(bars) - 2)
        growth = math.log(bars[step + 1] / bars[step]) * 30
        return (1.4 * T0 - kelvin) * growth - (kelvin - T0) / 2

    solved = solve_ivp(warming, (0, (len(bars) - 1) / 30), [T0], max_step=0.01).y[0, -1]
    assert series["vessel.temperature"][-1] == approx(solved - 273.15, abs=0.05)


def emptying(wires, fuel=None, **turbine):
    return run(
        30,
        f"vessel > turbine > house, {wires}",
        step="3 min",
        vessel=part("air_vessel", volume=100, initial_fill=1, cooling_time=1e9),
        turbine=part("air_turbine", efficiency=1, **turbine),
        gas=part("fuel_supply", limit=fuel),
        burner=part("burner", efficiency=1),
        house=load(40),
    )


@pytest.mark.parametrize(("wires", "inlet"), [("", T0), ("gas > burner > turbine", 800)])
def test_emptying_a_vessel_gives_the_work_of_its_stages(wires, inlet):
    result = emptying(wires, inlet_temperature=800 - 273.15, stages=2)
    work, heat = (
        quad(lambda bar, i=i: expanded(bar, 2, 0.85, inlet)[i], 20, 70)[0] * 1e7 / (R * T0) / 3.6e6
        for i in (0, 1)
    )
    assert result["house.served"] == approx(work, rel=0.002)
    assert result["gas.supplied"] == approx(heat if wires else 0, rel=0.002)
    assert result.series["vessel.temperature"][-1] == approx(T0 * (20 / 70) ** 0.4 - 273.15)


def test_a_heated_turbine_gives_only_as_much_as_it_gets_heat_for():
    work, heat = expanded(70, 3, 0.85, 423.15)
    assert emptying("gas > burner > turbine", 10).series["house.served"][0] == approx(
        10 * work / heat
    )
    assert emptying("gas > burner > turbine", 0)["house.served"] == 0


def plant(inlet_temperature):
    return design(
        40,
        "wind > compressor > vessel > turbine > house, wind > house, compressor > rock > turbine",
        step="6 min",
        wind=source("= 50 * (time < 20)"),
        compressor=part("compressor"),
        vessel=part("air_vessel", volume=100, initial_fill=0),
        rock=part("thermal_store", capacity=1000, initial_fill=0),
        turbine=part("air_turbine", inlet_temperature=inlet_temperature),
        house=load("= 50 * (time >= 20)"),
    )


def test_recovered_heat_raises_the_round_trip():
    result = windwright.simulate(plant(100))
    taken = quad(lambda bar: compressed(bar, 3, 0.85)[0], 20, 70)[0] / 0.95
    given = quad(lambda bar: expanded(bar, 3, 0.85, 373.15)[0], 20, 70)[0] * 0.95
    assert result["vessel.round_trip"] == approx(given / taken, rel=0.002)
    assert not result.warnings


def test_heat_that_the_air_did_not_bring_counts_against_the_round_trip():
    made = plant(400)
    made.set("rock.capacity", 4000)
    made.set("rock.initial_fill", 0.5)
    made.set("house.demand", "= 200 * (time >= 20)")
    result = windwright.simulate(made)
    borrowed = 2000 - result["rock.final_level"]
    assert borrowed > 50
    spent = result["compressor.input"] + borrowed
    assert result["vessel.round_trip"] == approx(result["house.served"] / spent, rel=0.002)


def test_recovered_heat_that_is_too_cool_for_the_turbine_is_pointed_out():
    (warning,) = windwright.check(plant(400))
    assert f"compressor reaches only {compressed(70, 3, 0.85)[1] - 273.15:.0f} °C" in str(warning)


def test_a_vessel_of_no_size_does_nothing():
    result = filling(2, "1 h", volume=0)
    assert result["compressor.input"] == 0
    assert result.series["vessel.temperature"] == approx([15, 15])


def test_stored_heat_starts_as_renewable_as_what_drives_the_compressor():
    made = plant(400)
    made.set("rock.initial_fill", 0.5)
    assert windwright.simulate(made)["house.renewable_share"] == approx(1)
