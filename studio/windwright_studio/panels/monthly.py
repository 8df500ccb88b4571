"""Totals by month or by year, as a table and as bars."""

from collections.abc import Mapping
from functools import cached_property

import numpy as np
import pyqtgraph as pg

from windwright import Result
from windwright.physics.arrays import Floats, Integers
from windwright.results.wording import spill_label
from windwright_studio import display_units, theme
from windwright_studio.panels.base import Panel
from windwright_studio.panels.controls import PathBox, Shown, Switch, footer
from windwright_studio.panels.plot import Key, Plot, title_axis
from windwright_studio.panels.table import Cell, ResultTable
from windwright_studio.simulation import Outcome
from windwright_studio.widgets import column, label, row
from windwright_studio.workspace import Workspace

OVERVIEWS = {"Energy: supply and demand": "system", "Water: supply and demand": "system.water"}
MOST_MONTHS = 600
"""A run of more is shown by year only."""
FEW_MONTHS = 36
"""A run of more is shown by year at first."""
MOST_TICKS = 12

Layers = list[tuple[Shown, str]]
"""What is stacked, each with its colour."""


class MonthlyPanel(Panel):
    title = "Monthly"

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.total, self.table = PathBox("Any total of the run"), ResultTable()
        self.periods = Switch({"Months": "Month by month", "Years": "By calendar year"})
        self.note, self._views = label(role="muted"), row(self.table)
        self._views.setContentsMargins(6, 2, 0, 0)
        column(self._views, footer(self.total, self.periods, None, self.note), on=self, gap=2)
        self._outcome: Outcome | None = None
        self._long = False
        self.total.activated.connect(self._draw)
        self.periods.switched.connect(self._draw)

    @cached_property
    def plot(self) -> Plot:
        plot = Plot(self.workspace)
        self.axes = plot.add_axes()
        self.axes.setMouseEnabled(x=False, y=False)
        self.axes.getAxis("bottom").setStyle(hideOverlappingLabels=False)
        self._views.addWidget(plot, 1)
        return plot

    def show_outcome(self, outcome: Outcome) -> None:
        self._outcome, result = outcome, outcome.result
        before, self._long = self._long, len(result.months) > FEW_MONTHS
        if self._long != before:
            self.periods.choose("Years" if self._long else "Months")
        systems = {
            n: f"{s}.demand" for n, s in OVERVIEWS.items() if f"{s}.demand" in result.monthly
        }
        overviews = [name for name, demand in systems.items() if result[demand] > 0]
        self.total.offer([*overviews, *result.monthly])
        self._draw()

    def forget(self) -> None:
        self._outcome = None

    def _draw(self) -> None:
        if not self._outcome:
            return
        result, chosen = self._outcome.result, self.total.currentText()
        if chosen in OVERVIEWS:
            colours = theme.component_colours(self._outcome.design)
            lead, layers = _overview(result, OVERVIEWS[chosen], colours)
        else:
            lead, layers = [], [(_monthly(result, chosen, chosen), theme.current().accent)]
        adds_up = chosen in OVERVIEWS or _adds_up(result, chosen)
        names, starts = self._periods(result, adds_up)

        def summed(each: Shown) -> Shown:
            return each._replace(values=np.add.reduceat(each.values, starts))

        layers = [(summed(each), colour) for each, colour in layers]
        self._fill_table(names, [*map(summed, lead), *(each for each, _ in layers)], adds_up)
        self._draw_bars(names, layers, chosen.partition(":")[0] if lead else "Total")

    def _periods(self, result: Result, adds_up: bool) -> tuple[list[str], Integers]:
        """Their names, and the first month of each."""
        months, buttons = result.months, self.periods.buttons
        buttons["Years"].setEnabled(adds_up)
        buttons["Months"].setEnabled(len(months) <= MOST_MONTHS or not adds_up)
        if not buttons[self.periods.chosen].isEnabled():
            self.periods.choose("Years" if adds_up else "Months")
        self.note.setText("" if adds_up else "This does not add up over months")
        if self.periods.chosen == "Years":
            years, starts = np.unique(months.astype("datetime64[Y]"), return_index=True)
            return [str(year) for year in years], starts
        return [f"{month:%b %Y}" for month in months.tolist()], np.arange(len(months))

    def _fill_table(self, names: list[str], columns: list[Shown], adds_up: bool) -> None:
        rows = [
            [Cell(name), *(_cell(each.values[place]) for each in columns)]
            for place, name in enumerate(names)
        ]
        if adds_up and len(names) > 1:
            sums = [Cell("Total"), *(_cell(each.values.sum()) for each in columns)]
            rows.append([cell._replace(strong=True) for cell in sums])
        headings = [f"{each.name}\n{each.unit}".strip() for each in columns]
        self.table.show_rows([self.periods.chosen.removesuffix("s"), *headings], rows)
        self.table.setFixedWidth(min(self.table.horizontalHeader().length() + 14, 500))

    def _draw_bars(self, names: list[str], layers: Layers, title: str) -> None:
        self.plot.legend.show_keys([Key(each.name, colour) for each, colour in layers])
        self.axes.clear()
        places, top = np.arange(len(names)), np.zeros(len(names))
        for each, colour in layers:
            heights = np.nan_to_num(each.values)
            self.axes.addItem(
                pg.BarGraphItem(
                    x=places, y0=top, height=heights, width=0.75, brush=colour, pen=pg.mkPen(None)
                )
            )
            top = top + heights
        short = len(names) <= MOST_TICKS and self.periods.chosen == "Months"
        ticks = [(place, name[:3] if short else name) for place, name in enumerate(names)]
        spacing = 1 if short else -(-len(names) * 3 // MOST_TICKS)
        self.axes.getAxis("bottom").setTicks([ticks[::spacing]])
        self.axes.setXRange(-0.6, len(names) - 0.4, padding=0)
        title_axis(self.axes, "left", layers[0][0]._replace(name=title).title)
        title_axis(self.axes, "bottom", self.periods.chosen.removesuffix("s"))


def _cell(value: float) -> Cell:
    return Cell(display_units.figure(value), float(value) if np.isfinite(value) else None)


def _monthly(result: Result, name: str, *paths: str) -> Shown:
    values: Floats = np.sum([result.monthly[path] for path in paths], axis=0)
    return Shown.of(name, values, result.total_units[paths[0]], result.costs["currency"])


def _adds_up(result: Result, path: str) -> bool:
    """An amount does; a share, a peak or a price does not."""
    unit, total = result.total_units[path], result[path]
    if total is None or unit == "%" or "/" in unit:
        return False
    return bool(np.isclose(result.monthly[path].sum(), total, rtol=1e-9, atol=0))


def _overview(
    result: Result, system: str, colours: Mapping[str, str]
) -> tuple[list[Shown], Layers]:
    """The demand; and what each supplier served of it, with shortage and spill on top."""
    unit, look = result.total_units[f"{system}.demand"], theme.current()
    served: dict[str, list[str]] = {}
    for path in result.monthly:
        supplier = path.partition(".served_by.")[2]
        if supplier and result.total_units[path] == unit and result[path] > 0:
            served.setdefault(supplier, []).append(path)
    layers = [(_monthly(result, n, *served[n]), each) for n, each in colours.items() if n in served]
    spill = spill_label(unit)
    for name, title, colour in (("unmet", "Unmet", look.error), ("spilled", spill, look.spill)):
        if result[f"{system}.{name}"] > 0:
            layers.append((_monthly(result, title, f"{system}.{name}"), colour))
    return [_monthly(result, "Demand", f"{system}.demand")], layers
