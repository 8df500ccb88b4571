"""Batteries, flywheels and hydrogen tanks, against closed forms and scipy's solvers."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad, solve_ivp
from scipy.optimize import brentq

from designs import design, errors, load, part, run, source

STEPS = ["7 min", "1 h", "14 h"]


def battery_at(power, hours=1, step="1 h", **values):
    """A battery that is charged at a power, or drawn on if that is negative."""
    return run(
        hours,
        "wind > bank" if power > 0 else "bank > house",
        step=step,
        wind=source(max(power, 0)),
        house=load(max(-power, 0)),
        bank=part("battery", **{"capacity": 100, "internal_voltage": 100, **values}),
    )


@pytest.mark.parametrize("power", [-30, -7, 4, 25])
@pytest.mark.parametrize("limit", [None, 40])
def test_the_circuit_obeys_ohms_law(power, limit):
    result = battery_at(power, resistance=0.02, charge_power=limit, discharge_power=limit)
    current = (math.sqrt(100**2 + 4 * 0.02 * power * 1000) - 100) / (2 * 0.02)
    assert result.series["bank.current"] == approx([current])
    assert result.series["bank.voltage"] == approx([100 + 0.02 * current])
    assert result["bank.losses"] == approx(current**2 * 0.02 / 1000, rel=0.035)


def test_the_circuit_gives_at_most_a_quarter_of_voltage_squared_over_resistance():
    result = battery_at(-20, resistance=0.5)
    assert result["bank.discharged"] == approx(5)
    assert result.series["bank.voltage"] == approx([50], rel=1e-4)


def test_the_amp_hour_efficiency_applies_to_charging_alone():
    assert battery_at(10, amp_hour_efficiency=0.9)["bank.final_level"] == approx(59)
    assert battery_at(-10, amp_hour_efficiency=0.9)["bank.final_level"] == approx(40)


def test_the_voltage_falls_as_a_capacitor_is_drained():
    def volts_per_second(_, volts):
        return (np.sqrt(volts**2 - 4 * 0.05 * 8000) - volts) / (2 * 0.05) / 200_000

    solved = solve_ivp(volts_per_second, (0, 8 * 3600), [100.0], rtol=1e-9).y[0, -1]
    values = {"capacitance": 200_000, "resistance": 0.05, "initial_fill": 1}
    result = battery_at(-8, 8, "5 min", **values)
    drawn = 200_000 / 2 * (100**2 - solved**2) / 3.6e6
    assert 100 - result["bank.final_level"] == approx(drawn, rel=0.002)


@pytest.mark.parametrize("power", [-12, 12])
def test_a_table_gives_the_resistance_at_the_current_and_the_fill(power):
    table = {"x": [0, 200], "y": [0, 1], "values": [[0.12, 0.08], [0.06, 0.02]]}

    def volts(current):
        return 100 + current * (0.1 - 0.06 * abs(current) / 200)

    current = brentq(lambda each: each * volts(each) - power * 1000, -200, 200)
    result = battery_at(power, resistance_table=table)
    assert result.series["bank.voltage"] == approx([volts(current)], rel=0.002)
    assert result["bank.final_level"] == approx(50 + current / 10, abs=0.05)


@pytest.mark.parametrize("power", [-5, 5])
@pytest.mark.parametrize("sizes", [{"capacity": 0}, {"charge_power": 0, "discharge_power": 0}])
def test_a_circuit_of_no_size_does_nothing(power, sizes):
    result = battery_at(power, resistance=0.1, capacitance=1e6, **sizes)
    assert result["bank.charged"] == result["bank.discharged"] == 0


@pytest.mark.parametrize("capacity", [0, 10])
@pytest.mark.parametrize("resistance", [0, 0.1])
def test_a_circuit_in_line_passes_flow_on_whatever_its_capacity(capacity, resistance):
    result = run(
        1,
        "wind > bank > house",
        step="1 h",
        wind=source(100),
        bank=part(
            "battery",
            capacity=capacity,
            initial_fill=0,
            internal_voltage=400,
            resistance=resistance,
        ),
        house=load(60),
    )
    assert result["house.served"] == approx(60)


def test_a_battery_lasts_as_long_as_its_cycles():
    result = run(
        24,
        "wind > bank, wind > house, bank > house",
        wind=source([20] * 5 + [0] * 19),
        house=load(10),
        bank=part(
            "battery",
            capacity=100,
            initial_fill=0,
            charge_efficiency=1,
            discharge_efficiency=1,
            lifetime_cycles=730,
        ),
    )
    assert result["costs.by_component.bank.life"] == approx(730 / (0.5 * 365))


@pytest.mark.parametrize("step", STEPS)
@pytest.mark.parametrize(("bearing", "windage"), [(2, 0), (0, 6), (1, 4), (30, 40)])
def test_a_flywheel_coasts_down_the_same_at_any_step(step, bearing, windage):
    def power(_, energy):
        speed = np.sqrt(np.maximum(energy, 0) / 100)
        return -bearing * speed - windage * speed**3

    solved = solve_ivp(power, (0, 14), [81.0], rtol=1e-10, atol=1e-10).y[0, -1]
    values = {"bearing_loss": bearing, "windage_loss": windage, "initial_fill": 0.81}
    result = run(14, step=step, wheel=part("flywheel", capacity=100, **values))
    assert result["wheel.final_level"] == approx(solved, abs=1e-6)


def test_a_flywheel_holds_half_i_omega_squared_and_stops_at_its_lowest_speed():
    wheel = part("flywheel", moment_of_inertia=720, max_speed=6000, min_speed=3000, initial_fill=1)
    result = run(4, "wheel > mill", wheel=wheel, mill=part("shaft_load", demand=12))
    full = 720 / 2 * (200 * math.pi) ** 2 / 3.6e6
    assert result["mill.served"] == approx(0.75 * full)
    assert result.series["wheel.rpm"] == approx(
        [6000, 6000 * math.sqrt(1 - 12 / full), 3757, 3000], 1e-3
    )
    assert result["wheel.inertia"] == approx(720)


def test_hydrogen_has_the_density_of_the_real_gas():
    # NIST gives 24.0 kg/m³ at 350 bar and 40.2 at 700, at 15 °C.
    tank = part("hydrogen_tank", capacity=40.2 * 33.33, max_pressure=700, initial_fill=24 / 40.2)
    result = run(1, tank=tank)
    assert result["tank.volume"] == approx(1, rel=0.02)
    assert result.series["tank.pressure"] == approx([350], rel=0.02)
    assert result.series["tank.mass"] == approx([24])


def test_the_round_trip_of_hydrogen_takes_in_both_converters():
    result = run(
        2,
        "wind > cell > tank > stack > house, wind > house",
        wind=source([100, 0]),
        cell=part("electrolyser", efficiency=0.8),
        tank=part("hydrogen_tank", initial_fill=0),
        stack=part("fuel_cell", efficiency=0.58),
        house=load([0, 30]),
    )
    assert result["tank.round_trip"] == approx(0.464)
    assert result["cell.mass"] == approx(80 / 33.33)


@pytest.mark.parametrize("step", ["45 min", "1 d", "30 d"])
@pytest.mark.parametrize("kind", ["hydrogen_tank", "air_vessel"])
def test_a_leak_takes_its_share_in_30_days_at_any_step(kind, step):
    tank = part(kind, capacity=100, initial_fill=1, leakage=0.2)
    assert run("30 d", step=step, tank=tank)["tank.final_level"] == approx(80)


@pytest.mark.parametrize(
    ("store", "capacity"),
    [
        (part("flywheel", moment_of_inertia=720, max_speed=6000), 4 * math.pi**2),
        (part("thermal_store", mass=3600, material="ice"), 333.55),
        (part("thermal_store", mass=3600, full_temperature=50), 41.86),
        # The integral of V ln(p / p0) dp.
        (part("air_vessel", volume=36), quad(lambda bar: math.log(bar / 1.01325), 20, 70)[0]),
    ],
)
def test_costs_and_formulas_follow_a_capacity_that_is_set_by_a_physical_size(store, capacity):
    sized = {**store, "capacity": 5, "capital_cost": "= 10 * capacity"}
    result = run(1, store=sized, seen=part("formula", value="= store.capacity"))
    assert (result["costs.capital"], result["seen.mean"]) == approx((10 * capacity, capacity))


@pytest.mark.parametrize(
    ("store", "words"),
    [
        (part("battery", resistance=0.1), "set internal_voltage"),
        (part("battery", internal_voltage=12, capacitance=100), "to hold the capacity"),
        (part("flywheel", min_speed=9000), "above the top speed"),
        (part("air_vessel", min_pressure=80), "above the lowest pressure"),
    ],
)
def test_impossible_stores_are_refused(store, words):
    (error,) = errors(design(1, store=store))
    assert words in error
