"""Small boxes that open on the canvas, where the work is: a list to pick from, a text to type."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from PySide6.QtCore import QEvent, QObject, QPoint, QSize, Qt
from PySide6.QtGui import QFocusEvent, QIcon, QKeyEvent
from PySide6.QtWidgets import (
    QApplication,
    QFrame,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QPlainTextEdit,
    QWidget,
)

from windwright_studio.widgets import column, discard, label, tip

Key = Qt.Key
ENTER = (Key.Key_Return, Key.Key_Enter)
BROWSING = (Key.Key_Up, Key.Key_Down, Key.Key_PageUp, Key.Key_PageDown)
WIDTH, LINE, MOST_LINES = 270, 25, 8


class Offer(NamedTuple):
    label: str
    help: str
    icon: QIcon
    take: Callable[[], object]
    words: str = ""
    """What else a search finds it by."""
    nicknames: str = ""
    """Those of the words that are everyday names for it."""


def rank(text: str, title: str, nicknames: str) -> tuple[bool, ...]:
    """Least for the title that is most likely meant."""
    text, title = text.lower().strip(), title.lower()
    return (
        title != text,
        text not in nicknames.split(),
        not title.startswith(text),
        text not in title,
    )


class Overlay(QFrame):
    """It closes on Esc, on Enter, and when its field loses the focus."""

    def __init__(self, canvas: QWidget, heading: str, field: QWidget) -> None:
        super().__init__(canvas)
        self.setProperty("role", "banner")
        self.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        self.setFixedWidth(WIDTH)
        self.heading, self.is_open = label(heading, "muted", wrap=True), True
        self._canvas = canvas
        self.lines = column(self.heading, field, on=self, margin=7, gap=4)
        self.setFocusProxy(field)
        field.setAccessibleName(heading)
        field.installEventFilter(self)

    def open_at(self, corner: QPoint) -> None:
        room = self._canvas.size()
        self.ensurePolished()
        self.fit_contents()
        x = max(min(corner.x(), room.width() - self.width() - 4), 4)
        self.move(x, max(min(corner.y(), room.height() - self.height() - 4), 4))
        self.show()
        self.setFocus()

    def fit_contents(self) -> None:
        self.lines.invalidate()
        self.resize(WIDTH, min(self.heightForWidth(WIDTH), self._canvas.height() - 8))

    def dismiss(self, then: Callable[[], object] = lambda: None) -> None:
        if self.is_open:
            self.is_open = False
            if self.isAncestorOf(self.window().focusWidget()):
                self._canvas.setFocus()
            discard(self)
            then()

    def leave(self) -> None:
        """The user has turned to something else."""
        self.dismiss()

    def press(self, event: QKeyEvent) -> bool:
        """Whether it has a use for the key."""
        raise NotImplementedError

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QFocusEvent) and event.lostFocus():
            away = (Qt.FocusReason.PopupFocusReason, Qt.FocusReason.ActiveWindowFocusReason)
            if event.reason() not in away:
                self.leave()
        elif isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            if event.key() != Key.Key_Escape:
                return self.press(event)
            self.dismiss()
            return True
        return False


class Picker(Overlay):
    def __init__(self, canvas: QWidget, heading: str, offers: Sequence[Offer]) -> None:
        self.search = QLineEdit(placeholderText="Type to search")
        super().__init__(canvas, heading, self.search)
        self._offers, self.shown = offers, list(offers)
        self.list = QListWidget()
        self.list.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.list.setIconSize(QSize(18, 18))
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.lines.addWidget(self.list)
        self.search.textChanged.connect(self._filter)
        self.list.clicked.connect(self._take)
        self._filter("")

    def press(self, event: QKeyEvent) -> bool:
        if event.key() in ENTER:
            self._take()
        elif event.key() in BROWSING:
            QApplication.sendEvent(self.list, event)
        return event.key() in (*ENTER, *BROWSING)

    def _filter(self, text: str) -> None:
        text = text.lower().strip()
        found = [
            offer
            for offer in self._offers
            if all(
                word in f"{offer.label} {offer.help} {offer.words}".lower() for word in text.split()
            )
        ]
        self.shown = sorted(found, key=lambda offer: rank(text, offer.label, offer.nicknames))
        self.list.clear()
        for offer in self.shown:
            item = QListWidgetItem(offer.icon, offer.label, self.list)
            item.setToolTip(tip(offer.help))
            item.setSizeHint(QSize(0, LINE))
        if not self.shown:
            QListWidgetItem("Nothing matches.", self.list).setFlags(Qt.ItemFlag.NoItemFlags)
        self.list.setCurrentRow(0)
        self.list.setMaximumHeight(LINE * min(self.list.count(), MOST_LINES) + 2)
        self.fit_contents()

    def _take(self) -> None:
        if self.shown:
            self.dismiss(self.shown[self.list.currentRow()].take)


class Prompt(Overlay):
    """Enter, or turning to something else, keeps what was typed."""

    def __init__(
        self, canvas: QWidget, heading: str, text: str, keep: Callable[[str], object], long: bool
    ) -> None:
        self.field = QPlainTextEdit(text) if long else QLineEdit(text)
        super().__init__(canvas, heading, self.field)
        self._keep = keep
        self.needs_enter = False
        """Whether turning away cancels it: so for what no undo would take back."""
        self.field.setMaximumHeight(110)
        self.field.selectAll()

    def leave(self) -> None:
        (self.dismiss if self.needs_enter else self._finish)()

    def _finish(self) -> None:
        field = self.field
        text = field.text() if isinstance(field, QLineEdit) else field.toPlainText()
        self.dismiss(lambda: self._keep(text.strip()))

    def press(self, event: QKeyEvent) -> bool:
        done = event.key() in ENTER and not event.modifiers() & Qt.KeyboardModifier.ShiftModifier
        if done:
            self._finish()
        return done
