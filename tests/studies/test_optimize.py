import numpy as np
import pytest

import windwright
from designs import battery, design, generator, hourly, load, source
from study_designs import house, mistakes, studied
from windwright.records.readers.samples import sample_weather

SIZE = {"battery.capacity": {"min": 0, "max": 20}}


def optimize(vary=SIZE, **more):
    return house(**{"kind": "optimize", "vary": vary, "runs": 80, **more})


def test_the_cheapest_design_sheds_no_load_unless_that_is_asked_for():
    made = optimize(set={"house.demand": 2})
    result = studied(made)
    # 99% of 12 kWh is 4 served directly and twice the capacity.
    assert result.best["changes"]["battery.capacity"] == pytest.approx(3.94, rel=1e-3)
    assert "which is the default" in " ".join(result.findings)
    assert studied(optimize(require=[])).best["changes"]["battery.capacity"] == 0


def test_it_maximizes_within_a_budget():
    result = studied(optimize(maximize="= house.served", require="= 0 < costs.capital <= 600"))
    assert result.best["figures"]["house.served"] == pytest.approx(12, rel=1e-3)


def test_nothing_feasible_gives_the_nearest_miss():
    result = studied(optimize({"battery.capacity": {"min": 0, "max": 2}}))
    assert result.best is None
    assert result.summary["nearest_miss"]["system"]["unmet"] == pytest.approx(12)
    assert result.findings[0].startswith("Nothing is feasible")
    assert "at its max" in result.findings[-1]
    with pytest.raises(windwright.WindwrightError, match="no row"):
        windwright.apply_row(house(), result.best)


def test_few_choices_are_all_tried_and_each_architecture_has_its_best():
    vary = {
        "battery.capacity": {"min": 0, "max": 6, "whole": True},
        "backup.enabled": [False, True],
    }
    made = optimize(vary, minimize="= costs.capital", require="= house.unmet <= 9")
    made.add("backup", "generator", rated_power=1, min_load=0, capital_cost=500)
    made.connect("backup", "bus")
    result = studied(made)
    best = {name: result.rows[at] for name, at in result.summary["architectures"].items()}
    assert len(result.rows) == 14
    assert result.best is best["with all parts"]
    assert result.best["costs"]["capital"] == 500 + 2 * 300
    assert best["without backup"]["costs"]["capital"] == 4 * 300
    assert not best["without battery"]["feasible"]
    assert result.rows[result.summary["runners_up"][0]] is best["without backup"]

    trades = [(row["costs"]["capital"], row["system"]["unmet"]) for row in result.rows]
    unbeaten = {
        a for a in trades if not any(b != a and b[0] <= a[0] and b[1] <= a[1] for b in trades)
    }
    assert [trades[index] for index in result.summary["front"]] == sorted(unbeaten)


def test_choices_and_sizes_are_chosen_together_around_failing_designs():
    vary = SIZE | {"battery.discharge_efficiency": [0.5, 7, 0.8]}
    result = studied(optimize(vary, require="= house.unmet <= 12", runs=120))
    assert list(result.best["changes"].values()) == pytest.approx([2.5, 0.8], rel=1e-3)
    assert result.summary["failed"] > 0


def grid_search(wind, demand, points):
    """The least yearly cost on a grid of three sizes, by a simulation of its own."""
    axes = (np.linspace(0, top, points) for top in (300, 1500, 80))
    turbine, capacity, rating = (each.ravel() for each in np.meshgrid(*axes))
    level, burnt, unmet = np.zeros((3, len(turbine)))
    for factor, wanted in zip(wind, demand, strict=True):
        level += turbine * factor - wanted
        lack, level = np.maximum(-level, 0), np.clip(level, 0, capacity)
        burnt += np.minimum(lack, rating)
        unmet += np.maximum(lack - rating, 0)
    cost = 0.1 * (2500 * turbine + 300 * capacity + 900 * rating) + 0.4 * burnt * 8760 / len(wind)
    return cost[unmet <= 0.01 * demand.sum()].min()


@pytest.mark.parametrize("seed", [0, 1])
def test_three_sizes_come_within_half_a_percent_of_a_fine_grid(seed):
    hours, points = 500, 41
    wind = np.interp(sample_weather("sand-point").columns["wind_speed"][:hours], [2, 10], [0, 1])
    demand = 40 + 15 * np.sin(np.arange(hours) * np.pi / 12)
    fuel = {"fuel_intercept": 0, "fuel_slope": 0.25, "fuel_price": 1.6, "min_load": 0}
    made = design(
        hours,
        "wind > bus > house, bus > battery > bus, diesel > bus",
        factor={"kind": "formula", "value": hourly(*wind)},
        size={"kind": "formula", "value": 10},
        wind=source("= size * factor", capital_cost="= 2500 * size"),
        bus={"kind": "bus"},
        battery=battery(10, capital_cost="= 300 * capacity"),
        diesel=generator(10, capital_cost="= 900 * rated_power", **fuel),
        house=load(hourly(*demand)),
    )
    made.economics = {"fixed_charge_rate": 0.1}
    tops = {"size.value": 300, "battery.capacity": 1500, "diesel.rated_power": 80}
    vary = {path: {"min": 0, "max": top} for path, top in tops.items()}
    goal = {"minimize": "= costs.annualized", "seed": seed}
    made.studies["test"] = {"kind": "optimize", "vary": vary, **goal}
    result = studied(made)
    assert len(result.rows) <= points**3 / 20
    assert result.best["costs"]["annualized"] == pytest.approx(
        grid_search(wind, demand, points), rel=0.005
    )


@pytest.mark.parametrize(
    ("study", "words"),
    [
        ({"vary": {}}, "at least one parameter"),
        ({"minimize": "= costs.capital", "maximize": "= house.served"}, "not both"),
        ({"vary": {"battery.capacity": {"min": -1, "max": 1}}}, "at least 0"),
        ({"vary": {"battery.capacity": {"min": 0.2, "max": 0.8, "whole": True}}}, "no whole"),
        ({"minimize": 3}, "must be a formula"),
    ],
)
def test_mistakes_are_named(study, words):
    assert words in mistakes(optimize(**study))


def test_only_values_that_a_user_would_write_are_tried():
    vary = {"battery.capacity": {"min": 0, "max": 9}, "house.scale": {"min": 1, "max": 1.001}}
    rows = studied(house(kind="optimize", vary=vary, runs=30)).rows
    capacities, scales = ([row["changes"][path] for row in rows] for path in vary)
    assert capacities == [float(f"{each:.4g}") for each in capacities]
    assert len(set(scales)) > 10
