"""The editor of a list of tables, such as appliances: one of them at a time, as a form."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from windwright.records.synthetic.appliances import ApplianceList
from windwright_studio.inspector.binding import Binding
from windwright_studio.inspector.editors import Editor, combo_box, edits
from windwright_studio.inspector.form import Form
from windwright_studio.widgets import column, discard, link, row


@edits(ApplianceList)
class RowsEditor(Editor):
    wide = True

    def __init__(self, binding: Binding) -> None:
        super().__init__(binding)
        self.box = combo_box()
        self.box.activated.connect(self.refresh)
        self.adder = link("Add", "Add another to the list", self._add)
        self.remover = link("Remove", "Take this one off the list", self._remove)
        self._lines = column(row(self.box, self.adder, self.remover, gap=2), on=self)
        self.form: Form | None = None
        self._shown = -1
        self.setFocusProxy(self.box)

    def refresh(self) -> None:
        names = [_name(place, each) for place, each in enumerate(self._rows(), 1)]
        if names != [self.box.itemText(place) for place in range(self.box.count())]:
            chosen = max(self.box.currentIndex(), 0)
            self.box.clear()
            self.box.addItems(names)
            self.box.setCurrentIndex(min(chosen, len(names) - 1))
        self.remover.setEnabled(bool(names))
        if self.box.currentIndex() != self._shown:
            self._turn_to(self.box.currentIndex())
        if self.form:
            self.form.refresh()

    def _rows(self) -> list[Any]:
        return self.binding.raw if isinstance(self.binding.raw, list) else []

    def _turn_to(self, place: int) -> None:
        assert isinstance(self.binding.parameter, ApplianceList)
        old, self.form, self._shown = self.form, None, place
        if old:
            discard(old)
        if place >= 0:
            self.form = Form(self.binding.parameter.row, partial(self.binding.inner, row=place))
            self._lines.addWidget(self.form)

    def _add(self) -> None:
        self.binding.write([*self._rows(), {}])
        self.box.setCurrentIndex(self.box.count() - 1)
        self.refresh()

    def _remove(self) -> None:
        self.binding.write([each for i, each in enumerate(self._rows()) if i != self._shown])


def _name(place: int, table: object) -> str:
    return f"{place}. {table.get('name', '') if isinstance(table, Mapping) else ''}"
