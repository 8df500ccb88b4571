"""What studies say of later years, of their rows' warnings and of what they cannot judge."""

import pytest
from pytest import approx

import windwright
from designs import design, generator, load, part
from study_designs import house, mistakes, studied
from windwright.studies.changes import changed
from windwright.studies.standing import still_holds


def growing(**study):
    """10 kW in the first year, and 10 × 1.1⁴ = 14.641 kW in the last."""
    engine = generator(10, min_load=0, capital_cost="= rated_power")
    made = design(2, "diesel > house", diesel=engine, house=load(10, growth=0.1))
    made.economics = {"lifetime": 5}
    made.studies["test"] = study
    return made


def test_an_optimum_meets_its_requirement_in_the_last_year():
    result = studied(growing(kind="optimize", vary={"diesel.rated_power": {"min": 0, "max": 30}}))
    assert result.best["changes"]["diesel.rated_power"] == approx(0.99 * 14.641, rel=2e-3)
    assert "hardest to meet in year 5" in " ".join(result.findings)
    assert "worst simulated year" in result.findings[-1]
    assert not result.warnings


def test_any_requirement_is_judged_in_its_worst_year():
    vary = {"diesel.rated_power": [12, 15], "house.growth": [0, 0.1]}
    rows = studied(growing(kind="sweep", vary=vary, require="= house.unmet <= 0")).rows
    assert [row["feasible"] for row in rows] == [True, False, True, True]
    assert rows[1]["worst_year"] == {"year": 5, "figures": {"house.unmet": approx(2 * 2.641)}}
    worst = [row["figures"]["costs.later_years.lowest_reliability"] for row in rows]
    assert worst == approx([1, 12 / 14.641, 1, 1])


def test_a_miss_on_a_bound_names_the_range_to_widen():
    result = studied(growing(kind="optimize", vary={"diesel.rated_power": {"min": 0, "max": 12}}))
    advice = "Widen the range of diesel.rated_power: the nearest miss is at its max, 12 kW."
    assert advice in result.findings


def test_the_rows_warnings_are_told_once_and_counted():
    made = design(2, "turbine > house", turbine=part("wind_turbine"), house=load(1))
    made.site = {"wind_speed": 8}
    vary = {"turbine.model": ["custom", "bergey-excel-10"], "turbine.rated_power": [5, 20]}
    made.studies["test"] = {"kind": "sweep", "vary": vary}
    assert [str(each) for each in studied(made).warnings] == [
        "in 2 of 4 runs, turbine.rated_power: has no effect unless model is custom"
    ]


@pytest.mark.parametrize("kind", ["optimize", "sweep"])
def test_a_requirement_that_has_no_value_is_a_mistake(kind):
    vary = {"battery.capacity": [1, 6]}
    made = house(kind=kind, vary=vary, require="= house.reliability.occurrence >= 0.9")
    assert "counts years, so the run must last two or more" in mistakes(made)
    made = house(kind=kind, vary=vary, require="= costs.per_kwh < 1", set={"wind.supply": 0})
    with pytest.raises(windwright.DesignError, match=r"costs\.per_kwh has no value in any design"):
        studied(made)


def test_a_requirement_that_only_some_designs_lack_is_unmet_by_those():
    made = house(kind="sweep", vary={"wind.supply": [0, 9]}, require="= costs.per_kwh < 1")
    assert [row["feasible"] for row in studied(made).rows] == [False, True]


@pytest.mark.parametrize(
    ("study", "holds"),
    [
        ({"kind": "sweep", "vary": {"battery.capacity": [1, 2]}}, True),
        ({"kind": "storage_yield", "set": {"house.demand": 1}}, True),
        (
            {
                "kind": "sweep",
                "vary": {"battery.capacity": {"min": 0, "max": "= battery.capacity"}},
            },
            False,
        ),
        (
            {
                "kind": "monte_carlo",
                "draws": 2,
                "uncertain": {"battery.capacity": {"deviation": 0.1}},
            },
            False,
        ),
    ],
)
def test_a_result_holds_when_only_what_the_study_chooses_has_changed(study, holds):
    made = house(**study)
    result = studied(made)
    assert still_holds(result, made, changed(made, {"battery.capacity": 9})) == holds
    assert not still_holds(result, made, changed(made, {"battery.min_fill": 0.5}))


def test_a_bore_is_shown_in_millimetres():
    made = windwright.load("example:ranch-water")
    pipe = next(name for name, each in made.components.items() if each.kind == "pipe")
    made.run = {"duration": "1 d"}
    made.studies["test"] = {"kind": "sweep", "vary": {f"{pipe}.diameter": [0.05, "2 in"]}}
    table = studied(made).tables[0]
    assert (table.columns[0].unit, [line[0] for line in table.cells]) == ("mm", [50, 50.8])
