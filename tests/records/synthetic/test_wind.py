import numpy as np
import pytest
from scipy.special import gamma
from scipy.stats import weibull_min

import windwright
from site_series import by_month, complaints, lagged, monthly_means, site_series

MEANS = [6.7, 6.5, 6.3, 6.0, 5.0, 4.0, 3.6, 3.6, 4.2, 5.0, 6.0, 6.5]
# Ottawa, 1953-1984: Assam (1986), Tables 3 and 4.
SHAPES = [1.84, 1.87, 1.85, 2.0, 1.89, 1.85, 1.84, 1.74, 1.82, 1.83, 1.83, 1.79]
SCALES = [4.95, 4.94, 5.14, 5.2, 4.51, 4.06, 3.79, 3.53, 3.97, 4.29, 4.70, 4.81]
PERCENTS = [7.74, 14.45, 14.98, 20.05, 9.95, 12.31, 8.52, 4.91, 4.24, 1.22, 0.72, 0.53, 0.38]


def wind(table, **run):
    return site_series("wind_speed", table, run)


def likeliest_shape(speeds):
    return weibull_min.fit(speeds, 2.0, floc=0)[0]


@pytest.mark.parametrize("seed", [0, 1, 2])
@pytest.mark.parametrize(("k", "correlation"), [(1.5, 0.6), (2, 0.85), (2.5, 0.95)])
def test_a_year_returns_its_monthly_means_shape_and_autocorrelation(seed, k, correlation):
    table = {"monthly_means": MEANS, "weibull_k": k, "autocorrelation": correlation}
    speeds, times = wind(table, seed=seed)
    assert monthly_means(speeds, times) == pytest.approx(MEANS, rel=0.01)
    assert likeliest_shape(speeds) == pytest.approx(k, rel=0.05)
    assert lagged(speeds) == pytest.approx(correlation, rel=0.05)


def test_an_annual_mean_scales_the_months_and_takes_a_unit():
    speeds, times = wind({"monthly_means": MEANS, "weibull_mean": "36 km/h"})
    assert speeds.mean() == pytest.approx(10)
    assert np.ptp(monthly_means(speeds, times) / MEANS) < 1e-9


def test_the_daily_cycle_has_its_strength_and_hour():
    table = {"weibull_mean": 6, "daily_strength": 0.2, "peak_hour": 4}
    day = wind(table, duration="10 years")[0].reshape(-1, 24).mean(axis=0)
    wanted = 6 * (1 + 0.2 * np.cos(2 * np.pi * (np.arange(24) + 0.5 - 4) / 24))
    assert day == pytest.approx(wanted, rel=0.03)


def test_monthly_weibull_parameters_are_returned():
    speeds, times = wind({"weibull_scale": SCALES, "weibull_k": SHAPES})
    assert monthly_means(speeds, times) == pytest.approx(
        SCALES * gamma(1 + 1 / np.array(SHAPES)), rel=0.01
    )
    assert list(map(likeliest_shape, by_month(speeds, times))) == pytest.approx(SHAPES, rel=0.02)
    assert lagged(speeds) == pytest.approx(0.85, rel=0.05)


def test_a_histogram_is_returned():
    speeds, _ = wind({"histogram": PERCENTS})
    assert np.histogram(speeds, range(14))[0] / 87.6 == pytest.approx(PERCENTS, abs=0.2)


def test_empty_bins_stay_empty_and_seasons_keep_the_mean():
    speeds, _ = wind({"histogram": [0, 1, 0, 1, 0], "bin_width": 2})
    assert np.histogram(speeds, range(0, 12, 2))[0].tolist() == [0, 4380, 0, 4380, 0]
    speeds, times = wind({"histogram": [0, 1, 0, 1], "bin_width": 2, "seasons": MEANS})
    assert speeds.mean() == pytest.approx(5)
    assert np.ptp(monthly_means(speeds, times) / MEANS) < 1e-9


def test_years_and_seeds_differ_but_a_date_does_not_depend_on_the_run():
    table = {"weibull_mean": 6}
    years, times = wind(table, start="2023-01-01", duration="2 years")
    assert len(years) == 8760 + 8784
    assert abs(np.corrcoef(years[:8760], years[8760:-24])[0, 1]) < 0.25
    part, part_times = wind(table, start="2023-12-30 05:00", duration="70 d")
    assert np.array_equal(part, years[np.isin(times, part_times)])
    assert not np.allclose(wind(table, seed=1)[0], wind(table)[0])


def test_other_steps_hold_or_average_the_same_wind():
    table = {"weibull_mean": 6}
    hourly = wind(table)[0]
    assert np.array_equal(wind(table, step="15 min")[0], np.repeat(hourly, 4))
    assert wind(table, step="1 d")[0] == pytest.approx(hourly.reshape(-1, 24).mean(axis=1))


def test_ten_minute_wind_keeps_the_hourly_autocorrelation():
    speeds, _ = wind({"weibull_mean": 6, "step": "10 min"}, step="10 min")
    assert lagged(speeds, 6) == pytest.approx(0.85, rel=0.05)
    assert lagged(speeds) > 0.95


def test_means_vary_between_years_when_asked():
    table = {"weibull_mean": 6, "yearly_variation": 0.06, "monthly_variation": 0.1}
    means = monthly_means(*wind(table, duration="100 years")).reshape(100, 12) / 6
    assert means.mean() == pytest.approx(1, abs=0.02)
    assert means.mean(axis=1).std() == pytest.approx(np.sqrt(0.06**2 + 0.1**2 / 12), rel=0.2)
    assert means.std(axis=1, ddof=1).mean() == pytest.approx(0.1, rel=0.1)


def test_chunks_do_not_change_a_run():
    design = windwright.Design(site={"wind_speed": {"weibull_mean": 6}})
    design.add("turbine", "wind_turbine")
    whole, cut = (windwright.simulate(design, chunk_steps=n) for n in (None, 777))
    assert np.array_equal(whole.series["turbine.produced"], cut.series["turbine.produced"])


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ({"monthly_means": [5, 6]}, "needs 12 values, not 2"),
        ({"weibull_mean": 0}, "must be more than 0"),
        ({"weibull_mean": 5, "step": "7 min"}, "must divide an hour"),
        ({"histogram": [0, 0]}, "needs some time"),
        ({"weibull_mean": 5, "autocorrelation": 0}, "autocorrelation above 0"),
        ({"weibull_mean": 5, "weibull_k": 9}, "so strong a daily cycle"),
        ({"monthly_means": MEANS, "weibull_k": 6}, "months differ too much"),
    ],
)
def test_what_cannot_be_done_is_said_every_time(table, words):
    assert words in complaints(wind_speed=table)
    assert words in complaints(wind_speed=table)
