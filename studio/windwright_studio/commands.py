"""The menus and the toolbar. A command is declared once, with its shortcut, icon and tooltip."""

from collections.abc import Callable

from PySide6.QtCore import QObject, QSize, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu, QToolBar

from windwright_studio import icons, theme
from windwright_studio.widgets import finish_typing, tip

MENUS = ("File", "Edit", "View", "Run", "Help")
Keys = QKeySequence.StandardKey | str


class Commands(QObject):
    """``actions`` holds each by its plain text, such as ``Save as``."""

    def __init__(self, window: QMainWindow) -> None:
        super().__init__(window)
        self.menus: dict[str, QMenu] = {
            name: window.menuBar().addMenu(f"&{name}") for name in MENUS
        }
        self.actions: dict[str, QAction] = {}
        self.toolbar = QToolBar("Toolbar", movable=False, iconSize=QSize(18, 18))
        self.toolbar.setObjectName("toolbar")
        self.toolbar.toggleViewAction().setVisible(False)
        window.addToolBar(self.toolbar)
        self._icons: dict[QAction, str] = {}
        theme.events().changed.connect(self._recolour)

    def add(
        self,
        menu: str,
        text: str,
        help: str,
        run: Callable[[], object],
        keys: Keys = "",
        icon: str = "",
        checked: bool | None = None,
    ) -> QAction:
        action = self.actions[text.removesuffix("…")] = QAction(text, self)
        action.setShortcuts([QKeySequence(keys)] if isinstance(keys, str) else keys)
        shortcut = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        action.setToolTip(tip(f"{help} ({shortcut})" if shortcut else help))
        action.setCheckable(checked is not None)
        action.setChecked(bool(checked))
        action.triggered.connect(lambda: self._carry_out(run))
        self.menus[menu].addAction(action)
        self.menus[menu].setToolTipsVisible(True)
        if icon:
            self._icons[action] = icon
            action.setIcon(icons.ui_icon(icon, theme.current().text))
        return action

    def add_tools(self, *names: str, labelled: bool = False) -> None:
        """Put some commands on the toolbar, as a group."""
        if self.toolbar.actions():
            self.toolbar.addSeparator()
        for name in names:
            self.toolbar.addAction(self.actions[name])
            if labelled:
                button = self.toolbar.widgetForAction(self.actions[name])
                button.setProperty("toolButtonStyle", Qt.ToolButtonStyle.ToolButtonTextBesideIcon)

    def _carry_out(self, run: Callable[[], object]) -> None:
        finish_typing(self.toolbar.window())
        run()

    def _recolour(self) -> None:
        for action, name in self._icons.items():
            action.setIcon(icons.ui_icon(name, theme.current().text))
