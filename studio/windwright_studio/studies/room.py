"""Gives a tab of results most of the window's height, for as long as it is in front."""

from PySide6.QtCore import QEvent, QObject, Qt, QTimer
from PySide6.QtWidgets import QDockWidget, QMainWindow, QWidget

LARGE = 640
"""Pixels that a study's set-up, chart and table need together."""


def dock_of(widget: QWidget) -> QDockWidget | None:
    parent = widget.parentWidget()
    return parent if parent is None or isinstance(parent, QDockWidget) else dock_of(parent)


class Room(QObject):
    def __init__(self, panel: QWidget) -> None:
        super().__init__(panel)
        self._panel, self._wanted = panel, False
        self._before: int | None = None
        """The height to give back."""
        # A dock cannot be resized while its window is being laid out.
        self._soon = QTimer(self, singleShot=True, interval=0)
        self._soon.timeout.connect(self._follow)
        panel.installEventFilter(self)

    def want(self, wanted: bool) -> None:
        self._wanted = wanted
        self._soon.start()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Close:  # The window is about to remember its layout.
            self._give_back()
        elif isinstance(watched, QMainWindow):
            pass
        elif event.type() in (QEvent.Type.Show, QEvent.Type.Hide) and not event.spontaneous():
            self._soon.start()
        return False

    def _follow(self) -> None:
        dock = dock_of(self._panel)
        if not (self._wanted and self._panel.isVisible()):
            self._give_back()
        elif dock and self._before is None and dock.height() < LARGE:
            self._before = dock.height()
            dock.window().installEventFilter(self)
            self._resize(LARGE)

    def _give_back(self) -> None:
        if self._before is not None:
            self._resize(self._before)
            self._before = None
            self._panel.window().removeEventFilter(self)

    def _resize(self, height: int) -> None:
        dock, window = dock_of(self._panel), self._panel.window()
        if dock and isinstance(window, QMainWindow):
            window.resizeDocks([dock], [height], Qt.Orientation.Vertical)
