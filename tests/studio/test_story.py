"""Draw a wind, battery and diesel system, run it on a real year, see its cost, save it."""

import pytest

import windwright
from windwright.results.wording import format_figure


def test_from_an_empty_canvas_to_a_saved_project(user, tmp_path):
    window = user.window
    user.drop("wind_turbine", -280, -110)
    user.drop("generator", -280, 110)
    user.drop("battery", 0, 0)
    user.drop("electric_load", 280, 0)
    user.drag("wind_turbine.out", "battery.in")
    user.drag("wind_turbine.out", "electric_load")
    user.drag("electric_load.in", "battery.out")
    user.drag("generator.out", "electric_load.in")
    assert [wire.components for wire in user.design.wires] == [
        ("wind_turbine", "battery"),
        ("wind_turbine", "electric_load"),
        ("battery", "electric_load"),
        ("generator", "electric_load"),
    ]
    assert user.wait()["wind_turbine.produced"] == 0
    assert user.canvas.drawing.nodes["wind_turbine"].face.severity == "warning"

    user.command("Site")
    user.pick(user.field("weather").editor.box, "Sand Point")
    first = user.wait()
    assert first["wind_turbine.produced"] > 100_000
    assert not user.simulation.problems
    shown = window.results.headlines.shown()
    assert shown["Cost per kWh"] == format_figure(first["costs.per_kwh"], "$/kWh")
    plot = window.results.turn_to("Time series").plot
    labels = [key.label for key in plot.legend.keys]
    assert labels[:3] == ["wind_turbine", "battery", "generator"]
    from_battery = plot.strips[0].values[1].mean()
    assert from_battery * 8760 == pytest.approx(first["electric_load.served_by.battery"])

    user.click("battery")
    user.type("capacity", "1.2 MWh")
    second = user.wait()
    assert user.canvas.drawing.nodes["battery"].face.size == "1,200 kWh"
    assert second["system.fuel"] < first["system.fuel"]
    assert window.results.headlines.shown()["Net present cost"] != shown["Net present cost"]
    assert plot.strips[0].values[1].mean() > from_battery
    costs = window.results.turn_to("Costs").table
    assert costs.item(0, costs.headings.index("battery")).text() == "$420,000"

    drawn, file = user.design, tmp_path / "village.h5"
    assert window.isWindowModified()
    user.will_answer(tmp_path / "village")
    user.command("Save")
    assert not window.isWindowModified()
    assert windwright.load_result(file).summary == second.summary

    user.command("New")
    assert not user.canvas.drawing.nodes
    user.will_answer(file)
    user.command("Open")
    assert user.design == drawn
    assert user.wait().summary == second.summary
