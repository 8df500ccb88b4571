"""Makes the pictures in docs/images from the real window.

With no display: xvfb-run -a -s "-screen 0 1366x768x24" python docs/make_screenshots.py
"""

import tempfile
import time
from datetime import datetime
from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QApplication

from windwright.records.clock import seconds_at
from windwright_studio.app import prepare
from windwright_studio.document import Selection
from windwright_studio.panels.time_series import TimeSeriesPanel
from windwright_studio.window import MainWindow

IMAGES = Path(__file__).parent / "images"


def settle(window: MainWindow) -> None:
    """Wait for the run, and then for the layout and painting that follow it."""
    calm = 0
    while calm < 20:
        QApplication.processEvents()
        time.sleep(0.01)
        calm = 0 if window.workspace.simulation.running else calm + 1


def shoot(window: MainWindow, name: str) -> None:
    settle(window)
    window.canvas.fit()
    window.grab().save(str(IMAGES / f"{name}.png"))


def take_pictures(window: MainWindow) -> None:
    document = window.workspace.document
    window.resize(1366, 768)
    window.show()
    window.start("example:island-village")
    settle(window)
    document.select(Selection.of("battery"))
    assert window.inspector.page.form
    window.inspector.page.form.unfold("capital_cost")
    series = window.results.turn_to("Time series")
    assert isinstance(series, TimeSeriesPanel)
    fortnight = (seconds_at(datetime(2025, 10, day)) for day in (6, 20))
    series.plot.strips[0].axes.setXRange(*fortnight, padding=0)
    shoot(window, "studio")

    window.commands.actions["Dark theme"].trigger()
    document.select(Selection.of("village"))
    window.results.turn_to("Costs")
    shoot(window, "studio-dark")
    window.close()


if __name__ == "__main__":
    application = QApplication([])
    prepare(application)
    with tempfile.TemporaryDirectory() as folder:
        QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, folder)
        take_pictures(MainWindow())
