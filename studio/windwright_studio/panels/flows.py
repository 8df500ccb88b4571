"""Where the energy and the water went, who served each load, and in what order."""

from collections.abc import Iterator, Sequence

from PySide6.QtWidgets import QStackedWidget

from windwright import Result
from windwright.results.explain import Role, Sankey, dispatch_order, sankeys
from windwright_studio import display_units, theme
from windwright_studio.panels.controls import Switch, WorkingPanel, footer
from windwright_studio.panels.plot import Figure, Key
from windwright_studio.panels.sankey import SankeyView, colour_of
from windwright_studio.panels.table import Cell, ResultTable
from windwright_studio.simulation import Outcome
from windwright_studio.widgets import column, label
from windwright_studio.workspace import Workspace

VIEWS = {
    "Energy": "A Sankey diagram of the run's energy, with losses and spill",
    "Water": "A Sankey diagram of the run's water",
    "Who served": "What each supplier delivered to each load",
    "Dispatch order": "The order in which every step tries the ways from suppliers to consumers",
}
UNITS = {"Energy": "kWh", "Water": "m³"}
WASTE = {
    Role.LOSS: "Lost in converters and stores",
    Role.SPILL: "Nothing took it",
    Role.SHORTAGE: "Wanted, but not served",
}


class FlowsPanel(WorkingPanel):
    title = "Flows"

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.views, self.diagram = Switch(VIEWS), SankeyView()
        self.figure, self.table = Figure(workspace, self.diagram), ResultTable()
        self.figure.addAction("Copy as a table").triggered.connect(self._copy_bands)
        self.note, self._stack = label(role="muted"), QStackedWidget()
        self._stack.addWidget(self.figure)
        self._stack.addWidget(self.table)
        column(self._stack, footer(self.views, None, self.note), on=self, gap=2)
        self._outcome: Outcome | None = None
        self._sankeys: dict[str, Sankey] | None = None
        self._mainly_water = False
        self.views.switched.connect(self._draw)

    def show_outcome(self, outcome: Outcome) -> None:
        if outcome is not self._outcome:
            self._outcome, self._sankeys = outcome, None
            self.worker.cancel()
        system = outcome.result.system
        has_water = "water" in system
        self.views.buttons["Water"].setVisible(has_water)
        before, self._mainly_water = self._mainly_water, has_water and not system["demand"]
        if self.views.chosen in UNITS and (self._mainly_water != before or not has_water):
            self.views.choose("Water" if self._mainly_water else "Energy")
        self._draw()

    def forget(self) -> None:
        self._outcome = None
        self.worker.cancel()

    def show_work(self, work: list[Sankey]) -> None:
        self._sankeys = {sankey.unit: sankey for sankey in work}
        self._draw()

    def _draw(self) -> None:
        if not (outcome := self._outcome):
            return
        view = self.views.chosen
        self._stack.setCurrentWidget(self.figure if view in UNITS else self.table)
        self.table.horizontalHeader().setStretchLastSection(view == "Dispatch order")
        if view == "Dispatch order":
            lines = enumerate(dispatch_order(outcome.design), 1)
            rows = [[Cell(str(turn), turn), Cell(line, help=line)] for turn, line in lines]
            self.table.show_rows(["Turn", "In every step"], rows)
            self.note.setText("Priorities on the wires change this order")
        elif view == "Who served":
            headings = ["Load", "Supplier", "Delivered", "Unit", "Share of demand"]
            self.table.show_rows(headings, list(_served(outcome.result)))
            self.note.setText("Over the run, after the losses on the way")
        elif self._sankeys is None:
            self.note.setText("Tracing the flows…")
            self.worker.submit(lambda task: sankeys(outcome.design, task.cancelled))
        else:
            self._draw_sankey(self._sankeys.get(UNITS[view], Sankey("", [])), outcome)

    def _draw_sankey(self, sankey: Sankey, outcome: Outcome) -> None:
        self.diagram.show_sankey(sankey, theme.component_colours(outcome.design))
        stops = {stop.role: stop for band in sankey.bands for stop in (band.source, band.target)}
        keys = [Key(WASTE[role], colour_of(stops[role], {})) for role in WASTE if role in stops]
        self.figure.legend.show_keys(keys)
        self.note.setText("Totals over the run. Point at a band to read it")

    def _copy_bands(self) -> None:
        unit, bands = self.diagram.sankey
        rows = [[Cell(b.source.name), Cell(b.target.name), _amount(b.amount, unit)] for b in bands]
        self.table.show_rows(["From", "To", display_units.titled("Amount", unit)], rows)
        self.table.copy()


def _amount(amount: float, unit: str) -> Cell:
    shown = display_units.shown(amount, unit)[0]
    return Cell(display_units.figure(shown), shown)


def _served(result: Result) -> Iterator[Sequence[Cell]]:
    for name, totals in result.components.items():
        if not totals.get("served_by"):
            continue
        parts = sorted(totals["served_by"].items(), key=lambda each: -each[1])
        parts += [("(unmet)", totals["unmet"])] if totals.get("unmet") else []
        unit = result.total_units[f"{name}.served_by.{parts[0][0]}"]
        whole = sum(amount for _, amount in parts)
        for place, (supplier, amount) in enumerate(parts):
            share = amount / whole if whole else 0.0
            yield [
                Cell(name, strong=not place),
                Cell(supplier),
                _amount(amount, unit),
                Cell(display_units.conversion(unit).unit),
                Cell(display_units.figure(share, "%"), share),
            ]
