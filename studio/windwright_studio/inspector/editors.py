"""Editors of single values, and the register that finds an editor for a type of parameter."""

import math
import re
from collections.abc import Callable
from typing import Any, TypeVar

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QLineEdit, QSlider, QWidget

from windwright.design.formula import is_formula
from windwright.design.schema import Choice, Flag, Number, Parameter, Text
from windwright.records.tariff import Hours, Ordinals
from windwright.results.wording import format_number
from windwright_studio.inspector.binding import Binding
from windwright_studio.inspector.entry import Entry, as_shown, as_written, from_text, to_text
from windwright_studio.widgets import column, row, sentence, tip

ACRONYMS = {"ac": "AC", "dc": "DC"}


class Editor(QWidget):
    """Writes through its binding. ``refresh`` is called whenever the design changes."""

    reshaped = Signal()
    """``wide`` has changed, though the design has not."""

    def __init__(self, binding: Binding) -> None:
        super().__init__()
        self.binding = binding

    @classmethod
    def serves(cls, parameter: Parameter[Any]) -> bool:
        """An editor that serves only some parameters of its type goes before one for all."""
        return True

    def refresh(self) -> None:
        raise NotImplementedError

    def open(self) -> None:
        """Get ready for a value to be typed."""
        self.setFocus()
        if isinstance(entry := self.focusProxy(), QLineEdit):
            entry.selectAll()

    def tells(self, message: str) -> bool:
        """Whether fields inside it show this mistake, each its own part."""
        return False

    @property
    def wide(self) -> bool:
        """Whether it needs a line of its own, under its label."""
        return False


E = TypeVar("E", bound=type[Editor])
_EDITORS: dict[type, list[type[Editor]]] = {}


def edits(*parameter_types: type[Parameter[Any]]) -> Callable[[E], E]:
    """Registers an editor. It serves subclasses too, unless they have their own."""

    def register(editor: E) -> E:
        for each in parameter_types:
            listed = _EDITORS.setdefault(each, [])
            listed.insert(0 if "serves" in vars(editor) else len(listed), editor)
        return editor

    return register


def editor_for(binding: Binding) -> Editor:
    bases = type(binding.parameter).__mro__
    editors = (editor for base in bases for editor in _EDITORS.get(base, ()))
    return next(editor for editor in editors if editor.serves(binding.parameter))(binding)


class _WheelGuard(QObject):
    """Scrolling the inspector must not change the values that pass under the mouse."""

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Wheel:
            event.ignore()
            return True
        return False


def guard_from_wheel(widget: QWidget) -> None:
    widget.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
    widget.installEventFilter(_WheelGuard(widget))


def combo_box() -> QComboBox:
    box = QComboBox(maxVisibleItems=20)
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    guard_from_wheel(box)
    return box


@edits(Parameter)
class LineEditor(Editor):
    """A number, a quantity with its unit, a date or a formula."""

    def __init__(self, binding: Binding) -> None:
        super().__init__(binding)
        self.entry = Entry(binding)
        self.entry.editingFinished.connect(self._commit)
        self.line = row(self.entry, gap=2)
        self.lines = column(self.line, on=self, gap=3)
        self.setFocusProxy(self.entry)

    @property
    def wide(self) -> bool:
        text = self.entry.text() or self.entry.placeholderText()
        return is_formula(self.binding.raw) or len(text + self.binding.unit) > 20

    def refresh(self) -> None:
        binding, conversion = self.binding, self.binding.conversion
        # A default that is told in words may end in a number, which is in the design's unit.
        unset = re.sub(
            r"\b\d+$",
            lambda found: to_text(as_shown(int(found[0]), conversion, 3)),
            binding.parameter.unset,
        )
        self.entry.setPlaceholderText(unset or self.default_text())
        unit = conversion.unit.replace("$", binding.workspace.document.currency)
        self.entry.show_text(to_text(as_shown(binding.raw, conversion)), unit)

    def default_text(self) -> str:
        default = as_shown(self.binding.parameter.default, self.binding.conversion)
        return format_number(default) if isinstance(default, float) else to_text(default)

    def value(self) -> Any:
        return from_text(self.entry.text())

    def _commit(self) -> None:
        if self.entry.isModified():
            self.entry.setModified(False)
            self.binding.write(as_written(self.value(), self.binding.conversion))
            self.refresh()


@edits(Text)
class TextEditor(LineEditor):
    def value(self) -> Any:
        return self.entry.text() or None


@edits(Hours, Ordinals)
class ShortListEditor(LineEditor):
    """A few numbers on one line, such as ``7, 10, 17, 21``."""

    def value(self) -> Any:
        return [from_text(word) for word in re.findall(r"[^,;\s]+", self.entry.text())] or None


@edits(Number)
class NumberEditor(LineEditor):
    """A component's essential numbers also have a slider, and the results follow it."""

    STEPS = 100

    def __init__(self, binding: Binding) -> None:
        super().__init__(binding)
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setMaximum(self.STEPS)
        self.slider.setToolTip(tip("Drag to try other values"))
        guard_from_wheel(self.slider)
        self.slider.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.lines.addWidget(self.slider)
        self._top = 0.0
        self._drag: object = None
        self.slider.sliderPressed.connect(self._begin_drag)
        self.slider.sliderReleased.connect(self.refresh)
        self.slider.actionTriggered.connect(self._slide)

    def refresh(self) -> None:
        super().refresh()
        binding = self.binding
        value = binding.parameter.default if binding.raw is None else binding.raw
        essential = not binding.parameter.group and binding.owner in binding.design.components
        plain = isinstance(value, int | float) and 0 <= value < 1e12
        value = as_shown(value, binding.conversion)
        self.slider.setVisible(essential and plain)
        if plain and not self.slider.isSliderDown():
            self._drag = None
            if not self._top / 20 < value < self._top:
                self._top = self._reach(value)
            self.slider.setValue(round(min(value / self._top, 1) * self.STEPS))

    def _reach(self, value: float) -> float:
        """A round number, two to five times the value, within what is allowed."""
        assert isinstance(self.binding.parameter, Number)
        power = 10.0 ** math.floor(math.log10(max(2 * value, 1e-9))) if value else self._top or 1
        top = next(power * step for step in (1, 2, 5, 10) if power * step >= 2 * value)
        return (
            min(top, self.binding.conversion.shown(float(self.binding.parameter.allowed.high)))
            or 1.0
        )

    def _begin_drag(self) -> None:
        self._drag = object()

    def _slide(self) -> None:
        assert isinstance(self.binding.parameter, Number)
        shown = from_text(f"{self._top * self.slider.sliderPosition() / self.STEPS:.6g}")
        value = as_written(shown, self.binding.conversion)
        if self.binding.parameter.allowed.holds(value):
            self.binding.write(value, self._drag)


@edits(Flag)
class FlagEditor(Editor):
    def __init__(self, binding: Binding) -> None:
        super().__init__(binding)
        self.box = QCheckBox()
        self.box.setMinimumHeight(24)
        self.box.clicked.connect(self._commit)
        row(self.box, on=self)
        self.setFocusProxy(self.box)

    def refresh(self) -> None:
        raw = self.binding.raw
        value = self.binding.parameter.default if raw is None else raw
        self.box.setChecked(value if isinstance(value, bool) else bool(self.binding.resolved))
        self.box.setText("" if isinstance(value, bool) else "as written")
        self.box.setToolTip("" if isinstance(value, bool) else tip(to_text(value)))

    def _commit(self, checked: bool) -> None:
        self.binding.write(None if checked == self.binding.parameter.default else checked)


def _in_words(choice: str) -> str:
    """``load_following`` reads as words, while a model's name stays as it is spelt."""
    plain = choice.replace("_", " ").replace("-", " ")
    return ACRONYMS.get(choice, sentence(plain) if re.fullmatch("[a-z ]+", plain) else choice)


@edits(Choice)
class ChoiceEditor(Editor):
    def __init__(self, binding: Binding) -> None:
        super().__init__(binding)
        assert isinstance(binding.parameter, Choice)
        self.box = combo_box()
        for choice in binding.parameter.choices:
            self.box.addItem(_in_words(choice) or binding.parameter.unset, choice)
        self.box.view().setMinimumWidth(self.box.view().sizeHintForColumn(0) + 20)
        self.box.activated.connect(self._commit)
        row(self.box, on=self)
        self.setFocusProxy(self.box)

    def refresh(self) -> None:
        raw = self.binding.parameter.default if self.binding.raw is None else self.binding.raw
        self.box.setPlaceholderText(to_text(raw))
        self.box.setCurrentIndex(self.box.findData(to_text(raw)))

    def _commit(self) -> None:
        self.binding.write(self.box.currentData())
