import pytest
from PySide6.QtCore import QPoint, QPointF, Qt

from windwright_studio import display_units, theme
from windwright_studio.studies.wording import in_shown_units

LEFT = Qt.MouseButton.LeftButton


def scene_point(analyst, x, y):
    return analyst.results.chart.sheet.axes.vb.mapViewToScene(QPointF(x, y))


def test_a_table_marks_a_failure_sorts_and_copies(analyst):
    analyst.open_house(kind="sweep", vary={"battery.capacity": [2, -1, 10]})
    analyst.run()
    analyst.show("Table")
    assert analyst.column("") == ["Use", "✕ Failed", "Use"]
    assert "1 of 3 designs failed" in analyst.results.findings.toPlainText()
    table = analyst.results.table
    analyst.click_cell(table, 1, 0)
    assert analyst.design.get("battery.capacity") == 3
    assert not analyst.results.user.isVisible()

    header = table.horizontalHeader()
    at = QPoint(header.sectionViewportPosition(2) + 30, 8)
    analyst.qtbot.mouseClick(header.viewport(), LEFT, pos=at)
    assert analyst.column("Capital") == ["$600", "$3,000", "–"]
    analyst.qtbot.mouseClick(header.viewport(), LEFT, pos=at)
    assert analyst.column("Capital") == ["$3,000", "$600", "–"]
    analyst.push(analyst.results.copier)
    titles, first, second, _ = analyst.copied()
    assert (titles[0], first[0]) == ("battery.capacity (kWh)", "10")
    assert float(second[titles.index("Demand met (share)")]) == 0.5
    analyst.click_cell(table, 0, 0)
    assert analyst.design.get("battery.capacity") == 10


def test_a_cell_of_a_heat_map_is_read_and_used(analyst):
    vary = {"house.scale": [0.5, 1], "battery.capacity": [0, 2, 4]}
    analyst.open_house(kind="sweep", vary=vary, require=["= system.reliability.quantity >= 0.6"])
    analyst.run()
    assert analyst.results.findings.toPlainText().startswith("3 of 6 designs meet")
    assert analyst.legend() == ["house.scale 0.5", "house.scale 1", "✕ Misses a requirement"]
    analyst.command("Dark theme")
    analyst.show("Chart", "Demand met, as a map")
    chart = analyst.results.chart
    assert chart.graphics.backgroundBrush().color().name() == theme.DARK.surface
    assert analyst.axis_titles() == ["battery.capacity (kWh)", "house.scale"]
    at = scene_point(analyst, 1.4, 0.6)
    assert chart.reading_at(at) == "battery.capacity: 2 kWh\nhouse.scale: 1\nDemand met: 50.0%"
    analyst.qtbot.mouseClick(chart.graphics.viewport(), LEFT, pos=chart.graphics.mapFromScene(at))
    analyst.push(analyst.results.user)
    assert analyst.design.get("battery.capacity") == 2


def test_a_tornado_a_distribution_and_a_path(analyst):
    analyst.open_house()
    analyst.click("battery")
    entry = analyst.field("capacity").editor.entry
    analyst.vary(entry, "New study: Sensitivity")
    analyst.run()
    analyst.show("Chart", "Capital")
    # A fifth either way of 3 kWh, at $300 for each.
    assert "As designed: $900" in analyst.legend()
    widest = analyst.results.chart.sheet.spots[-2:]
    assert [spot.x for spot in widest] == pytest.approx([720, 1080])

    analyst.vary(entry, "New study: Monte Carlo")
    card = analyst.editor("uncertain").entries[0]
    analyst.pick(card.way, "List")
    analyst.type(analyst.editor("uncertain").entries[0].editors[""].entry, "1, 5")
    analyst.type(analyst.editor("draws").entry, "40")
    analyst.run()
    analyst.show("Chart", "Capital")
    low, _, high, band = analyst.legend()
    assert (low, high, band) == ("P10: $300", "P90: $1,500", "Shaded: 95% interval")
    # Wilson's upper end for none in 40 is 1.96² / (40 + 1.96²).
    assert "a chance of 0% (95% sure: 0% to 8.8%)" in analyst.results.findings.toPlainText()

    analyst.vary(entry, "New study: Optimize under uncertainty")
    assert "price on shortage" in analyst.bar.status.text()
    for name, text in {"shortage_price": 1, "iterations": 4, "draws": 1, "test_draws": 2}.items():
        analyst.type(analyst.editor(name).entry, str(text))
    assert analyst.run().best["changes"]["battery.capacity"] > 3
    assert "against the start." in analyst.results.findings.toPlainText()
    analyst.show("Chart", "Path of battery.capacity")
    assert analyst.axis_titles() == ["Step", "battery.capacity (kWh)"]
    analyst.show("Table", "Means over years that the search has not seen")
    assert analyst.column("Design") == ["Start", "Answer"]


def test_the_tab_takes_more_height_and_gives_it_back(analyst):
    dock, before = analyst.window.results, analyst.window.results.height()
    analyst.open_house(kind="sweep")
    analyst.until(lambda: dock.height() > before + 100)
    dock.turn_to("Costs")
    analyst.until(lambda: dock.height() == before)
    dock.turn_to("Studies")
    analyst.until(lambda: dock.height() > before + 100)
    analyst.push(analyst.panel.room_switch)
    analyst.until(lambda: dock.height() == before)


def test_a_study_that_ends_out_of_sight_says_so(analyst):
    analyst.open_house(kind="sweep", vary={"battery.capacity": [1]})
    analyst.push(analyst.bar.runner)
    results = analyst.window.results
    results.turn_to("Costs")
    place = list(results.panels).index("Studies")
    assert results.tabs.tabText(place) == "Studies (running)"
    analyst.finish()
    assert results.tabs.tabText(place) == "Studies"
    assert analyst.message == "The study test has finished."


def test_sentences_follow_the_display_units(qapp):
    metric = "1,000 m³/d at 10 m/s, 3 m up, costs $1.00/m³ with 5 more, tank_2 m and 7 kWh."
    assert in_shown_units(metric) == metric
    display_units.choose(display_units.US)
    shown = in_shown_units(metric)
    display_units.choose(display_units.METRIC)
    assert shown == (
        "264,172 gal/d at 22.4 mph, 9.84 ft up, costs $3.79/kgal with 5 more, tank_2 m and 7 kWh."
    )
