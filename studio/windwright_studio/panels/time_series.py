"""Supply against demand, the stores' fills and any other variable, over time."""

from functools import partial

from PySide6.QtWidgets import QComboBox

from windwright import Design, Progress
from windwright.records.clock import DAY
from windwright_studio import theme
from windwright_studio.panels import traces
from windwright_studio.panels.base import Panel
from windwright_studio.panels.time_plot import TimePlot
from windwright_studio.simulation import Outcome
from windwright_studio.widgets import column, label, link, row, tip
from windwright_studio.workspace import Workspace

SPANS = {"Day": DAY, "Week": 7 * DAY, "Month": 30 * DAY, "All": None}


class TimeSeriesPanel(Panel):
    title = "Time series"
    streams = True

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.plot, self.variable = TimePlot(workspace), QComboBox(maxVisibleItems=20)
        self.variable.setFixedWidth(210)
        self.variable.setStyleSheet("padding: 1px 5px")
        self.variable.setToolTip(tip("Plot any variable under the overview"))
        self.variable.activated.connect(self._draw)
        self.resolution = label(role="muted")
        self.plot.resolution_changed.connect(self.resolution.setText)
        self.zooms = {
            name: link(name, "Drag to pan, scroll to zoom", partial(self.plot.show_span, seconds))
            for name, seconds in SPANS.items()
        }
        controls = row(self.variable, None, self.resolution, *self.zooms.values(), gap=4)
        controls.setContentsMargins(10, 0, 8, 4)
        column(self.plot, controls, on=self, gap=0)
        self._shown: tuple[Progress, Design] | None = None
        self._paths: list[str] = []

    def show_outcome(self, outcome: Outcome) -> None:
        result, steps = outcome.result, outcome.result.clock.count
        whole = Progress(steps, steps, result.series, result.series_clock, result.series_units)
        self._show(whole, outcome.design)

    def show_progress(self, progress: Progress) -> None:
        self._show(progress, self.workspace.document.design)

    def _show(self, progress: Progress, design: Design) -> None:
        self._shown = progress, design
        paths = [path for path in progress.series if not path.startswith("wires.")]
        if paths != self._paths:
            self._paths, chosen = paths, self.variable.currentText()
            self.variable.clear()
            self.variable.addItems(["Add a variable…", *paths])
            self.variable.setCurrentText(chosen)
        self._draw()

    def _draw(self) -> None:
        if self._shown:
            run, design = self._shown
            charts = traces.overview(run.series, run.series_units, theme.component_colours(design))
            if (path := self.variable.currentText()) in run.series:
                currency = self.workspace.document.currency
                charts.append(traces.single(run.series, run.series_units, path, currency))
            self.variable.setItemText(0, "No variable" if path in run.series else "Add a variable…")
            self.plot.show_charts(charts, run.series_clock)
