"""Life-cycle costs by component and type, and unit costs by month. A click traces a figure."""

from itertools import cycle

import numpy as np
import pyqtgraph as pg
from PySide6.QtWidgets import QStackedWidget

from windwright.results.costs import COST_TYPES
from windwright.results.wording import format_figure
from windwright_studio import theme
from windwright_studio.panels.base import Panel
from windwright_studio.panels.controls import Switch, footer
from windwright_studio.panels.cost_sources import Source, SourcePane, source_of
from windwright_studio.panels.plot import Key, Plot, title_axis
from windwright_studio.panels.table import Cell, ResultTable
from windwright_studio.panels.unit_costs import UnitCosts
from windwright_studio.remark import Remark
from windwright_studio.simulation import Outcome
from windwright_studio.widgets import column, row
from windwright_studio.workspace import Workspace

COLOURS = dict(zip(COST_TYPES, cycle(theme.SERIES_COLOURS)))
VIEWS = {
    "Life cycle": "Present values by type and component, and the cash flow by year",
    "By month": "The cost of a kWh or a m³, with and without purchases and surplus credit",
}
TRACE = "Click to see what it rests on"


class LifeCycle:
    """Types run down and components across, with the total first so that it stays in sight."""

    def __init__(self, outcome: Outcome) -> None:
        self._outcome, self._costs = outcome, outcome.result.costs
        self._types = [name for name in COST_TYPES if any(self._costs["cash_flow"][name])]
        parts = self._costs["by_component"].items()
        self._parts = {name: part for name, part in parts if any(part[t] for t in self._types)}

    @property
    def remark(self) -> str:
        costs = self._costs
        capital, yearly = (self._money(costs[key]).text for key in ("capital", "annualized"))
        return (
            f"Present values over {costs['lifetime']} years, from {costs['basis']}. "
            f"{capital} to build; {yearly} a year in all."
        )

    def fill(self, table: ResultTable) -> None:
        costs, parts = self._costs, self._parts
        rows = [
            [
                Cell(COST_TYPES[name]),
                self._money(costs["by_type"][name], strong=True),
                *(self._money(part[name]) for part in parts.values()),
            ]
            for name in self._types
        ]
        totals = [self._money(each["net_present"], True) for each in (costs, *parts.values())]
        table.show_rows(["", "All", *parts], [*rows, [Cell("Total", strong=True), *totals]])

    def draw(self, plot: Plot, axes: pg.PlotItem) -> None:
        flows = self._costs["cash_flow"]
        scale, prefix = (1000, "thousand ") if max(map(abs, flows["total"])) >= 1e4 else (1, "")
        above, below = np.zeros((2, len(flows["year"])))
        for name in self._types:
            amounts = np.array(flows[name]) / scale
            base = np.where(amounts >= 0, above, below)
            look = {"width": 0.75, "brush": COLOURS[name], "pen": pg.mkPen(None)}
            axes.addItem(pg.BarGraphItem(x=flows["year"], y0=base, height=amounts, **look))
            above, below = above + np.maximum(amounts, 0), below + np.minimum(amounts, 0)
        plot.legend.show_keys([Key(COST_TYPES[name], COLOURS[name]) for name in self._types])
        axes.getAxis("bottom").setTicks(None)
        title_axis(axes, "left", f"Paid ({prefix}{self._costs['currency']})")
        title_axis(axes, "bottom", "Year")

    def source(self, line: int, place: int) -> Source:
        owner = [None, None, *self._parts][place]
        return source_of(self._outcome, owner, [*self._types, None][line])

    def _money(self, amount: float, strong: bool = False) -> Cell:
        text = format_figure(amount, "$", self._costs["currency"]) if amount else "–"
        return Cell(text, amount, TRACE, strong)


class CostsPanel(Panel):
    title = "Costs"

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.table, self.plot, self.pane = ResultTable(), Plot(workspace), SourcePane(workspace)
        self.views, self.basis = Switch(VIEWS), Remark()
        self.axes = self.plot.add_axes()
        self.axes.setMouseEnabled(x=False, y=False)
        self._beside = QStackedWidget()
        self._beside.setMinimumWidth(300)
        self._beside.addWidget(self.plot)
        self._beside.addWidget(self.pane)
        views, controls = row(self.table, self._beside), footer(self.views, self.basis)
        views.setContentsMargins(6, 2, 6, 0)
        controls.setStretch(1, 1)
        column(views, controls, on=self, gap=2)
        self._outcome: Outcome | None = None
        self._view: LifeCycle | UnitCosts | None = None
        self.views.switched.connect(self._switch)
        self.table.itemSelectionChanged.connect(self._trace)
        self.pane.closed.connect(self.table.clearSelection)

    def show_outcome(self, outcome: Outcome) -> None:
        self._outcome, self._view = outcome, None
        view = (UnitCosts if self.views.chosen == "By month" else LifeCycle)(outcome)
        view.fill(self.table)
        self.table.setFixedWidth(min(max(self.table.horizontalHeader().length() + 12, 200), 540))
        self.axes.clear()
        view.draw(self.plot, self.axes)
        self.basis.setText(view.remark)
        self._view = view
        self._trace()

    def forget(self) -> None:
        self._outcome = self._view = None

    def _switch(self) -> None:
        self.table.clearSelection()
        if self._outcome:
            self.show_outcome(self._outcome)

    def _trace(self) -> None:
        chosen = self.table.selectedIndexes()
        if self._view and self._outcome and len(chosen) == 1:
            source = self._view.source(chosen[0].row(), chosen[0].column())
            self.pane.show_source(source, self._outcome)
        self._beside.setCurrentWidget(self.pane if len(chosen) == 1 else self.plot)
