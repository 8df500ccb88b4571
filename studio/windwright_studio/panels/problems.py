"""What is wrong with the design, and advice on its results. A click goes to the culprit."""

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from windwright import Problem
from windwright_studio import display_units, icons, theme
from windwright_studio.panels.base import Panel
from windwright_studio.widgets import column, sentence
from windwright_studio.workspace import Workspace


class ProblemsPanel(Panel):
    title = "Problems"
    needs_outcome = False

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.list = QListWidget()
        self.list.setWordWrap(True)
        self.list.setIconSize(QSize(18, 18))
        column(self.list, on=self, margin=6)
        self._problems: list[Problem] = []
        self.list.itemClicked.connect(self._point)
        self.list.itemActivated.connect(self._point)
        workspace.simulation.changed.connect(self._follow)
        workspace.insight.advised.connect(self._follow)
        theme.events().changed.connect(self._fill)
        display_units.events().changed.connect(self._fill)
        self._fill()

    def caption(self) -> str:
        count = len(self._sorted())
        return f"{self.title} ({count})" if count else self.title

    def _sorted(self) -> list[Problem]:
        found = sorted(self.workspace.simulation.problems, key=lambda problem: problem.severity)
        return found + self.workspace.insight.advice

    def _follow(self) -> None:
        if self._sorted() != self._problems:
            self._fill()

    def _fill(self) -> None:
        self._problems, colours = self._sorted(), theme.current()
        signs = {s: icons.ui_icon(s, getattr(colours, s)) for s in ("error", "warning", "good")}
        bulb, advice = icons.ui_icon("advice", colours.accent), self.workspace.insight.advice
        self.list.clear()
        for problem in self._problems:
            text = str(problem) if problem.component else sentence(problem.message)
            sign = bulb if problem in advice else signs[problem.severity]
            self.list.addItem(QListWidgetItem(sign, display_units.in_text(text)))
        if not self._problems:
            self.list.addItem(QListWidgetItem(signs["good"], "No problems found"))

    def _point(self, item: QListWidgetItem) -> None:
        if self._problems:
            self.workspace.point_at(self._problems[self.list.row(item)])
