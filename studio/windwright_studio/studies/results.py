"""What a study found: in words, as a chart and as a table."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QSplitter, QWidget

from windwright_studio import theme
from windwright_studio.inspector.editors import combo_box
from windwright_studio.studies.chart_view import ChartView
from windwright_studio.studies.runs import Finished
from windwright_studio.studies.table import StudyTable
from windwright_studio.widgets import column, label, link, row, sentence
from windwright_studio.workspace import Workspace

OUTDATED = "These results are of an earlier design or set-up. Run the study again."
MOST_WARNINGS = 2


class StudyResults(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._name = workspace, ""
        self._finished: Finished | None = None
        self.chosen: int | None = None
        self.outdated, self.warnings = label(OUTDATED, "warning", True), label("", "warning", True)
        self.answer, self.findings = label("", "strong", True), label(wrap=True)
        for text in (self.answer, self.findings):
            text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.charts, self.chart = combo_box(), ChartView(workspace)
        self.tables, self.table = combo_box(), StudyTable()
        self.user = link("Use this design", "Make the chosen row the design", self._use_chosen)
        self.pinner = link("Make it the baseline", "Compare the design with this row", self._pin)
        copier = link("Copy", "Copy the table, for a spreadsheet", self.table.copy)
        self._upper, self._lower = QWidget(), QWidget()
        for box in (self.charts, self.tables):
            box.setFixedWidth(330)
        column(row(self.charts, None), self.chart, on=self._upper, gap=2)
        tools = row(self.tables, None, self.user, self.pinner, copier, gap=2)
        column(tools, self.table, on=self._lower, gap=2)
        halves = QSplitter(Qt.Orientation.Vertical)
        halves.addWidget(self._upper)
        halves.addWidget(self._lower)
        halves.setSizes([6200, 3800])
        words = column(self.outdated, self.answer, self.findings, self.warnings, gap=1)
        column(words, halves, on=self, margin=8).setStretch(1, 1)
        self.charts.activated.connect(self._draw)
        self.tables.activated.connect(self._tabulate)
        self.table.used.connect(self._use)
        self.table.picked.connect(self._choose)
        self.chart.picked.connect(self._choose)
        theme.events().changed.connect(self._draw)

    def show_study(self, name: str, finished: Finished) -> None:
        design, self._name = self._workspace.document.design, name
        self.outdated.setVisible(not finished.matches(design, name))
        self.table.lines.in_use = finished.row_of(design)
        self.table.viewport().update()
        if finished is not self._finished:
            self._finished = finished
            self._load(finished)

    def _load(self, finished: Finished) -> None:
        result = finished.result
        first, *rest = result.findings or [f"{len(result.rows):,} designs were run."]
        self.answer.setText(first)
        self.findings.setText(" ".join(rest))
        warnings = [str(w).removeprefix(f"studies.{result.name}: ") for w in result.warnings]
        self.warnings.setText("\n".join(map(sentence, warnings[-MOST_WARNINGS:])))
        for text in (self.findings, self.warnings):
            text.setVisible(bool(text.text()))
        _list_titles(self.charts, [chart.title for chart in result.charts])
        _list_titles(self.tables, [table.title for table in result.tables])
        self._upper.setVisible(bool(result.charts))
        self._lower.setVisible(bool(result.tables))
        self.chosen = result.rows.index(result.best) if result.best in result.rows else None
        self._draw()
        self._tabulate()
        self._choose(self.chosen)

    def _draw(self) -> None:
        if self._finished and (result := self._finished.result).charts:
            self.chart.show_chart(result.charts[self.charts.currentIndex()], result.currency)
            self.chart.mark(self.chosen)

    def _tabulate(self) -> None:
        if self._finished and (result := self._finished.result).tables:
            self.table.show_table(result.tables[self.tables.currentIndex()], result)
            self.table.select_design(self.chosen)

    def _choose(self, design: int | None) -> None:
        self.chosen = design
        self.chart.mark(design)
        self.table.select_design(design)
        row = self._finished.result.rows[design] if self._finished and design is not None else None
        for button in (self.user, self.pinner):
            button.setVisible(row is not None and not row.get("error"))

    def _use_chosen(self) -> None:
        if self.chosen is not None:
            self._use(self.chosen)

    def _use(self, design: int) -> None:
        with self._workspace.reporting("That row does not fit the design any more"):
            self._workspace.studies.adopt(self._name, design)

    def _pin(self) -> None:
        workspace, finished = self._workspace, self._finished
        with workspace.reporting("That row does not fit the design any more"):
            if finished and self.chosen is not None:
                design = finished.design_of(self.chosen, finished.design or workspace.document.design)
                workspace.baseline.take(design, f"a row of the study {self._name}")


def _list_titles(box: QComboBox, titles: list[str]) -> None:
    """The same view stays in front when a study is run again."""
    if titles != [box.itemText(place) for place in range(box.count())]:
        box.clear()
        box.addItems(titles)
