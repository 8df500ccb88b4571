import json

import pytest

import windwright
from study_designs import house, mistakes, studied
from windwright.studies.views import HeatMap, Plot


def sweep(vary, **more):
    return house(kind="sweep", vary=vary, **more)


def unmet(result):
    return [row["system"]["unmet"] for row in result.rows]


@pytest.mark.parametrize(
    "values",
    [
        [0, 1.5, 3],
        ["0 Wh", "1500 Wh", "= house.demand - 1"],
        {"min": 0, "max": 3, "count": 3},
        {"min": 0, "max": "3.4 kWh", "step": "1500 Wh"},
    ],
)
def test_lists_and_ranges_give_a_row_for_each_value(values):
    assert unmet(studied(sweep({"battery.capacity": values}))) == pytest.approx([16, 13, 10])


def test_a_range_keeps_its_end_and_has_no_rounding_noise():
    result = studied(sweep({"battery": {"capacity": {"min": 0, "max": 0.3, "step": 0.1}}}))
    assert [row["changes"]["battery.capacity"] for row in result.rows] == [0, 0.1, 0.2, 0.3]


def test_scenarios_choices_and_fixed_changes_are_all_in_a_rows_changes():
    scenarios = {"usual": {}, "thrifty": {"house.demand": 2}}
    made = sweep({"battery.enabled": [False, True]}, scenarios=scenarios)
    made.studies["test"] |= {"set": {"battery.capacity": 1}, "show": "= battery.discharged"}
    result = studied(made)
    assert [row["scenario"] for row in result.rows] == ["usual", "usual", "thrifty", "thrifty"]
    assert unmet(result) == pytest.approx([16, 14, 8, 6])
    assert [row["figures"]["battery.discharged"] for row in result.rows] == [0, 2, 0, 2]
    for row in result.rows:
        assert windwright.simulate(windwright.apply_row(made, row)).system == row["system"]
    assert made.get("battery.capacity") == 3


def test_lines_and_maps_point_at_their_rows():
    result = studied(sweep({"battery.capacity": [0, 1, 2], "house.demand": [2, 4]}))
    plot, heat = (chart for chart in result.charts if chart.title.startswith("Demand met"))
    assert isinstance(plot, Plot)
    assert isinstance(heat, HeatMap)
    assert plot.lines[1].label == "house.demand 4 kW"
    assert plot.lines[1].y == pytest.approx([8 / 24, 10 / 24, 12 / 24])
    assert (heat.xs, heat.ys) == ([0, 1, 2], [2, 4])
    assert heat.values[0] == pytest.approx([4 / 12, 6 / 12, 8 / 12])
    assert result.rows[heat.designs[0][2]]["changes"] == {"battery.capacity": 2, "house.demand": 2}


def test_a_failing_design_is_a_marked_row():
    result = studied(sweep({"battery.capacity": [1, -1, 2]}))
    assert [bool(row["error"]) for row in result.rows] == [False, True, False]
    assert "battery.capacity: must be at least 0" in result.tables[0].cells[1][-1]
    assert "1 of 3 designs failed" in str(result.warnings[-1])
    assert json.loads(json.dumps(result.summary, allow_nan=False)) == result.summary


def test_a_figure_with_no_value_is_null_and_meets_no_requirement():
    made = sweep({"wind.enabled": [False, True]}, require=["= costs.per_kwh < 1e9"])
    rows = studied(made).rows
    assert rows[0]["figures"]["costs.per_kwh"] is None
    assert [row["feasible"] for row in rows] == [False, True]


def test_studies_follow_a_renamed_component():
    made = sweep({"battery.capacity": [2]}, show=["= battery.discharged"])
    made.rename("battery", "the bank")
    assert studied(made).rows[0]["figures"]["`the bank`.discharged"] == pytest.approx(4)


def test_too_many_designs_are_refused_with_their_count():
    wide = {"min": 0, "max": 1, "count": 10**6}
    with pytest.raises(windwright.DesignError, match="1,000,000,000,000 designs"):
        studied(sweep({"battery.capacity": wide, "house.demand": wide}))


@pytest.mark.parametrize(
    ("study", "words"),
    [
        ({}, "studies.test.vary: name a parameter"),
        ({"kind": "swep"}, "did you mean 'sweep'"),
        ({"very": {}}, "very: unknown parameter; did you mean 'vary'"),
        ({"vary": [1]}, "must be a table"),
        ({"vary": {"batery.capacity": [1]}}, "did you mean 'battery'"),
        ({"vary": {"battery.capacty": [1]}}, "did you mean 'capacity'"),
        ({"vary": {"battery.capacity": []}}, "at least one value"),
        ({"vary": {"battery.capacity": [float("nan")]}}, "not a finite number"),
        ({"vary": {"battery.capacity": {"min": 3, "max": 1}}}, "is above max"),
        ({"vary": {"battery.capacity": {"min": 3}}}, "both min and max"),
        ({"vary": {"battery.capacity": {"min": "3 m", "max": 5}}}, "wrong kind of unit"),
        ({"vary": {"battery.enabled": {"min": 0, "max": 1}}}, "give a list"),
        ({"vary": {"house.demand.mean": [1]}}, "written as a table"),
        ({"scenarios": {"a": {"hose.demand": 1}}}, "a: there is no component 'hose'"),
        ({"show": ["= house.unmett"]}, "did you mean 'unmet'"),
        ({"require": ["= house.unmet"]}, "is not a condition"),
        ({"set": {"battery.capacity": -1}}, "battery.capacity: must be at least 0"),
    ],
)
def test_mistakes_are_named_without_running(study, words):
    assert words in mistakes(house(**{"kind": "sweep", **study}))


def test_a_total_that_the_design_lacks_stops_the_study_before_its_first_row():
    with pytest.raises(windwright.DesignError, match=r"has no 'costs\.monthly_payment'"):
        studied(sweep({"battery.capacity": [1]}, show=["= costs.monthly_payment"]))


def test_the_cheapest_design_that_is_feasible_is_named():
    made = sweep({"battery.capacity": [6, 4, 2]}, require="= system.reliability.quantity >= 0.6")
    assert studied(made).findings == [
        "2 of 3 designs meet the requirements.",
        "The cheapest of those: battery.capacity 4 kWh.",
        "Net present cost: $1,200; Demand met: 66.7%.",
    ]


@pytest.mark.parametrize(
    ("values", "names"),
    [
        ([{"values": [1, 2]}, {"values": [3, 4]}], ["no. 1", "no. 2"]),
        ([{"shape": "village", "mean": 2}, {"values": [1, 2]}], ["village", "no. 2"]),
        ([{"shape": "village", "mean": mean} for mean in (2, 3)], ["no. 1", "no. 2"]),
    ],
)
def test_values_that_are_tables_get_short_names(values, names):
    result = studied(sweep({"house.demand": values}))
    assert [row[0] for row in result.tables[0].cells] == names
    assert [row["changes"]["house.demand"] for row in result.rows] == values
