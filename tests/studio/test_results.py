import threading

import pytest
from PySide6.QtCore import QPointF
from PySide6.QtGui import QGuiApplication

import windwright
from windwright.records.clock import DAY
from windwright_studio import theme
from windwright_studio.simulation import State
from windwright_studio.worker import Worker


def test_every_example_shows_every_panel(user):
    results = user.window.results
    for name in windwright.examples():
        user.window.files.open(f"example:{name}")
        assert user.wait(), (name, user.simulation.problems)
        for title in results.panels:
            panel = results.turn_to(title)
            assert panel.isVisible()
            user.settle()
            panel.grab()
        assert results.tabs.width() >= results.tabs.sizeHint().width(), "the tabs do not fit"
        assert (user.window.width(), user.window.height()) == (1366, 768), name


def test_zooming_in_shows_the_steps_themselves(village):
    panel = village.window.results.turn_to("Time series")
    assert "means over 1 day" in panel.plot.strips[-1].axes.getAxis("bottom").labelText
    panel.zooms["Week"].click()
    village.pick(panel.variable, "site.wind_speed")
    start, end = panel.plot.span()
    assert end - start == 7 * DAY
    assert {tuple(strip.axes.viewRange()[0]) for strip in panel.plot.strips} == {(start, end)}

    result = village.wait()
    hour = list(result.times.astype(int)).index(start) + 30
    village.lay_out()
    at = panel.plot.strips[0].axes.vb.mapViewToScene(QPointF(start + 30.5 * 3600, 10))
    panel.plot.graphics.scene().sigMouseMoved.emit(at)
    reading = panel.plot.readout.text()
    assert reading.startswith(result.clock.label(hour))
    assert f"site.wind_speed: {result.series['site.wind_speed'][hour]:.3g} m/s" in reading
    assert f"battery: {100 * result.series['battery.fill'][hour]:.3g}% full" in reading


def test_the_costs_copy_as_numbers(village):
    village.window.results.turn_to("Costs").table.copy()
    label, total, *parts = QGuiApplication.clipboard().text().splitlines()[-1].split("\t")
    assert label == "Total"
    assert float(total) == pytest.approx(village.wait()["costs.net_present"])
    assert sum(map(float, parts)) == pytest.approx(float(total))


def test_a_click_on_a_problem_goes_to_its_field(village):
    village.command("Period")
    village.type("duration", "20 years")
    village.type("step", "1 s")
    village.wait()
    village.click("bus")
    problems = village.window.results.turn_to("Problems").list
    assert "100 million" in problems.item(0).text()
    village.click_row(problems, 0)
    assert village.field("duration").editor.entry.hasFocus()


def test_a_long_run_streams_and_stops(village):
    village.command("Live")
    village.command("Period")
    village.type("duration", "150 years")
    village.type("step", "1 min")
    assert village.simulation.state is State.STALE
    with village.qtbot.waitSignal(village.simulation.progressed, timeout=60_000):
        village.command("Run")
    assert village.window.status.bar.isVisible()
    assert village.window.results.panels["Time series"].plot.clock.years > 149
    village.command("Stop")
    assert village.simulation.state is State.STOPPED
    assert village.simulation.current is None


def test_the_dark_theme_reaches_the_plots_and_is_remembered(village):
    village.command("Dark theme")
    plot = village.window.results.panels["Time series"].plot
    assert plot.graphics.backgroundBrush().color().name() == theme.DARK.surface
    assert village.window.workspace.settings.value("theme") == "dark"


def test_newer_work_cancels_older(qtbot):
    worker, gate, finished, started = Worker(), threading.Event(), [], []
    worker.finished.connect(finished.append)
    worker.submit(lambda task: gate.wait() and "first")
    worker.submit(started.append)
    worker.submit(lambda task: "last")
    gate.set()
    qtbot.waitUntil(lambda: not worker.busy)
    assert (finished, started) == (["last"], [])
