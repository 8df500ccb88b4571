"""The catalogue, and the ways of giving a turbine its curve."""

import numpy as np
import pytest

import windwright
from windwright.components.turbine_catalogue import search_turbines, turbine_models
from windwright.components.turbines import WindTurbine


def design_of(speeds=(8,), density=1.225, **turbine):
    site = {"wind_speed": {"values": list(speeds)}, "shear_exponent": 0, "air_density": density}
    design = windwright.Design(site=site, run={"duration": len(speeds)})
    design.add("turbine", "wind_turbine", **turbine)
    return design


def power(speeds, **turbine):
    return windwright.simulate(design_of(speeds, **turbine)).series["turbine.produced"]


def capital(**turbine):
    design = design_of(capital_cost="= 1000 * rated_power", **turbine)
    return windwright.simulate(design)["costs.capital"]


def remarks(**turbine):
    return [str(each) for each in windwright.check(design_of(**turbine)) if each.parameter]


@pytest.mark.parametrize("model", turbine_models().values(), ids=lambda model: model.key)
def test_each_curve_is_physical_and_has_a_source(model):
    speeds, powers = model.curve
    betz = 16 / 27 * 0.5e-3 * 1.225 * np.pi * model.rotor_diameter**2 / 4 * speeds**3
    assert (np.diff(speeds) > 0).all()
    assert (powers >= 0).all()
    assert (powers <= betz).all()
    assert 0.99 <= powers.max() / model.rated_power < 1.7
    assert model.source.endswith(".csv")
    assert not remarks(model=model.key)


def test_search_by_words_and_power():
    def keys(*arguments, **more):
        return [model.key for model in search_turbines(*arguments, **more)]

    assert keys("BERGEY excel-10") == ["bergey-excel-10"]
    assert keys("vestas", most_power=500) == ["vestas-v27", "vestas-v29"]
    assert keys("5 MW") == ["nrel-5"]
    assert keys("1kW") == ["swift-1"]
    assert keys("no such thing") == []
    assert len(keys()) == len(turbine_models())


def test_a_model_gives_its_certified_rating_and_stops_at_its_cut_out():
    assert power([11], model="bergey-excel-10") == pytest.approx([8.9], rel=0.01)
    assert power([24.9, 25.1], model="vestas-v47") == pytest.approx([660, 0], rel=0.01)
    assert power([24.9, 25.1], model="vestas-v47", density=1) == pytest.approx([660, 0], rel=0.01)


def test_a_model_brings_its_control_and_tower_unless_they_are_written():
    assert (WindTurbine(model="nrel-5").hub_height, WindTurbine(model="pika-t701").control) == (
        90,
        "stall",
    )
    assert WindTurbine(model="nrel-5", hub_height=100).hub_height == 100


def test_cost_formulas_follow_the_model_or_the_table():
    assert capital(rated_power=100) == 100_000
    assert capital(rated_power=100, model="vestas-v27") == 225_000
    assert capital(power_curve=[[3, 0], [12, 40], [25, 30]]) == 40_000
    assert capital(rated_power=70, power_curve=[[3, 0], [12, "= rated_power"]]) == 70_000


def test_what_is_overruled_or_does_not_fit_is_said():
    assert "no effect" in remarks(model="nrel-5", rated_speed=9)[0]
    assert "no effect" in remarks(model="nrel-5", rated_power=9)[0]
    assert "too low for blades of 63 m" in remarks(model="nrel-5", hub_height=37)[0]
    assert "peak of 40 kW" in remarks(rated_power=9, power_curve=[[3, 0], [12, 40]])[0]
    assert "did you mean 'vestas-v47'" in remarks(model="vestas v47")[0]


@pytest.mark.parametrize("cut_in", [2.0, 5.0])
def test_the_justus_curve_solves_its_three_conditions(cut_in):
    points = np.array([cut_in, (cut_in + 12) / 2, 12])
    parabola = np.linalg.solve(np.vander(points), [0, (points[1] / 12) ** 3, 1])
    rising = np.linspace(cut_in, 12, 15)
    turbine = {"curve_shape": "justus", "cut_in_speed": cut_in, "rated_speed": 12}
    expected = 10 * np.polyval(parabola, rising).clip(0)
    assert power(rising, **turbine) == pytest.approx(expected, abs=1e-9)
    assert power([0, 20, 25, 26], **turbine) == pytest.approx([0, 10, 10, 0])
