"""A studio window for the benchmarks. With no display it is drawn off screen."""

import os
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from PySide6.QtCore import QEventLoop, QSettings, QTimer
from PySide6.QtWidgets import QApplication

from windwright_studio.app import prepare
from windwright_studio.window import MainWindow
from windwright_studio.worker import Worker

if sys.platform == "linux" and not {"DISPLAY", "WAYLAND_DISPLAY"} & os.environ.keys():
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")


@contextmanager
def studio(source: str) -> Iterator[MainWindow]:
    """At 1366 x 768, with settings of its own, once ``source`` has run."""
    application = QApplication([])
    prepare(application)
    with tempfile.TemporaryDirectory() as folder:
        QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, folder)
        window = MainWindow()
        window.resize(1366, 768)
        window.show()
        window.start(source)
        settle(window)
        try:
            yield window
        finally:
            window.workspace.document.history.setClean()
            window.close()


def wait_until(done: Callable[[], object]) -> None:
    """Handle events, asleep between them as the program is, and then paint what is due."""
    alarm = QTimer(interval=50)
    alarm.start()
    while not done():
        QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
    for _ in range(3):  # A change of a plot asks for a layout, and that for a painting.
        QApplication.processEvents()


def settle(window: MainWindow) -> None:
    """Wait for the run, the advice on it, and whatever the tab in front works out."""
    workspace, workers = window.workspace, window.findChildren(Worker)
    wait_until(lambda: not any(each.busy for each in (workspace.insight, *workers)))


def edit(window: MainWindow, values: dict[str, object]) -> None:
    with window.workspace.document.editing("Benchmark") as draft:
        for path, value in values.items():
            draft.design.set(path, value)
