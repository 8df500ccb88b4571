import json
import math

import pytest
from scipy import integrate, stats

import windwright
from designs import design, load, part
from windwright import Design

CASE = {"demand": 30000, "mean_wind_speed": 6}
ONE = {"demand": 1, "max_surplus": 1e9, "ratings": [10], "rated_speeds": [11], "cut_out_speed": 20}


def select(made=None, **study):
    made = made or Design()
    made.studies["choice"] = {"kind": "turbine_selection", **study}
    return windwright.run_study(made, "choice", workers=1)


def farm(hours=8760):
    turbine = part("wind_turbine", hub_height=40, density_correction=False, count=3)
    made = design(hours, "turbine > house", turbine=turbine, house=load(5))
    made.set("site.wind_speed", {"weibull_mean": 5})
    made.set("site.shear_exponent", 0.25)
    return made


@pytest.mark.parametrize(("mean", "shape"), [(6, 2), (3.3, 1.2), (9.5, 3.5)])
def test_the_default_yield_is_the_integral_of_curve_times_density(mean, shape):
    wind = stats.weibull_min(shape, scale=mean / math.gamma(1 + 1 / shape))
    share, _ = integrate.quad(
        lambda v: min(v / 11, 1) ** 3 * wind.pdf(v), 0.4642 * 11, 20, points=[11]
    )
    best = select(**ONE, mean_wind_speed=mean, weibull_shape=shape).best
    assert best["figures"]["output"] == pytest.approx(87600 * share, rel=1e-9)


@pytest.mark.parametrize("demand", [1000, 30000, 4e6])
@pytest.mark.parametrize("mean", [2.5, 4.7, 6, 8.25, 13])
def test_any_demand_and_wind_get_the_cheapest_machine_that_fits(demand, mean):
    result = select(demand=demand, mean_wind_speed=mean)
    found = [row["figures"] for row in result.rows]
    assert all(demand <= each["output"] <= 1.5 * demand for each in found)
    assert result.best["figures"]["per_kwh"] == min(each["per_kwh"] for each in found)
    json.dumps(result.to_data(), allow_nan=False)


def test_ones_own_cost_law_may_name_the_machine_and_the_design():
    law = "= 900 * rated_power + 100 * pi / 4 * rotor_diameter ^ 2 + 50 * turbine.hub_height"
    rotor = {"efficiency": 0.4, "air_density": 1.225}
    result = select(farm(24), **ONE, **rotor, mean_wind_speed=6, cost=law, fixed_charge_rate="8%")
    best, area = result.best["figures"], 10000 / (0.4 * 0.5 * 1.225 * 11**3)
    assert best["cost"] == pytest.approx(9000 + 100 * area + 2000)
    assert best["per_kwh"] == pytest.approx(0.08 * best["cost"] / best["output"])
    assert "1979" not in " ".join(result.findings)


@pytest.mark.parametrize("shape", ["cube_law", "justus"])
def test_it_reads_the_design_and_its_choice_yields_as_much_hour_by_hour(shape):
    made = farm()
    result = select(made, curve_shape=shape)
    assert result.summary["demand"] == pytest.approx(5 * 8760)
    assert result.summary["mean_wind_speed"] == pytest.approx(5 * 4**0.25, abs=0.005)
    hourly = windwright.simulate(windwright.apply_row(made, result.best))
    assert hourly["turbine.produced"] == pytest.approx(result.best["figures"]["output"], rel=0.01)
    assert not hourly.warnings


def test_of_machines_with_the_same_price_the_smallest_is_first():
    sizes = {**ONE, "ratings": [7, 30, 3, 11, 60]}
    result = select(**sizes, mean_wind_speed=6, cost="= 1500 * rated_power + rotor_diameter ^ 2")
    assert [row["figures"]["rated_power"] for row in result.rows] == [3, 7, 11, 30, 60]


def test_a_short_runs_demand_is_scaled_to_a_year():
    assert select(farm(48), mean_wind_speed=6).summary["demand"] == pytest.approx(5 * 8760)


@pytest.mark.parametrize(
    ("study", "advice"),
    [
        ({"ratings": [1, 2]}, "add larger ratings"),
        ({"ratings": [500]}, "add smaller ratings"),
        ({"cut_out_speed": 4}, "change rated_speeds or cut_out_speed"),
    ],
)
def test_when_nothing_fits_it_says_why(study, advice):
    result = select(**CASE, **study)
    assert result.best is None
    assert advice in result.findings[1]


@pytest.mark.parametrize(
    ("study", "words"),
    [
        ({"demand": 1}, "mean_wind_speed: is needed"),
        ({"mean_wind_speed": 6}, "give the study a demand"),
        ({**CASE, "cost": "= 9 * rated_pwer"}, "rated_power"),
        ({**CASE, "cost": 5000}, "must be a formula"),
        ({**CASE, "cost": "= log(1 - rated_power)"}, "above zero"),
        ({**CASE, "turbine": "mill"}, "no wind turbine 'mill'"),
        ({**CASE, "ratings": list(range(1, 2000))}, "limit of 10,000"),
        ({**CASE, "show": "= costs.capital"}, "does not run its candidates"),
    ],
)
def test_mistakes_are_named(study, words):
    with pytest.raises(windwright.DesignError, match=words):
        select(**study)


def test_a_site_without_wind_and_a_second_turbine_are_asked_about():
    made = farm(24)
    made.set("site.wind_speed", None)
    with pytest.raises(windwright.DesignError, match="choose the site's weather"):
        select(made)
    made.add("second", "wind_turbine")
    with pytest.raises(windwright.DesignError, match="say which of turbine, second"):
        select(made, mean_wind_speed=6)
    assert "second.rated_power" in select(made, mean_wind_speed=6, turbine="second").best["changes"]
