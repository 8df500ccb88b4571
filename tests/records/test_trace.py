from datetime import datetime

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import windwright
from designs import design, load, run
from windwright.records.clock import DAY, HOUR, Clock
from windwright.records.trace import Trace


def by_day(days, start, first, count):
    """Which day of a record, from 0, stands for each day of a run."""
    record = windwright.Record(DAY, start, {"value": np.arange(days, dtype=float)}, {"value": ""})
    clock = Clock(first, DAY, count)
    return list(Trace.of_record(record, record.columns["value"], clock).sample(clock))


@given(
    st.lists(st.floats(0, 100), min_size=1, max_size=9),
    st.integers(1, 7),
    st.integers(1, 30),
    st.integers(0, 20),
)
def test_each_step_gets_the_mean_of_its_seconds(values, own_step, step, offset):
    trace = Trace(np.array(values), own_step, datetime(2025, 1, 1))
    clock = Clock(datetime(2025, 1, 1, 0, 0, offset), step, 5)
    seconds = np.tile(np.repeat(values, own_step), 200)[offset : offset + 5 * step]
    assert trace.sample(clock) == pytest.approx(seconds.reshape(5, step).mean(axis=1), abs=1e-9)


def test_a_typical_year_repeats_28_february_in_a_leap_year():
    assert by_day(365, None, datetime(2024, 2, 27), 4) == [57, 58, 58, 59]
    assert by_day(365, None, datetime(2024, 12, 31), 2) == [364, 0]


def test_a_dated_record_repeats_by_calendar():
    assert by_day(366, datetime(2020, 1, 1), datetime(2023, 2, 28), 2) == [58, 60]
    assert by_day(365, datetime(2021, 7, 1), datetime(2030, 6, 30), 2) == [364, 0]
    assert by_day(730, datetime(2021, 1, 1), datetime(2024, 1, 1), 1) == [365]


def test_a_short_record_repeats_in_whole_weeks():
    assert by_day(10, datetime(2025, 1, 1), datetime(2025, 1, 10), 3) == [9, 3, 4]


def test_a_week_that_holds_a_leap_day_keeps_its_energy():
    trace = Trace(np.repeat(np.arange(365.0), 24), HOUR, datetime(2024, 1, 1), typical=True)
    week = trace.sample(Clock(datetime(2024, 2, 26), 7 * DAY, 1))
    assert week == pytest.approx([np.mean([56, 57, 58, 58, 59, 60, 61])])


@pytest.mark.parametrize("step", ["15 min", "1 h", "40 min", "3 h"])
def test_a_day_has_the_same_energy_at_any_step(step):
    assert run(24, step=step, house=load(list(range(24))))["house.demand"] == pytest.approx(276)


def test_years_follow_the_calendar():
    made = design("2 years")
    made.set("run.start", "2023-06-01")
    summary = windwright.simulate(made).summary
    assert (summary["steps"], summary["years"]) == (731 * 24, 2)


def test_a_profile_is_the_product_of_its_shapes():
    profile = {"daily": [1, 3], "weekly": [1, 1, 1, 1, 1, 5, 7], "yearly": [2, 11, *[1] * 10]}
    made = design(72, step="12 h", house=load(profile))
    made.set("run.start", "2025-01-31")  # A Friday.
    assert list(windwright.simulate(made).series["house.demand"]) == [2, 6, 55, 165, 77, 231]


def test_a_ready_shape_is_scaled_to_its_mean():
    result = run("364 d", house=load({"shape": "business", "mean": "2000 W"}))
    assert result["house.demand"] == pytest.approx(2 * 364 * 24)


def test_data_that_was_left_in_utc_is_moved_to_the_sites_time():
    made = design(24, house=load({"record": "meter"}))
    columns, units = {"value": np.arange(48.0)}, {"value": "kW"}
    made.records["meter"] = windwright.Record(
        HOUR, datetime(2025, 1, 1), columns, units, {"utc_offset": 0.0}
    )
    made.set("site.utc_offset", -6)
    result = windwright.simulate(made)
    assert result.series["house.demand"][0] == 6
    assert "UTC-6" in str(result.warnings[0])
