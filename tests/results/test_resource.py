from datetime import datetime

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.stats import pareto

from windwright import Design, DesignError, Record, WindwrightError, simulate
from windwright.physics.distributions import Histogram, Weibull
from windwright.physics.wind_statistics import fit_to, lulls_of
from windwright.results.resource import DURATION_SHARES, turbine_yield, wind_resource

# Assam (1986), Table 4, with the misprint in its fifth bin mended.
OTTAWA = [7.74, 14.45, 14.98, 20.05, 9.95, 12.31, 8.52, 4.91, 4.24, 1.22, 0.72, 0.53, 0.14, 0.13]
OTTAWA += [0.049, 0.026]


def mast(step=3600, **columns):
    arrays = {name: np.array(values, float) for name, values in columns.items()}
    units = dict.fromkeys(arrays, "")
    record = Record(step, datetime(2024, 1, 31), arrays, units, {"wind_height": 10.0})
    return Design(site={"weather": {"record": "mast"}}, records={"mast": record})


def rayleigh():
    return Design(site={"wind_speed": {"weibull_mean": 6}, "air_density": 1.225})


def test_the_fit_errors_for_ottawa_are_those_of_the_exact_distributions():
    histogram = Histogram(np.arange(17.0), np.array(OTTAWA))
    assert fit_to(histogram, Weibull(1.87, 4.49)).error == pytest.approx(0.062, abs=0.001)
    assert fit_to(histogram, Weibull.of_mean(4)).error == pytest.approx(0.090, abs=0.001)


def test_rayleigh_wind_gives_its_closed_forms():
    resource = wind_resource(rayleigh())
    assert resource.weibull.distribution == pytest.approx((2, 12 / np.sqrt(np.pi)), rel=0.005)
    assert max(resource.weibull.error, resource.rayleigh.error) < 0.005
    assert resource.power_density == pytest.approx(0.5 * 1.225 * 6 / np.pi * 6**3, rel=0.005)
    exceeded = np.exp(-np.pi / 4 * (resource.duration / 6) ** 2)
    assert exceeded == pytest.approx(DURATION_SHARES, abs=0.002)
    assert (resource.rose, resource.shear) == (None, None)


def test_means_and_histogram_of_a_short_record():
    resource = wind_resource(mast(step=3 * 3600, wind_speed=[1] * 4 + [3] * 4 + [5] * 8))
    assert resource.daily_means.tolist() == [2, 5]
    assert resource.monthly_means[:2].tolist() == [2, 5]
    assert np.isnan(resource.monthly_means[2:]).all()
    assert resource.hourly_means.tolist() == [3] * 12 + [4] * 12
    assert resource.histogram.weights.tolist() == [0, 0.25, 0, 0.25, 0, 0.5]


def test_the_runs_step_and_span_do_not_hide_the_wind():
    for design in (rayleigh(), Design(site={"weather": "sample:sand-point"})):
        whole = wind_resource(design)
        design.run = {"step": "1 d", "duration": "7 d"}
        assert np.array_equal(wind_resource(design).speeds, whole.speeds)


def test_the_rose_centres_its_first_sector_on_north():
    design = mast(wind_speed=[2, 4, 4, 0], wind_direction=[350, 360, 95, 180])
    rose = wind_resource(design, sectors=4).rose
    assert rose.shares.sum(axis=1).tolist() == [0.5, 0.25, 0, 0]
    assert rose.shares[0, :2].tolist() == [0.25, 0.25]
    assert rose.energy == pytest.approx(np.array([72, 64, 0, 0]) / 136)
    assert rose.calm == 0.25


def test_shear_from_two_heights():
    power_law = mast(wind_speed=[4, 6], wind_speed_80m=np.array([4, 6]) * 8**0.2)
    assert wind_resource(power_law).shear.exponent == pytest.approx(0.2)
    log_law = mast(wind_speed=[np.log(10 / 0.03)], wind_speed_80m=[np.log(80 / 0.03)])
    assert wind_resource(log_law).shear.roughness_length == pytest.approx(0.03)
    assert wind_resource(mast(wind_speed=[5], wind_speed_80m=[4])).shear.roughness_length is None


def test_lulls_and_their_power_law():
    design = mast(wind_speed=[1, 4, 2, 2, 5, 3.5, 3, 3, 3, 3])
    lulls = wind_resource(design, lull_speed=3.5).lulls
    assert lulls.hours.tolist() == [1, 2, 4]
    assert lulls.share_of_time == 0.7
    assert lulls.exponent == pytest.approx(1 + 1 / np.log(4))
    assert lulls.observed(np.array([0.5, 2, 4])) == pytest.approx([1, 1 / 3, 0])
    shape = pareto.fit(lulls.hours, floc=0, fscale=0.5)[0]
    assert lulls.fitted(lulls.hours) == pytest.approx(pareto.sf(lulls.hours, shape, scale=0.5))
    assert lulls_of(np.ones(3), 1.0, 0.5).exponent is None


def test_a_turbines_yield_is_the_integral_over_the_distribution():
    def weighted(v):
        return min((v**3 - 27) / (12**3 - 27), 1) * np.pi * v / 72 * np.exp(-np.pi * v * v / 144)

    expected = quad(weighted, 3, 25, points=[12])[0]
    found = turbine_yield(rayleigh(), hub_height=10, rated_power=10)
    assert found == pytest.approx((6, expected * 87_600, expected), rel=0.003)


def test_the_designs_turbines_agree_with_a_run_whatever_else_is_wrong():
    design = Design(site={"weather": "sample:sand-point"})
    design.add("turbine", "wind_turbine", model="nps-100c-21", count=2, availability=0.9)
    result = simulate(design)
    design.add("battery", "battery", capacity=-1)
    found = wind_resource(design, height=22)
    assert found.turbines["turbine"] == pytest.approx(
        (found.mean, result["turbine.produced"], result["turbine.capacity_factor"])
    )


def test_still_air_has_no_fits():
    resource = wind_resource(Design(site={"wind_speed": 0}))
    assert (resource.weibull, resource.rayleigh, resource.autocorrelation) == (None, None, None)


def test_mistakes_are_named():
    with pytest.raises(DesignError, match="site: has no wind"):
        wind_resource(Design())
    with pytest.raises(DesignError, match="is -1 at 2025-01-01 00:00"):
        wind_resource(Design(site={"wind_speed": "= hour - 1"}))
    with pytest.raises(WindwrightError, match="bin_width must be at least"):
        wind_resource(rayleigh(), bin_width=0)
    with pytest.raises(DesignError, match=r"turbine\.model"):
        turbine_yield(rayleigh(), model="none")
