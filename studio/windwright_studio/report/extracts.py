"""Choosing series or a table to save as CSV, or one of the report's figures to save."""

import re
from collections.abc import Iterable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractItemView, QLineEdit, QListWidget, QListWidgetItem, QTabWidget

from windwright import WindwrightError
from windwright.report.content import Report
from windwright_studio import dialogs
from windwright_studio.report import pictures
from windwright_studio.report.source import Export, Source, settings_of
from windwright_studio.widgets import column, label
from windwright_studio.working_dialog import WorkingDialog
from windwright_studio.workspace import Workspace

CSV = "CSV file (*.csv)"
HINTS = {
    "Series": "Step by step, a column for each. Hold Ctrl or Shift to choose several.",
    "Tables": "One of the report's tables, as CSV.",
    "Figures": "One of the report's charts, as PNG or SVG.",
}
_KEY = Qt.ItemDataRole.UserRole


class ExtractDialog(WorkingDialog):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, "Export series, tables and figures", "Save…", (480, 560))
        self._source, self._settings = Source(workspace), settings_of(workspace).for_extracts()
        self.search = QLineEdit(placeholderText="Search", clearButtonEnabled=True)
        self.tabs, self.hint = QTabWidget(), label("Preparing…", "muted", wrap=True)
        self.lists = {name: QListWidget() for name in HINTS}
        for name, choices in self.lists.items():
            self.tabs.addTab(choices, name)
            choices.itemSelectionChanged.connect(self._show_choice)
            choices.itemDoubleClicked.connect(self.accept)
        self.lists["Series"].setSelectionMode(QAbstractItemView.SelectionMode.ExtendedSelection)
        self.lay_out(column(self.search, self.tabs, self.hint))
        self.accepter.setEnabled(False)
        self.tabs.currentChanged.connect(self._show_choice)
        self.search.textChanged.connect(self._narrow)
        self.worker.finished.connect(self._offer)
        self.worker.failed.connect(self._fail)
        make = partial(self._source.report, self._settings, None)
        self.worker.submit(lambda task: make(task.cancelled))

    @property
    def _tab(self) -> str:
        return self.tabs.tabText(self.tabs.currentIndex())

    def chosen(self) -> list[str]:
        choices = self.lists[self._tab]
        items = map(choices.item, range(choices.count()))
        return [each.data(_KEY) for each in items if each.isSelected() and not each.isHidden()]

    def accept(self) -> None:
        workspace, tab, chosen = self.workspace, self._tab, self.chosen()
        stem = re.sub(r"[\W_]+", "-", chosen[0]).strip("-") if len(chosen) == 1 else "series"
        ending, kinds = ("png", pictures.KINDS) if tab == "Figures" else ("csv", CSV)
        name = f"{workspace.document.name}-{stem[:60]}.{ending}"
        if path := dialogs.file_to_save(self, workspace.settings, "Export", name, kinds):
            series, only = (chosen, None) if tab == "Series" else (None, chosen[0])
            with workspace.reporting():
                Export(workspace, path, partial(self._source.report, self._settings, series), only)
                super().accept()

    def _offer(self, report: Report) -> None:
        wires = self._source.design.wires

        def named(path: str) -> str:
            owner, _, place = path.partition(".")
            return f"{path} ({wires[int(place)]})" if owner == "wires" else path

        self._fill("Series", ((named(path), path) for path in report.result.series))
        self._fill("Tables", ((each.title, each.title) for each in report.tables))
        self._fill("Figures", ((each.title, each.title) for each in report.figures))
        self._narrow()

    def _fill(self, tab: str, entries: Iterable[tuple[str, str]]) -> None:
        for text, key in entries:
            QListWidgetItem(text, self.lists[tab]).setData(_KEY, key)

    def _narrow(self) -> None:
        words = self.search.text().casefold().split()
        for choices in self.lists.values():
            for item in map(choices.item, range(choices.count())):
                item.setHidden(not all(word in item.text().casefold() for word in words))
        self._show_choice()

    def _show_choice(self) -> None:
        self.accepter.setEnabled(bool(self.chosen()))
        if self.lists["Tables"].count():
            self.hint.setText(HINTS[self._tab])

    def _fail(self, error: Exception) -> None:
        self.hint.setText(f"There are no results until this is mended: {error}")
        if not isinstance(error, WindwrightError):
            raise error
