"""In five-stores, change which store is drawn first, and find out why the worst shortage came."""

from itertools import groupby

import numpy as np
from PySide6.QtCore import Qt

LEFT = Qt.MouseButton.LeftButton


def first_store_for_the_homes(user):
    flows = user.window.results.turn_to("Flows")
    user.qtbot.mouseClick(flows.views.buttons["Dispatch order"], LEFT)
    return next(line.text.split()[0] for _, line in flows.table.rows if "homes" in line.text)


def worst_hour(unmet):
    """Of the unbroken spell in which most was missing."""
    spells = [list(hours) for short, hours in groupby(range(len(unmet)), lambda h: unmet[h] > 1e-6)]
    worst = max(spells, key=lambda hours: unmet[hours].sum())
    return worst[np.argmax(unmet[worst])]


def test_reorder_the_stores_and_explain_the_worst_shortage(user):
    window = user.window
    user.command("Welcome page")
    user.qtbot.mouseClick(window.welcome.gallery.cards["five-stores"], LEFT)
    before = user.wait()
    assert first_store_for_the_homes(user) == "flywheel"

    user.click("battery")
    lists = window.inspector.page.priorities.lists.values()
    order = next(each for each in lists if each.title.text() == "homes draws first from")
    user.qtbot.mouseClick(order.buttons["up"], LEFT)
    after = user.wait()
    assert first_store_for_the_homes(user) == "battery"
    assert after["homes.served_by.battery"] > before["homes.served_by.battery"]

    series = window.results.turn_to("Time series")
    user.click_row(series.pane.shortages, 0)
    user.settle()
    hour = worst_hour(after.series["heating.unmet"])
    gap = f"{after.series['heating.unmet'][hour]:.3g} kW"
    assert series.pane.heading.text() == after.clock.label(hour)
    reason = series.pane.words.toPlainText().splitlines()[0]
    assert reason.startswith(f"heating is short by {gap}: rotor gives all its")
    assert reason.endswith("salt is empty.")
    assert after.series["salt.level"][hour] < 1e-9
    assert after.series["rotor.spilled"][hour] < 1e-9
    assert f"{gap} short" in user.canvas.drawing.nodes["heating"].face.help
    start, end = series.plot.span()
    assert start < series.plot.strips[0].cursor.value() < end < start + 7 * 86400

    problems = window.results.turn_to("Problems").list
    (salt,) = problems.findItems("salt: is never more than", Qt.MatchFlag.MatchStartsWith)
    user.click_row(problems, problems.row(salt))
    assert user.document.selection.components == {"salt"}
