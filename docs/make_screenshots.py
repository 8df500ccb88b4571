"""Makes the pictures of the studio's page and of the tutorial, whose steps it follows.

With no display: xvfb-run -a -s "-screen 0 1366x768x24" python docs/make_screenshots.py
"""

import tempfile
import time
from datetime import datetime
from pathlib import Path

import numpy as np
from PySide6.QtCore import QEvent, QSettings
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication, QWidget

from windwright.design.kinds import all_kinds
from windwright.records.clock import seconds_at
from windwright_studio import edits
from windwright_studio.app import prepare
from windwright_studio.document import Selection
from windwright_studio.panels.time_series import TimeSeriesPanel
from windwright_studio.window import MainWindow
from windwright_studio.worker import Worker

IMAGES = Path(__file__).parent / "images"
PLACES = {
    "wind_turbine": (-280, -60),
    "generator": (-280, 60),
    "bus": (0, 0),
    "battery": (0, 140),
    "electric_load": (280, 0),
}


def settle(window: MainWindow) -> None:
    """Wait for all work, and then for the layout and painting that follow it."""
    calm = 0
    while calm < 20:
        QApplication.processEvents()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        time.sleep(0.01)
        workers = (window.workspace.insight, *window.findChildren(Worker))
        calm = 0 if any(each.busy for each in workers) else calm + 1


def in_few_colours(image: QImage) -> QImage:
    """A third of the size on disk: the commonest colours, each unlike those before it."""
    image = image.convertToFormat(QImage.Format.Format_RGB32)
    colours, counts = np.unique(np.frombuffer(image.constBits(), np.uint32), return_counts=True)
    parts = colours.view(np.uint8).reshape(-1, 4).astype(float)
    distances, table = np.full(len(colours), 1e6), []
    for _ in range(256):
        chosen = (distances * np.sqrt(counts)).argmax()
        table.append(int(colours[chosen]))
        distances = np.minimum(distances, ((parts - parts[chosen]) ** 2).sum(axis=1))
    return image.convertToFormat(QImage.Format.Format_Indexed8, table)


def shoot(window: MainWindow, name: str, part: QWidget | None = None) -> None:
    settle(window)
    window.canvas.fit()
    window.banner.hide()
    settle(window)
    in_few_colours((part or window).grab().toImage()).save(str(IMAGES / f"{name}.png"))


def time_series(window: MainWindow) -> TimeSeriesPanel:
    settle(window)
    panel = window.results.turn_to("Time series")
    assert isinstance(panel, TimeSeriesPanel)
    return panel


def change(window: MainWindow, path: str, value: object) -> None:
    with window.workspace.document.editing(path) as draft:
        draft.design.set(path, value)
    settle(window)


def tutorial(window: MainWindow) -> None:
    document = window.workspace.document
    for kind, place in PLACES.items():
        edits.add_component(document, all_kinds()[kind], place)
    with document.editing("Wire") as draft:
        for supplier in ("wind_turbine", "generator", "battery"):
            draft.design.connect(supplier, "bus")
        for consumer in ("battery", "electric_load"):
            draft.design.connect("bus", consumer)
    change(window, "site.weather", "sample:sand-point")
    window.commands.actions["Pin as baseline"].trigger()
    document.select(Selection.of("battery"))
    change(window, "battery.capacity", 600)
    shoot(window, "tutorial-live")

    document.select(Selection.of("generator"))
    change(window, "generator.rated_power", 35)
    shortages = time_series(window).pane.shortages
    shortages.itemClicked.emit(shortages.item(0))
    shoot(window, "tutorial-why")
    document.history.setClean()


def overview(window: MainWindow) -> None:
    window.files.open("example:island-village")
    window.workspace.document.select(Selection.of("battery"))
    start, end = (seconds_at(datetime(2025, 10, day)) for day in (6, 20))
    time_series(window).plot.show_period(start, end)
    shoot(window, "studio")

    window.commands.actions["Dark theme"].trigger()
    window.files.open("example:ranch-water")
    window.workspace.document.select(Selection.of("windpump"))
    window.results.turn_to("Flows")
    shoot(window, "studio-dark")


def main() -> None:
    application = QApplication([])
    prepare(application)
    with tempfile.TemporaryDirectory() as folder:
        QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, folder)
        window = MainWindow()
        window.resize(1366, 768)
        window.show()
        window.start()
        tutorial(window)
        overview(window)
        window.close()


if __name__ == "__main__":
    main()
