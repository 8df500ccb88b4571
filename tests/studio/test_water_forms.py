from itertools import pairwise

import numpy as np
import pytest
from PySide6.QtGui import QGuiApplication

from studio.inspecting import idle, type_on
from windwright_studio import display_units

GALLON = 3.785411784e-3


@pytest.fixture
def farm(user):
    """A well, a windpump, two pipes in series and a demand, in a steady wind."""
    kinds = ("well", "windpump", "pipe", "pipe", "water_demand")
    names = [user.drop(kind, 200 * place - 400, 0).pop() for place, kind in enumerate(kinds)]
    for source, target in pairwise(names):
        user.drag(f"{source}.out", target)
    user.command("Site")
    user.type("wind_speed", "7")
    yield user
    display_units.choose(display_units.METRIC)


def plots(user, name):
    user.click(name)
    return idle(user, user.window.inspector).page.behaviour.plots


def test_a_windpump_is_plotted_against_its_pipes_and_warns_when_it_cannot_start(farm):
    farm.click("pipe_2")
    farm.type("rise", "10")
    flow, power = plots(farm, "windpump")
    assert flow.titles == ("Wind speed at the hub (m/s)", "Flow (m³/h)")
    assert power.sketch.names == ["Rotor power", "Water power"]
    page = farm.window.inspector.page
    assert "Against 30 m" in page.behaviour.note.text()
    hourly = farm.wait()["windpump.produced"] / 8760
    assert np.interp(7, *flow.lines[0]) == pytest.approx(hourly, rel=0.01)
    farm.type("piston_diameter", "15 cm")
    farm.wait()
    assert "cannot start its pump" in page.problems.text()


def test_a_pump_test_is_typed_in_and_replaces_the_wells_losses(farm):
    farm.click("well")
    farm.field("pump_test").editor.opener.click()
    type_on(farm, 1, 0.5, 5, 4)
    assert farm.design.get("well.pump_test") == [[1, 0.5], [5, 4]]
    assert farm.wait()
    assert not farm.simulation.problems
    (drawdown,) = plots(farm, "well")
    assert np.interp(5, *drawdown.lines[0]) == pytest.approx(4, rel=0.01)


def test_people_livestock_and_irrigation_add_up(farm):
    farm.click("water_demand")
    page = farm.window.inspector.page
    assert page.form.fields["people"].isVisible()
    farm.type("people", "40")
    farm.pick(farm.field("animal").editor.box, "Goats")
    farm.type("irrigated_area", "730 m²")
    farm.wait()
    # 40 × 50 L, 100 × 8 L, and 500 mm over 730 m² in a year.
    assert "3.8 m³ in an average day" in page.finding.text()


def test_us_units_reach_fields_tables_remarks_and_plots(farm):
    farm.command("US units")
    farm.click("pipe")
    farm.type("diameter", "2")
    assert farm.design.get("pipe.diameter") == 0.0508
    assert plots(farm, "well")[0].titles == ("Flow (gal/min)", "Drawdown (ft)")
    assert farm.field("depth").editor.entry.text() == "131.23"
    farm.type("depth", "150")
    assert farm.design.get("well.depth") == 45.72
    assert farm.field("depth").editor.entry.text() == "150"
    farm.type("water_depth", "30.48 m")
    assert farm.field("water_depth").remark.text() == "is 100 ft"
    farm.type("safe_yield", "-2")
    assert farm.field("safe_yield").remark.text() == "Must be at least 0 gal/min, not -2"
    farm.command("Undo")
    editor = farm.field("pump_test").editor
    QGuiApplication.clipboard().setText("gpm\tft\n10\t5\n20\t15")
    editor.paster.click()
    assert farm.design.get("well.pump_test")[1] == pytest.approx([1200 * GALLON, 4.572])
    assert editor.grid.headings == ["Flow (gal/min)", "Drawdown (ft)"]
    assert list(editor.preview.lines[0][1]) == pytest.approx([5, 15])
    page = idle(farm, farm.window.results.turn_to("Wind"))
    assert [cell.text for cell in page.figures.rows[0]] == ["Mean at 32.8 ft", "15.7 mph"]
    farm.command("US units")
    assert farm.field("depth").editor.entry.text() == "45.72"
