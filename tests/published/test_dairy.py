"""Abarikwu and Meroney, wind generators for dairy farms (Colorado State University, 1980)."""

import math

import numpy as np
import pytest

import windwright
from published import dairy_runs as runs

PRINT = 0.0051
"""Half of the tables' last digit."""


@pytest.mark.parametrize("level", runs.LEVELS)
def test_every_row_of_tables_5_to_8(level):
    table = runs.tables_5_to_8()
    assert len(table) == 279
    for row in (row for row in table if row["level"] == level):
        given = ("level", "cows", "mean_wind_m_s")
        expected = {name: value for name, value in row.items() if name not in given}
        assert runs.choice_for(row) == pytest.approx(expected, abs=PRINT), row


@pytest.mark.parametrize(("mean", "printed"), runs.TABLE_5H.items())
def test_table_5h_for_fifty_cows(mean, printed):
    assert runs.small_herd(mean) == pytest.approx(printed, abs=PRINT)


def test_table_9_the_university_farm():
    assert runs.metered_farm() == pytest.approx(runs.TABLE_9["model"], abs=0.05)
    assert runs.metered_farm() == pytest.approx(runs.TABLE_9["metered"], rel=0.03)


@pytest.mark.parametrize(("rating", "printed"), runs.TABLE_10.items())
def test_table_10_the_prototypes(rating, printed):
    found = runs.prototype(rating)
    assert found["cut_in_speed"] == pytest.approx(4.15, abs=PRINT)
    assert found["rotor_diameter"] == pytest.approx(printed["rotor"], abs=0.05)
    assert found["cost"] == pytest.approx(printed["cost"], rel=1e-3)  # It rounds 20 mph to 8.94.


def test_the_example_repeats_the_worked_case_of_appendix_b():
    design = windwright.load("example:dairy-farm")
    best = windwright.run_study(design, "report").best["figures"]
    printed = {"rated_power": 15, "rated_speed": 9, "output": 37238.19, "surplus": 7210.64}
    assert {name: best[name] for name in printed} == pytest.approx(printed, abs=PRINT)
    assert windwright.run_study(design, "small_herd").best["figures"]["rated_power"] == 4
    bought = runs.example().costs["by_component"]["turbine"]["purchase"]
    assert bought == pytest.approx(17308.53, abs=PRINT)


def test_the_example_serves_the_reports_herd_with_less_electricity():
    result = runs.example()
    assert not result.warnings
    assert result["dairy.cooling"] == pytest.approx(30027.54, abs=PRINT)  # Table 5c.
    assert result["dairy.served"] == pytest.approx(39111.02, abs=PRINT)  # Table 6c.
    cold_per_kwh = 2.5 - 1
    assert result["heat_pump.input"] == pytest.approx(30027.54 / cold_per_kwh, rel=0.03)
    assert result["booster.input"] == 0


def test_with_the_justus_curve_its_turbine_yields_the_integral_of_that():
    # Equations 4.3, 4.5, 4.7 and 4.8, with the parabola fitted through its three points.
    cut_in, rated, middle = 4.18, 9, (4.18 + 9) / 2
    parabola = np.polyfit([cut_in, middle, rated], [0, (middle / rated) ** 3, 1], 2)
    speeds = np.linspace(cut_in, 10, 20001)
    density = speeds * math.pi / 72 * np.exp(-(speeds**2) * math.pi / 144)
    share = np.trapezoid(np.polyval(parabola, np.minimum(speeds, rated)) * density, speeds)
    result = runs.example({"turbine.curve_shape": "justus"})
    assert result["turbine.produced"] == pytest.approx(15 * 8760 * share, rel=0.01)


@pytest.mark.parametrize("cows", [50, 400])
def test_its_stores_carry_any_herd_through_two_calm_days(cows):
    calm = {"site.wind_speed": 0, "grid.import_limit": 0, "run.duration": "3 d", "dairy.cows": cows}
    for store in ("ice_bank", "hot_water"):
        calm |= {f"{store}.initial_fill": 1, f"{store}.heat_loss": 0}
    result = runs.example(calm)
    assert result.series["dairy.unmet"][:48] == pytest.approx(0, abs=1e-9)
    assert result.series["dairy.served"][48:] == pytest.approx(0, abs=1e-9)


@pytest.mark.parametrize("name", ["exact", "conservation", "storage"])
def test_its_other_studies_run_cleanly(name):
    result = windwright.run_study(windwright.load("example:dairy-farm"), name, workers=1)
    assert result.rows
    assert not result.warnings
