"""The wind resource page. It needs a site with wind, and neither components nor a run."""

from functools import partial
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QButtonGroup, QLineEdit, QStackedWidget, QToolButton, QWidget

from windwright import Design, WindwrightError
from windwright.components.turbine_catalogue import turbine_models
from windwright.records.site import Site
from windwright.results.resource import TurbineYield, WindResource, wind_resource
from windwright.studies.standing import same_system
from windwright_studio import display_units, theme
from windwright_studio.importing.opening import choose_file
from windwright_studio.inspector.binding import Binding
from windwright_studio.inspector.starters import MONTHLY_WIND
from windwright_studio.panels import resource_plots as plots
from windwright_studio.panels import resource_tables as tables
from windwright_studio.panels.base import Panel
from windwright_studio.panels.resource_rose import EnergyByDirectionPlot, RosePlot
from windwright_studio.panels.table import Cell, ResultTable
from windwright_studio.widgets import column, label, link, row, sentence, tip
from windwright_studio.worker import Task, Worker
from windwright_studio.workspace import Workspace

YIELD = "Yield"
VIEWS: dict[str, tuple[type[plots.ResourcePlot], ...]] = {
    "Speeds": (plots.HistogramPlot, plots.DurationPlot),
    "Months and hours": (plots.MonthlyPlot, plots.AverageDayPlot),
    "Days": (plots.DailyPlot,),
    "Rose": (RosePlot, EnergyByDirectionPlot),
    "Shear": (plots.ShearPlot,),
    "Lulls": (plots.LullPlot,),
    YIELD: (),
}
LULL_SPEED = 3.0
NO_WIND = "This site has no wind yet."


class Question(NamedTuple):
    design: Design
    height: float | None
    lull_speed: float
    with_catalogue: bool


class Answer(NamedTuple):
    wind: WindResource
    catalogue: dict[str, TurbineYield]


def answer(question: Question, task: Task) -> Answer:
    design, height = question.design, question.height
    wind = wind_resource(design, height=height, lull_speed=question.lull_speed)
    if not question.with_catalogue:
        return Answer(wind, {})
    values = {"hub_height": height} if height else {}
    return Answer(wind, tables.catalogue_yields(design, lambda model: values, task.cancelled))


def _typed(entry: QLineEdit, unit: str) -> float | None:
    return display_units.typed(entry.text(), unit) if entry.text().strip() else None


class ResourcePanel(Panel):
    title = "Wind"
    needs_outcome = False

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.found: Answer | None = None
        self.plots: dict[str, list[plots.ResourcePlot]] = {}
        self.view = next(iter(VIEWS))
        self._asked: Question | None = None
        self.figures, self.yields = ResultTable(), ResultTable()
        self.figures.horizontalHeader().hide()
        self.figures.horizontalHeader().setStretchLastSection(True)
        self.figures.horizontalHeader().setDefaultSectionSize(40)
        self.figures.setFixedWidth(256)
        self.notice = label(role="muted", wrap=True)
        self.notice.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.height_entry = self._entry("measured", "The height at which the wind is shown", 84)
        self.lull_entry = self._entry("", "A lull is wind under this", 52)
        self._height_title, self._lull_title = label(), label()
        self.buttons = {name: self._view_button(name) for name in VIEWS}
        self._views, self._pages = QStackedWidget(), {YIELD: QWidget()}
        self._body, self._empty, self._stack = QWidget(), QWidget(), QStackedWidget()
        self._arrange()
        self.worker = Worker(self)
        self.worker.finished.connect(self._show)
        self.worker.failed.connect(self._refuse)
        workspace.closing.connect(self.worker.close)
        workspace.document.changed.connect(self._follow)
        theme.events().changed.connect(self._draw)
        display_units.events().changed.connect(self._change_units)
        self._change_units()

    def _change_units(self) -> None:
        self._height_title.setText(display_units.titled("Height", "m"))
        self._lull_title.setText(display_units.titled("Lulls under", "m/s"))
        self.lull_entry.setPlaceholderText(tables.bare(LULL_SPEED, "m/s").text)
        self._follow()
        if self.found:
            self._show(self.found)

    def _entry(self, default: str, help: str, width: int) -> QLineEdit:
        entry = QLineEdit(placeholderText=default)
        entry.setToolTip(tip(help))
        entry.setAccessibleName(help)
        entry.setFixedWidth(width)
        entry.editingFinished.connect(self._follow)
        return entry

    def _view_button(self, name: str) -> QToolButton:
        button = QToolButton()
        button.setText(name)
        button.setCheckable(True)
        button.setChecked(name == self.view)
        button.clicked.connect(partial(self._turn_to, name))
        return button

    def _arrange(self) -> None:
        group = QButtonGroup(self)
        for button in self.buttons.values():
            group.addButton(button)
        row(self.yields, on=self._pages[YIELD])
        self._views.addWidget(self._pages[YIELD])
        row(self.figures, self._views, on=self._body, gap=10)
        workspace = self.workspace
        to_site = partial(workspace.document.pointed_at.emit, "site")
        self.remedies = (
            link("Import a file…", "Measured wind", partial(choose_file, self, workspace)),
            link("Choose a typical year", "Of a sample site", partial(to_site, "weather")),
            link("Type in monthly means", "Or an annual mean", self._type_means),
        )
        column(None, self.notice, row(None, *self.remedies, None, gap=12), None, on=self._empty)
        self._stack.addWidget(self._empty)
        self._stack.addWidget(self._body)
        settings = row(self._height_title, self.height_entry, self._lull_title, self.lull_entry)
        heading = row(*self.buttons.values(), None, settings, gap=2)
        column(heading, self._stack, on=self, margin=6, gap=4).setStretch(1, 1)

    def _type_means(self) -> None:
        wind = Binding(self.workspace, "site", Site.wind_speed)
        if wind.raw is None:
            wind.write(MONTHLY_WIND.table)
        self.workspace.document.pointed_at.emit("site", "wind_speed")

    def showEvent(self, event: QShowEvent) -> None:
        self._follow()

    def _turn_to(self, view: str) -> None:
        self.view = view
        self._follow()
        self._draw()

    def _follow(self) -> None:
        if not self.isVisible():
            return
        design, before = self.workspace.document.design, self._asked
        try:
            height, lull_speed = _typed(self.height_entry, "m"), _typed(self.lull_entry, "m/s")
        except WindwrightError as error:
            self.worker.cancel()
            self._asked = None
            self._refuse(error)
            return
        speed = LULL_SPEED if lull_speed is None else lull_speed
        question = Question(design, height, speed, self.view == YIELD)
        if (
            before
            and same_system(before.design, design)
            and (before.height, before.lull_speed) == (height, speed)
            and before.with_catalogue >= question.with_catalogue
        ):
            return
        self._asked = question
        self.notice.setText("Studying the wind…")
        self.worker.submit(partial(answer, question))

    def _refuse(self, error: Exception) -> None:
        self.found = None
        windless = not self.workspace.document.design.site.keys() & {"weather", "wind_speed"}
        self.notice.setText(NO_WIND if windless else sentence(str(error)))
        self._stack.setCurrentWidget(self._empty)
        if not isinstance(error, WindwrightError):
            raise error

    def _show(self, found: Answer) -> None:
        self.found = found
        self.figures.show_rows(["Figure", "Value"], tables.figure_rows(found.wind))
        self._stack.setCurrentWidget(self._body)
        self._draw()

    def _draw(self) -> None:
        """Only the view in front is drawn, and its plots are made when it is first turned to."""
        if not self.found:
            return
        if self.view not in self._pages:
            self.plots[self.view] = [kind(self.workspace) for kind in VIEWS[self.view]]
            self._pages[self.view] = QWidget()
            line = row(on=self._pages[self.view])
            for plot in self.plots[self.view]:
                line.addWidget(plot, 1)
            self._views.addWidget(self._pages[self.view])
        self._views.setCurrentWidget(self._pages[self.view])
        for plot in self.plots.get(self.view, ()):
            plot.draw(self.found.wind)
        if self.view == YIELD:
            self._list_yields(self.found)

    def _list_yields(self, found: Answer) -> None:
        models = turbine_models()
        height = self.height_entry.text().strip()
        own = [(name, "In this design", each, True) for name, each in found.wind.turbines.items()]
        others = [
            (
                models[key].name,
                f"Catalogue, {'this height' if height else 'usual tower'}",
                each,
                False,
            )
            for key, each in found.catalogue.items()
        ]
        rows = [
            [
                Cell(name, strong=strong),
                Cell(origin),
                tables.bare(each.hub_speed, "m/s", strong),
                *tables.yield_cells(each, strong),
            ]
            for name, origin, each, strong in (*own, *others)
        ]
        self.yields.show_rows(
            ["Turbine", "", display_units.titled("Hub wind", "m/s"), *tables.YIELD_HEADINGS], rows
        )
