"""Life-cycle costs by component and type, and the cash flow by year."""

from collections.abc import Mapping
from itertools import cycle
from typing import Any

import numpy as np
import pyqtgraph as pg

from windwright.results.costs import COST_TYPES
from windwright.results.wording import format_figure
from windwright_studio import theme
from windwright_studio.panels.base import Panel
from windwright_studio.panels.plot import Key, Plot, title_axis
from windwright_studio.panels.table import Cell, ResultTable
from windwright_studio.simulation import Outcome
from windwright_studio.widgets import column, label, row
from windwright_studio.workspace import Workspace

COLOURS = dict(zip(COST_TYPES, cycle(theme.SERIES_COLOURS)))
Costs = Mapping[str, Any]


class CostsPanel(Panel):
    title = "Costs"

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.table, self.plot = ResultTable(), Plot(workspace)
        self.basis = label(role="muted", wrap=True)
        self.axes = self.plot.add_axes()
        self.axes.setMouseEnabled(x=False, y=False)
        self.plot.setMinimumWidth(300)
        row(column(self.table, self.basis), self.plot, on=self, margin=6)

    def show_outcome(self, outcome: Outcome) -> None:
        costs = outcome.result.costs
        flows = costs["cash_flow"]
        types = [name for name in COST_TYPES if any(flows[name])]
        self._fill_table(costs, types)
        self._draw_cash_flow(costs, types)
        capital, yearly = (_money(costs, costs[key]).text for key in ("capital", "annualized"))
        self.basis.setText(
            f"Present values over {flows['year'][-1]} years, from {costs['basis']}. "
            f"{capital} to build; {yearly} a year in all."
        )

    def _fill_table(self, costs: Costs, types: list[str]) -> None:
        """Types run down and components across, with the total first so that it stays in sight."""
        parts = {n: p for n, p in costs["by_component"].items() if any(p[t] for t in types)}
        rows = [
            [
                Cell(COST_TYPES[name]),
                _money(costs, costs["by_type"][name], strong=True),
                *(_money(costs, part[name], _origin(costs, part, name)) for part in parts.values()),
            ]
            for name in types
        ]
        totals = [
            _money(costs, each["net_present"], strong=True) for each in (costs, *parts.values())
        ]
        self.table.show_rows(["", "All", *parts], [*rows, [Cell("Total", strong=True), *totals]])
        wanted = self.table.horizontalHeader().length() + 12
        self.table.setFixedWidth(min(max(wanted, 300), 520))

    def _draw_cash_flow(self, costs: Costs, types: list[str]) -> None:
        flows = costs["cash_flow"]
        scale, prefix = (1000, "thousand ") if max(map(abs, flows["total"])) >= 1e4 else (1, "")
        self.axes.clear()
        above, below = np.zeros((2, len(flows["year"])))
        for name in types:
            amounts = np.array(flows[name]) / scale
            base = np.where(amounts >= 0, above, below)
            bars = pg.BarGraphItem(
                x=flows["year"],
                y0=base,
                height=amounts,
                width=0.75,
                brush=COLOURS[name],
                pen=pg.mkPen(None),
            )
            self.axes.addItem(bars)
            above, below = above + np.maximum(amounts, 0), below + np.minimum(amounts, 0)
        self.plot.legend.show_keys([Key(COST_TYPES[name], COLOURS[name]) for name in types])
        title_axis(self.axes, "left", f"Paid ({prefix}{costs['currency']})")
        title_axis(self.axes, "bottom", "Year")


def _money(costs: Costs, amount: float, help: str = "", strong: bool = False) -> Cell:
    text = format_figure(amount, "$", costs["currency"]) if amount else "–"
    return Cell(text, amount, help, strong)


def _origin(costs: Costs, part: Costs, cost_type: str) -> str:
    """What a present value rests on."""
    if cost_type in part["yearly"]:
        return f"{_money(costs, part['yearly'][cost_type]).text} a year, discounted"
    if cost_type == "capital":
        return f"Bought for {_money(costs, part['purchase']).text}"
    if part["life"] is None or not part[cost_type]:
        return ""
    life = f"It lasts {part['life']:.3g} years"
    if cost_type == "salvage":
        return f"{life}; what is left of that at the end is credited"
    return f"{life}, so it is replaced {part['replacements']} time(s)"
