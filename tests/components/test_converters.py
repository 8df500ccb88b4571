"""Ratings and part-load losses, and the converters that add physics of their own."""

import math

import numpy as np
import pytest
from pytest import approx

from designs import design, errors, hourly, load, part, run, source

CARRIED = {
    "gearbox": ("shaft", "shaft"),
    "variable_transmission": ("shaft", "shaft"),
    "alternator": ("shaft", "ac"),
    "motor": ("ac", "shaft"),
    "rectifier": ("ac", "dc"),
    "inverter": ("dc", "ac"),
    "electric_heater": ("ac", "heat"),
    "boiler": ("fuel", "heat"),
    "burner": ("hydrogen", "heat"),
    "electrolyser": ("ac", "hydrogen"),
    "fuel_cell": ("hydrogen", "ac"),
    "engine": ("fuel", "shaft"),
}


def pushed(offered, kind="rectifier", carriers=None, **values):
    """The series of a converter that is offered some inputs, and may give all that it can."""
    takes, gives = carriers or CARRIED[kind]
    result = run(
        len(offered),
        "supply > it > sink",
        supply=source(list(offered), carrier=takes),
        it=part(kind, **values),
        sink=part("dump_load", carrier=gives),
    )
    return {path[3:]: each for path, each in result.series.items() if path.startswith("it.")}


@pytest.mark.parametrize("kind", CARRIED)
def test_output_runs_straight_from_the_no_load_loss_to_the_rating(kind):
    found = pushed([1, 2, 13.5, 25, 99], kind, rated_power=20, efficiency=0.8, no_load_loss=0.1)
    assert found["output"] == approx([0, 0, 10, 20, 20])
    assert found["input"] == approx([0, 0, 13.5, 25, 25])


@pytest.mark.parametrize("kind", CARRIED)
@pytest.mark.parametrize(
    "losses",
    [
        {},
        {"no_load_loss": 0.02, "efficiency": 0.9},
        {"efficiency_curve": [[0, 0], [1, 0.9]]},
        {"loss_curve": [[0, 1], [10, 2]]},
    ],
)
def test_a_rating_of_zero_passes_nothing(kind, losses):
    found = pushed([5], kind, rated_power=0, **losses)
    assert (found["input"][0], found["output"][0]) == (0, 0)


def test_losses_apply_to_the_total_flow_of_several_loads():
    result = run(
        1,
        "supply > inverter > a, inverter > b",
        supply=source(100, carrier="dc"),
        inverter=part("inverter", rated_power=20, efficiency=0.8, no_load_loss=0.1),
        a=load(4),
        b=load(6),
    )
    assert result["inverter.input"] == approx(13.5)


TABLE = [[0.1, 0.5], [0.3, 0.85], [0.6, 0.95], [1, 0.9]]


def test_an_efficiency_curve_against_output():
    found = pushed(np.linspace(1, 111, 56), rated_power=100, efficiency_curve=TABLE)
    efficiency = np.interp(found["output"] / 100, *np.transpose(TABLE))
    assert found["input"] == approx(found["output"] / efficiency, abs=0.2)


def test_an_efficiency_curve_against_input():
    offered = np.linspace(1, 121, 61)
    found = pushed(offered, rated_power=100, efficiency_curve=TABLE, load_basis="input")
    expected = offered * np.interp(offered / 100, *np.transpose(TABLE))
    assert found["output"] == approx(np.minimum(expected, 100), abs=0.06)


def test_an_efficiency_that_starts_from_zero_is_a_no_load_loss():
    found = pushed([19, 21, 100], rated_power=90, efficiency_curve=[[0, 0], [0.2, 0.9], [1, 0.9]])
    assert found["output"] == approx([0, 18.9, 90])


def test_a_loss_curve_sets_a_threshold_and_a_limit():
    found = pushed([1, 2.5, 30, 80], loss_curve=[[0, 2], [10, 4], [50, 8]])
    assert found["output"] == approx([0, 0, 24, 42])
    assert found["input"] == approx([0, 0, 30, 50])


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"no_load_loss": 0.02}, "set rated_power"),
        ({"rated_power": 9, "no_load_loss": 0.5}, "cannot exceed the loss at full load"),
        ({"loss_curve": [[0, 0], [10, 1], [11, 9]]}, "less output for more input"),
        ({"rated_power": 9, "efficiency_curve": [[0.5, 0.9], [1, 0]]}, "more than 0"),
        ({"rated_power": 9, "efficiency_curve": [[0.5, 0.1], [1, 0.9]]}, "less output"),
        ({"loss_curve": [[0, 20], [10, 20]]}, "gives nothing"),
    ],
)
def test_impossible_losses_are_refused(values, words):
    (error,) = errors(design(1, it=part("inverter", **values)))
    assert words in error


def test_an_induction_alternator_loses_its_slip():
    values = {"machine": "induction", "rated_slip": 0.04, "rated_power": 90, "efficiency": 0.9}
    found = pushed([0, 51, 104, 200], "alternator", **values)
    assert found["output"] == approx([0, 45, 90, 90])
    assert found["speed"] == approx([0, 1836, 1872, 1872])
    assert pushed([50], "alternator")["speed"] == approx([1800])
    assert pushed([50], "alternator", **{**values, "rated_power": 0})["output"] == approx([0])


LOSS_TABLE = {
    "x": [0, 10, 50, 100],
    "y": [1000, 3000],
    "values": [[4, 1], [14, 3], [16, 9], [30, 9]],
}


@pytest.mark.parametrize("rating", [None, 0, 5, 45, 80])
@pytest.mark.parametrize("speed", [500, 1500, 3000])
def test_a_variable_transmission_reads_its_loss_at_the_speed(rating, speed):
    offered = np.linspace(0, 120, 49)
    values = {"loss_table": LOSS_TABLE, "rated_power": rating, "speed": hourly(speed, speed)}
    found = pushed(offered, "variable_transmission", **values)
    losses = [np.interp(speed, LOSS_TABLE["y"], row) for row in LOSS_TABLE["values"]]
    taken = np.minimum(offered, 100)
    expected = np.clip(taken - np.interp(taken, LOSS_TABLE["x"], losses), 0, rating)
    assert found["output"] == approx(expected, abs=1e-9)
    loss = np.interp(found["input"], LOSS_TABLE["x"], losses)
    assert found["losses"] == approx(loss * (expected > 0), abs=1e-9)


def test_a_variable_transmission_follows_its_flywheel():
    result = run(
        1,
        "wheel > drive > mill",
        wheel=part("flywheel", capacity=400, max_speed=4000, initial_fill=0.25),
        drive=part("variable_transmission", loss_table=LOSS_TABLE),
        mill=part("shaft_load", demand=37.5),
    )
    assert result.series["drive.speed"] == approx([2000])
    assert result["drive.input"] == approx(50)


@pytest.mark.parametrize(
    ("values", "amperes_per_kw", "conductors"),
    [
        ({"power_factor": 0.8}, 1000 / (math.sqrt(3) * 400 * 0.8), 3),
        ({"phases": "single"}, 2.5, 1),
        ({"carrier": "dc"}, 2.5, 1),
    ],
)
def test_a_line_loses_current_squared_times_resistance(values, amperes_per_kw, conductors):
    sent = np.array([3, 10, 47, 150.0])
    found = pushed(sent, "line", [values.get("carrier", "ac")] * 2, resistance=0.2, **values)
    current = sent * amperes_per_kw
    assert found["current"] == approx(current)
    assert found["losses"] == approx(conductors * current**2 * 0.2 / 1000, rel=0.003)


def test_a_line_delivers_the_most_when_it_loses_half():
    found = pushed([1000], "line", ["dc", "dc"], carrier="dc", voltage=100, resistance=1)
    assert (found["input"][0], found["output"][0]) == approx((5, 2.5))
    assert found["voltage_drop"] == approx([0.5])


@pytest.mark.parametrize(("resistance", "rating"), [(0, 0), (0.1, 0), (0, 20), (0.1, 20)])
def test_a_line_keeps_to_its_rating(resistance, rating):
    found = pushed([50], "line", ["ac", "ac"], resistance=resistance, rated_power=rating)
    assert found["output"] == approx([rating])


def heat_pump(wires, **values):
    return run(
        2,
        f"grid > pump, {wires}",
        grid=part("grid"),
        pump=part("heat_pump", cop=hourly(3, 5), **values),
        tap=part("heat_load", demand=12),
        milk=part("cooling_load", demand=8),
    ).series


def test_a_heat_pump_that_cools_gives_the_cold_and_its_work_as_heat():
    series = heat_pump("pump > milk, pump > tap")
    assert series["pump.input"] == approx([4, 2])
    assert series["tap.served"] == approx([12, 10])
    assert series["pump.losses"] == approx([0, 0])


def test_a_heat_pump_that_heats_spills_the_cold_that_is_not_wanted():
    series = heat_pump("pump > milk, pump > tap", driven_by="heat")
    assert series["pump.input"] == approx([4, 2.4])
    assert series["pump.cold"] == approx([8, 8])
    assert series["pump.spilled"] == approx([0, 1.6])


def test_a_heat_pump_keeps_to_its_rating_whatever_its_cop():
    series = heat_pump("pump > tap", rated_power=6, efficiency=0.8)
    assert series["tap.served"] == approx([6, 6])
    assert series["pump.input"] == approx([2.5, 1.5])
    assert not heat_pump("pump > tap, pump > milk", rated_power=0)["pump.input"].any()


def test_an_engine_burns_hydrogen_before_fuel_and_offers_its_heat():
    result = run(
        2,
        "tank > engine, propane > engine, engine > mill, engine > barn",
        tank=part("hydrogen_tank", capacity=150, initial_fill=1),
        propane=part("fuel_supply", price=0.1, energy_content=5),
        engine=part("engine", heat_recovery=0.5),
        mill=part("shaft_load", demand=30),
        barn=part("heat_load", demand=50),
    )
    assert result.series["propane.supplied"] == approx([0, 50])
    assert result.series["barn.served"] == approx([35, 35])
    assert (result["propane.fuel"], result["propane.fuel_cost"]) == approx((10, 5))
    assert result["system.emissions"] == approx(50 * 0.268)


def test_the_cheaper_fuel_goes_first_up_to_its_limit():
    result = run(
        1,
        "oil > boiler, wood > boiler, boiler > house",
        oil=part("fuel_supply", price=0.12),
        wood=part("fuel_supply", price=0.04, limit=15, renewable_share=1),
        boiler=part("boiler", efficiency=0.8),
        house=part("heat_load", demand=16),
    )
    assert (result["wood.supplied"], result["oil.supplied"]) == approx((15, 5))
    assert result["house.renewable_share"] == approx(0.75)
