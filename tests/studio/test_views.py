"""The tabs of results, on a design whose figures are known by hand."""

import time
import weakref

import numpy as np
import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QGuiApplication, QImage
from pytest import approx

from designs import battery, design, load, part, source
from windwright_studio import display_units
from windwright_studio.panels.table import Cell, ResultTable

LEFT, GALLON = Qt.MouseButton.LeftButton, 0.003785411784


def show(user, made):
    made.run = {**made.run, "start": "2025-01-31"}
    made.layout = {name: (240 * place, 0) for place, name in enumerate(made.components)}
    user.document.open(made)
    user.wait()
    return user


@pytest.fixture
def farm(user):
    """Two days, with 5 kW from midnight to noon for a load of 2 kW.

    Each day the wind serves 24 kWh, stores 12 and spills 24, and from 18:00 12 kWh are missing.
    """
    wind, wires = source([5] * 12 + [0] * 12), "wind > house, wind > store > house"
    return show(user, design(48, wires, wind=wind, store=battery(12), house=load(2)))


def tab(user, title, view=""):
    panel = user.window.results.turn_to(title)
    if view:
        user.qtbot.mouseClick(panel.views.buttons[view], LEFT)
    user.settle()
    return panel


def copied(widget, command="Copy"):
    next(action for action in widget.actions() if action.text().startswith(command)).trigger()
    return [line.split("\t") for line in QGuiApplication.clipboard().text().splitlines()]


def click_at(user, plot, hours):
    user.lay_out()
    spot = plot.strips[0].axes.vb.mapViewToScene(QPointF(plot.span()[0] + hours * 3600, 1))
    viewport, at = plot.graphics.viewport(), plot.graphics.mapFromScene(spot)
    user.qtbot.mouseClick(viewport, LEFT, pos=at)
    user.settle()


def test_the_cursor_explains_a_step_moves_on_and_follows_an_edit(farm):
    panel = tab(farm, "Time series")
    pane = panel.pane
    assert pane.shortages.item(0).text() == "house: 12 kWh short\n2025-01-31 18:00, for 6 h"
    click_at(farm, panel.plot, 17.5)
    assert pane.words.toPlainText() == "house gets 2 kW from store."
    pane.later.click()
    farm.settle()
    assert pane.heading.text() == "2025-01-31 18:00"
    assert "house is short by 2 kW: wind has nothing to give; store is empty." in (
        pane.words.toPlainText()
    )
    farm.click("store")
    farm.type("capacity", "13")
    farm.settle()
    assert "short by 1 kW" in pane.words.toPlainText()
    pane.back.click()
    assert pane.shortages.isVisible()
    assert not panel.plot.strips[0].cursor.isVisible()


@pytest.mark.skipif(not hasattr(time, "tzset"), reason="the zone cannot be changed here")
def test_the_axis_is_in_site_time_whatever_the_computers_zone(farm, monkeypatch, request):
    request.addfinalizer(time.tzset)
    with monkeypatch.context() as patch:
        patch.setenv("TZ", "NPT-5:45")
        time.tzset()
        plot = tab(farm, "Time series").plot
        plot.grab()
        axis, (start, end) = plot.strips[-1].axes.getAxis("bottom"), plot.span()
        names = {
            (value - start) / 3600: name
            for spacing, values in axis.tickValues(start, end, 800)
            for value, name in zip(values, axis.tickStrings(values, 1, spacing), strict=True)
        }
    assert (names[12], names[24]) == ("12:00", "1 Feb")


def test_the_flows_as_a_diagram_and_as_tables(farm):
    flows = tab(farm, "Flows")
    flows.grab()
    heights = {stop.name: bar.height() for stop, bar in flows.diagram.bars.items()}
    assert heights["wind"] / heights["Spilled"] == approx(120 / 48)
    assert ["Unmet", "house", "24"] in copied(flows.figure, "Copy as a table")
    assert copied(tab(farm, "Flows", "Who served").table)[1:] == [
        ["house", "wind", "48", "kWh", "0.5"],
        ["house", "store", "24", "kWh", "0.25"],
        ["house", "(unmet)", "24", "kWh", "0.25"],
    ]


def test_months_add_up_to_the_year(farm):
    monthly, day = tab(farm, "Monthly"), ["48", "24", "12", "12", "24"]
    assert copied(monthly.table) == [
        ["Month", "Demand kWh", "wind kWh", "store kWh", "Unmet kWh", "Spilled kWh"],
        ["Jan 2025", *day],
        ["Feb 2025", *day],
        ["Total", "96", "48", "24", "24", "48"],
    ]
    monthly.periods.buttons["Years"].click()
    assert copied(monthly.table)[1:] == [["2025", "96", "48", "24", "24", "48"]]
    farm.pick(monthly.total, "house.reliability.time")
    assert copied(monthly.table)[1:] == [["Jan 2025", "75"], ["Feb 2025", "75"]]


def test_a_long_run_is_summed_by_year_at_first(user):
    show(user, design(24 * 1500, "wind > house", step="24 h", wind=source(1), house=load(1)))
    assert ["2026", "8760", "8760"] in copied(tab(user, "Monthly").table)


def test_the_spread_of_a_variable(farm):
    def shown(view):
        plot = tab(farm, "Distributions", view).plot
        plot.grab()
        return plot.shown

    histogram = shown("Histogram")
    assert histogram.across == "wind.available (kW)"
    assert histogram.ys[histogram.ys > 0].tolist() == [50, 50]
    duration = shown("Duration")
    assert np.interp([49, 51], duration.xs, duration.ys).tolist() == [5, 0]
    assert shown("Heat map").ys.tolist() == [[5] * 12 + [0] * 12] * 2
    cross = shown("Cross plot")
    assert set(zip(cross.xs, cross.ys, strict=True)) == {(2, 5), (2, 0)}


def test_the_steps_are_filtered_and_copied(farm):
    listing = tab(farm, "Steps")
    farm.type(listing.filter, "store.fill")
    rows = copied(listing.table)
    assert (len(rows), rows[0]) == (49, ["Time", "store.fill (%)"])
    assert rows[3] == ["2025-01-31 02:00", "50"]


def test_water_is_shown_in_gallons(user, request):
    request.addfinalizer(lambda: display_units.choose(display_units.METRIC))
    spring, herd = source(1, carrier="water"), part("water_demand", demand=1)
    show(user, design(24, "spring > herd", spring=spring, herd=herd))
    (strip,) = tab(user, "Time series").plot.strips
    user.command("US units")
    assert "gal/min" in strip.axes.getAxis("left").labelText
    assert strip.values[0] == approx(1 / GALLON / 60)
    heading, band = copied(tab(user, "Flows").figure, "Copy as a table")
    assert (heading[2], float(band[2])) == ("Amount (gal)", approx(24 / GALLON))
    assert float(copied(tab(user, "Monthly").table)[1][1]) == approx(24 / GALLON)


def test_a_plot_is_copied_and_saved(farm, tmp_path):
    plot = tab(farm, "Time series").plot
    copied(plot)
    assert QGuiApplication.clipboard().image().size() == plot.size()
    farm.will_answer(tmp_path / "days.png", tmp_path / "days.svg")
    for _ in range(2):
        copied(plot, "Save")
    assert QImage(tmp_path / "days.png").width() >= plot.width()
    assert "Site time" in (tmp_path / "days.svg").read_text(encoding="utf-8")


def test_copied_text_is_never_a_formula(qapp):
    table = ResultTable()
    table.show_rows(["a", "b"], [[Cell("=1+\t1"), Cell("-2", -2)]])
    assert copied(table)[1] == ["'=1+ 1", "-2"]
    qapp.clipboard().clear()


def test_no_hidden_tab_keeps_an_earlier_result(farm):
    for title in farm.window.results.panels:
        tab(farm, title)
    earlier = weakref.ref(farm.wait())
    farm.click("store")
    farm.type("capacity", "13")
    farm.settle()
    assert earlier() is None
