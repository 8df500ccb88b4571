"""Starts the studio: ``windwright-studio [FILE]``."""

import argparse
import os
import sys
import traceback
from collections.abc import Sequence
from functools import partial
from types import TracebackType

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from windwright_studio.window import MainWindow
from windwright_studio.workspace import Workspace

NO_DISPLAY = "There is no display for the studio. Try: windwright run example:island-village"
FIRST_PAINT_MILLISECONDS = 50


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        prog="windwright-studio", description="Design wind power systems with storage."
    )
    parser.add_argument("file", nargs="?", help="a project (.h5), a design (.toml) or example:NAME")
    source = parser.parse_args(arguments).file
    if not _has_display():
        print(NO_DISPLAY, file=sys.stderr)
        return 2
    application = QApplication(["windwright-studio"])
    prepare(application)
    window = MainWindow()
    sys.excepthook = partial(report_bug, window.workspace)
    window.show()
    QTimer.singleShot(FIRST_PAINT_MILLISECONDS, window, partial(window.start, source))
    return application.exec()


def prepare(application: QApplication) -> None:
    """The same look on every system."""
    application.setApplicationName("Windwright")
    application.setStyle("Fusion")
    if sys.platform != "darwin":  # A point is smaller there, and the system's size is right.
        font = application.font()
        font.setPointSizeF(9)
        application.setFont(font)


def report_bug(
    workspace: Workspace,
    kind: type[BaseException],
    error: BaseException,
    trace: TracebackType | None,
) -> None:
    if sys.stderr:
        traceback.print_exception(kind, error, trace)
    message = f"Something went wrong inside Windwright: {error!r}\nYour design is still here."
    workspace.tell(message, failure=True)


def _has_display() -> bool:
    names = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    return sys.platform != "linux" or any(os.environ.get(name) for name in names)
