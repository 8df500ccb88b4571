"""The editor of a list of appliances: the list, with the chosen one under it as a form."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QListWidget

from windwright.records.synthetic.appliances import Appliance, ApplianceList
from windwright.results.wording import format_figure
from windwright_studio.inspector.binding import Binding
from windwright_studio.inspector.editors import Editor, edits
from windwright_studio.inspector.form import Form
from windwright_studio.inspector.pasting import NO_NUMBERS, rows_from_text
from windwright_studio.widgets import column, discard, label, link, row

NEW = {"name": "Appliance", "power": "100 W"}
PASTED = ("name", "power", "count", "hours", "earliest", "latest")
PASTE_HELP = "Replace the list with columns of name, watts, count, hours, earliest and latest"
MOST_IN_SIGHT = 6


@edits(ApplianceList)
class RowsEditor(Editor):
    wide = True

    def __init__(self, binding: Binding) -> None:
        super().__init__(binding)
        self.list, self.total = QListWidget(), label(role="muted", wrap=True)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.currentRowChanged.connect(self._follow_choice)
        self.adder = link("Add", "Add another to the list", self._add)
        self.remover = link("Remove", "Take the chosen one off the list", self._remove)
        self.paster = link("Paste", PASTE_HELP, self._paste)
        buttons = row(self.total, self.adder, self.remover, self.paster, gap=0)
        buttons.setStretch(0, 1)
        self._lines = column(self.list, buttons, on=self, gap=3)
        self.form: Form | None = None
        self._shown = -1
        self.setFocusProxy(self.list)

    def refresh(self) -> None:
        known: tuple[Appliance, ...] = self.binding.resolved or ()
        texts = [*map(_described, known)] or [_name(each) for each in self._rows()]
        if texts != [self.list.item(place).text() for place in range(self.list.count())]:
            chosen = max(self.list.currentRow(), 0)
            self.list.blockSignals(True)
            self.list.clear()
            self.list.addItems(texts)
            self.list.setCurrentRow(min(chosen, len(texts) - 1))
            self.list.blockSignals(False)
        height = self.list.sizeHintForRow(0) * min(len(texts), MOST_IN_SIGHT)
        self.list.setFixedHeight(height + 2)
        daily = format_figure(sum(map(_daily_energy, known)), "kWh")
        self.total.setText(f"{daily} a day" if known else "")
        self.remover.setEnabled(bool(texts))
        self._follow_choice()

    def _rows(self) -> list[Any]:
        return self.binding.raw if isinstance(self.binding.raw, list) else []

    def _follow_choice(self) -> None:
        assert isinstance(self.binding.parameter, ApplianceList)
        if (place := self.list.currentRow()) != self._shown:
            old, self.form, self._shown = self.form, None, place
            if old:
                discard(old)
            if place >= 0:
                self.form = Form(self.binding.parameter.row, partial(self.binding.inner, row=place))
                self._lines.addWidget(self.form)
        if self.form:
            self.form.refresh()

    def _add(self) -> None:
        self.binding.write([*self._rows(), NEW])
        self.list.setCurrentRow(self.list.count() - 1)
        if self.form:
            self.form.fields["name"].editor.open()

    def _remove(self) -> None:
        self.binding.write([each for i, each in enumerate(self._rows()) if i != self._shown])

    def _paste(self) -> None:
        if rows := rows_from_text(QGuiApplication.clipboard().text()):
            self.binding.write([*map(_pasted, rows)])
        else:
            self.binding.workspace.tell(NO_NUMBERS, failure=True)


def _pasted(cells: list[Any]) -> dict[str, Any]:
    cells = cells if isinstance(cells[0], str | None) else [None, *cells]
    table = {key: cell for key, cell in zip(PASTED, cells, strict=False) if cell is not None}
    if isinstance(table.get("power"), int | float):
        table["power"] = f"{table['power']:g} W"
    return table


def _name(table: object) -> str:
    return str(table.get("name") or NEW["name"]) if isinstance(table, Mapping) else str(table)


def _described(appliance: Appliance) -> str:
    power = appliance.power
    rating = format_figure(power * 1000, "W") if power < 1 else format_figure(power, "kW")
    count = f"{appliance.count} × " * (appliance.count != 1)
    return f"{appliance.name or NEW['name']}: {count}{rating}, {appliance.hours:g} h"


def _daily_energy(appliance: Appliance) -> float:
    hours = appliance.hours * appliance.chance
    for factors in (appliance.weekly, appliance.monthly):
        hours *= 1.0 if factors is None else float(factors.mean())
    return appliance.count * (appliance.power * hours + appliance.standby * (24 - hours))
