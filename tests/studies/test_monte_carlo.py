from datetime import datetime

import numpy as np
import pytest
from scipy import stats

import windwright
from designs import design, load, source
from study_designs import house, mistakes, studied
from windwright.studies import statistics
from windwright.studies.running import resolve_study

WIND = "gauge.mean"


def windy(site, **study):
    gauge = {"kind": "formula", "value": "= wind_speed"}
    made = design(1, "wind > house", wind=source("= wind_speed"), house=load(5), gauge=gauge)
    made.site, made.run = site, {}
    made.studies["test"] = {"kind": "monte_carlo", "draws": 40, "show": f"= {WIND}", **study}
    return made


def winds(result):
    return np.array([row["figures"][WIND] for row in result.rows])


def test_a_measured_record_gives_its_own_whole_years():
    made = windy({"weather": {"record": "mast"}})
    # The record starts with the last 31 days of 2018, which are no year.
    speeds = np.repeat([9.0, 4.0, 5.0, 6.0], [31, 365, 366, 365])
    made.records["mast"] = windwright.Record(
        86400, datetime(2018, 12, 1), {"wind_speed": speeds}, {"wind_speed": "m/s"}
    )
    made.run = {"start": "2019-01-01"}
    result = studied(made)
    assert set(winds(result).round(9)) == {4, 5, 6}
    assert "3 years (2019 to 2021)" in result.findings[-1]
    chance = result.summary["chances"]["system.reliability.quantity >= 0.99"]
    assert chance["value"] == np.mean(winds(result) > 4.5)
    assert windwright.simulate(windwright.apply_row(made, result.rows[7]))[WIND] == winds(result)[7]


@pytest.mark.parametrize(
    "site", [{"weather": "sample:sand-point"}, {"wind_speed": {"weibull_mean": 6}}]
)
def test_wind_with_one_mean_gets_a_stated_yearly_factor(site):
    made = windy(site)
    result, own = studied(made), windwright.simulate(made)[WIND]
    assert stats.kstest(winds(result) / own, stats.norm(1, 0.06).cdf).pvalue > 0.01
    assert "6%, which is an assumption" in result.findings[-1]


def test_synthetic_wind_with_its_own_variation_gets_no_second_one():
    result = studied(windy({"wind_speed": {"weibull_mean": 6, "yearly_variation": 0.1}}, draws=5))
    assert list(result.rows[0]["changes"]) == ["run.seed"]
    assert len(set(winds(result))) == 5


def test_percentiles_and_chances_bracket_the_true_ones():
    uncertain = {"battery.capacity": {"min": 0, "max": 6}}
    made = house(kind="monte_carlo", draws=300, uncertain=uncertain, require="= house.unmet <= 7")
    summary = studied(made).summary
    capital, chance = summary["statistics"]["costs.capital"], summary["chances"]["house.unmet <= 7"]
    for name, true in {"mean": 900, "p10": 180, "p50": 900, "p90": 1620}.items():
        assert true - 250 < capital[name]["low"] < true < capital[name]["high"] < true + 250
    assert chance["low"] < 0.25 < chance["high"]


def test_more_draws_keep_the_first_and_another_seed_does_not():
    def demands(**more):
        result = studied(house(kind="monte_carlo", load_variation=0.1, **more))
        return [row["system"]["demand"] for row in result.rows]

    assert demands(draws=6)[:3] == demands(draws=3) != demands(draws=3, seed=1)


def test_a_design_with_nothing_random_says_so():
    assert "All draws are alike" in " ".join(studied(house(kind="monte_carlo", draws=3)).findings)


@pytest.mark.parametrize(
    ("written", "true"),
    [
        ({"min": 1, "max": "5000 Wh"}, stats.uniform(1, 4)),
        ({"min": 1, "mode": 2, "max": 5}, stats.triang(0.25, 1, 4)),
        ({"deviation": 2}, stats.truncnorm(-1.5, np.inf, 3, 2)),
        (
            {"distribution": "lognormal", "mean": 4, "deviation": 3},
            stats.lognorm(np.sqrt(np.log(25 / 16)), scale=16 / 5),
        ),
    ],
)
def test_distributions_agree_with_scipy(written, true):
    made = house(kind="monte_carlo", uncertain={"battery.capacity": written})
    quantile = resolve_study(made, "test")[0].uncertain["battery.capacity"].quantile
    shares = [0.01, 0.2, 0.5, 0.97]
    assert list(map(quantile, shares)) == pytest.approx(true.ppf(shares))


@pytest.mark.parametrize(
    ("written", "words"),
    [
        ({"min": 1, "mode": 9, "max": 5}, "mode between"),
        ({"min": -1, "max": 5}, "at least 0"),
        ({"mean": 3}, "a mean and a deviation"),
        ({"mean": -99, "deviation": 1}, "outside the values allowed"),
        ({"mode": 1, "deviation": 1}, "do not suit"),
    ],
)
def test_a_wrong_distribution_is_named(written, words):
    assert words in mistakes(house(kind="monte_carlo", uncertain={"battery.capacity": written}))


def test_intervals_agree_with_scipy():
    values = np.random.default_rng(1).normal(size=100)
    for share in (0.1, 0.5, 0.9):
        true = stats.quantile_test(values, p=share).confidence_interval()
        assert list(statistics.percentile(values, share).values())[1:] == list(true)
    assert statistics.percentile(values[:10], 0.9)["high"] is None
    true = stats.ttest_1samp(values, 0).confidence_interval()
    assert list(statistics.mean(values).values())[1:] == pytest.approx(true)
    for hits in (0, 7, 20):
        true = stats.binomtest(hits, 20).proportion_ci(method="wilson")
        assert list(statistics.chance(hits, 20).values())[1:] == pytest.approx(true)
