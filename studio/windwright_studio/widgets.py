"""Small widgets in the studio's style. None of them takes text as markup."""

import html
from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QBoxLayout, QFrame, QLabel, QLayout, QToolButton, QWidget


def label(text: str = "", role: str = "", wrap: bool = False) -> QLabel:
    widget = QLabel()
    widget.setTextFormat(Qt.TextFormat.PlainText)
    widget.setText(text)
    widget.setWordWrap(wrap)
    widget.setProperty("role", role)
    if wrap:
        widget.setMinimumWidth(1)  # One long word must not widen its panel.
    return widget


def tip(text: str) -> str:
    """A tooltip that shows exactly this text, wrapped."""
    return f"<qt>{html.escape(text)}</qt>".replace("\n", "<br>") if text else ""


def menu_text(text: str) -> str:
    """Text for a menu, tab or button, where an ampersand would mark a shortcut."""
    return text.replace("&", "&&")


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:]


def frame(role: str) -> QFrame:
    widget = QFrame()
    widget.setProperty("role", role)
    return widget


def link(text: str, help: str, clicked: Callable[[], object]) -> QToolButton:
    button = QToolButton()
    button.setText(text)
    button.setToolTip(tip(help))
    button.setProperty("role", "link")
    button.clicked.connect(lambda: clicked())
    return button


def restyle(widget: QWidget, name: str, value: object) -> None:
    """Set a property that the style sheet selects on."""
    if widget.property(name) != value:
        widget.setProperty(name, value)
        widget.style().unpolish(widget)
        widget.style().polish(widget)


Item = QWidget | QLayout | None
"""None stands for a stretch."""


def row(*items: Item, on: QWidget | None = None, margin: int = 0, gap: int = 6) -> QBoxLayout:
    return _box(QBoxLayout.Direction.LeftToRight, items, on, margin, gap)


def column(*items: Item, on: QWidget | None = None, margin: int = 0, gap: int = 6) -> QBoxLayout:
    return _box(QBoxLayout.Direction.TopToBottom, items, on, margin, gap)


def _box(
    direction: QBoxLayout.Direction,
    items: tuple[Item, ...],
    on: QWidget | None,
    margin: int,
    gap: int,
) -> QBoxLayout:
    box = QBoxLayout(direction, on)
    box.setContentsMargins(margin, margin, margin, margin)
    box.setSpacing(gap)
    for item in items:
        if item is None:
            box.addStretch(1)
        elif isinstance(item, QLayout):
            box.addLayout(item)
        else:
            box.addWidget(item)
    return box


def discard(widget: QWidget) -> None:
    """Remove a widget, safely even from within one of its own signals."""
    widget.hide()
    widget.deleteLater()


def finish_typing(window: QWidget) -> None:
    """Make the field that is being typed in write its value, as it does on losing the focus."""
    if focused := window.focusWidget():
        focused.clearFocus()
        focused.setFocus()
