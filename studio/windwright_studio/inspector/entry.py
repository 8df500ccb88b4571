"""A line of text for a value: it shows its unit, and completes the names in a formula."""

import math
import re
from collections.abc import Iterator
from typing import Any

from PySide6.QtCore import QStringListModel, Qt
from PySide6.QtGui import QColor, QKeyEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QCompleter, QLineEdit

from windwright import Design
from windwright.components.names import BUILTINS
from windwright.design import formula
from windwright.design.model import SECTIONS
from windwright.design.schema import LARGEST, Numeric, describe
from windwright.results.wording import format_number
from windwright_studio import theme
from windwright_studio.display_units import Conversion
from windwright_studio.inspector.binding import Binding, Owner, schema_of

_LAST_NAME = re.compile(r"(?:`[^`]*`|\w|\.)*(?:`[^`]*)?$")
_POPUP_KEYS = (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Tab)


def to_text(raw: Any) -> str:
    if isinstance(raw, float):
        return f"{raw:.12g}"
    if isinstance(raw, list):
        return ", ".join(map(to_text, raw))
    if isinstance(raw, bool | dict):
        return describe(raw)
    return "" if raw is None else str(raw)


def from_text(text: str) -> Any:
    """A number if it is one. Anything else is kept as typed, for the design's checks to judge."""
    text = text.strip()
    try:
        number = float(text)
    except ValueError:
        return text or None
    if not math.isfinite(number):
        return text
    return int(number) if number.is_integer() and abs(number) < 1e15 else number


def as_shown(raw: Any, conversion: Conversion, digits: int = 5) -> Any:
    """A written value in the display units. Text names its own unit, and stays."""
    if isinstance(raw, list):
        return [as_shown(each, conversion, digits) for each in raw]
    if conversion.is_identity or not is_number(raw):
        return raw
    return from_text(format_number(conversion.shown(float(raw)), digits).replace(",", ""))


def as_written(typed: Any, conversion: Conversion) -> Any:
    """A typed value in the design's units."""
    if isinstance(typed, list):
        return [as_written(each, conversion) for each in typed]
    if conversion.is_identity or not is_number(typed):
        return typed
    return from_text(f"{conversion.written(typed):.10g}")


def is_number(value: Any) -> bool:
    return type(value) in (int, float) and abs(value) <= LARGEST


def formula_names(design: Design, owner: Owner) -> list[str]:
    """What a formula of this owner can name, the nearest first."""
    names = [*_members(design, owner, variables=False)]
    for other in (*design.components, *SECTIONS):
        names += [f"{formula.spell(other)}.{member}" for member in _members(design, other)]
    names += [*BUILTINS, *(f"{name}(" for name in formula.FUNCTIONS), *formula.CONSTANTS]
    return list(dict.fromkeys(names))


def _members(design: Design, owner: Owner, variables: bool = True) -> Iterator[str]:
    if schema := schema_of(design, owner):
        outputs = getattr(schema, "outputs", ()) if variables else ()
        yield from (output.name for output in outputs if output.series_unit is not None)
        yield from (name for name, each in schema.parameters.items() if isinstance(each, Numeric))


class Entry(QLineEdit):
    def __init__(self, binding: Binding) -> None:
        super().__init__()
        self._binding, self._unit, self._text = binding, "", ""
        self._names = QStringListModel(self)
        self.completion: QCompleter | None = None
        self.textEdited.connect(self._offer_names)
        self.textChanged.connect(self._make_room)

    def show_text(self, text: str, unit: str = "") -> None:
        """What the user is typing is left alone."""
        self._text, self._unit = text, unit
        if not self.isModified() and text != self.text():
            self.setText(text)
            self.setCursorPosition(0)
        self._make_room()

    def _suffix(self) -> str:
        """A value that names its own unit needs no other beside it."""
        bare = all(isinstance(from_text(each), int | float) for each in self.text().split(", "))
        return self._unit if bare or not self.text() else ""

    def _make_room(self) -> None:
        self.setTextMargins(0, 0, self.fontMetrics().horizontalAdvance(self._suffix()), 0)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        with QPainter(self) as painter:
            painter.setPen(QColor(theme.current().muted))
            right = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
            painter.drawText(self.rect().adjusted(0, 0, -7, 0), right, self._suffix())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        popup = self.completion.popup() if self.completion else None
        if popup and popup.isVisible() and event.key() in _POPUP_KEYS:
            if popup.currentIndex().isValid():
                event.ignore()  # The completer takes it.
                return
            popup.hide()
        if event.key() == Qt.Key.Key_Escape and self.isModified():
            self.setText(self._text)
        super().keyPressEvent(event)

    def _last_name(self) -> str:
        before = self.text()[: self.cursorPosition()]
        match = _LAST_NAME.search(before[-200:])
        return match[0] if match and formula.is_formula(before) else ""

    def _offer_names(self) -> None:
        begun = self._last_name()
        names = formula_names(self._binding.design, self._binding.owner) if begun else []
        names = [name for name in names if name.lstrip("`").startswith(begun.lstrip("`"))]
        self._names.setStringList([name for name in names if name != begun])
        if self.completion is None:
            self.completion = QCompleter(self._names, self)
            self.completion.setWidget(self)
            if popup := self.completion.popup():
                popup.setProperty("role", "popup")
                popup.style().polish(popup)
            self.completion.activated.connect(self._complete)
        self.completion.complete()

    def _complete(self, name: str) -> None:
        self.cursorBackward(True, len(self._last_name()))
        self.insert(name)
        self._names.setStringList([])
