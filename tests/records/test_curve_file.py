import pytest

import windwright

DESIGN = """
format = 1
wires = [{ from = "turbine", to = "homes" }]
run.duration = "1 d"
site = { wind_speed = 8, anemometer_height = 30 }
components.homes = { kind = "electric_load", demand = 100 }
[components.turbine]
kind = "wind_turbine"
power_curve = { file = "curve.csv", unit = "W" }
density_correction = false
capital_cost = "= 1000 * rated_power"
"""


@pytest.fixture
def design(tmp_path):
    (tmp_path / "curve.csv").write_text("Speed (m/s),Power\n4,0\n12,6000\n20,6000\n")
    (tmp_path / "farm.toml").write_text(DESIGN)
    return windwright.load(tmp_path / "farm.toml")


def test_a_curve_and_the_rating_come_from_the_file_as_it_is_now(design, tmp_path):
    result = windwright.simulate(design)
    assert result["turbine.produced"] == pytest.approx(3 * 24)
    assert result["costs.by_component.turbine.purchase"] == 6000
    (tmp_path / "curve.csv").write_text("Speed (m/s),Power\n4,0\n12,12000\n20,12000\n")
    assert windwright.simulate(design)["turbine.produced"] == pytest.approx(6 * 24)


def test_a_project_holds_the_points_and_a_design_names_its_missing_file(design, tmp_path):
    windwright.save(tmp_path / "farm.h5", design)
    (tmp_path / "curve.csv").unlink()
    held = windwright.load(tmp_path / "farm.h5").get("turbine.power_curve")
    assert held == [[4, 0], [12, 6], [20, 6]]
    (problem,) = windwright.check(design)
    assert (problem.component, problem.parameter) == ("turbine", "power_curve")
    assert "cannot read 'curve.csv'" in problem.message
