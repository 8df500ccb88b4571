import math

import numpy as np
from pytest import approx

import windwright
from designs import design, errors, hourly, part

SPEEDS = np.array([2.9, 3, 6, 10, 14, 20, 21])
PER_CUBE = 1.2 / 2 * math.pi * 5**2 / 1000


def rotor(step="1 h", **values):
    made = design(7, step=step, rotor=part("rotor", rotor_diameter=10, hub_height=10, **values))
    made.site = {"wind_speed": hourly(*SPEEDS.tolist()), "air_density": 1.2}
    return windwright.simulate(made)


def test_power_follows_the_cube_up_to_the_rated_speed_and_the_rest_is_shed():
    result = rotor(rated_speed=10, cut_out_speed=20, count=2)
    cubes = np.array([0, 27, 216, 1000, 1000, 1000, 0])
    assert result.series["rotor.available"] == approx(2 * 0.4 * PER_CUBE * cubes)
    assert result["rotor.shed"] == approx(2 * 0.4 * PER_CUBE * (14**3 + 20**3 - 2000))


def test_a_rating_caps_the_power():
    expected = np.minimum(0.4 * PER_CUBE * SPEEDS**3, 15) * (SPEEDS >= 3)
    result = rotor(rated_power=15)
    assert result.series["rotor.available"] == approx(expected)
    assert result["rotor.capacity_factor"] == approx(expected.mean() / 15)


def test_a_curve_of_the_power_coefficient_is_zero_outside_its_points():
    found = rotor(power_coefficient_curve=[[4, 0.2], [8, 0.4], [20, 0.1]]).series["rotor.available"]
    assert found == approx(PER_CUBE * SPEEDS**3 * [0, 0, 0.3, 0.35, 0.25, 0.1, 0])


def test_a_coarse_step_keeps_the_energy():
    assert rotor("7 h", rated_speed=10)["rotor.produced"] == approx(0.4 * PER_CUBE * 4243)


def test_nothing_beats_the_betz_limit():
    (error,) = errors(design(1, rotor=part("rotor", power_coefficient=0.6)))
    assert "0.593" in error
