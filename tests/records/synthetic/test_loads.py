"""Appliances, the random parts of a profile, and what every form offers the studio."""

import numpy as np
import pytest

import windwright
from site_series import complaints, lagged, site_series
from windwright.records.series import FORMS, form_of
from windwright.records.stored import StoredForm

LAMPS = {"name": "Lamps", "power": "20 W", "count": 10, "hours": 3, "earliest": 21, "latest": 2}


def design_of(table, **run):
    design = windwright.Design(run=run)
    design.add("homes", "electric_load", demand=table)
    return design


def demand(table, **run):
    return windwright.simulate(design_of(table, **run)).series["homes.demand"]


def test_appliances_use_their_energy_within_their_hours():
    load = demand({"appliances": [LAMPS]})
    assert load.sum() == pytest.approx(0.02 * 10 * 3 * 365)
    assert np.flatnonzero(load.reshape(-1, 24).max(axis=0) > 1e-9).tolist() == [0, 1, 21, 22, 23]
    assert load.max() == pytest.approx(0.2)


def test_standby_uses_and_a_great_number_of_units():
    fridges = {"power": 0.1, "standby": 0.01, "count": 5000, "hours": 8, "uses": 24}
    load = demand({"appliances": [fridges]}, step="15 min")
    assert load.mean() == pytest.approx(5000 * (0.1 * 8 + 0.01 * 16) / 24)


def test_chance_weekday_and_month():
    saw = {"power": 1, "count": 40, "chance": 0.5, "weekly": [1] * 5 + [0, 0]}
    saw["monthly"] = [1] + [0] * 11
    days = demand({"appliances": [saw]}, start="2024-01-01").reshape(-1, 24).sum(axis=1)
    working = [day for day in range(31) if day % 7 < 5]
    assert np.flatnonzero(days > 1e-6).tolist() == working
    assert days[working].mean() == pytest.approx(20, rel=0.1)


def test_adding_an_appliance_leaves_the_others_draws():
    router = {"name": "Router", "power": 0.01, "hours": 24}
    both = demand({"appliances": [router, LAMPS]})
    assert both - 0.01 == pytest.approx(demand({"appliances": [LAMPS]}), abs=1e-9)


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([{**LAMPS, "hours": 6}], "Lamps: hours: 6 h do not fit between 21 and 2 h"),
        ([{"powr": 1}], "row 1: powr: unknown parameter; did you mean 'power'?"),
        ([3], "must be a list of tables"),
    ],
)
def test_a_wrong_appliance_is_named(rows, words):
    assert words in str(windwright.check(design_of({"appliances": rows}))[0])


def test_day_and_step_noise_have_their_deviations():
    table = {"mean": 10, "day_noise": 0.1, "step_noise": 0.2}
    days = demand(table, duration="10 years").reshape(-1, 24) / 10
    assert days.mean() == pytest.approx(1, abs=0.01)
    assert days.mean(axis=1).std() == pytest.approx(np.sqrt(0.1**2 + 0.2**2 / 24), rel=0.05)
    assert days.std(axis=1, ddof=1).mean() == pytest.approx(0.2, rel=0.05)


def test_strong_noise_keeps_the_mean_and_is_never_negative():
    load = demand({"mean": 10, "step_noise": 1}, duration="10 years")
    assert load.min() == 0
    assert load.mean() == pytest.approx(10, rel=0.01)


def test_noise_gives_the_same_energy_at_any_step():
    table = {"mean": 10, "shape": "village", "day_noise": 0.1, "step_noise": 0.2}
    assert demand(table, step="15 min").sum() / 4 == pytest.approx(demand(table).sum())


def test_the_random_part_follows_its_density_down_to_the_floor():
    table = {"mean": 2, "random_density": [[-3, 0], [0, 7], [6, 0]]}
    run = {"duration": "10 years"}
    added = site_series("temperature", table, run)[0] - 2
    # A triangle's mean is (a + b + c) / 3, and its variance (a² + b² + c² - ab - ac - bc) / 18.
    assert added.mean() == pytest.approx(1, abs=0.02)
    assert added.var() == pytest.approx(3.5, rel=0.02)
    assert abs(lagged(added)) < 0.02
    floored = site_series("wind_speed", {**table, "minimum": 0}, run)[0]
    assert (floored == 0).mean() == pytest.approx(1 / 27, rel=0.1)


def test_a_density_needs_an_area():
    table = {"mean": 2, "random_density": [[0, 0], [1, 0]]}
    assert "needs a density above zero" in complaints(wind_speed=table)


@pytest.mark.parametrize("form", FORMS, ids=lambda form: form.__name__)
def test_each_forms_starter_is_of_that_form_and_sound(form):
    assert form_of(form.starter) is form
    if not issubclass(form, StoredForm):
        path = {"m/s": "site.wind_speed", "W/m²": "site.ghi", "°C": "site.temperature"}
        design = design_of(1)
        design.set("site.latitude", 35)
        design.set(path.get((*form.suits, "")[0], "homes.demand"), form.starter)
        assert not [p for p in windwright.check(design) if p.parameter or p.severity == "error"]
