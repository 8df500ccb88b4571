from dataclasses import replace
from datetime import datetime

import numpy as np
import pandas as pd
import pvlib
import pytest

import windwright
from site_series import monthly_means
from windwright.components.solar import PvArray
from windwright.records.readers.samples import sample_weather

TIMES = np.datetime64("2025-01-01T00") + np.arange(8760)


@pytest.fixture(scope="module")
def weather():
    return sample_weather("greensboro")


def design_on(record, run=None, **array):
    design = windwright.Design(site={"weather": {"record": "w"}}, records={"w": record})
    design.run = run or {}
    design.add("pv", "pv_array", **{"rated_power": 12, "tilt": 30, **array})
    return design


def power(design):
    return windwright.simulate(design).series["pv.produced"]


def only(record, *names):
    names = (*names, "temperature", "wind_speed")
    return replace(record, columns={name: record.columns[name] for name in names})


def coarse(record, hours):
    columns = {name: v.reshape(-1, hours).mean(axis=1) for name, v in record.columns.items()}
    return replace(record, step=hours * 3600, columns=columns)


def model_chain(record, azimuth, from_global=False):
    facts = record.facts
    site = pvlib.location.Location(
        facts["latitude"], facts["longitude"], altitude=facts["elevation"]
    )
    middles = pd.date_range("2025-01-01 00:30", periods=8760, freq="h", tz="Etc/GMT+5")
    table = pd.DataFrame(record.columns, middles).rename(columns={"temperature": "temp_air"})
    if from_global:
        zenith = site.get_solarposition(middles)["zenith"]
        table[["dni", "dhi"]] = pvlib.irradiance.erbs(table["ghi"], zenith, middles)[["dni", "dhi"]]
    system = pvlib.pvsystem.PVSystem(
        surface_tilt=30,
        surface_azimuth=azimuth,
        albedo=0.2,
        module_parameters={"pdc0": 12, "gamma_pdc": -0.0037},
        inverter_parameters={"pdc0": 10 / 0.96},
        racking_model="open_rack",
        module_type="glass_polymer",
    )
    chain = pvlib.modelchain.ModelChain(
        system, site, aoi_model="physical", spectral_model="no_loss", losses_model="pvwatts"
    )
    return chain.run_model(table[["ghi", "dni", "dhi", "temp_air", "wind_speed"]]).results


# The chain itself uses a spelling that pandas is retiring.
@pytest.mark.filterwarnings("ignore:DatetimeIndex.dayofyear is deprecated")
@pytest.mark.parametrize("azimuth", [180, 100])
@pytest.mark.parametrize("from_global", [False, True])
def test_every_hour_agrees_with_pvlibs_model_chain(weather, azimuth, from_global):
    chain = model_chain(weather, azimuth, from_global)
    record = only(weather, "ghi") if from_global else weather
    array = {"azimuth": azimuth, "losses": pvlib.pvsystem.pvwatts_losses() / 100}
    for carrier, expected in (("ac", chain.ac), ("dc", chain.dc)):
        ours = power(design_on(record, carrier=carrier, **array))
        assert ours.sum() == pytest.approx(expected.sum(), rel=1e-4)
        assert ours == pytest.approx(expected.to_numpy(), abs=0.02)


def test_the_sun_of_an_hour_ending_at_two_is_that_of_half_past_one(weather):
    beam = {"ghi": np.zeros(24), "dhi": np.zeros(24), "dni": np.eye(24)[13] * 800}
    beam["ghi"][13] = 1
    record = replace(weather, start=datetime(2025, 3, 1), columns=beam)
    wall = {"tilt": 90, "azimuth": 250, "albedo": 0, "temperature_coefficient": 0}
    moment = pd.DatetimeIndex(["2025-03-01 13:30"], tz="Etc/GMT+5")
    sun = pvlib.solarposition.get_solarposition(moment, 36.1, -79.95).iloc[0]
    angle = pvlib.irradiance.aoi(90, 250, sun["apparent_zenith"], sun["azimuth"])
    expected = 12 * 0.8 * np.cos(np.radians(angle)) * pvlib.iam.physical(angle)
    assert power(design_on(record, carrier="dc", **wall))[13] == pytest.approx(expected, rel=1e-3)


def test_finer_runs_hold_and_coarser_runs_average(weather):
    hourly = power(design_on(weather))
    assert power(design_on(weather, {"step": "10 min"})) == pytest.approx(np.repeat(hourly, 6))
    daily = power(design_on(weather, {"step": "1 d"}))
    assert daily == pytest.approx(hourly.reshape(-1, 24).mean(axis=1))
    part = power(design_on(weather, {"start": "2025-06-01 09:30", "duration": "2 h"}))
    assert part == pytest.approx((hourly[3633:3635] + hourly[3634:3636]) / 2)


def test_weather_that_starts_on_the_half_hour_keeps_its_intervals(weather):
    start = datetime(2025, 1, 1)
    shifted = replace(weather, start=start.replace(minute=30))
    shifted = replace(shifted, facts={**weather.facts, "utc_offset": -4.5})
    expected = power(design_on(replace(weather, start=start)))
    assert power(design_on(shifted)) == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize("parts", [("ghi",), ("ghi", "dhi"), ("ghi", "dni"), ("dni", "dhi")])
@pytest.mark.parametrize("hours", [1, 3, 24])
def test_fewer_parts_and_longer_means_give_nearly_the_hourly_yield(weather, parts, hours):
    ours = power(design_on(coarse(only(weather, *parts), hours), {"step": "1 h"}))
    assert ours.sum() == pytest.approx(power(design_on(weather)).sum(), rel=0.03)
    assert not ours.reshape(-1, 24)[:, [0, 1, 2, 22, 23]].any()


@pytest.mark.parametrize("place", ["greensboro", "sand-point"])
def test_monthly_means_written_as_a_profile_or_as_synthetic_sun(place):
    weather = sample_weather(place)
    means, design = monthly_means(weather.columns["ghi"], TIMES), design_on(weather)
    measured = power(design).sum()
    for table in ({"yearly": means}, {"monthly_sun": means * 0.024}):
        design.set("site.ghi", table)
        assert power(design).sum() == pytest.approx(measured, rel=0.05)
        assert not power(design)[::24].any()


def test_it_faces_the_equator_unless_told_otherwise():
    design = windwright.Design(site={"ghi": 150, "latitude": -30})
    design.add("pv", "pv_array")
    usual = power(design).sum()
    design.set("pv.azimuth", 180)
    assert power(design).sum() < 0.8 * usual


def test_another_size_does_not_repeat_pvlib_but_other_weather_does(weather, monkeypatch):
    first = power(design_on(weather))
    with monkeypatch.context() as patch:
        patch.delattr(pvlib.irradiance, "get_total_irradiance")
        assert power(design_on(weather, rated_power=24)) == pytest.approx(2 * first)
    hot = design_on(weather)
    hot.set("site.temperature", 45)
    assert power(hot).sum() < 0.95 * first.sum()


def test_the_starter_has_costs_and_a_capacity_factor(weather):
    result = windwright.simulate(design_on(weather, availability=0.5, **PvArray.starter))
    assert result["pv.capacity_factor"] == pytest.approx(result["pv.produced"] / 8760 / 50)
    assert result["costs.capital"] == 90_000


@pytest.mark.parametrize(
    ("site", "words"),
    [
        ({}, "the site has no sun"),
        ({"ghi": 200}, "needs site.latitude"),
        ({"ghi": "= pv.used", "latitude": 1}, "site.ghi must follow only the clock"),
    ],
)
def test_what_is_missing_is_said(site, words):
    design = windwright.Design(site=site)
    design.add("pv", "pv_array")
    assert words in str(windwright.check(design)[0])
