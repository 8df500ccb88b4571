"""Signal blocks, against scipy.signal and the functions of DYNAMO."""

import numpy as np
import pytest
from pytest import approx
from scipy import signal, stats
from scipy.integrate import solve_ivp
from scipy.interpolate import RegularGridInterpolator

import windwright
from designs import design, errors, hourly, part, run

INPUT = [3, 3, -1, 0, 7, 7, 7, 2, 0, 0, 5, 1]


def values(kind, hours=12, step="1 h", **settings):
    return run(hours, step=step, block=part(kind, **settings)).series["block.value"]


@pytest.mark.parametrize("minutes", [60, 12])
@pytest.mark.parametrize(
    ("kind", "settings", "numerator", "denominator"),
    [
        ("smooth", {"smoothing_time": 3}, [1], [3, 1]),
        ("smooth", {"smoothing_time": 0.01}, [1], [0.01, 1]),
        ("smooth", {"smoothing_time": 6, "order": 3}, [1], [8, 12, 6, 1]),
        ("delay", {"delay_time": 3}, [1], [3, 1]),
        ("delay", {"delay_time": 6, "order": 3}, [1], [8, 12, 6, 1]),
        ("lead_lag", {"gain": 2, "lead": 5, "lag": 3}, [10, 2], [3, 1]),
        ("transfer_function", None, [1], [1, 0]),
        ("transfer_function", None, [2, 1], [4, 1, 1]),
        ("transfer_function", None, [1, 0, 2, 3], [2, 3, 4, 1]),
    ],
)
def test_linear_blocks_are_exact_for_a_held_input(minutes, kind, settings, numerator, denominator):
    settings = settings or {"numerator": numerator, "denominator": denominator}
    held = np.repeat(INPUT, 60 // minutes)
    times = np.arange(len(held)) * minutes / 60
    expected = signal.lsim((numerator, denominator), held, times, interp=False)[1]
    found = values(kind, step=f"{minutes} min", input=hourly(*INPUT), **settings)
    assert found == approx(expected, abs=1e-9)


@pytest.mark.parametrize(
    ("settings", "expected"),
    [({}, 4), ({"numerator": [3], "denominator": [0, 2]}, 6), ({"numerator": [0]}, 0)],
)
def test_a_transfer_function_of_no_order_is_a_gain(settings, expected):
    assert values("transfer_function", 2, input=4, **settings) == approx([expected] * 2)


@pytest.mark.parametrize(
    ("kind", "settings"),
    [("smooth", {"order": 3}), ("delay", {"order": 3}), ("lead_lag", {"lead": 2})],
)
def test_a_block_that_starts_at_rest_stays_there(kind, settings):
    assert values(kind, input=5, initial=5, **settings) == approx([5] * 12)


def test_a_material_delay_loses_nothing_when_its_time_changes():
    def time(hours):
        return 6 if hours < 5 else 1.5

    def filling(hours, held):
        rates = held / (time(hours) / 3)
        return np.append(4, rates[:-1]) - rates

    held = solve_ivp(filling, (0, 11), [2.0] * 3, t_eval=range(12), rtol=1e-10, atol=1e-10).y
    block = part("delay", input=4, initial=1, order=3, delay_time="= 6 if time < 5 else 1.5")
    series = run(12, block=block).series
    assert series["block.contents"] == approx(held.sum(axis=0), rel=1e-6)
    assert series["block.value"] == approx(held[2] * 3 / [time(each) for each in range(12)], 1e-6)


@pytest.mark.parametrize(
    ("kind", "settings"),
    [
        ("level", {"rate": "= 1 - block"}),
        ("smooth", {"input": "= 1 - block"}),
        ("delay", {"input": "= 1 - block"}),
        ("lead_lag", {"input": "= 1 - block"}),
        ("transfer_function", {"input": "= 1 - block", "denominator": [1, 1]}),
    ],
)
def test_a_block_with_a_state_may_stand_in_a_loop(kind, settings):
    assert values(kind, **settings)[-1] == approx(1 if kind == "level" else 0.5, abs=1e-3)


def test_a_level_keeps_between_its_limits():
    result = run(5, stock=part("level", rate=hourly(3, 3, -2, -9, 1), low=0, high=4, initial=1))
    assert list(result.series["stock.value"]) == [1, 4, 4, 2, 0]
    assert result["stock.final"] == 1


def test_a_level_names_the_extremes_that_it_ends_on():
    result = run(3, stock=part("level", rate=2))
    assert [result[f"stock.{name}"] for name in ("lowest", "highest", "final")] == [0, 6, 6]


def test_tables_interpolate_and_hold_their_ends():
    points = [[10, 35], [20, 40], [30, 45], [40, 80], [50, 85], [60, 120]]
    assert values("table", 4, input=hourly(0, 15, 38, 99), points=points) == approx(
        [35, 37.5, 73, 120]
    )


@pytest.mark.parametrize("x", ["= time / 2 - 1", "= ramp / 2 - 1"])
def test_a_table_of_two_inputs_is_bilinear(x):
    table = {"x": [0, 1, 4], "y": [0, 5], "values": [[1, 2], [7, -3], [0, 9]]}
    result = run(
        12,
        ramp=part("level", rate=1),
        block=part("table_2d", x=x, y=hourly(*INPUT), table=table),
    )
    places = np.transpose([np.clip(np.arange(12) / 2 - 1, 0, 4), np.clip(INPUT, 0, 5)])
    expected = RegularGridInterpolator((table["x"], table["y"]), table["values"])(places)
    assert result.series["block.value"] == approx(expected)


def test_saturation_and_switch():
    assert list(values("saturation", input=hourly(*INPUT), low=0, high=4)) == list(
        np.clip(INPUT, 0, 4)
    )
    assert list(values("switch", 3, condition="= time - 1", if_true=5, if_false=8)) == [5, 8, 5]


def test_step_ramp_and_sine_keep_their_times_at_an_odd_step():
    times = np.arange(30) / 10
    assert values("step", 3, "6 min", start=0.3, height=2, base=1) == approx([1] * 3 + [3] * 27)
    ramp = values("ramp", 3, "6 min", start=0.55, end=2, slope=-2)
    assert ramp == approx(-2 * np.clip(times - 0.55, 0, 1.45))
    sine = values("sine", 3, "6 min", period=2, start=0.5, amplitude=3, base=1)
    assert sine == approx(1 + 3 * np.sin(np.pi * (times - 0.5)))


@pytest.mark.parametrize("step", ["1 min", "50 min", "1 h", "10 h"])
@pytest.mark.parametrize("interval", [7, hourly(7, 7)])
def test_pulses_have_the_same_area_at_any_step(step, interval):
    found = values("pulse", 50, step, start=1.5, width=0.25, interval=interval, height=4)
    assert found.mean() * 50 == approx(7, rel=1e-5)


def test_a_pulse_is_one_step_wide_unless_told():
    assert list(np.flatnonzero(values("pulse", 36, "3 h", start=6, interval=12))) == [2, 6, 10]
    assert list(values("pulse", 3, start=1)) == [0, 1, 0]


def test_sample_and_hold():
    assert (
        list(values("sample_hold", input=hourly(*INPUT), interval=4)) == [3] * 4 + [7] * 4 + [0] * 4
    )
    held = values("sample_hold", 5, input="= time", trigger="= time == 2", initial=9)
    assert list(held) == [9, 9, 2, 2, 2]
    assert values("sample_hold", 1, "6 min", input="= time", interval=0.25) == approx(
        [0, 0, 0, 0.3, 0.3, 0.5, 0.5, 0.5, 0.8, 0.8]
    )


@pytest.mark.parametrize("minutes", [60, 6])
def test_a_latch_waits_for_an_unbroken_delay_and_its_reset_wins(minutes):
    latch = part("latch", set="= time < 1 or time >= 2", delay=2, reset="= time >= 6 and time < 7")
    result = run(8, step=f"{minutes} min", latch=latch)
    assert list(result.series["latch.value"][:: 60 // minutes]) == [0, 0, 0, 0, 1, 1, 0, 1]
    assert (result["latch.hours"], result["latch.starts"]) == approx((3, 2))


@pytest.mark.parametrize(
    ("name", "expected"), [("uniform", stats.uniform(8, 4)), ("normal", stats.norm(10, 4))]
)
def test_random_draws_have_their_distribution(name, expected):
    draws = values("random", 9000, distribution=name, centre=10, spread=4)
    assert stats.kstest(draws, expected.cdf).pvalue > 0.001
    assert len(set(draws)) == 9000


def test_random_draws_follow_the_seed_and_the_name_and_not_the_step():
    def draws(step="1 h", seed=1, **others):
        made = design(12, step=step, dice=part("random", interval="2 h"), **others)
        made.set("run.seed", seed)
        return windwright.simulate(made).series["dice.value"]

    assert list(draws(other=part("random"))) == list(draws())
    assert list(draws("20 min")) == list(np.repeat(draws()[::2], 6))
    assert not set(draws(seed=2)) & set(draws())


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("exp(x / 2 * log(3))", lambda x: 3 ** (x / 2)),
        ("sqrt(x) + sin(x) * cos(x)", lambda x: np.sqrt(x) + np.sin(2 * x) / 2),
        ("max(x, 2) - min(x, 2)", lambda x: abs(x - 2)),
        ("7 if x >= 3 else 8", lambda x: np.where(x >= 3, 7, 8)),  # CLIP
        ("7 if x == 0 else 8", lambda x: np.where(x == 0, 7, 8)),  # SWITCH
    ],
)
def test_the_functions_of_dynamo_run_in_the_kernel(formula, expected):
    result = run(6, x=part("level", rate=1), block=part("formula", value=f"= {formula}"))
    assert result.series["block.value"] == approx(expected(np.arange(6.0)))


@pytest.mark.parametrize(
    ("kind", "settings", "expected"),
    [
        ("step", {"height": "= x", "start": "= max(4 - x, 0)"}, [0, 0, 2, 3, 4, 5]),
        ("pulse", {"height": "= x", "start": 1, "interval": 2}, [0, 1, 0, 3, 0, 5]),
        ("pulse", {"interval": "= x + 1.5"}, [1, 0.5, 0.5, 0, 1, 0]),
        ("ramp", {"slope": "= x", "start": 2}, [0, 0, 0, 2, 5, 9]),
        ("random", {"centre": "= x", "spread": "= 0 * x"}, [0, 1, 2, 3, 4, 5]),
        ("sine", {"amplitude": "= x", "period": 4}, [0, 1, 0, -3, 0, 5]),
    ],
)
def test_test_signals_may_follow_variables_as_in_dynamo(kind, settings, expected):
    result = run(6, x=part("level", rate=1), block=part(kind, **settings))
    assert result.series["block.value"] == approx(expected, abs=1e-12)


def test_a_block_that_runs_away_stops_the_run_and_names_the_time():
    # e^(5t) / 5 passes the limit of 1e15 after 7.2 hours.
    block = part("transfer_function", input=1, denominator=[1, -5])
    with pytest.raises(windwright.DesignError, match=r"block.*08:00"):
        run(24, block=block)


@pytest.mark.parametrize(
    ("block", "words"),
    [
        (part("transfer_function", numerator=[1, 0]), "higher order"),
        (part("transfer_function", denominator=[0]), "must not be zero"),
        (part("level", low=2, high=1), "under the lower limit"),
        (part("ramp", start=5, end=1), "before its start"),
        (part("lead_lag", lead=1, input="= block"), "depend on each other"),
    ],
)
def test_impossible_blocks_are_refused(block, words):
    (error,) = errors(design(1, block=block))
    assert words in error
