"""The spread of any variable: histogram, duration curve, cross plot and heat map."""

from PySide6.QtWidgets import QStackedWidget

from windwright import Result
from windwright_studio.panels.controls import PathBox, Shown, Switch, WorkingPanel, footer
from windwright_studio.panels.distribution_plots import PLOTS, Reduced, SpreadPlot
from windwright_studio.panels.traces import span_in_words
from windwright_studio.simulation import Outcome
from windwright_studio.widgets import column, label
from windwright_studio.worker import Task
from windwright_studio.workspace import Workspace


class DistributionsPanel(WorkingPanel):
    title = "Distributions"

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.views = Switch({name: plot.help for name, plot in PLOTS.items()})
        self.variable = PathBox("The variable to plot", 190)
        self.other, self._against = (
            PathBox("The variable to plot it against", 190),
            label("against"),
        )
        self.note, self._stack = label(role="muted"), QStackedWidget()
        controls = footer(self.views, self.variable, self._against, self.other, None, self.note)
        column(self._stack, controls, on=self, gap=2)
        self._plots: dict[str, SpreadPlot] = {}
        self._result: Result | None = None
        for changed in (self.views.switched, self.variable.activated, self.other.activated):
            changed.connect(self._reduce)

    @property
    def plot(self) -> SpreadPlot:
        """That of the chosen view, which is made when it is first wanted."""
        if (name := self.views.chosen) not in self._plots:
            self._plots[name] = PLOTS[name](self.workspace)
            self._stack.addWidget(self._plots[name])
        return self._plots[name]

    def show_outcome(self, outcome: Outcome) -> None:
        self._result = result = outcome.result
        paths = list(result.series)
        self.variable.offer(paths, [path for path in paths if path.endswith(".available")])
        self.other.offer(paths, ["site.wind_speed", "system.demand"])
        self._reduce()

    def forget(self) -> None:
        self._result = None
        self.worker.cancel()

    def show_work(self, work: Reduced) -> None:
        self.plot.show_reduced(work)
        self._stack.setCurrentWidget(self.plot)

    def _reduce(self) -> None:
        if not (result := self._result):
            return
        kind, clock = PLOTS[self.views.chosen], result.series_clock
        paths = self.variable.currentText(), self.other.currentText()
        self.other.setVisible(kind.pairs)
        self._against.setVisible(kind.pairs)
        coarse = clock.step != result.clock.step and not kind.pairs
        self.note.setText(f"Of means over {span_in_words(clock.step)}" if coarse else "")

        def job(task: Task) -> Reduced:
            variable, other = (Shown.series(result, path) for path in paths)
            return kind.reduce(variable, other, clock)

        self.worker.submit(job)
