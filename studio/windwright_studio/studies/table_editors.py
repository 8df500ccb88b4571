"""Editors of a study's values that are tables: curves, profiles, weather and imported series."""

from typing import Any

from PySide6.QtWidgets import QTabBar

from windwright.studies.changes import Setting, setting_at
from windwright_studio.inspector.binding import Binding
from windwright_studio.inspector.editors import Editor
from windwright_studio.inspector.form import Field
from windwright_studio.studies.binding import StudyBinding
from windwright_studio.studies.variant import Variant
from windwright_studio.widgets import column, discard, finish_typing, link, row


def _field(entry: StudyBinding, setting: Setting, index: int | None) -> Field:
    assert setting.parameter
    workspace, variant = entry.workspace, Variant(entry, index)
    owner, name, *inner = setting.path.split(".")
    outer = setting_at(entry.design, f"{owner}.{name}").parameter
    assert outer
    binding = Binding(workspace, owner, outer, variant=variant)
    return Field(binding.inner(setting.parameter) if inner else binding, labelled=False)


class TableValueEditor(Editor):
    """One value, in the editor that the inspector has for it."""

    def __init__(self, binding: StudyBinding, setting: Setting) -> None:
        super().__init__(binding)
        self.field = _field(binding, setting, None)
        row(self.field, on=self)

    def refresh(self) -> None:
        self.field.refresh()


class TableValuesEditor(Editor):
    """A tab for each of a list of them."""

    binding: StudyBinding

    def __init__(self, binding: StudyBinding, setting: Setting) -> None:
        super().__init__(binding)
        self._setting, self._shown = setting, 0
        self.tabs = QTabBar(drawBase=False, expanding=False)
        self.tabs.currentChanged.connect(self.refresh)
        self.adder = link("Add", "Add another value, which starts as a copy of this one", self._add)
        self.remover = link("Remove", "Take this value off the list", self._remove)
        self.field = _field(binding, setting, self._shown)
        heading = row(self.tabs, self.adder, self.remover, gap=0)
        heading.setStretch(0, 1)
        self._lines = column(heading, self.field, on=self, gap=4)

    def refresh(self) -> None:
        count = len(self._values())
        self.tabs.blockSignals(True)
        while self.tabs.count() > count:
            self.tabs.removeTab(self.tabs.count() - 1)
        while self.tabs.count() < count:
            self.tabs.addTab(str(self.tabs.count() + 1))
        self.tabs.blockSignals(False)
        self.remover.setEnabled(count > 1)
        if (place := self.tabs.currentIndex()) != self._shown:
            discard(self.field)
            self._shown, self.field = place, _field(self.binding, self._setting, place)
            self._lines.addWidget(self.field)
        self.field.refresh()

    def _values(self) -> list[Any]:
        return self.binding.raw or [[]]

    def _add(self) -> None:
        finish_typing(self.window())
        values = self._values()
        self.binding.write([*values, values[self._shown]])
        self.tabs.setCurrentIndex(len(values))

    def _remove(self) -> None:
        self.binding.write([each for i, each in enumerate(self._values()) if i != self._shown])
