"""Windpumps and pumps on wells and pipes, against the equations solved apart."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

import windwright
from designs import design, hourly, part, run, source
from windwright.results.characteristics import characteristics

LIFT = 3600 / 9.80665
WIRES = "well > mill > main > village"
THIRSTY = part("water_demand", demand=1000)


def system_head(flow, diameter):
    q = flow / 3600
    return 25 + 1500 * q + 2e5 * q**2 + 10.675 * 300 * (q / 120) ** 1.852 / diameter**4.8704


def parts(diameter=0.05, **well):
    return {
        "well": part("well", **{"water_depth": 20, "aquifer_loss": 1500, "well_loss": 2e5, **well}),
        "main": part("pipe", length=300, diameter=diameter, rise=5, hazen_williams=120),
        "village": THIRSTY,
    }


def windy(speeds, wires=WIRES, step="1 h", mill=None, **more):
    components = {**parts(), "mill": part("windpump", **(mill or {})), **more}
    made = design(len(speeds), wires, step=step, **components)
    made.site = {"wind_speed": hourly(*speeds), "air_density": 1.225}
    return made


def simulate(made):
    result = windwright.simulate(made)
    assert result.balance_error < 1e-12
    return result


def matched_flow(speed, head):
    """Equations 3.14, 3.16, 3.21, 3.22 and 3.24 of the thesis, for the default machine."""

    def flow(ratio):
        return 0.9 * math.pi / 4 * 0.01 * 0.3 * (2 * speed * ratio / 11.1) / (2 * math.pi) * 3600

    def spare(ratio):
        rotor = 0.5 * 1.225 * math.pi * 1.85**3 * speed**2 * 0.6 * (1 - ratio / 2) * 3 * 0.9
        return rotor - 0.9 * 9806.65 * 0.01 * 0.3 * head(flow(ratio)) / (8 * 0.6)

    return flow(brentq(spare, 0, 2)) if spare(0) > 0 else 0.0


@pytest.mark.parametrize("diameter", [0.008, 0.02, 0.1])
def test_a_windpump_runs_where_the_torques_meet(diameter):
    speeds = [0, 2.5, 2.8, 4, 6, 8.5, 15, 23]
    found = simulate(windy(speeds, **parts(diameter))).series["mill.used"]
    head = lambda flow: system_head(flow, diameter)  # noqa: E731
    assert found == approx([matched_flow(min(v, 8.5), head) * (v <= 22) for v in speeds], rel=1e-3)


def test_windpumps_share_a_well_and_its_safe_yield():
    wires = f"{WIRES}, well > twin > main"
    shared = simulate(windy([6] * 8, wires, twin=part("windpump")))
    expected = matched_flow(6, lambda flow: system_head(2 * flow, 0.05))
    assert shared.series["twin.used"][-1] == approx(expected, rel=1e-3)
    capped = simulate(windy([8], wires, twin=part("windpump"), **parts(safe_yield=1)))
    assert [capped["mill.used"], capped["twin.used"]] == approx([0.5, 0.5])
    assert capped["system.frequency_of_operation"] == 0  # The village is short.


@pytest.mark.parametrize("end", ["tank", "reservoir"])
def test_wind_goes_through_the_windpump_before_a_coarser_step(end):
    def produced(step):
        basin = part(end, capacity=1e6, elevation=3, depth=4)
        wires = "well > mill > main > basin > village"
        little = part("water_demand", demand=0.1)
        return simulate(windy([0, 8] * 3, wires, step, basin=basin, village=little))

    assert produced("6 h")["mill.produced"] == approx(produced("1 h")["mill.produced"], rel=1e-3)


def test_a_windpump_spills_what_nothing_takes_and_leaves_it_in_the_well():
    result = simulate(windy([8], village=part("water_demand", demand=1)))
    assert result["well.drawn"] == approx(1)
    assert result["mill.spilled"] == approx(result["mill.produced"] - 1)
    assert result["village.renewable_share"] == result["system.frequency_of_operation"] == 1


@pytest.mark.parametrize("rating", [{}, {"rated_power": 3}])
@pytest.mark.parametrize("depth", [20, hourly(20, 20)])
def test_a_pump_works_against_lift_drawdown_and_friction(rating, depth):
    powers = [0.05, 0.4, 2, 5]
    pump = part("pump", efficiency=0.5, **rating)
    wires = "sun > pump, well > pump > main > village"
    result = run(4, wires, sun=source(powers), pump=pump, **parts(0.03, water_depth=depth))
    flows = [brentq(lambda q, p=p: q * system_head(q, 0.03) - p / 2 * LIFT, 0, 99) for p in powers]
    assert result.series["pump.water"] == approx(flows, rel=3e-3)


def test_a_pump_is_held_to_its_head_and_takes_only_what_that_needs():
    pump = part("pump", efficiency=0.5, rated_power=5, max_head=40)
    result = run(1, "sun > pump, well > pump > main > village", sun=source(9), pump=pump, **parts())
    flow = brentq(lambda q: system_head(q, 0.05) - 40, 0, 99)
    assert result["pump.water"] == approx(flow, rel=1e-3)
    assert result["pump.input"] == approx(2 * flow * 40 / LIFT, rel=1e-3)


def test_an_aged_pipe_follows_colebrook():
    pipe = part("pipe", length=100, roughness=0.1, roughness_growth=0.04, age=10, fittings=3)
    result = run(
        1,
        "spring > pipe > tap",
        spring=part("open_water"),
        pipe=pipe,
        tap=part("water_demand", demand=10),
    )
    speed = 10 / 3600 / (math.pi * 0.025**2)
    reynolds = speed * 0.05 / 1.14e-6
    root = brentq(lambda x: x + 2 * math.log10(0.01 / 3.7 + 2.51 * x / reynolds), 1, 20)
    expected = (100 / 0.05 / root**2 + 3) * speed**2 / (2 * 9.80665)
    assert result.series["pipe.head_loss"] == approx([expected], rel=1e-3)


def test_a_well_is_not_drawn_under_its_depth():
    well = part("well", water_depth=20, depth=22, pump_test=[[1, 1], [2, 3]])
    assert simulate(windy([8], well=well))["well.drawn"] == approx(1.5, rel=1e-3)


@pytest.mark.parametrize(
    ("made", "words"),
    [
        (windy([8], **parts(depth=15)), "is dry: "),
        (windy([8, 8], **parts(depth=25, water_depth=hourly(20, 30))), "dry for 50% of the time"),
        (windy([8], mill={"piston_diameter": 0.4}), "cannot turn its pump"),
        (windy([8], mill={"piston_diameter": 0.2}), "cannot start its pump from rest"),
        (windy([3]), "the wind never reaches"),
        (windy([8], "mill > village"), "through no height"),
        (windy([8], "well > village"), "no pump lifts its water"),
        (windy([8], "well > main > village"), "no pump drives water up it"),
        (
            windy(
                [8], "sun > p, well > p > main > village", sun=source(1), p=part("pump", max_head=9)
            ),
            "cannot reach its head: the water must rise 25 m",
        ),
    ],
)
def test_what_gives_no_water_is_explained(made, words):
    assert any(words in problem.message for problem in windwright.check(made))


def test_demand_sums_people_livestock_and_a_season_over_the_new_year():
    farm = {"people": 10, "animals": 5, "animal": "sheep", "irrigated_area": 2}
    season = {"irrigation_efficiency": 0.5, "season_start": 356, "season_length": 20}
    result = run(
        "365 d",
        "lake > farm",
        step="1 d",
        lake=part("open_water"),
        farm=part("water_demand", **farm, **season),
    )
    days = np.arange(365)
    assert result.series["farm.served"] * 24 == approx(0.54 + 1000 * ((days < 10) | (days >= 355)))


def test_the_inspectors_curves_are_those_of_a_run():
    made = windy(
        [6],
        turbine=part("wind_turbine"),
        rotor=part("rotor"),
        p=part("inverter", rated_power=5, efficiency=0.9),
    )
    flow, _, water = characteristics(made, "mill")
    expected = matched_flow(6, lambda q: system_head(q, 0.05))
    assert np.interp(6, flow.x.values, flow.y.values) == approx(expected, rel=1e-3)
    lifted = expected * system_head(expected, 0.05) / LIFT
    assert np.interp(6, water.x.values, water.y.values) == approx(lifted, rel=1e-3)
    peaks = [characteristics(made, name)[0].y.values.max() for name in ("turbine", "p", "rotor")]
    assert peaks == approx([10, 0.9, 0.2e-3 * 1.225 * math.pi * 25 * 27**3])
    assert characteristics(made, "village") == []


def test_the_ranch_example_runs_cleanly_and_plots_its_parts():
    ranch = windwright.load("example:ranch-water")
    result = simulate(ranch)
    assert not result.warnings
    assert result["well.drawn"] == approx(result["windpump.used"] + result["solar_pump.water"])
    assert all(characteristics(ranch, name) for name in ("well", "main", "solar_pump"))
