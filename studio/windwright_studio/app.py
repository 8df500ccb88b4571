"""Starts the studio: ``windwright-studio [FILE]``."""

import argparse
import os
import sys
from collections.abc import Sequence
from functools import partial
from importlib.resources import files

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication, QLabel

from windwright_studio.fonts import load_fonts

NO_DISPLAY = "There is no display for the studio. Try: windwright run example:island-village"
FIRST_PAINT_MILLISECONDS = 50
SWITCH_SECONDS = 0.0005
"""Painting gives up Python's lock many times, and by default waits 5 ms to get it back."""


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
    splash = _show_splash()
    from windwright_studio.warm_up import warm_up  # This loads the core, which takes a moment.
    from windwright_studio.window import MainWindow

    window = MainWindow()
    window.log.install()
    if not source:
        window.welcome.present()
    window.show()
    splash.close()
    QTimer.singleShot(FIRST_PAINT_MILLISECONDS, window, partial(window.start, source))
    warm_up(window.workspace)
    return application.exec()


def prepare(application: QApplication) -> None:
    """The same look on every system, and a window that a busy worker does not hold up."""
    sys.setswitchinterval(SWITCH_SECONDS)
    application.setApplicationName("Windwright")
    application.setDesktopFileName("windwright")
    application.setStyle("Fusion")
    load_fonts()
    if sys.platform != "darwin":  # A point is smaller there, and the system's size is right.
        font = application.font()
        font.setPointSizeF(9)
        application.setFont(font)


def _show_splash() -> QLabel:
    logo = QIcon(str(files("windwright_resources") / "icons" / "ui" / "windwright.svg"))
    splash = QLabel(alignment=Qt.AlignmentFlag.AlignCenter)
    splash.setWindowFlag(Qt.WindowType.SplashScreen)
    splash.setStyleSheet("background: #0b6fa4")
    splash.setPixmap(logo.pixmap(128))
    splash.resize(320, 200)
    splash.move(splash.screen().geometry().center() - splash.rect().center())
    splash.show()
    painting = QEventLoop()
    QTimer.singleShot(FIRST_PAINT_MILLISECONDS, painting.quit)
    painting.exec()
    return splash


def _has_display() -> bool:
    names = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    return sys.platform != "linux" or any(os.environ.get(name) for name in names)
