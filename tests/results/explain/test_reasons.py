"""Small designs whose every step can be worked by hand."""

import pytest
from pytest import approx

import windwright
from designs import battery, design, generator, hourly, load, part, source
from windwright.errors import BadValueError
from windwright.results import recorder
from windwright.results.explain import Cause, Explainer, Motive, dispatch_order, worst_spells

TURBINE = part("wind_turbine", hub_height=10, power_curve=[[3, 0], [12, 90], [25, 90]])
THIRST = part("water_demand", demand=100)


def windy(made, *speeds):
    made.site = {"wind_speed": hourly(*speeds), "anemometer_height": 10, "air_density": 1.225}
    return made


def shortage(made, step=0):
    (only,) = Explainer(made).explain(step).shortages
    return only


def causes(made, step=0):
    return [(each.culprit, each.cause) for each in shortage(made, step).hindrances]


def running(made, step=0):
    return {each.machine: each for each in Explainer(made).explain(step).running}


def test_a_shortage_names_what_stopped_each_supplier_in_turn():
    made = design(
        1,
        "turbine > village, battery > village, diesel > village",
        turbine=TURBINE,
        battery=battery(100, 0.2, min_fill=0.2),
        diesel=generator(35),
        village=load(47),
    )
    assert shortage(windy(made, 2.1)).words == (
        "village is short by 12 kW: turbine has nothing (wind 2.1 m/s is under cut-in); "
        "battery is at its minimum; diesel is at its 35 kW limit."
    )
    assert "wind 30 m/s is over cut-out" in shortage(windy(made, 30)).words


def test_a_store_is_at_its_limit_then_runs_empty_then_is_empty():
    made = design(3, "store > house", store=battery(5, 1, discharge_power=3), house=load(4))
    assert [shortage(made, step).words for step in range(3)] == [
        "house is short by 1 kW: store is at its 3 kW limit.",
        "house is short by 2 kW: store runs empty.",
        "house is short by 4 kW: store is empty.",
    ]


def test_an_inverter_is_blamed_only_while_there_is_more_behind_it():
    made = design(
        2,
        "sun > inverter > house",
        sun=source([20, 4], carrier="dc"),
        inverter=part("inverter", rated_power=5, efficiency=1),
        house=load(8),
    )
    assert shortage(made).words == "house is short by 3 kW: inverter is at its 5 kW rating."
    assert causes(made, 1) == [("sun", Cause.ALL_GIVEN)]


def test_a_trickle_does_not_cover_a_no_load_loss():
    inverter = part("inverter", rated_power=100, efficiency=0.9, no_load_loss=0.05)
    made = design(1, "a > b > c", a=source(1, carrier="dc"), b=inverter, c=load(8))
    assert causes(made) == [("b", Cause.NO_LOAD_LOSS)]


def test_a_rival_that_came_first_is_named():
    made = design(
        1,
        "wind > clinic give_priority=1, wind > homes",
        wind=source(10),
        clinic=load(10),
        homes=load(5),
    )
    assert shortage(made).words.endswith("wind gives all its 10 kW, taken first by clinic.")


def test_a_closed_wire_is_named_with_its_condition():
    made = design(2, grid=part("grid"), house=load(1))
    made.connect("grid", "house", when="= hour < 1")
    assert not Explainer(made).explain(0).shortages
    assert "from grid to house is off, as 'hour < 1' is false" in shortage(made, 1).words


@pytest.mark.parametrize("setting", ["give_priority", "take_priority"])
def test_a_wire_of_priority_0_is_named_if_it_keeps_a_supplier_away(setting):
    made = design(
        1,
        f"wind > bus > house, grid > bus {setting}=0, wind > house {setting}=0",
        wind=source(1),
        grid=part("grid"),
        bus=part("bus"),
        house=load(3),
    )
    assert shortage(made).words == (
        "house is short by 2 kW: wind gives all its 1 kW; the wire from grid to bus has priority 0."
    )


def test_panels_have_no_sun_at_midnight():
    made = design(1, "panels > house", panels=part("pv_array", rated_power=5), house=load(1))
    made.site = {"weather": "sample:sand-point"}
    assert "panels has nothing (there is no sun)" in shortage(made).words


def pumping(well=(), **pump):
    return design(
        1,
        "grid > pump > herd, well > pump",
        grid=part("grid"),
        well=part("well", water_depth=30, **dict(well)),
        pump=part("pump", rated_power=50, **pump),
        herd=THIRST,
    )


def test_a_pump_is_held_by_its_well():
    assert "pump lacks water, as well has nothing (it is dry)" in (
        shortage(pumping({"depth": 25})).words
    )
    assert shortage(pumping({"safe_yield": 4})).words == (
        "herd is short by 96 m³/h: pump lacks water, as well is at its 4 m³/h limit."
    )


def test_a_pump_is_short_of_head():
    made = pumping(max_head=20)
    assert causes(made) == [("pump", Cause.BLOCKED)]
    assert "the water must rise 30 m, and it lifts 20 m at most" in shortage(made).words


@pytest.mark.parametrize(
    ("well", "reason"),
    [
        ({"water_depth": 30, "depth": 25}, "well has nothing (it is dry)"),
        ({"water_depth": 30, "safe_yield": 0.01}, "well is at its 0.01 m³/h limit"),
        ({"water_depth": 900}, "wind 6 m/s is too weak to lift 900 m"),
    ],
)
def test_a_windpump_in_a_good_wind(well, reason):
    mill = part("windpump", hub_height=10)
    made = design(1, "well > mill > herd", well=part("well", **well), mill=mill, herd=THIRST)
    assert reason in shortage(windy(made, 6)).words


def test_a_generator_covers_what_the_others_cannot():
    made = design(
        1,
        "wind > house, store > house, diesel > house",
        wind=source(2),
        store=battery(50, 1, discharge_power=3),
        diesel=generator(10, min_load=0),
        house=load(9),
    )
    assert running(made)["diesel"].words == (
        "diesel runs at 4 kW because house would be 4 kW short with no generator started: "
        "wind gives all its 2 kW; store would be at its 3 kW limit."
    )


def test_a_second_generator_runs_because_the_first_is_full():
    small, large = generator(10, min_load=0), generator(30, min_load=0)
    made = design(1, "a > house take_priority=1, b > house", a=small, b=large, house=load(25))
    assert running(made)["b"].output == approx(15)
    assert "a is at its 10 kW limit" in running(made)["b"].words


@pytest.mark.parametrize(
    ("priority", "diesel", "house", "step", "motive"),
    [
        ("take_priority=1", {}, load(2), 0, Motive.PRIORITY),
        ("", {}, load(4, reserve=0.5), 0, Motive.RESERVE),
        ("", {"min_run_time": 2}, load([8, 1]), 1, Motive.MINIMUM_RUN_TIME),
        ("", {"strategy": "cycle_charging"}, load([8, 1]), 1, Motive.CYCLE_CHARGING),
    ],
)
def test_a_generator_runs_although_the_store_could_serve(priority, diesel, house, step, motive):
    made = design(
        2,
        f"store > bus > house, bus > store, diesel > bus {priority}",
        store=battery(100, 0.5, discharge_power=5),
        diesel=generator(10, **diesel),
        bus=part("bus"),
        house=house,
    )
    assert running(made, step)["diesel"].motive is motive


def test_a_store_that_takes_and_gives_is_told_with_its_net():
    wires = "wind > store > house take_priority=1, wind > house"
    store = battery(50, 0.5, charge_efficiency=0.5)
    made = design(1, wires, wind=source(2), store=store, house=load(5))
    assert Explainer(made).explain(0).remarks[-1] == (
        "store, 50.0% full, takes 2 kW from wind and gives 5 kW, so it loses 4 kW."
    )


def test_steps_can_be_asked_for_in_any_order_but_not_beyond_the_run():
    made = design(9000, "store > house", store=battery(10_000, 1), house=load(1))
    explainer = Explainer(made)
    for step in (8999, 3, 4096, 4095, 8999):
        assert explainer.explain(step).readings["store"].value == approx(1 - step / 10_000)
    with pytest.raises(BadValueError, match="0 to 8999"):
        explainer.explain(9000)


def gusty():
    return design(8, "wind > house", wind=source([5, 4, 2, 5, 5, 0, 5, 4.5]), house=load(5))


def test_spells_are_listed_by_what_was_missing():
    spells = worst_spells(windwright.simulate(gusty()))
    assert [(s.first, s.steps, s.unmet, s.worst.start) for s in spells] == [
        (5, 1, 5, 5),
        (1, 2, 4, 2),
        (7, 1, 0.5, 7),
    ]


def test_the_worst_step_is_found_in_a_run_that_was_kept_as_means(monkeypatch):
    monkeypatch.setattr(recorder, "MOST_VALUES", 30)
    block = worst_spells(windwright.simulate(gusty()))[0].worst
    assert len(block) > 1
    assert Explainer(gusty()).worst_step(block.start, len(block)) == 5


def test_the_dispatch_order_follows_priorities():
    def order(wires):
        parts = {"wind": source(1), "store": battery(5), "house": load(1)}
        return dispatch_order(design(1, f"wind > store, wind > house, {wires}", **parts))

    usual = ["wind serves house.", "store serves house.", "wind charges store."]
    assert order("store > house") == [*usual, "What is left is spilled."]
    assert order("store > house take_priority=1")[0] == "store serves house."
