"""What a study found: in words, as a chart and as a table, and what can be done with a row."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QComboBox, QSplitter, QWidget

from windwright import Design
from windwright_studio import display_units, theme
from windwright_studio.inspector.editors import combo_box
from windwright_studio.panels.controls import Switch
from windwright_studio.remark import Remark
from windwright_studio.studies.chart_view import ChartView
from windwright_studio.studies.findings import Findings
from windwright_studio.studies.finished import Finished, is_usable
from windwright_studio.studies.table import StudyTable
from windwright_studio.studies.wording import describe_changes, describe_row, in_shown_units
from windwright_studio.widgets import column, label, link, restyle, row
from windwright_studio.workspace import Workspace

OUTDATED = "These results are of an earlier design or set-up. Run the study again."
EARLIER = "These are the results of the last run, until this one ends."
MISFIT = "That row does not fit the design any more"
VIEWS = {"Chart": "Show a chart", "Table": "Show a table", "Both": "Show a chart and a table"}
ROOM_FOR_BOTH = 520
PIXELS_PER_FINDING = 95
"""For so much height, one more line of findings is in sight."""


class StudyResults(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._name = workspace, ""
        self._finished: Finished | None = None
        self.chosen: list[int] = []
        self.notice, self.findings = label(wrap=True), Findings()
        self.views, self._switched = Switch(VIEWS), False
        self.charts, self.chart = combo_box(), ChartView(workspace)
        self.tables, self.table = combo_box(), StudyTable()
        self.choice = Remark()
        self.user = link("Use this design", "Make the chosen row the design", self._use_chosen)
        self.pinner = link("Pin as baseline", "Compare the design with this row", self._pin)
        about = "Set two rows side by side (Ctrl-click the second), or one beside the design"
        self.comparer = link("Compare", about, self._compare)
        self.copier = link("Copy the table", "For a spreadsheet", self.table.copy)
        self._arrange()
        self.views.switched.connect(self._switch)
        self.charts.activated.connect(self._draw)
        self.tables.activated.connect(self._tabulate)
        self.table.used.connect(self._use)
        self.table.picked.connect(self._choose)
        self.chart.picked.connect(self._choose_in_chart)
        theme.events().changed.connect(self._redraw)
        display_units.events().changed.connect(self._redraw)

    def _arrange(self) -> None:
        self._halves = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        for box, view, name in (
            (self.charts, self.chart, "Chart"),
            (self.tables, self.table, "Table"),
        ):
            box.setAccessibleName(name)
            box.setMaximumWidth(380)
            box.setStyleSheet("QComboBox { padding: 1px 5px }")
            self._halves.addWidget(view)
        self._halves.setSizes([6000, 4000])
        choices = row(self.views, self.charts, self.tables, None)
        for box in (self.charts, self.tables):
            choices.setStretchFactor(box, 100)
        self.choice.setMinimumHeight(25)  # As tall as its buttons, which come and go.
        tools = row(self.choice, self.user, self.pinner, self.comparer, self.copier, gap=2)
        tools.setStretch(0, 1)
        lines = column(self.notice, self.findings, choices, self._halves, tools, on=self, gap=3)
        lines.setContentsMargins(8, 4, 8, 2)
        lines.setStretch(3, 1)
        self.setMinimumSize(1, 1)

    def resizeEvent(self, event: QResizeEvent) -> None:
        wide = self.width() > 2.2 * self.height()
        self._halves.setOrientation(Qt.Orientation.Horizontal if wide else Qt.Orientation.Vertical)
        self.findings.limit(max(2, self.height() // PIXELS_PER_FINDING))
        if not self._switched:
            self.views.choose("Both" if self.height() >= ROOM_FOR_BOTH else "Chart")
            self._show_views()

    def _switch(self) -> None:
        self._switched = True
        self._show_views()
        self.table.select_designs(self.chosen)

    def _show_views(self) -> None:
        """A result with no chart shows its table, whichever was asked for."""
        charts, tables = self.charts.count(), self.tables.count()
        chart = bool(charts) and (self.views.chosen != "Table" or not tables)
        table = bool(tables) and (self.views.chosen != "Chart" or not charts)
        self.views.setVisible(bool(charts and tables))
        for widget in (self.chart, self.charts):
            widget.setVisible(chart)
        for other in (self.table, self.tables, self.copier):
            other.setVisible(table)

    def show_study(self, name: str, finished: Finished, failure: str = "") -> None:
        design, self._name = self._workspace.document.design, name
        standing = "" if finished.matches(design, name) else OUTDATED
        self.notice.setText(
            failure or (EARLIER if name in self._workspace.studies.running else standing)
        )
        self.notice.setVisible(bool(self.notice.text()))
        restyle(self.notice, "role", "error" if failure else "warning")
        self.table.lines.in_use = finished.row_of(design)
        self.table.viewport().update()
        if finished is not self._finished:
            self._finished, result = finished, finished.result
            best = result.best or result.summary.get("nearest_miss")
            self.chosen = [result.rows.index(best)] if best in result.rows else []
            self._redraw()

    def _redraw(self) -> None:
        if self._finished:
            result = self._finished.result
            self.findings.show_result(result)
            _list_titles(self.charts, [chart.title for chart in result.charts])
            _list_titles(self.tables, [table.title for table in result.tables])
            self._show_views()
            self._draw()
            self._tabulate()
            self._choose(self.chosen)

    def _draw(self) -> None:
        if self._finished and (result := self._finished.result).charts:
            self.chart.show_chart(result.charts[self.charts.currentIndex()], result)
            self.chart.mark(self.chosen)

    def _tabulate(self) -> None:
        if self._finished and (result := self._finished.result).tables:
            self.table.show_table(result.tables[self.tables.currentIndex()], result)
            self.table.select_designs(self.chosen)

    def _choose_in_chart(self, design: int, adding: bool) -> None:
        kept = [each for each in self.chosen[-1:] if adding and each != design]
        self._choose([*kept, design])
        self.table.select_designs(self.chosen)

    def _choose(self, designs: list[int]) -> None:
        assert self._finished
        self.chosen = designs
        self.chart.mark(designs)
        usable = all(is_usable(self._finished.result.rows[each]) for each in designs)
        for button in (self.user, self.pinner):
            button.setVisible(usable and len(designs) == 1)
        self.comparer.setVisible(usable and len(designs) in (1, 2))
        words = "; against ".join(map(self._describe, designs)) if len(designs) < 3 else ""
        self.choice.setText(words or "Click a point or a row to choose its design")

    def _describe(self, design: int) -> str:
        assert self._finished
        studied, result = self._finished.design, self._finished.result
        words = describe_row(
            result.rows[design], studied or self._workspace.document.design, result
        )
        return words or f"Row {design + 1}"

    def _side(self, design: int) -> tuple[Design, str]:
        assert self._finished
        studied = self._finished.studied(design, self._workspace.document.design)
        return studied, self._describe(design)

    def _use_chosen(self) -> None:
        self._use(self.chosen[0])

    def _use(self, design: int) -> None:
        workspace = self._workspace
        with workspace.reporting(MISFIT):
            before = workspace.document.design
            workspace.studies.adopt(self._name, design)
            workspace.tell(describe_changes(before, workspace.document.design))

    def _pin(self) -> None:
        with self._workspace.reporting(MISFIT):
            self._workspace.baseline.pin(*self._side(self.chosen[0]))

    def _compare(self) -> None:
        workspace = self._workspace
        with workspace.reporting(MISFIT):
            sides = [*map(self._side, self.chosen), (workspace.document.design, "the open design")]
            workspace.baseline.confront(*sides[:2])
            workspace.tab_wanted.emit("Compare")


def _list_titles(box: QComboBox, titles: list[str]) -> None:
    """The same view stays in front when a study is run again, or the units change."""
    if titles != [box.itemData(place) for place in range(box.count())]:
        box.clear()
        for title in titles:
            box.addItem(title, title)
    for place, title in enumerate(titles):
        box.setItemText(place, in_shown_units(title))
