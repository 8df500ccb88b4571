"""Supply against demand, the stores' fills and any other variable, over time."""

from functools import partial

from PySide6.QtGui import QHideEvent, QShowEvent

from windwright import Design, Progress, Result
from windwright.records.clock import DAY, seconds_at
from windwright.results.explain import Spell
from windwright_studio import theme
from windwright_studio.panels import traces
from windwright_studio.panels.base import Panel
from windwright_studio.panels.controls import PathBox, footer
from windwright_studio.panels.step_pane import StepPane
from windwright_studio.panels.time_plot import TimePlot
from windwright_studio.simulation import Outcome
from windwright_studio.widgets import column, label, link, row
from windwright_studio.workspace import Workspace

SPANS = {"Day": DAY, "Week": 7 * DAY, "Month": 30 * DAY, "All": None}


class TimeSeriesPanel(Panel):
    title = "Time series"
    streams = True

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.plot, self.variable = (
            TimePlot(workspace),
            PathBox("Plot any variable under the overview"),
        )
        self.variable.activated.connect(self._draw)
        hint = label("Click the plot to see what happened at that time, and why", "muted")
        hint.setMinimumWidth(1)
        self.zooms = {
            name: link(name, "Drag to pan, scroll to zoom", partial(self.plot.show_span, seconds))
            for name, seconds in SPANS.items()
        }
        self.pane = StepPane(workspace)
        controls = footer(self.variable, hint, None, *self.zooms.values())
        column(row(self.plot, self.pane, gap=0), controls, on=self, gap=0)
        self.plot.picked.connect(self._pick)
        self.pane.jumped.connect(self._jump)
        workspace.insight.stepped.connect(self._show_cursor)
        workspace.document.opened.connect(self._unzoom)
        self._result: Result | None = None
        self._shown: tuple[Progress, Design] | None = None

    def show_outcome(self, outcome: Outcome) -> None:
        result, steps = outcome.result, outcome.result.clock.count
        whole = Progress(steps, steps, result.series, result.series_clock, result.series_units)
        self._result = result
        self.pane.show_spells(outcome.spells, result.clock)
        self._show(whole, outcome.design)

    def forget(self) -> None:
        self._result = self._shown = None
        self.plot.charts = ()

    def show_progress(self, progress: Progress) -> None:
        self._show(progress, self.workspace.document.design)

    def showEvent(self, event: QShowEvent) -> None:
        self.workspace.insight.watch(True)

    def hideEvent(self, event: QHideEvent) -> None:
        self.workspace.insight.watch(False)

    def _unzoom(self) -> None:
        self.plot.show_span(None)

    def _pick(self, first: int, count: int) -> None:
        if self._result and self.plot.clock == self._result.series_clock:
            stride = self._result.series_clock.step // self._result.clock.step
            self.workspace.insight.point(first * stride, count * stride)

    def _jump(self, spell: Spell) -> None:
        """Show the spell with what led up to it, and explain its worst step."""
        if self._result:
            clock = self._result.clock
            start, length = seconds_at(clock.time(spell.first)), spell.steps * clock.step
            margin = max(length / 2, 18 * self._result.series_clock.step)
            self.plot.show_period(start - margin, start + length + margin)
            self.workspace.insight.point(spell.worst.start, len(spell.worst), spell.load)

    def _show_cursor(self) -> None:
        explanation, outcome = self.workspace.insight.explanation, self.workspace.simulation.outcome
        if explanation and outcome:
            clock = outcome.result.clock
            self.plot.show_cursor(seconds_at(clock.time(explanation.step)) + clock.step / 2)
        else:
            self.plot.show_cursor(None)

    def _show(self, progress: Progress, design: Design) -> None:
        self._shown = progress, design
        self.variable.offer(["Add a variable…", *progress.series])
        self._draw()

    def _draw(self) -> None:
        if self._shown:
            run, design = self._shown
            charts = traces.overview(run.series, run.series_units, theme.component_colours(design))
            if (path := self.variable.currentText()) in run.series:
                charts.append(traces.single(run.series, run.series_units, path))
            self.variable.setItemText(0, "No variable" if path in run.series else "Add a variable…")
            self.plot.show_charts(charts, run.series_clock)
