import threading

import pytest
from PySide6.QtCore import Qt

from windwright import Design
from windwright.design import units
from windwright.results.unit_systems import US_UNITS
from windwright_studio import warm_up


@pytest.mark.parametrize("unit", US_UNITS)
def test_each_conversion_agrees_with_pint(unit):
    conversion = US_UNITS[unit]
    shown = conversion.shown(7.0)
    # pint's acre is the survey acre, four millionths larger than the international one.
    tolerance = 5e-6 if unit == "ha" else 1e-9
    assert units.quantity(f"{shown} {conversion.unit}", unit) == pytest.approx(7, rel=tolerance)
    assert conversion.written(shown) == pytest.approx(7)


def test_the_problems_and_a_nodes_tooltip_follow_the_units(user):
    design = Design(layout={"turbine": (0, 0)})
    design.add("turbine", "wind_turbine", cut_in_speed=10, rated_speed=9)
    user.document.open(design)
    user.settle()
    user.canvas.setFocus()
    user.press(Qt.Key.Key_F9)
    problems = user.window.results.panels["Problems"].list
    for text in (problems.item(0).text(), user.canvas.drawing.nodes["turbine"].toolTip()):
        assert "cut-in speed of 22.4 mph" in text


def test_the_library_of_units_is_loaded_off_the_windows_thread(user, monkeypatch):
    threads = []
    monkeypatch.setattr(warm_up, "QUIET_MILLISECONDS", 1)
    monkeypatch.setattr(units, "conversion", lambda *_: threads.append(threading.current_thread()))
    warm_up.warm_up(user.window.workspace)
    user.until(lambda: threads)
    assert threads[0] is not threading.main_thread()
