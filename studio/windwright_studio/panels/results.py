"""The area of results: the headline figures over the tabs."""

from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtWidgets import QFrame, QStackedWidget, QTabBar, QToolButton

from windwright import Progress
from windwright_studio import display_units, theme
from windwright_studio.panels.base import Panel
from windwright_studio.panels.headline import HeadlineStrip
from windwright_studio.simulation import Outcome
from windwright_studio.widgets import column, label, menu_text, row, tip
from windwright_studio.workspace import Workspace

WAITING = "Results appear here as soon as there is something to run."
BREATH_MILLISECONDS = 20


class Results(QFrame):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._simulation = workspace, workspace.simulation
        self.setProperty("role", "sheet")
        self.headlines = HeadlineStrip(workspace)
        self.tabs = QTabBar(drawBase=False, expanding=False)
        self.panels: dict[str, Panel] = {}
        self.outdated = label("Out of date", "warning")
        self.outdated.setToolTip(tip("These results are of an earlier design"))
        self._stack, self._hint = QStackedWidget(), label(WAITING, "muted", wrap=True)
        self._hint.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._stack.addWidget(self._hint)
        self.corner = QToolButton()
        """For the command that enlarges the area."""
        heading = row(self.tabs, None, self.outdated, self.corner)
        heading.setContentsMargins(0, 0, 6, 0)
        column(self.headlines, heading, self._stack, on=self, gap=0).setStretch(2, 1)
        self.outdated.hide()
        self._drawn: dict[Panel, Outcome] = {}
        self._streamed: Panel | None = None
        """The panel that shows a run which is under way."""

    def sizeHint(self) -> QSize:
        return QSize(800, 350)

    def load_panels(self) -> None:
        from windwright_studio.panels.registry import PANELS

        for kind in PANELS:
            self.panels[kind.title] = panel = kind(self._workspace)
            self._stack.addWidget(panel)
            self.tabs.addTab(menu_text(kind.title))
        self.tabs.currentChanged.connect(self._follow)
        self._simulation.changed.connect(self._follow)
        self._workspace.insight.advised.connect(self._follow)
        self._workspace.studies.changed.connect(self._follow)
        self._simulation.progressed.connect(self._stream)
        theme.events().changed.connect(self._redraw)
        display_units.events().changed.connect(self._redraw)
        self._follow()

    def turn_to(self, title: str) -> Panel:
        self.tabs.setCurrentIndex(list(self.panels).index(title))
        return self.panels[title]

    def _front(self) -> Panel:
        return list(self.panels.values())[self.tabs.currentIndex()]

    def _follow(self) -> None:
        simulation, front = self._simulation, self._front()
        outcome = simulation.outcome
        for place, panel in enumerate(self.panels.values()):
            self.tabs.setTabText(place, menu_text(panel.caption()))
        self.outdated.setVisible(bool(outcome) and not (simulation.running or simulation.current))
        self._hint.setText(self._why_no_results())
        ready = (
            outcome or not front.needs_outcome or (self._streamed is front and simulation.running)
        )
        self._stack.setCurrentWidget(front if ready else self._hint)
        if self._streamed and self._streamed is not front:
            self._streamed.forget()
            self._streamed = None
        for panel in [panel for panel, each in self._drawn.items() if each is not outcome]:
            del self._drawn[panel]
            if panel is not front:
                panel.forget()
        if self._streamed is front and not simulation.running:
            # It is all but up to date, so the rest of the window is painted first.
            self._streamed = None
            QTimer.singleShot(BREATH_MILLISECONDS, self, self._follow)
        elif outcome and front not in self._drawn and self._streamed is not front:
            self._drawn[front] = outcome
            front.show_outcome(outcome)

    def _why_no_results(self) -> str:
        state = self._simulation.state
        errors = [str(each) for each in self._simulation.problems if each.severity == "error"]
        return display_units.in_text("\n".join([state.value or WAITING, *errors[:3]]))

    def _stream(self, progress: Progress) -> None:
        if (front := self._front()).streams:
            self._drawn.pop(front, None)
            self._streamed = front
            self._stack.setCurrentWidget(front)
            front.show_progress(progress)

    def _redraw(self) -> None:
        for panel in self._drawn.keys() - {self._front()}:
            panel.forget()
        self._drawn.clear()
        self._follow()
