"""The cost of a kWh or a m³ by month, in each way of counting it."""

from typing import NamedTuple

import numpy as np
import pyqtgraph as pg

from windwright import Result
from windwright.results.wording import format_figure
from windwright_studio import display_units
from windwright_studio.panels.cost_sources import DISCOUNTING, Source, source_of
from windwright_studio.panels.plot import Key, Plot, title_axis
from windwright_studio.panels.table import Cell, ResultTable
from windwright_studio.simulation import Outcome
from windwright_studio.studies.charts import LINE_COLOURS
from windwright_studio.studies.wording import in_shown_units

MOST_MONTHS = 600
MOST_TICKS = 12


class Way(NamedTuple):
    """A way of counting: which money, over which amount."""

    path: str
    label: str
    meaning: str


ENERGY = Way("costs.per_kwh", "All\ncosts", "The energy's costs, over the energy served to loads")
WATER = Way("costs.per_m3", "Water,\nper m³", "The water's costs, over the water served")
VARIANTS = (
    Way(
        "costs.per_kwh_without.surplus_credit",
        "Without\ncredit",
        "All costs, with no income from sales or surplus, over the energy served",
    ),
    Way(
        "costs.per_kwh_without.purchases",
        "Without\npurchases",
        "All but what the grid costs, over the served energy that was not bought",
    ),
    Way(
        "costs.per_kwh_without.purchases_or_credit",
        "Without\neither",
        "Neither the grid's costs nor any income, over the served energy that was not bought",
    ),
    Way(
        "costs.per_kwh_without.storage",
        "Without\nstorage",
        "All but the stores and their charging, over the served energy that no store held",
    ),
)


class UnitCosts:
    """Fills a table and a plot. The table's first line is the whole run, and then each month."""

    def __init__(self, outcome: Outcome) -> None:
        self._outcome, self._result = outcome, outcome.result
        result = outcome.result
        water = [WATER] if result.costs.get("per_m3") is not None else []
        energy = result["costs.per_kwh"] is not None or not water
        self.ways = [ENERGY, *_distinct(result)] * energy + water
        self._values = {way: result.monthly[way.path][:MOST_MONTHS] for way in self.ways}
        self._months = [f"{month:%b %Y}" for month in result.months[:MOST_MONTHS].tolist()]

    @property
    def remark(self) -> str:
        remark = "A month bears its own running costs, and a share of the others by its length."
        if len(self._result.months) > MOST_MONTHS:
            return f"{remark} The first {MOST_MONTHS // 12} years are shown."
        same = ENERGY in self.ways and not set(VARIANTS[:3]) & set(self.ways)
        return remark + " Nothing is bought or credited." * same

    def fill(self, table: ResultTable) -> None:
        whole = [self._cell(way, self._result[way.path])._replace(strong=True) for way in self.ways]
        rows = [
            [Cell(name), *(self._cell(way, self._values[way][place]) for way in self.ways)]
            for place, name in enumerate(self._months)
        ]
        headings = [in_shown_units(way.label) for way in self.ways]
        table.show_rows(["Month", *headings], [[Cell("Whole run", strong=True), *whole], *rows])

    def draw(self, plot: Plot, axes: pg.PlotItem) -> None:
        """Energy and water have no axis in common, so the plot is of the first."""
        unit, keys = self._unit(self.ways[0]), []
        for way, colour in zip(self.ways, LINE_COLOURS, strict=False):
            values = display_units.shown(self._values[way], unit)[0]
            if self._unit(way) == unit and np.isfinite(values).any():
                dots = {"symbol": "o", "symbolSize": 6, "symbolBrush": colour, "symbolPen": None}
                pen = pg.mkPen(colour, width=2)
                axes.plot(values, pen=pen, connect="finite", antialias=True, **dots)
                keys.append(Key(in_shown_units(way.label.replace("\n", " ")), colour))
        short = len(self._months) <= MOST_TICKS
        ticks = [(place, name[:3] if short else name) for place, name in enumerate(self._months)]
        axes.getAxis("bottom").setTicks([ticks[:: 1 if short else -(-len(ticks) // 4)]])
        plot.legend.show_keys(keys)
        title_axis(axes, "left", display_units.titled("Cost", unit, self._result.costs["currency"]))
        title_axis(axes, "bottom", "Month")

    def source(self, line: int, place: int) -> Source:
        result, way = self._result, self.ways[max(place - 1, 0)]
        served = "system.water.served" if way is WATER else "system.served"

        def of(path: str) -> float | None:
            return float(result.monthly[path][line - 1]) if line else result[path]

        period = self._months[line - 1] if line else "The whole run"
        cost = format_figure(of("costs.over_run"), "$", result.costs["currency"])
        amount = display_units.figure(of(served), result.total_units[served])
        words = f"{way.meaning}. In this period all costs came to {cost}, and {amount} was served."
        inputs = source_of(self._outcome, None, None).inputs or DISCOUNTING
        return Source(f"{period}: {self._cell(way, of(way.path)).text}", words, inputs)

    def _unit(self, way: Way) -> str:
        return self._result.total_units[way.path]

    def _cell(self, way: Way, value: float | None) -> Cell:
        unit = self._unit(way)
        text = display_units.figure(value, unit, self._result.costs["currency"])
        known = value is not None and np.isfinite(value)
        return Cell(
            text, display_units.shown(float(value or 0), unit)[0] if known else None, way.meaning
        )


def _distinct(result: Result) -> list[Way]:
    """The variants that say something new: with no grid, there are no purchases to leave out."""
    seen, ways = [result.monthly[ENERGY.path]], []
    for way in VARIANTS:
        values = result.monthly[way.path]
        if not any(np.allclose(values, each, rtol=1e-9, atol=0, equal_nan=True) for each in seen):
            seen.append(values)
            ways.append(way)
    return ways
