"""The turbine catalogue: a search, each model's curve and source, and its yield on this site."""

import math
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QHeaderView, QLineEdit, QTableWidget

from windwright import Design, WindwrightError
from windwright.components.turbine_catalogue import TurbineModel, search_turbines
from windwright.components.turbines import WindTurbine
from windwright.physics.distributions import Histogram
from windwright.results.resource import TurbineYield, wind_resource
from windwright.results.wording import format_figure
from windwright_studio import display_units, icons
from windwright_studio.inspector.binding import Binding, schema_of
from windwright_studio.inspector.superseding import supersede
from windwright_studio.panels import resource_tables as tables
from windwright_studio.panels.resource_plots import CurvePlot
from windwright_studio.panels.table import Cell, ResultTable
from windwright_studio.widgets import column, finish_typing, label, restyle, row, sentence, tip
from windwright_studio.worker import Task
from windwright_studio.working_dialog import WorkingDialog

SIZES = (("Rating", "kW"), ("Rotor", "m"), ("Hub", "m"))
STATUSES = {"legacy": "No longer sold", "reference": "A published design, not a product"}
HEIGHT = WindTurbine.parameters["hub_height"]


class Tower(NamedTuple):
    typed: float | None
    present: float
    """The turbine's own height, for a model that has no usual one."""

    def height(self, model: TurbineModel) -> float:
        return self.typed or model.hub_height or max(self.present, model.rotor_diameter)


class Survey(NamedTuple):
    yields: dict[str, TurbineYield]
    winds: dict[float, Histogram]
    """By hub height."""
    years: float


def survey(design: Design, tower: Tower, task: Task) -> Survey:
    yields = tables.catalogue_yields(
        design, lambda model: {"hub_height": tower.height(model)}, task.cancelled
    )
    wind = wind_resource(design)
    means = {tower.height(each): yields[each.key].hub_speed for each in search_turbines()}
    # Shear scales every speed alike, and so it only stretches the histogram.
    winds = {
        height: wind.histogram._replace(edges=wind.histogram.edges * mean / wind.mean)
        for height, mean in means.items()
        if wind.mean
    }
    return Survey(yields, winds, wind.clock.years)


class CatalogueDialog(WorkingDialog):
    def __init__(self, binding: Binding) -> None:
        title = f"Choose a turbine for {binding.owner}"
        super().__init__(binding.workspace, title, "Use this turbine", (1220, 580))
        self._binding, self._survey = binding, Survey({}, {}, 1.0)
        owner = binding.workspace.document.resolution.owners.get(str(binding.owner))
        rating = max(getattr(owner, "rated_power", 1.0), 1e-3)
        nearest = min(search_turbines(), key=lambda each: abs(math.log(each.rated_power / rating)))
        self._key = str(binding.raw or nearest.key)
        self._tower = Tower(None, getattr(owner, HEIGHT.name, HEIGHT.default))
        self.models: list[TurbineModel] = []
        self.search = QLineEdit(placeholderText="Search by maker, name or size, such as 100 kW")
        self.hub_height = QLineEdit(placeholderText="usual tower")
        self.table, self.plot = ResultTable(), CurvePlot(binding.workspace)
        self.name, self.about = label(role="title", wrap=True), label(wrap=True)
        self.source, self.status = label(role="muted", wrap=True), label(role="muted")
        self._arrange()
        self.search.textChanged.connect(self._list)
        self.hub_height.textEdited.connect(self._change_tower)
        self.table.itemSelectionChanged.connect(self._describe)
        self.table.doubleClicked.connect(self.accept)
        self.worker.finished.connect(self._show_survey)
        self.worker.failed.connect(self._show_failure)
        binding.workspace.document.changed.connect(self._follow_design)
        self._change_tower()

    def _arrange(self) -> None:
        self.search.addAction(icons.ui_icon("search"), QLineEdit.ActionPosition.LeadingPosition)
        self.hub_height.setFixedWidth(96)
        self.hub_height.setToolTip(tip("Empty for each model's usual tower"))
        self.table.setSelectionBehavior(QTableWidget.SelectionBehavior.SelectRows)
        self.table.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
        self.table.setTabKeyNavigation(False)
        self.source.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        listing = column(
            row(self.search, label(display_units.titled("Hub height", "m")), self.hub_height),
            self.table,
        )
        details = column(self.name, self.about, self.plot, self.source)
        details.setStretch(2, 1)
        body = row(listing, details, gap=14)
        body.setStretch(0, 9)
        body.setStretch(1, 5)
        self.lay_out(body, self.status)

    @property
    def chosen(self) -> TurbineModel | None:
        rows = self.table.selectionModel().selectedRows()
        return self.models[rows[0].row()] if rows else None

    def _follow_design(self) -> None:
        schema = schema_of(self._binding.design, self._binding.owner)
        if not schema or self._binding.parameter not in schema.parameters.values():
            self.reject()
        elif self.isVisible():
            self._change_tower()

    def _change_tower(self) -> None:
        text, design = self.hub_height.text().strip(), self._binding.design
        self.worker.cancel()
        self._survey = Survey({}, {}, 1.0)
        try:
            typed = (
                WindTurbine.hub_height.allowed.check(display_units.typed(text, "m"))
                if text
                else None
            )
        except WindwrightError as error:
            self._say(f"Hub height: {error}", wrong=True)
        else:
            self._tower = tower = self._tower._replace(typed=typed)
            self._say("Working out the yields on this site…")
            self.worker.submit(lambda task: survey(design, tower, task))
        self._list()

    def _say(self, text: str, wrong: bool = False) -> None:
        self.status.setText(text)
        restyle(self.status, "role", "error" if wrong else "muted")
        restyle(self.hub_height, "wrong", wrong)

    def _show_survey(self, found: Survey) -> None:
        self._survey = found
        short = f" They rest on {found.years * 365:.0f} days of wind." * (found.years < 0.99)
        self._say(f"Yields are for one turbine on this site, before losses.{short}")
        self._list()

    def _show_failure(self, error: Exception) -> None:
        self._say(f"No yields can be shown. {sentence(str(error).splitlines()[0])}"[:140])
        if not isinstance(error, WindwrightError):
            raise error

    def _list(self) -> None:
        self.table.clearSelection()
        self.models = search_turbines(self.search.text())
        sizes = (display_units.titled(*size) for size in SIZES)
        self.table.show_rows(
            ["Turbine", *sizes, *tables.YIELD_HEADINGS],
            [self._cells(model) for model in self.models],
        )
        self.table.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        keys = [model.key for model in self.models]
        self.table.selectRow(keys.index(self._key) if self._key in keys else 0)
        self._describe()

    def _cells(self, model: TurbineModel) -> list[Cell]:
        sizes = (model.rated_power, model.rotor_diameter, self._tower.height(model))
        found = self._survey.yields.get(model.key)
        return [
            Cell(model.name),
            *(tables.bare(size, unit) for size, (_, unit) in zip(sizes, SIZES, strict=True)),
            *tables.yield_cells(found),
        ]

    def _describe(self) -> None:
        model = self.chosen
        self.accepter.setEnabled(bool(model) and not self.hub_height.property("wrong"))
        self.name.setText(model.name if model else "")
        self.about.setText(self._about(model) if model else "")
        self.source.setText(f"Source: {model.source}" if model else "")
        if not model:
            self.plot.begin("No turbine matches the search.")
            return
        self._key = model.key
        speeds, powers = model.curve
        self.plot.show_curve(speeds, powers, self._survey.winds.get(self._tower.height(model)))

    def _about(self, model: TurbineModel) -> str:
        peak, height = format_figure(model.curve[1].max(), "kW"), self._tower.height(model)
        hub = display_units.figure(height, "m")
        status = STATUSES.get(model.status, sentence(model.status))
        lines = [f"{status}. {sentence(model.control)} control. It peaks at {peak}."]
        if model.measured_to < model.curve[0, -1]:
            lines.append(
                f"Its curve is held level above {display_units.figure(model.measured_to, 'm/s')}."
            )
        if height <= model.rotor_diameter / 2:
            lines.append(f"A hub at {hub} is too low for its blades.")
        if found := self._survey.yields.get(model.key):
            energy, speed = (
                format_figure(found.yearly_energy),
                display_units.figure(found.hub_speed, "m/s"),
            )
            lines.append(f"Here: {energy} kWh a year, from {speed} at {hub}.")
        return "\n".join(lines)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Up and Down go through the list while the search is being typed."""
        if event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            row = self.table.currentRow() + (1 if event.key() == Qt.Key.Key_Down else -1)
            self.table.selectRow(min(max(row, 0), len(self.models) - 1))
        else:
            super().keyPressEvent(event)

    def accept(self) -> None:
        finish_typing(self)
        if not (self.accepter.isEnabled() and (model := self.chosen)):
            return
        super().accept()
        owner, height = str(self._binding.owner), self._tower.height(model)
        with self.workspace.document.editing(f"Choose {model.name}") as draft:
            supersede(draft.design, owner, self._binding.parameter, model.key)
            draft.design.set(f"{owner}.{HEIGHT.name}", height)
