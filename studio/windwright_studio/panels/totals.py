"""Every total of a run, for the whole system or one component."""

from collections.abc import Iterator

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from windwright.components.outputs import Output
from windwright.results.catalogue import SYSTEM_OUTPUTS
from windwright_studio import display_units, icons
from windwright_studio.edits import kind_of
from windwright_studio.panels.base import Panel
from windwright_studio.panels.table import Cell, ResultTable
from windwright_studio.simulation import Outcome
from windwright_studio.widgets import row, sentence
from windwright_studio.workspace import Workspace

SYSTEM = "system"


class TotalsPanel(Panel):
    """It turns to the component that is selected on the canvas."""

    title = "Totals"

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.owners, self.table = QListWidget(), ResultTable()
        self.owners.setFixedWidth(170)
        self.owners.setIconSize(QSize(18, 18))
        self.table.horizontalHeader().setStretchLastSection(True)
        row(self.owners, self.table, on=self, margin=6, gap=10)
        self._outcome: Outcome | None = None
        self._names: list[str] = []
        self.owners.currentRowChanged.connect(self._fill)
        workspace.document.selected.connect(self._follow_selection)

    def show_outcome(self, outcome: Outcome) -> None:
        self._outcome, names = outcome, [SYSTEM, *outcome.result.components]
        if names != self._names:
            self._names = []
            self.owners.clear()
            self.owners.addItem(QListWidgetItem(icons.ui_icon("group"), "Whole system"))
            for name in names[1:]:
                icon = icons.kind_icon(kind_of(outcome.design, name))
                self.owners.addItem(QListWidgetItem(icon, name))
            self._names = names
            self.owners.setCurrentRow(0)
            self._follow_selection()
        self._fill()

    def forget(self) -> None:
        self._outcome = None

    def _follow_selection(self) -> None:
        for name in self.workspace.document.selection.components & set(self._names):
            self.owners.setCurrentRow(self._names.index(name))

    def _fill(self) -> None:
        if self._outcome and self._names:
            rows = _rows(self._outcome, self._names[self.owners.currentRow()])
            self.table.show_rows(["Over the run", "Value", "Meaning"], list(rows))


def _rows(outcome: Outcome, owner: str) -> Iterator[list[Cell]]:
    result = outcome.result
    outputs: tuple[Output, ...] = SYSTEM_OUTPUTS
    if owner != SYSTEM:
        outputs = getattr(kind_of(outcome.design, owner), "outputs", ())
    known = {output.name: output for output in outputs}
    for path, unit in result.total_units.items():
        first, _, name = path.partition(".")
        if first != owner or (value := result[path]) is None:
            continue
        output = known.get(name.removeprefix("water."))
        title = output.label if output else sentence(name.replace("served_by.", "served by "))
        title = f"Water: {title.lower()}" if name.startswith("water.") else title
        figure = display_units.figure(value, unit, result.costs["currency"])
        yield [
            Cell(title),
            Cell(figure, display_units.shown(value, unit)[0]),
            Cell(output.help if output else ""),
        ]
    if owner == SYSTEM:
        error, about = result.balance_error, "The worst relative error of a balance, in any step"
        yield [Cell("Balance error"), Cell(f"{error:.0e}", error), Cell(about)]
