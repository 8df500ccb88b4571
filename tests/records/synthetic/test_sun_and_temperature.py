import numpy as np
import pandas as pd
import pvlib
import pytest

from site_series import complaints, lagged, monthly_means, site_series
from windwright.records.readers.samples import sample_weather

SUN = [2.0, 2.8, 3.9, 5.0, 5.8, 6.3, 6.3, 5.6, 4.5, 3.3, 2.2, 1.8]
ARCTIC = [0.02, 0.3, 1.4, 3.1, 4.4, 4.9, 4.4, 3.0, 1.6, 0.5, 0.05, 0]
WARMTH = [-10, -8, -2, 6, 13, 18, 21, 19, 14, 8, 1, -7]


@pytest.mark.parametrize(
    ("latitude", "means"), [(40, SUN), (-40, SUN[6:] + SUN[:6]), (0, [5.5] * 12), (69.7, ARCTIC)]
)
def test_sun_returns_its_monthly_means(latitude, means):
    ghi, times = site_series("ghi", {"monthly_sun": means}, latitude=latitude)
    assert monthly_means(ghi, times) * 0.024 == pytest.approx(means, rel=0.01, abs=0.01)
    assert ghi.min() == 0


def test_sun_follows_the_real_one_on_the_sites_clock():
    place = {"latitude": 42, "longitude": -8, "utc_offset": 1}
    ghi, times = site_series("ghi", {"monthly_sun": SUN}, **place)
    middles = pd.DatetimeIndex(times - np.timedelta64(30, "m"), tz="UTC")
    height = pvlib.solarposition.get_solarposition(middles, 42, -8)["elevation"].to_numpy()
    assert not ghi[height < -7].any()
    assert ghi[height > 1].all()
    assert (ghi <= 1414 * np.sin(np.radians(height)).clip(0) + 60).all()
    # 23° west of its zone's meridian, noon comes at 13:32.
    assert np.average(np.arange(8760) % 24 + 0.5, weights=ghi) == pytest.approx(13.53, abs=0.1)


def test_sun_varies_from_day_to_day_like_a_measured_year():
    record = sample_weather("greensboro")
    times = np.datetime64("2025-01-01T00") + np.arange(8760)
    means = monthly_means(record.columns["ghi"], times) * 0.024
    ghi, _ = site_series("ghi", {"monthly_sun": means.tolist()}, weather="sample:greensboro")
    made, measured = (each.reshape(-1, 24).mean(axis=1) for each in (ghi, record.columns["ghi"]))
    assert made.std() == pytest.approx(measured.std(), rel=0.15)
    assert ghi.std() == pytest.approx(record.columns["ghi"].std(), rel=0.1)


def test_sun_needs_a_latitude_that_fits():
    assert "needs site.latitude" in complaints(ghi={"monthly_sun": SUN})
    assert "check the unit and the latitude's sign" in complaints(
        ghi={"monthly_sun": SUN}, latitude=-45
    )


def test_sun_takes_other_units():
    ghi, _ = site_series("ghi", {"monthly_sun": "17.28 MJ/m²/d"}, latitude=5)
    assert ghi.mean() == pytest.approx(200)


def test_temperature_keeps_its_means_range_and_hour_without_jumps():
    table = {"monthly_temperatures": WARMTH, "daily_range": 8, "peak_hour": 14.5}
    values, times = site_series("temperature", table)
    days = values.reshape(-1, 24)
    assert monthly_means(values, times) == pytest.approx(WARMTH)
    assert np.ptp(days.mean(axis=0)) == pytest.approx(8, rel=0.01)
    assert days.mean(axis=0).argmax() == 14
    assert np.abs(np.diff(days.mean(axis=1))).max() < 0.4


def test_spells_last_some_days_and_keep_the_means():
    table = {"monthly_temperatures": "50 °F", "day_deviation": 3}
    values, times = site_series("temperature", table, {"duration": "5 years"})
    days = values.reshape(-1, 24).mean(axis=1)
    assert monthly_means(values, times) == pytest.approx(10)
    assert days.std() == pytest.approx(3, rel=0.2)
    assert lagged(days) > 0.5
