"""The parts around the canvas, which can be moved, hidden and put back."""

from PySide6.QtCore import QByteArray, QPointF, QSettings, QSize, Qt
from PySide6.QtGui import QColor, QKeySequence, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QDockWidget, QMainWindow, QMenu, QWidget

from windwright_studio import theme
from windwright_studio.widgets import tip

Feature = QDockWidget.DockWidgetFeature
TALL = 0.66
"""Of the window's height."""


class Grip(QWidget):
    """Stands in for a title bar: the screens are small, and each part speaks for itself."""

    def __init__(self, title: str) -> None:
        super().__init__()
        self.setCursor(Qt.CursorShape.OpenHandCursor)
        self.setToolTip(tip(f"{title}: drag to another side of the window"))

    def sizeHint(self) -> QSize:
        return QSize(40, 8)

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(theme.current().surface))
            painter.setPen(QPen(theme.faded(theme.current().muted, 0.6), 2))
            painter.drawPoints([QPointF(self.width() // 2 + x, 5) for x in range(-10, 11, 5)])


class Docks:
    def __init__(self, window: QMainWindow, menu: QMenu, settings: QSettings) -> None:
        self._window, self._menu, self._settings = window, menu, settings
        self._homes: dict[QDockWidget, Qt.DockWidgetArea] = {}
        self._lower = 0

    def add(self, title: str, widget: QWidget, area: Qt.DockWidgetArea) -> None:
        dock = QDockWidget(title, self._window)
        dock.setObjectName(title)
        dock.setWidget(widget)
        dock.setFeatures(Feature.DockWidgetMovable | Feature.DockWidgetClosable)
        dock.setTitleBarWidget(Grip(title))
        self._window.addDockWidget(area, dock)
        self._homes[dock] = area
        action = dock.toggleViewAction()
        action.setShortcut(QKeySequence(f"F{5 + len(self._homes)}"))
        action.setToolTip(tip(f"Show or hide it ({action.shortcut().toString()})"))
        self._menu.addAction(action)

    def reset(self) -> None:
        for dock, area in self._homes.items():
            self._window.removeDockWidget(dock)
            self._window.addDockWidget(area, dock)
            dock.show()
        for dock, area in self._homes.items():
            size = dock.sizeHint()
            if area == Qt.DockWidgetArea.BottomDockWidgetArea:
                self._window.resizeDocks([dock], [size.height()], Qt.Orientation.Vertical)
            else:
                self._window.resizeDocks([dock], [size.width()], Qt.Orientation.Horizontal)

    def enlarge(self, widget: QWidget) -> None:
        """Give a pane all the height that can be had, or what it had before."""
        dock = next(dock for dock in self._homes if dock.widget() is widget)
        tall = dock.height() > TALL * self._window.height()
        wanted = self._lower or dock.sizeHint().height() if tall else self._window.height()
        self._lower = 0 if tall else dock.height()
        dock.show()
        self._window.resizeDocks([dock], [wanted], Qt.Orientation.Vertical)

    def remember(self) -> None:
        self._settings.setValue("geometry", self._window.saveGeometry())
        self._settings.setValue("docks", self._window.saveState())

    def restore(self) -> None:
        if isinstance(geometry := self._settings.value("geometry"), QByteArray):
            self._window.restoreGeometry(geometry)
        if isinstance(docks := self._settings.value("docks"), QByteArray):
            self._window.restoreState(docks)
