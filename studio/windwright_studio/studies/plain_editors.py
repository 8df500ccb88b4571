"""Editors of a study's plain values: one or a few numbers, some options, a component's name."""

import re
from typing import Any

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from windwright.components.turbine_catalogue import turbine_models
from windwright.results.wording import format_figure
from windwright.studies.parameters import ComponentName, FewNumbers
from windwright_studio.edits import kind_of
from windwright_studio.inspector.binding import Binding
from windwright_studio.inspector.editors import Editor, LineEditor, combo_box, edits
from windwright_studio.inspector.entry import from_text, to_text
from windwright_studio.widgets import row

MOST_OPTIONS_IN_SIGHT = 6
OPTION_HEIGHT = 23
_OUTER_COMMA = re.compile(r"[,;](?![^(]*\))")


def option_text(option: Any) -> str:
    if isinstance(option, bool):
        return "on" if option else "off"
    model = turbine_models().get(option)
    if model:
        return f"{model.name} ({format_figure(model.rated_power, 'kW')})"
    return str(option).replace("_", " ")


class ValuesEditor(LineEditor):
    def value(self) -> Any:
        values = map(from_text, _OUTER_COMMA.split(self.entry.text()))
        return [value for value in values if value is not None]


@edits(FewNumbers)
class FewNumbersEditor(ValuesEditor):
    def value(self) -> Any:
        return super().value() or None


class ValueEditor(LineEditor):
    """Clearing it leaves the card in place, with a mistake to mend."""

    def value(self) -> Any:
        value = super().value()
        return "" if value is None else value


class OptionsEditor(Editor):
    """Ticks some of a choice's options."""

    def __init__(self, binding: Binding, options: list[Any]) -> None:
        super().__init__(binding)
        if len(options) > MOST_OPTIONS_IN_SIGHT and isinstance(raw := binding.raw, list):
            options = sorted(options, key=lambda option: option not in raw)  # Ticks come first.
        self._options, self.list = options, QListWidget()
        for option in options:
            item = QListWidgetItem(option_text(option), self.list)
            item.setCheckState(Qt.CheckState.Unchecked)
            item.setSizeHint(QSize(0, OPTION_HEIGHT))
        self.list.setFixedHeight(min(len(options), MOST_OPTIONS_IN_SIGHT) * OPTION_HEIGHT + 4)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.itemChanged.connect(self._commit)
        row(self.list, on=self)

    def refresh(self) -> None:
        raw, state = self.binding.raw, Qt.CheckState
        self.list.blockSignals(True)
        for place, option in enumerate(self._options):
            ticked = isinstance(raw, list) and option in raw
            self.list.item(place).setCheckState(state.Checked if ticked else state.Unchecked)
        self.list.blockSignals(False)

    def _commit(self) -> None:
        states = (self.list.item(place).checkState() for place in range(self.list.count()))
        pairs = zip(self._options, states, strict=True)
        self.binding.write([option for option, state in pairs if state == Qt.CheckState.Checked])


class OptionEditor(Editor):
    """One of a choice's options. It is written even if it is the default."""

    def __init__(self, binding: Binding, options: list[Any]) -> None:
        super().__init__(binding)
        self._options, self.box = options, combo_box()
        self.box.addItems([option_text(option) for option in options])
        self.box.activated.connect(lambda place: binding.write(options[place]))
        row(self.box, on=self)

    def refresh(self) -> None:
        raw = self.binding.raw
        self.box.setPlaceholderText(to_text(raw))
        self.box.setCurrentIndex(self._options.index(raw) if raw in self._options else -1)


@edits(ComponentName)
class ComponentEditor(Editor):
    def __init__(self, binding: Binding) -> None:
        super().__init__(binding)
        self.box = combo_box()
        self.box.activated.connect(lambda: binding.write(self.box.currentText()))
        row(self.box, on=self)
        self.setFocusProxy(self.box)

    def refresh(self) -> None:
        design, parameter, raw = self.binding.design, self.binding.parameter, self.binding.raw
        assert isinstance(parameter, ComponentName)
        kinds = {name: kind_of(design, name) for name in design.components}
        names = [n for n, kind in kinds.items() if kind and issubclass(kind, parameter.sort)]
        self.box.setPlaceholderText(to_text(raw) or ("Choose" if names else "None in the design"))
        if names != [self.box.itemText(place) for place in range(self.box.count())]:
            self.box.clear()
            self.box.addItems(names)
        self.box.setCurrentIndex(self.box.findText(to_text(raw)) if raw or names[1:] else 0)
