"""Explanations of random designs and of the examples, held against what their runs recorded."""

from collections import Counter

import numpy as np
import pytest
from hypothesis import HealthCheck, assume, given, settings
from pytest import approx

import windwright
from designs import battery, design, load, part, source
from random_designs import designs
from windwright.engine.resolution import wire_name
from windwright.results.explain import Cause, Explainer, Motive, Role, sankeys, worst_spells

ELECTRIC = ["wind_turbine", "electric_load", "bus", "battery", "generator", "inverter"]


class Witness:
    """Knows a step only from the series of the run."""

    def __init__(self, made, result, step):
        self.made, self.result, self.step = made, result, step

    def now(self, name, variable, otherwise=None):
        series = self.result.series.get(f"{name}.{variable}")
        return otherwise if series is None else series[self.step]

    def all_with(self, variable):
        return {name for name in self.made.components if self.now(name, variable)}

    def confirms(self, cause, name):
        if cause in (Cause.CLOSED, Cause.FORBIDDEN):
            ends = [
                w.values for i, w in enumerate(self.made.wires) if wire_name(self.made, i) == name
            ]
            if cause is Cause.CLOSED:
                return any("when" in each for each in ends)
            return any(0 in each.values() for each in ends)
        values, gave = self.made.components[name].values, self.now(name, "output", 0)
        match cause:
            case Cause.NOTHING:
                return self.now(name, "available", 0) == 0
            case Cause.ALL_GIVEN:
                return self.now(name, "spilled", 0) <= 1e-8 * self.now(name, "available", np.inf)
            case Cause.AT_MINIMUM:
                slowest = (values.get("min_speed", 0) / values.get("max_speed", 7000)) ** 2
                return self._is_drained(name, max(values.get("min_fill", 0), slowest))
            case Cause.AT_LIMIT if self.now(name, "running") is not None:
                return self.now(name, "produced") == approx(values["rated_power"])
            case Cause.AT_LIMIT if isinstance(values.get("discharge_power"), int | float):
                return self.now(name, "discharged") == approx(values["discharge_power"])
            case Cause.AT_RATING if self.made.components[name].kind in ("inverter", "rectifier"):
                return gave == approx(values["rated_power"])
            case Cause.AT_RATING:
                return gave > 0
            case Cause.BLOCKED | Cause.NO_LOAD_LOSS:
                return gave == 0
            case Cause.CHARGING:
                return self.now(name, "charged") > 0
            case Cause.STOPPED:
                return not self.now(name, "running")
        return cause is not Cause.UNKNOWN

    def _is_drained(self, name, least):
        """All that it held over its minimum left it in the step."""
        fill, level = self.now(name, "fill"), self.now(name, "level")
        spare = level * (1 - least / fill) if fill else 0.0
        left = self.now(name, "discharged") + self.now(name, "losses", 0)
        return spare <= left * self.result.clock.step_hours + 1e-8 * level


def check_step(made, result, explainer, step):
    told, witness = explainer.explain(step), Witness(made, result, step)
    assert {each.load for each in told.shortages} == witness.all_with("short")
    assert {each.machine for each in told.running} == witness.all_with("running")
    for place, reading in told.wires.items():
        assert reading.value == approx(witness.now("wires", place), rel=1e-9, abs=1e-15)
    for shortage in told.shortages:
        assert shortage.hindrances or "nothing can reach it" in shortage.words
        for each in shortage.hindrances:
            assert witness.confirms(each.cause, each.culprit), (step, each)
    for each in told.running:
        assert each.output == approx(witness.now(each.machine, "produced"))
        if each.motive is Motive.PRIORITY:
            assert any("priority" in key for wire in made.wires for key in wire.values), each
    return told


def check_sankeys(made, result):
    for unit, bands in sankeys(made):
        entered, left = Counter(), Counter()
        for start, end, amount in bands:
            left[start] += amount
            entered[end] += amount
        near = {"rel": 1e-6, "abs": 1e-9 * max(left.values(), default=0)}
        for stop in entered.keys() & left.keys():
            assert entered[stop] == approx(left[stop], **near), stop
        for stop, amount in entered.items():
            totals = result.components.get(stop.name, {})
            if stop.role is Role.CONSUMER and "unmet" in totals and totals["kind"] != "dairy":
                assert amount == approx(totals["served"] + totals["unmet"], **near), stop
        system = result.system if unit == "kWh" else result.system["water"]
        unmet = sum(amount for stop, amount in left.items() if stop.role is Role.SHORTAGE)
        assert unmet == approx(system["unmet"], **near)


@settings(max_examples=80, deadline=None, derandomize=True, suppress_health_check=list(HealthCheck))
@given(designs() | designs(ELECTRIC))
def test_any_design_is_explained_truly(made):
    try:
        result = windwright.simulate(made, keep=["*"])
    except windwright.DesignError:
        assume(False)
    explainer = Explainer(made)
    for step in range(1, result.clock.count, 11):
        check_step(made, result, explainer, step)
    check_sankeys(made, result)

    # The first step begins alike without the generators, so a run can show the need for them.
    started = check_step(made, result, explainer, 0).running
    if any(each.motive is Motive.SHORTFALL for each in started):
        without = made.copy()
        for name in (n for n in made.components if f"{n}.running" in result.series):
            without.set(f"{name}.rated_power", 0)
        assert Witness(without, windwright.simulate(without), 0).all_with("short")


@pytest.mark.parametrize("name", windwright.examples())
def test_an_example_is_explained_truly(name):
    made = windwright.load(f"example:{name}")
    result, explainer = windwright.simulate(made, keep=["*"]), Explainer(made)
    spread = np.linspace(0, result.clock.count - 1, 25).astype(int).tolist()
    for step in sorted({*spread, *(spell.worst.start for spell in worst_spells(result))}):
        check_step(made, result, explainer, step)
    check_sankeys(made, result)


def bands_of(made):
    (sankey,) = sankeys(made)
    return {(band.source.name, band.target.name): band.amount for band in sankey.bands}


def test_the_bands_of_a_day_worked_by_hand():
    made = design(
        2,
        "wind > house, wind > store > house",
        wind=source([10, 0]),
        store=battery(2, charge_efficiency=0.5),
        house=load(3),
    )
    assert bands_of(made) == approx(
        {
            ("wind", "house"): 3,
            ("wind", "store"): 4,
            ("wind", "Spilled"): 3,
            ("store", "Losses"): 2,
            ("store", "house"): 2,
            ("Unmet", "house"): 1,
        }
    )


def test_water_passes_through_a_windpump_and_is_counted_once():
    well, herd = part("well", water_depth=10), part("water_demand", demand=0.1)
    made = design(2, "well > mill > herd", well=well, mill=part("windpump"), herd=herd)
    made.site = {"wind_speed": 7}
    bands = bands_of(made)
    assert bands.pop(("mill, unused", "Not needed")) > 0
    assert bands == approx({("well", "mill"): 0.2, ("mill", "herd"): 0.2})
