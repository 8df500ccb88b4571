"""Series that are handed on between runs must change no result."""

import math

import numpy as np
import pytest

import windwright
from designs import CASES, battery, design, errors, load, part, source
from random_designs import random_design
from windwright.design.expression import Lookup
from windwright.engine import reuse
from windwright.engine.reuse import Reuse
from windwright.results.simulate import simulate_next
from windwright.studies.changes import changed


@pytest.fixture
def lookups(monkeypatch):
    """The length of each series that goes through a table."""
    lengths, compute = [], Lookup.compute
    monkeypatch.setattr(
        Lookup, "compute", lambda node, x: lengths.append(np.size(x)) or compute(node, x)
    )
    return lengths


def sand_point(vary):
    made = windwright.load(CASES / "electric" / "sand-point.toml")
    made.studies["sizes"] = {"kind": "sweep", "vary": vary}
    return made


def in_turn(made, *edits):
    """Each design runs three times, so that its series are new, then kept, then taken over."""
    shared, summaries = Reuse(), []
    for each in (changed(made, changes) for changes in edits):
        summaries.append(windwright.simulate(each, keep=()).summary)
        assert [simulate_next(each, shared, None).summary for _ in range(3)] == [summaries[-1]] * 3
    return summaries


@pytest.mark.parametrize("path", ["battery.capacity", "turbine.count"])
def test_a_sweep_does_not_put_the_same_wind_through_the_power_curve_for_each_design(path, lookups):
    rows = windwright.run_study(sand_point({path: list(range(2, 32))}), "sizes", workers=1).rows
    assert len(rows) == 30
    assert lookups.count(8760) <= 3


def test_what_does_not_fit_is_worked_out_each_time(lookups, monkeypatch):
    monkeypatch.setattr(reuse, "MOST_VALUES", 8759)
    windwright.run_study(sand_point({"battery.capacity": list(range(2, 12))}), "sizes", workers=1)
    assert lookups.count(8760) >= 10


def test_a_lone_run_takes_nothing_over(lookups):
    for _ in range(4):
        windwright.simulate(sand_point({}))
    assert lookups.count(8760) == 4


def test_whatever_a_series_follows_from_is_heeded():
    curve = sand_point({}).get("turbine.power_curve")
    summaries = in_turn(
        sand_point({}),
        {},
        {"turbine.hub_height": 50},
        {"turbine.power_curve": [[speed, power / 2] for speed, power in curve]},
        {"turbine.power_curve": [[speed + 1, power / 2] for speed, power in curve]},
        {"site.weather": "sample:miami"},
        {"run.step": "3 h"},
        {"run.step": "3 h", "site.wind_scale": 0.9},
        {"run.start": "2025-03-01", "run.duration": "100 day"},
        {"run.start": "2025-04-01", "run.duration": "100 day"},
        {"turbine.availability": "= hour < 12"},
        {"turbine.availability": "= month < 12"},
    )
    assert len({each["system"]["produced"] for each in summaries}) == len(summaries)


def test_random_draws_follow_their_seed_and_settings():
    made = design(
        48, "wind > house", wind=source("= abs(noise)"), house=load(9), noise=part("random")
    )
    edits = {}, {"run.seed": 7}, {"noise.interval": "2 h"}, {"noise.distribution": "normal"}
    assert len({each["system"]["produced"] for each in in_turn(made, *edits)}) == 4


def test_the_sign_of_a_zero_counts():
    supply = "= 2 + atan((hour + 1) / (0 * {}))"
    made = design(4, "wind > house", wind=source(1), house=load(9))
    found = in_turn(made, *({"wind.supply": supply.format(sign)} for sign in (1, -1)))
    expected = [4 * (2 + math.pi / 2), 4 * (2 - math.pi / 2)]
    assert [each["system"]["produced"] for each in found] == pytest.approx(expected)


def test_a_value_out_of_range_stops_every_run_that_shares_it():
    made = design(
        9, "wind > bank > house", wind=source("= 5 - time"), bank=battery(1), house=load(1)
    )
    shared = Reuse()
    for _ in range(3):
        with pytest.raises(windwright.DesignError, match="06:00"):
            simulate_next(made, shared, None)


def test_a_run_of_several_chunks():
    made = changed(sand_point({}), {"run.duration": "9 year"})
    in_turn(made, {}, {"battery.capacity": 50})


def test_random_designs_one_after_another():
    shared = Reuse()
    for made in (each for each in map(random_design, range(25)) if not errors(each)):
        alone = windwright.simulate(made, keep=()).summary
        assert [simulate_next(made, shared, None).summary for _ in range(3)] == [alone] * 3
