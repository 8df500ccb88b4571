import numpy as np
import pytest

import windwright
from designs import battery, design, errors, load, part, source
from windwright.design.fragments import extract, insert
from windwright.design.units import quantity


@pytest.mark.parametrize(
    ("text", "unit", "value"),
    [
        ("18 mph", "m/s", 8.04672),
        ("212 °F", "°C", 100),
        ("48 m3/d", "m³/h", 2),
        ("2.6 ¢/kWh", "$/kWh", 0.026),
        ("80%", "", 0.8),
        ("1.5 MWh", "kWh", 1500),
        ("5 kwh", "kWh", 5),
        ("90 min", "h", 1.5),
        (" 7 ", "kW", 7),
    ],
)
def test_units_are_converted(text, unit, value):
    assert quantity(text, unit) == pytest.approx(value)


@pytest.mark.parametrize(
    ("path", "value", "cause"),
    [
        ("bank.capacity", "5 kW", "wrong kind of unit"),
        ("bank.capacity", "5 furlongz", "not a known unit"),
        ("bank.capacity", "1,5 kWh", "decimal point"),
        ("bank.capacity", "2 kWh**9**9**9", "not a known unit"),
        ("bank.capacity", float("nan"), "finite"),
        ("bank.capacity", 10**400, "limit"),
        ("bank.capacity", True, "must be a number"),
        ("bank.capacity", "= capacity", "depend on each other"),
        ("bank.capacity", "= 1 / 0", "finite"),
        ("bank.capacity", "= bank.level", "before the run"),
        ("bank.min_fill", 20, "write '20%'"),
        ("bank.carrier", "dv", "choose from ac, dc"),
        ("house.demand", [1, 2], "values ="),
        ("house.demand", {"values": [1, -2]}, "value 2 must be at least 0"),
        ("house.demand", {"value": [1]}, "did you mean 'values'"),
        ("house.demand", {"file": "absent.csv"}, "absent.csv"),
        ("house.demand", "= bank.levl", "did you mean 'level'"),
        ("house.demand", "= wind_speed", "no wind_speed"),
        ("site.weather", "sample:sandpoint", "did you mean 'sand-point'"),
        ("run.step", "0.1 s", "whole number of seconds"),
        ("run.start", "1 March", "not a date"),
    ],
)
def test_a_wrong_value_is_named_with_its_place(path, value, cause):
    made = design(1, "bank > house", bank=battery(1), house=load(1))
    made.set(path, value)
    [message] = errors(made)
    assert message.startswith(path)
    assert cause in message


def test_all_mistakes_are_reported_at_once():
    made = design(
        1,
        "house > bank, dc > house, bank > barn",
        bank=battery(-1, capacty=1),
        house=load("= nothing"),
        dc=source(1, carrier="dc"),
        odd=part("batery"),
    )
    found = "\n".join(errors(made))
    causes = (
        "at least 0",
        "'capacity'",
        "'nothing'",
        "house has no output",
        "DC",
        "'barn'",
        "'battery'",
    )
    assert [cause for cause in causes if cause not in found] == []


def test_an_incomplete_design_runs_with_warnings():
    made = design(
        1, "wind > bank", wind=source(1), bank=battery(1), spare=part("generator", set_point=1)
    )
    found = "\n".join(map(str, windwright.simulate(made).warnings))
    causes = (
        "no load",
        "spare: is not wired",
        "nothing can draw on it",
        "set_point: has no effect",
    )
    assert [cause for cause in causes if cause not in found] == []


def test_more_than_100_million_steps_are_refused():
    assert "100 million" in errors(design("4 years", step="1 s"))[0]


def test_sizes_follow_each_other_and_a_change_is_seen():
    made = design(
        1,
        house=load("= 2 * size"),
        size=part("formula", value=3),
        bank=battery("= 4 * house.demand", 1),
    )
    assert windwright.simulate(made)["bank.final_level"] == 24
    made.set("size.value", np.float64(5))
    assert windwright.simulate(made)["bank.final_level"] == 40


def test_a_component_that_is_off_is_left_out():
    made = design(
        1,
        "wind > house",
        wind=source(1, enabled=False, capital_cost=5),
        house=load("= 1 + wind.available"),
    )
    result = windwright.simulate(made)
    assert (result["house.unmet"], result["costs.capital"], list(result.components)) == (
        1,
        0,
        ["house"],
    )


def test_renaming_carries_wires_formulas_and_studies_along():
    made = design(
        1,
        "capacity > house",
        capacity=battery(2, capital_cost="= capacity"),
        house=load("= capacity.level"),
    )
    made.studies["sizes"] = {"vary": {"capacity.capacity": [1]}, "minimize": "= capacity.losses"}
    before = made.copy()
    made.rename("capacity", "Big bank")
    assert made.get("house.demand") == "= `Big bank`.level"
    assert made.get("Big bank.capital_cost") == "= capacity"
    assert made.studies["sizes"] == {
        "vary": {"Big bank.capacity": [1]},
        "minimize": "= `Big bank`.losses",
    }
    assert errors(made) == []
    made.rename("Big bank", "capacity")
    assert made == before


@pytest.mark.parametrize("name", ["", "a.b", " a", "site", "house", "a\nb"])
def test_a_name_that_cannot_be_used_is_refused(name):
    with pytest.raises(windwright.WindwrightError, match="name"):
        design(1, house=load(1)).add(name, "bus")


def test_a_pasted_fragment_refers_to_itself():
    made = design(
        1, "bank > house, wind > house", bank=battery(1), house=load("= bank.level"), wind=source(1)
    )
    assert insert(made, extract(made, ["bank", "house"])) == ["bank_2", "house_2"]
    assert made.get("house_2.demand") == "= bank_2.level"
    assert made.wires[2:] == [windwright.Wire("bank_2", "house_2")]
