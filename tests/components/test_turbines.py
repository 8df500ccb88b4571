import math

import numpy as np
import pytest
from pytest import approx

import windwright
from designs import design, hourly, load, part

CURVE = [[3, 0], [5, 10], [12, 100], [25, 100]]


def output(speeds, site=(), step="1 h", **turbine):
    made = design(
        len(speeds),
        "t > house",
        step=step,
        t=part("wind_turbine", **{"hub_height": 10, **turbine}),
        house=load(1),
    )
    made.site = {"wind_speed": hourly(*speeds), "air_density": 1.225, **dict(site)}
    return windwright.simulate(made)


def power(*arguments, **more):
    return list(output(*arguments, **more).series["t.produced"])


def test_a_table_gives_nothing_outside_its_points():
    assert power([3.9, 4, 25, 25.001, 26], power_curve=[[4, 7], [25, 100]]) == approx(
        [0, 7, 100, 0, 0]
    )


def test_three_speeds_give_a_cubic_curve():
    found = power([2, 3, 6, 12, 25, 26], rated_power=100)
    assert found == approx([0, 0, 100 * (216 - 27) / (1728 - 27), 100, 100, 0])


def test_the_log_law_carries_wind_to_the_hub():
    result = output([5], {"roughness_length": 0.1}, hub_height=50)
    assert result.series["t.wind_speed"][0] == approx(5 * math.log(500) / math.log(100))


@pytest.mark.parametrize(
    ("control", "at_8"),
    [("pitch", 10 + (8 * 0.8 ** (1 / 3) - 5) * 90 / 7), ("stall", 0.8 * (10 + 3 * 90 / 7))],
)
def test_thin_air_follows_iec_61400_and_cuts_out_at_the_true_speed(control, at_8):
    found = power([8, 25.5], {"air_density": 0.98}, power_curve=CURVE, control=control)
    assert found == approx([at_8, 0])


def test_dense_air_does_not_cut_out_early():
    assert power([24.9], {"air_density": 1.4}, power_curve=CURVE) == [100]


def test_with_no_pressure_the_density_follows_the_elevation():
    # The standard atmosphere has 1.0065 kg/m³ at 2,000 m.
    site = {"air_density": None, "elevation": 2000}
    made = design(
        1, "t > house", t=part("wind_turbine", power_curve=CURVE, control="stall"), house=load(1)
    )
    made.site = {"wind_speed": 13, "elevation": site["elevation"]}
    assert windwright.simulate(made)["t.produced"] == approx(100 * 1.0065 / 1.225, rel=1e-3)


def test_wind_goes_through_the_curve_before_a_coarser_step():
    assert power([0, 12, 0, 12], step="2 h", power_curve=CURVE) == approx([50, 50])


def test_power_above_the_rated_speed_is_counted_as_shed():
    result = output([24, 30], power_curve=CURVE, count=2)
    assert result["t.shed"] == approx(2 * 100 * (2**3 - 1))
    assert result["t.capacity_factor"] == approx(0.5)


def test_a_site_with_no_wind_is_warned_of():
    made = design(1, "t > house", t=part("wind_turbine"), house=load(1))
    assert "no wind" in str(windwright.simulate(made).warnings[0])


@pytest.mark.parametrize(("site", "expected"), [({}, 4), ({"shear_exponent": 0}, 8)])
def test_wind_goes_to_the_hub_by_the_measured_shear_unless_the_site_has_its_own(site, expected):
    columns = {"wind_speed": np.full(2, 8.0), "wind_speed_40m": np.full(2, 8 / 2 ** (1 / 3))}
    mast = windwright.Record(
        3600, None, columns, dict.fromkeys(columns, "m/s"), {"wind_height": 80.0}
    )
    made = design(2, t=part("wind_turbine", hub_height=10))
    made.site = {"weather": {"record": made.add_record("mast", mast)}, **site}
    assert windwright.simulate(made).series["t.wind_speed"] == approx([expected] * 2)
