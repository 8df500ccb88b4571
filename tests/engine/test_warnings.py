"""Designs that run, but whose results would mislead without a word."""

import numpy as np
import pytest

import windwright
from designs import design, load, part

GRID = part("grid")


def warnings(made, **site):
    made.site = site
    return " ".join(map(str, windwright.check(made)))


@pytest.mark.parametrize(("step", "warned"), [("3 h", False), ("1 d", True)])
def test_a_step_that_evens_out_the_weather(step, warned):
    made = design(48, "grid > house", step=step, grid=GRID, house=load(1))
    assert ("evened out" in warnings(made, weather="sample:miami")) == warned


@pytest.mark.parametrize(
    ("formula", "step", "warned"),
    [
        ("= hour < 8", "1 h", False),
        ("= hour < 8", "1 d", True),
        ("= weekday < 6", "1 d", False),
        ("= weekday < 6", "7 d", True),
    ],
)
def test_a_formula_of_a_clock_that_the_steps_skip_over(formula, step, warned):
    made = design(336, "grid > house", step=step, grid=GRID, house=load(formula))
    assert ("house.demand: sees" in warnings(made)) == warned


@pytest.mark.parametrize(("longitude", "warned"), [(-80, False), (80, True)])
def test_a_longitude_far_from_its_time_zone(longitude, warned):
    made = design(24, "sun > house", sun=part("pv_array"), house=load(1))
    found = warnings(made, weather="sample:greensboro", longitude=longitude)
    assert ("10 h from the site's time zone" in found) == warned


def test_a_deferrable_load_with_no_top_rate():
    made = design(24, "grid > washing", grid=GRID, washing=part("deferrable_load", amount=40))
    assert "last step" in warnings(made)


def test_a_heat_pump_that_is_wired_on_both_sides():
    parts = {"pump": part("heat_pump"), "tap": part("heat_load"), "milk": part("cooling_load")}
    made = design(1, "grid > pump > tap, pump > milk", grid=GRID, **parts)
    assert "pump.driven_by" in warnings(made)
    made.set("pump.driven_by", "heat")
    assert not warnings(made)


def test_weather_that_cuts_the_run_short():
    made = design(None, "grid > house", grid=GRID, house=load(1))
    made.run = {}
    mast = windwright.Record(3600, None, {"wind_speed": np.full(48, 5.0)}, {"wind_speed": "m/s"})
    weather = {"record": made.add_record("mast", mast)}
    assert "covers only 2 days" in warnings(made, weather=weather)
    made.set("economics.season", True)
    assert not warnings(made, weather=weather)
