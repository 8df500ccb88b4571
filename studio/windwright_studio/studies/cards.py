"""Editors of what a study varies or sets: a card for each parameter, and named scenarios."""

import re
from collections.abc import Hashable, Mapping
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QGridLayout,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QMenu,
    QToolButton,
    QWidget,
)

from windwright import WindwrightError
from windwright.design.schema import Parameter
from windwright.records.series import SERIES_UNIT
from windwright.studies.changes import Setting, setting_at
from windwright.studies.parameters import ByPath, Scenarios, Settings
from windwright_studio import icons
from windwright_studio.inspector.binding import Binding
from windwright_studio.inspector.editors import Editor, LineEditor, combo_box, editor_for, edits
from windwright_studio.inspector.entry import from_text, to_text
from windwright_studio.studies import pickers, ways
from windwright_studio.studies.binding import StudyBinding
from windwright_studio.studies.edits import free_name, renamed
from windwright_studio.widgets import column, discard, frame, label, link, row, tip

MOST_OPTIONS_IN_SIGHT = 6
OPTION_HEIGHT = 23
_OUTER_COMMA = re.compile(r"[,;](?![^(]*\))")


def remover(help: str, binding: Binding | None = None) -> QToolButton:
    button = QToolButton()
    button.setIcon(icons.ui_icon("close"))
    button.setToolTip(tip(help))
    button.setAccessibleName(help)
    if binding:
        button.clicked.connect(lambda: binding.write(None))
    return button


def option_text(option: Any) -> str:
    return ("on" if option else "off") if isinstance(option, bool) else option.replace("_", " ")


class ValuesEditor(LineEditor):
    def value(self) -> Any:
        values = map(from_text, _OUTER_COMMA.split(self.entry.text()))
        return [value for value in values if value is not None]


class ValueEditor(LineEditor):
    """Clearing it leaves the card in place, with a mistake to mend."""

    def value(self) -> Any:
        value = super().value()
        return "" if value is None else value


class OptionsEditor(Editor):
    """Ticks some of a choice's options."""

    def __init__(self, binding: Binding, options: list[Any]) -> None:
        super().__init__(binding)
        self._options, self.list = options, QListWidget()
        for option in options:
            item = QListWidgetItem(option_text(option), self.list)
            item.setCheckState(Qt.CheckState.Unchecked)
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


class Card(QWidget):
    """One parameter of the design, the way in which it varies, and its values."""

    def __init__(self, holder: StudyBinding, setting: Setting) -> None:
        super().__init__()
        plain = Parameter("", SERIES_UNIT, default=None)
        self.binding, self._setting = holder.within(setting.path, plain, setting.unit), setting
        self._ways = ways.ways_for(holder.parameter, setting)
        way = ways.way_of(self._ways, self.binding.raw)
        self.way, self.remover = combo_box(), remover("Take it out of the study", self.binding)
        self.way.addItems([each.label for each in self._ways])
        self.way.setCurrentText(way.label)
        self.way.setFixedWidth(96)
        if len(self._ways) < 2:
            self.way.hide()
        self.way.activated.connect(self._change_way)
        owner = setting.path.partition(".")[0]
        title = label(f"{owner}: {pickers.setting_label(setting)}", "strong", wrap=True)
        title.setToolTip(tip(setting.parameter.help if setting.parameter else setting.path))
        heading, inset = row(title, self.way, self.remover, gap=2), frame("inset")
        heading.setStretch(0, 1)
        self.editors: dict[str, Editor] = {}
        column(heading, self._fields(way), on=inset, margin=6, gap=3)
        row(inset, on=self)

    def _fields(self, way: ways.Way) -> QGridLayout:
        grid = QGridLayout()
        grid.setHorizontalSpacing(4)
        grid.setVerticalSpacing(1)
        if not way.keys:
            self.editors[""] = self._single_editor(way)
            grid.addWidget(self.editors[""])
        for place, key in enumerate(way.keys):
            parameter = way.schema.parameters[key]
            self.editors[key] = editor = editor_for(self.binding.within(key, parameter))
            editor.setToolTip(tip(parameter.help))
            editor.setAccessibleName(parameter.label)
            grid.addWidget(label(parameter.label, "muted"), 0, place)
            grid.addWidget(editor, 1, place)
        return grid

    def _single_editor(self, way: ways.Way) -> Editor:
        if options := ways.options_of(self._setting):
            return (OptionsEditor if way.fits([]) and way is not ways.VALUE else OptionEditor)(
                self.binding, options
            )
        listed = isinstance(self.binding.raw, list)
        editor = (ValuesEditor if listed else ValueEditor)(self.binding)
        editor.setToolTip(tip(f"Values, with commas between: {self._setting.unit}" * listed))
        # Tables, as of profiles, have no spelling on one line, and typing there would lose them.
        parts = self.binding.raw if listed else [self.binding.raw]
        editor.setEnabled(not any(isinstance(each, Mapping | list) for each in parts))
        return editor

    def _change_way(self, place: int) -> None:
        way, old = self._ways[place], self.binding.raw
        if way is not ways.way_of(self._ways, old):
            new = way.start(self._setting, self.binding.design)
            if isinstance(old, Mapping) and isinstance(new, dict) and "mode" not in new:
                new |= {key: old[key] for key in ("min", "max") if key in old and key in new}
            self.binding.write(new)


class ListEditor(Editor):
    """A widget for each entry, above an adder. They are made anew only if their shape changes."""

    wide = True
    binding: StudyBinding

    def __init__(self, binding: Binding, adder: QToolButton) -> None:
        super().__init__(binding)
        self.adder, self._entries = adder, column(gap=4)
        self.entries: list[Any] = []
        self._shape: list[Hashable] = []
        column(self._entries, row(adder, None), on=self, gap=2)

    def shape(self) -> list[Hashable]:
        raise NotImplementedError

    def entry(self, shape: Any) -> QWidget:
        raise NotImplementedError

    def table(self) -> dict[str, Any]:
        return dict(raw) if isinstance(raw := self.binding.raw, Mapping) else {}

    def refresh(self) -> None:
        if (shape := self.shape()) != self._shape:
            old, self._shape, self.entries = self.entries, shape, [*map(self.entry, shape)]
            for widget in self.entries:
                self._entries.addWidget(widget)
            for widget in old:
                discard(widget)
        for widget in self.entries:
            for editor in widget.editors.values():
                editor.refresh()


@edits(ByPath)
class PathsEditor(ListEditor):
    def __init__(self, binding: Binding) -> None:
        about = "Choose a number or a choice of the design"
        super().__init__(binding, pickers.menu_button("+ Add a parameter", about, self._fill))

    def shape(self) -> list[Hashable]:
        shape: list[Hashable] = []
        for path, raw in self.table().items():
            try:
                setting = setting_at(self.binding.design, path)
            except WindwrightError:  # The field says why, and the card lets it be removed.
                setting = Setting(path, None, "")
            way = ways.way_of(ways.ways_for(self.binding.parameter, setting), raw)
            shape.append((setting, way.label))
        return shape

    def entry(self, shape: Any) -> QWidget:
        return Card(self.binding, shape[0])

    def _fill(self, menu: QMenu) -> None:
        pickers.fill_with_settings(menu, self.binding.design, self._add)

    def _add(self, setting: Setting) -> None:
        first = ways.first_entry(self.binding.parameter, setting, self.binding.design)
        self.binding.write(self.table() | {setting.path: self.table().get(setting.path, first)})


class Scenario(QWidget):
    def __init__(self, holder: "ScenariosEditor", name: str) -> None:
        super().__init__()
        binding = holder.binding.within(name, Settings(""))
        self.name, self.editors = QLineEdit(name), {"": PathsEditor(binding)}
        self.name.setToolTip(tip("The scenario's name"))
        self.name.editingFinished.connect(partial(self._rename, holder, name))
        self.remover = remover("Delete this scenario", binding)
        self.editors[""].setContentsMargins(12, 0, 0, 0)
        column(row(self.name, self.remover, gap=2), self.editors[""], on=self, gap=3)

    def _rename(self, holder: "ScenariosEditor", old: str) -> None:
        new = self.name.text().strip()
        self.name.setText(old)
        with holder.binding.workspace.reporting("Not renamed"):
            if new and new != old:
                holder.binding.write(renamed(holder.table(), old, new))


@edits(Scenarios)
class ScenariosEditor(ListEditor):
    def __init__(self, binding: Binding) -> None:
        super().__init__(binding, link("+ Add a scenario", binding.parameter.help, self._add))

    def shape(self) -> list[Hashable]:
        return [*self.table()]

    def entry(self, shape: Any) -> QWidget:
        return Scenario(self, shape)

    def _add(self) -> None:
        self.binding.write({**self.table(), free_name("scenario", self.table()): {}})
