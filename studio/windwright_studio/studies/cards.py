"""Editors of what a study varies or sets: a card for each parameter, and named scenarios."""

from collections.abc import Hashable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtWidgets import (
    QGridLayout,
    QLineEdit,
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
from windwright_studio.inspector.editors import Editor, combo_box, editor_for, edits
from windwright_studio.studies import pickers, ways
from windwright_studio.studies.binding import StudyBinding
from windwright_studio.studies.edits import free_name, renamed
from windwright_studio.studies.plain_editors import (
    OptionEditor,
    OptionsEditor,
    ValueEditor,
    ValuesEditor,
)
from windwright_studio.studies.table_editors import TableValueEditor, TableValuesEditor
from windwright_studio.widgets import column, discard, frame, label, link, row, tip


def remover(help: str, binding: Binding | None = None) -> QToolButton:
    button = QToolButton()
    button.setIcon(icons.ui_icon("close"))
    button.setToolTip(tip(help))
    button.setAccessibleName(help)
    if binding:
        button.clicked.connect(lambda: binding.write(None))
    return button


class Card(QWidget):
    """One parameter of the design, the way in which it varies, and its values."""

    def __init__(self, holder: StudyBinding, setting: Setting) -> None:
        super().__init__()
        plain = Parameter("", SERIES_UNIT, default=None)
        within = holder.within(setting.path, plain, setting.unit)
        self.binding, self._setting = replace(within, varied=setting.parameter), setting
        self._ways = ways.ways_for(holder.parameter, setting, holder.design, self.binding.raw)
        way = ways.way_of(self._ways, self.binding.raw)
        self.way, self.remover = combo_box(), remover("Take it out of the study", self.binding)
        self.way.addItems([each.label for each in self._ways])
        self.way.setCurrentText(way.label)
        self.way.setFixedWidth(102)
        if len(self._ways) < 2:
            self.way.hide()
        self.way.activated.connect(self._change_way)
        owner = setting.path.partition(".")[0]
        title = label(f"{owner}: {pickers.setting_label(setting)}", "strong", wrap=True)
        title.setToolTip(tip(setting.parameter.help if setting.parameter else setting.path))
        heading, inset = row(title, self.way, self.remover, gap=2), frame("inset")
        heading.setStretch(0, 1)
        self.editors: dict[str, Editor] = {}
        lines = column(heading, on=inset, margin=6, gap=3)
        if way is ways.VALUE:  # A scenario has many, so each keeps to one line.
            heading.insertLayout(1, self._fields(way), 1)
        else:
            lines.addLayout(self._fields(way))
        row(inset, on=self)

    def _fields(self, way: ways.Way) -> QGridLayout:
        grid = QGridLayout()
        grid.setHorizontalSpacing(4)
        grid.setVerticalSpacing(1)
        if not way.keys:
            self.editors[""] = self._single_editor(way)
            grid.addWidget(self.editors[""])
        keys = [key for key in way.keys if not (key == "whole" and self._setting.is_whole)]
        for place, key in enumerate(keys):
            parameter = way.schema.parameters[key]
            self.editors[key] = editor = editor_for(self.binding.within(key, parameter))
            editor.setToolTip(tip(parameter.help))
            editor.setAccessibleName(parameter.label)
            grid.addWidget(label(parameter.label, "muted"), 0, place)
            grid.addWidget(editor, 1, place)
        return grid

    def _single_editor(self, way: ways.Way) -> Editor:
        if way is ways.TABLE:
            return TableValueEditor(self.binding, self._setting)
        if way is ways.TABLES:
            return TableValuesEditor(self.binding, self._setting)
        if options := ways.options_of(self._setting):
            return (OptionEditor if way is ways.VALUE else OptionsEditor)(self.binding, options)
        listed = isinstance(self.binding.raw, list)
        binding = replace(self.binding, varied_unit="") if way is ways.SHARE else self.binding
        editor = (ValuesEditor if listed else ValueEditor)(binding)
        editor.setToolTip(tip("Values, with commas between" if listed else ""))
        # A table for a path that has no declaration has no editor, and typing would lose it.
        parts = self.binding.raw if listed else [self.binding.raw]
        editor.setEnabled(not any(isinstance(each, Mapping | list) for each in parts))
        return editor

    def _change_way(self, place: int) -> None:
        way, old = self._ways[place], self.binding.raw
        if way is not ways.way_of(self._ways, old):
            outcome = self.binding.workspace.simulation.outcome
            new = ways.entry_of(way, self._setting, self.binding.design, outcome)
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
            offered = ways.ways_for(self.binding.parameter, setting, self.binding.design, raw)
            shape.append((setting, ways.way_of(offered, raw).label))
        return shape

    def entry(self, shape: Any) -> QWidget:
        return Card(self.binding, shape[0])

    def _fill(self, menu: QMenu) -> None:
        pickers.fill_with_settings(menu, self.binding.design, self._add)

    def _add(self, setting: Setting) -> None:
        outcome = self.binding.workspace.simulation.outcome
        first = ways.first_entry(self.binding.parameter, setting, self.binding.design, outcome)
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
