import json

import pytest
from click.testing import CliRunner
from pytest import approx

import windwright
from money_designs import grid, load, source, wired, worth
from windwright import WindwrightError, compare, simulate
from windwright.cli import main


def on_grid(price=1000 / 8760, **economics):
    return wired("grid>house", None, economics, grid=grid(price), house=load(1))


def on_wind(economics=None, supply=1, **costs):
    return wired("wind>house", None, economics, wind=source(supply, **costs), house=load(1))


def test_payback_rate_of_return_and_net_present_value():
    found = compare(simulate(on_wind(capital_cost=4000, om_cost=200)), simulate(on_grid()))
    assert found.savings == approx([-4000, *[800] * 25])
    assert (found.extra_capital, found.simple_payback) == approx((4000, 5))
    assert found.net_present_value == approx(worth([800] * 25) - 4000)
    assert found.discounted_payback == approx(6 + (4000 - worth([800] * 6)) / (800 / 1.06**7))
    assert worth([800] * 25, found.internal_rate) == approx(4000)
    assert (found.internal_rate_status, found.notes) == ("unique", [])
    rows = {row.label: row for row in found.table}
    assert (rows["Yearly cost"].baseline, rows["Yearly cost"].better) == (approx(1000), "design")
    assert (rows["Initial capital"].difference, rows["Initial capital"].better) == (
        4000,
        "baseline",
    )
    assert (rows["From renewables"].better, rows["Demand met"].better) == ("design", None)


def test_two_rates_of_return_are_flagged():
    terms = {"lifetime": 2, "salvage": False}
    design = on_wind(terms, capital_cost=100, om_cost=132)
    baseline = on_wind(terms, lifetime=1, replacement_cost=362)
    found = compare(simulate(design), simulate(baseline))
    assert found.savings == approx([-100, 230, -132])
    assert (found.internal_rate, found.internal_rate_status) == (None, "ambiguous")
    assert dict(found.in_words())["Internal rate of return"] == "ambiguous: 10.0% or 20.0%"


def test_a_design_that_only_costs_more_never_pays_back():
    found = compare(simulate(on_wind(capital_cost=10, om_cost=2000)), simulate(on_grid()))
    assert (found.simple_payback, found.discounted_payback, found.internal_rate) == (None,) * 3
    assert found.internal_rate_status == "absent"


def test_saving_by_serving_less_is_pointed_out():
    found = compare(simulate(on_wind(supply=0.5)), simulate(on_grid()))
    assert found.notes == ["The design serves 4,380 kWh a year, and the baseline 8,760 kWh."]


def test_a_rate_that_is_paid_and_not_earned_is_pointed_out():
    found = compare(simulate(on_grid()), simulate(on_wind(capital_cost=4000)))
    assert "lower rate of return is better" in found.notes[0]


def test_unlike_terms_are_refused():
    with pytest.raises(WindwrightError, match=r"economics.lifetime is 25 against 20"):
        compare(simulate(on_wind()), simulate(on_grid(lifetime=20)))


@pytest.fixture
def run(tmp_path):
    windwright.save(tmp_path / "wind.toml", on_wind(capital_cost=4000))
    windwright.save(tmp_path / "grid.toml", on_grid())

    def invoke(baseline, *more):
        files = [str(tmp_path / "wind.toml"), "--baseline", str(tmp_path / baseline)]
        return CliRunner().invoke(main, ["run", *files, *more])

    return invoke


def test_command_line_sets_the_economics_of_both(run):
    settings = ["--set", "economics.discount_rate=0", "--set", "wind.om_cost=200"]
    printed = json.loads(run("grid.toml", "--json", *settings).stdout)
    assert printed["comparison"]["net_present_value"] == approx(25 * 800 - 4000)


def test_command_line_prints_the_comparison(run):
    lines = [" ".join(line.split()) for line in run("grid.toml").stdout.splitlines()]
    assert "Simple payback 4 years" in lines
    assert "Initial capital $4,000 $0 $4,000" in lines


def test_command_line_names_a_baseline_that_is_wrong(run):
    outcome = run("missing.toml")
    assert (outcome.exit_code, "--baseline" in outcome.stderr) == (2, True)
