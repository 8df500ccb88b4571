"""The figures that sum a design up, above the tabs."""

from PySide6.QtWidgets import QWidget

from windwright.results.wording import Headline, format_figure, headlines
from windwright_studio.widgets import column, label, row, tip
from windwright_studio.workspace import Workspace

AWAITED = [
    Headline(title, None, "", "It appears when the design has run.")
    for title in ("Cost per kWh", "Net present cost", "Demand met", "From renewables")
]


class Figure(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.title, self.value = label(role="muted"), label(role="figure")
        column(self.title, self.value, on=self, gap=0)


class HeadlineStrip(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._figures: list[Figure] = []
        self._line = row(on=self, gap=14)
        self._line.setContentsMargins(12, 7, 12, 2)
        self.setMinimumWidth(1)
        workspace.simulation.changed.connect(self._follow)
        self._follow()

    def shown(self) -> dict[str, str]:
        return {f.title.text(): f.value.text() for f in self._figures if not f.isHidden()}

    def _follow(self) -> None:
        simulation = self._workspace.simulation
        outcome = simulation.outcome
        figures = headlines(outcome.result) if outcome else AWAITED
        currency = outcome.result.costs["currency"] if outcome else ""
        while len(self._figures) < len(figures):
            self._figures.append(Figure())
            self._line.addWidget(self._figures[-1], 1)
        for place, widget in enumerate(self._figures):
            widget.setVisible(place < len(figures))
        for widget, figure in zip(self._figures, figures, strict=False):
            widget.title.setText(figure.label)
            widget.value.setText(format_figure(figure.value, figure.unit, currency))
            widget.setToolTip(tip(figure.help))
        self.setEnabled(simulation.running or simulation.current is not None)
