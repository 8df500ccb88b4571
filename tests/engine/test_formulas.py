"""Formulas during a run: what they see, and that the kernel agrees with Python."""

import math

import pytest
from pytest import approx

import windwright
from designs import battery, design, errors, hourly, load, part, run, source

EXPRESSIONS = [
    "x + 2 * x - x / 4",
    "abs(x) ** 1.5 + x % 2 + -x ** 2",
    "min(x, 1, 2) + max(x, 0)",
    "(x < 1) + 2 * (x <= 1) + 4 * (x > 1) + 8 * (x >= 1) + 16 * (x == 1) + 32 * (x != 1)",
    "(-1 < x < 2) + 2 * (x > 0 and x < 2) + 4 * (x < 0 or x > 2) + 8 * (not x)",
    "sqrt(x) if x >= 0 else cbrt(x) if x < -1 else 7",
    "exp(x) + log(x + 4) + log10(x + 4) + floor(x) + 3 * ceil(x)",
    "sin(x) + 2 * cos(x) + tan(x) + atan(x) + asin(x / 4) + 2 * acos(x / 4) + pi",
]
INPUTS = [-2.5, -0.5, 0.0, 1.0, 1.5, 3.25]


@pytest.mark.parametrize("in_kernel", [False, True])
@pytest.mark.parametrize("text", EXPRESSIONS)
def test_a_formula_means_what_it_does_in_python(text, in_kernel):
    # Reading a level makes the kernel work the formula out, where otherwise numpy would.
    result = run(
        len(INPUTS),
        given=part("formula", value=hourly(*INPUTS)),
        zero=part("level"),
        x=part("formula", value="= given + zero" if in_kernel else "= given"),
        y=part("formula", value=f"= {text}"),
    )
    assert result.series["y.value"] == approx([eval(text, vars(math) | {"x": x}) for x in INPUTS])


def test_formulas_see_opening_levels_present_offers_and_the_last_flows():
    result = run(
        3,
        "wind > bank",
        wind=source([1, 2, 4]),
        bank=battery(100),
        level=part("formula", value="= bank.level"),
        offer=part("formula", value="= wind.available"),
        flow=part("formula", value="= bank.charged"),
    )
    seen = [list(result.series[f"{name}.value"]) for name in ("level", "offer", "flow")]
    assert seen == [[0, 1, 3], [1, 2, 4], [0, 1, 2]]


def test_demands_and_limits_can_be_formulas():
    result = run(
        3,
        "grid > house",
        grid=part("grid", import_limit="= 0 if hour == 1 else 99", buy_price="= hour"),
        house=load("= 2 + house.unmet"),
    )
    assert list(result.series["house.served"]) == [2, 0, 4]
    assert result["grid.bill"] == 8


def test_the_clock_counts_the_leap_day():
    made = design(
        1441, **{n: part("formula", value=f"= {n[1:]}") for n in ("_weekday", "_day", "_month")}
    )
    made.set("run.start", "2024-01-01")
    result = windwright.simulate(made)
    assert [result[f"{name}.final"] for name in made.components] == [5, 1, 3]


def test_a_component_hides_a_built_in_name():
    result = run(1, hour=part("formula", value=7), reader=part("formula", value="= hour"))
    assert result["reader.final"] == 7


@pytest.mark.parametrize("text", ["= 1 / (hour - 2)", "= 1 / (clock - 2)", "= sqrt(1.5 - clock)"])
def test_a_value_that_is_not_finite_stops_the_run_and_names_the_time(text):
    made = design(5, clock=part("level", rate=1), bad=part("formula", value=text))
    with pytest.raises(windwright.DesignError, match=r"bad\.value: at 2025-01-01 02:00 .*finite"):
        windwright.simulate(made, chunk_steps=2)


def test_a_demand_that_turns_negative_stops_the_run():
    with pytest.raises(windwright.DesignError, match=r"house\.demand: at .* 04:00 .*at least 0"):
        run(9, house=load("= 3 - hour"))


@pytest.mark.parametrize(
    "parts",
    [
        {"a": load("= b.demand"), "b": load("= a.demand")},
        {"a": part("formula", value="= a")},
        {"a": battery(1, charge_power="= discharge_power", discharge_power="= charge_power")},
    ],
)
def test_a_loop_of_formulas_is_refused_by_name(parts):
    [message] = errors(design(1, **parts))
    assert "depend on each other" in message
    assert all(f"{name}." in message for name in parts)


def test_the_site_may_follow_blocks_but_not_itself():
    made = design(
        2,
        gust=part("level", rate=12),
        t=part("wind_turbine", hub_height=10, density_correction=False),
    )
    made.set("site.wind_speed", "= gust")
    assert windwright.simulate(made)["t.produced"] == approx(10)
    made.set("site.wind_speed", "= 2 * wind_speed")
    assert "site.wind_speed" in errors(made)[0]


def test_a_chain_of_blocks_may_be_longer_than_pythons_stack():
    blocks = {f"b{n}": part("formula", value=f"= b{n - 1} + 1") for n in range(1, 1200)}
    assert run(1, b0=part("level"), **blocks)["b1199.final"] == 1199
