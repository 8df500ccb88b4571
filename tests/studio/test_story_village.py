"""A village's meter file and a mast's file are imported, and the plant is sized for 99%."""

from datetime import datetime, timedelta

import numpy as np
import pytest
from PySide6.QtCore import QPoint
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtWidgets import QApplication, QMenu

import windwright
from studio.inspecting import accept, answer, drop_file, idle, import_file, lines_of

START, DAYS = datetime(2024, 3, 1), 28


def write_meter(path):
    """Half-hourly kWh with no unit, day first and with decimal commas. It gives the total."""
    hours = np.arange(DAYS * 48) / 2
    amounts = np.round(6 + 3 * np.sin(2 * np.pi * (hours - 13) / 24), 2)
    lines = (
        f"{START + timedelta(hours=hour):%d/%m/%Y %H:%M};{amount:.2f}".replace(".", ",")
        for hour, amount in zip(hours, amounts, strict=True)
    )
    path.write_text("Date;Consumption\n" + "\n".join(lines))
    return amounts.sum()


def write_mast(path):
    """Hourly wind at two heights, with a shear exponent of 0.2 and half a day missing."""
    hours = np.arange(DAYS * 24)
    lower = 6.5 + 2.5 * np.sin(hours / 11) + 1.5 * np.sin(hours / 3.7)
    lines = (
        f"{START + timedelta(hours=int(hour))},{speed:.3f},{speed * 2**0.2:.3f},{hour * 7 % 360}"
        for hour, speed in zip(hours, lower, strict=True)
        if not 300 <= hour < 312
    )
    heading = "Timestamp,Wind speed 20m (m/s),Wind speed 40m (m/s),Direction (deg)"
    path.write_text(f"Hill mast\n{heading}\n" + "\n".join(lines))


def vary(user, owner, name, offer):
    user.click(owner)
    entry = user.field(name).editor.entry
    reason = QContextMenuEvent.Reason.Mouse
    QApplication.sendEvent(entry, QContextMenuEvent(reason, QPoint(), entry.mapToGlobal(QPoint())))
    menu = QApplication.activePopupWidget()
    actions = [action for inner in menu.findChildren(QMenu) for action in inner.actions()]
    next(action for action in actions if action.text().startswith(offer)).trigger()
    menu.close()


def test_a_village_from_its_meter_and_a_mast(user, tmp_path, monkeypatch):
    # On a slow machine the study would start other processes, which outlive the window.
    monkeypatch.setattr("windwright.studies.crews.Cores.muster", lambda *_: None)
    meter, mast = tmp_path / "meter.csv", tmp_path / "mast.csv"
    metered = write_meter(meter)
    write_mast(mast)
    user.drop("bus", 0, 0)
    for kind, x, y in (("wind_turbine", -260, 0), ("battery", 0, -110)):
        user.drop(kind, x, y)
        user.drag(f"{kind}.out", "bus")

    dialog = drop_file(user, meter, (260, 0))
    assert dialog.target.currentText() == "A new electric load"
    answer(user, dialog, "kWh")
    assert any("day-first" in line for line in lines_of(dialog.review.assumptions))
    accept(user, dialog)
    user.drag("bus.out", "electric_load")

    dialog = import_file(user, mast)
    assert "12 h" in dialog.question.text.text()
    answer(user, dialog, "Copy the nearest days")
    accept(user, dialog)
    meter.unlink()
    mast.unlink()
    assert user.wait()["electric_load.demand"] == pytest.approx(metered)

    page = idle(user, user.window.results.turn_to("Wind"))
    assert page.found.wind.shear.exponent == pytest.approx(0.2, abs=1e-3)
    first = user.wait()

    vary(user, "wind_turbine", "rated_power", "New study: Optimize")
    vary(user, "battery", "capacity", "Add to optimize")
    studies = user.window.results.turn_to("Studies")
    (requirement,) = studies.setup.form.fields["require"].editor.entries
    user.type(requirement.limit, "99")
    studies.run_bar.runner.click()
    user.until(studies.results.user.isVisible)
    studies.results.user.click()
    sized = user.wait()
    assert 0.99 <= sized["electric_load.reliability.quantity"] < 0.995
    assert sized["costs.net_present"] < first["costs.net_present"]

    user.will_answer(tmp_path / "village.h5")
    user.command("Save")
    reopened = windwright.simulate(windwright.load(tmp_path / "village.h5"))
    assert reopened["costs.per_kwh"] == sized["costs.per_kwh"]
