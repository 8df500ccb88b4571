"""The first page: new, recent and the examples. It lies over the parts until there is work."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QEvent, QObject, Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QFrame, QMainWindow, QPushButton, QScrollArea, QToolBar, QWidget

from windwright_studio import icons
from windwright_studio.gallery import Gallery
from windwright_studio.manual.menu import TUTORIAL, TUTORIAL_HELP, open_manual
from windwright_studio.project_files import ProjectFiles
from windwright_studio.widgets import column, discard, frame, label, link, menu_text, row, tip
from windwright_studio.workspace import Workspace

PURPOSE = "Design a wind power system with storage, and see what it costs and how often it fails."
SIDE_WIDTH = 270
PICTURES_MILLISECONDS = 100
"""The page is on the screen before work on its pictures begins."""


class Welcome(QFrame):
    left = Signal()

    def __init__(self, workspace: Workspace, files: ProjectFiles, window: QMainWindow) -> None:
        super().__init__(window)
        self._files, self._window = files, window
        self.setAutoFillBackground(True)
        self.new = QPushButton("New design", default=True, autoDefault=True)
        self.new.setMinimumHeight(38)
        self.new.setToolTip(tip("Start on an empty canvas"))
        self.new.clicked.connect(files.new)
        self.open = QPushButton("Open…")
        self.open.setMinimumHeight(32)
        self.open.setToolTip(tip("Open a project or a design"))
        self.open.clicked.connect(files.choose_and_open)
        self.tutorial = QPushButton("Tutorial")
        self.tutorial.setMinimumHeight(32)
        self.tutorial.setToolTip(tip(TUTORIAL_HELP))
        self.tutorial.clicked.connect(lambda: open_manual(window, TUTORIAL))
        self.gallery = Gallery(workspace)
        self.gallery.chosen.connect(files.open)
        self.recent: list[QWidget] = []
        self._recent_list = column(gap=2)
        examples = QScrollArea(widgetResizable=True)
        examples.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        examples.setWidget(self.gallery)
        main = column(label("Or start from an example", "title"), examples, margin=24, gap=12)
        row(self._side(), main, on=self, gap=0).setStretch(1, 1)
        document = workspace.document
        for signal in (document.changed, document.pointed_at):
            signal.connect(self.leave)
        self.hide()

    def present(self) -> None:
        self._list_recent()
        self._window.installEventFilter(self)
        self._cover()
        self.show()
        self.raise_()
        self.new.setFocus()
        QTimer.singleShot(PICTURES_MILLISECONDS, self, self._load_pictures)

    def leave(self) -> None:
        if not self.isHidden():
            self._window.removeEventFilter(self)
            self.hide()
            self.left.emit()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Resize, QEvent.Type.LayoutRequest, QEvent.Type.Show):
            self._cover()
        return False

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.leave()

    def focusNextPrevChild(self, forward: bool) -> bool:
        """Tab must not reach what is covered."""
        stops = [self.new, self.open, self.tutorial, *self.recent, *self.gallery.cards.values()]
        stops = [stop for stop in stops if stop.focusPolicy() != Qt.FocusPolicy.NoFocus]
        place = next((place for place, stop in enumerate(stops) if stop.hasFocus()), 0)
        stops[(place + (1 if forward else -1)) % len(stops)].setFocus()
        return True

    def _load_pictures(self) -> None:
        if self.isVisible():
            self.gallery.load()

    def _side(self) -> QFrame:
        side, logo = frame("sheet"), label()
        side.setFixedWidth(SIDE_WIDTH)
        logo.setPixmap(icons.ui_icon("windwright").pixmap(36))
        name = row(logo, label("Windwright", "figure"), None, gap=10)
        start = (name, label(PURPOSE, "muted", wrap=True), self.new, self.open, self.tutorial)
        recent = (label("Recent", "strong"), self._recent_list)
        column(*start, *recent, None, on=side, margin=22, gap=12).insertSpacing(len(start), 10)
        return side

    def _list_recent(self) -> None:
        for widget in self.recent:
            discard(widget)
        paths = [Path(path) for path in self._files.recent()]
        self.recent = [self._link_to(path) for path in paths]
        self.recent = self.recent or [label("Projects that you save appear here.", "muted", True)]
        for widget in self.recent:
            self._recent_list.addWidget(widget)

    def _link_to(self, path: Path) -> QWidget:
        name = self.fontMetrics().elidedText(path.name, Qt.TextElideMode.ElideMiddle, 200)
        return link(menu_text(name), str(path), partial(self._files.open, str(path)))

    def _cover(self) -> None:
        if layout := self._window.layout():
            layout.activate()
        direct = Qt.FindChildOption.FindDirectChildrenOnly
        bars = self._window.findChildren(QToolBar, options=direct)
        top = max((bar.geometry().bottom() + 1 for bar in bars if not bar.isHidden()), default=0)
        self.setGeometry(self._window.rect().adjusted(0, top, 0, 0))
