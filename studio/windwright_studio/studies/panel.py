"""The Studies tab: the project's studies, the set-up of one of them, its run and its results."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QLineEdit,
    QMenu,
    QProgressBar,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QSplitter,
    QStackedWidget,
)

from windwright.studies.base import study_kinds
from windwright_studio.inspector.editors import combo_box
from windwright_studio.panels.base import Panel
from windwright_studio.studies import edits, pickers
from windwright_studio.studies.results import StudyResults
from windwright_studio.studies.setup import Setup
from windwright_studio.widgets import column, discard, finish_typing, label, link, restyle, row, tip
from windwright_studio.workspace import Workspace

NO_STUDIES = (
    "A study runs the design many times: to size it, or to see how sure its results are.\n\n"
    "Press New study, or right-click a number in the inspector and choose Vary this."
)
NOT_RUN = "Set the study up on the left, then press Run study."
SETUP_WIDTH = 330
WHOLE = 1000


class StudiesPanel(Panel):
    title = "Studies"
    needs_outcome = False

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._runs, self.study = workspace.studies, ""
        self.setup: Setup | None = None
        self.results, self.hint = StudyResults(workspace), label(role="muted", wrap=True)
        self.hint.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.hint.setMargin(20)
        self._make_controls()
        self._arrange()
        self._runs.changed.connect(self._follow_run)
        self._runs.asked_for.connect(self.choose)
        workspace.document.changed.connect(self._follow)
        workspace.simulation.changed.connect(self._follow)

    def _make_controls(self) -> None:
        self.studies = combo_box()
        self.studies.setFixedWidth(240)
        self.studies.setPlaceholderText("No studies yet")
        self.studies.activated.connect(lambda: self.choose(self.studies.currentData()))
        self.adder = pickers.menu_button("+ New study", "Add a study", self._offer_kinds)
        self.renamer = link("Rename", "Give this study another name", self._rename)
        self.deleter = link("Delete", "Delete this study", self._delete)
        self.status, self.bar = label(role="muted"), QProgressBar(textVisible=False)
        self.status.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.status.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.bar.setFixedWidth(110)
        self.runner, self.canceller = QPushButton("Run study"), QPushButton("Cancel")
        self.runner.setDefault(True)
        self.runner.clicked.connect(self._run)
        self.canceller.setToolTip(tip("Stop, and keep the rows that have finished"))
        self.canceller.clicked.connect(self._runs.cancel)
        self.scheduler = QLineEdit(str(self.workspace.settings.value("scheduler", "")))
        self.scheduler.setPlaceholderText("this computer")
        about = "To use a cluster, give its dask scheduler's address: tcp://HOST:8786"
        self.scheduler.setToolTip(tip(about))
        self.scheduler.setFixedWidth(130)

    def _arrange(self) -> None:
        self._scroll = QScrollArea(widgetResizable=True)
        self._scroll.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._scroll.viewport().setBackgroundRole(self.palette().ColorRole.Base)
        self._scroll.setMinimumWidth(SETUP_WIDTH)
        self._stack, halves = QStackedWidget(), QSplitter()
        self._stack.addWidget(self.hint)
        self._stack.addWidget(self.results)
        halves.addWidget(self._scroll)
        halves.addWidget(self._stack)
        halves.setStretchFactor(1, 1)
        halves.setSizes([SETUP_WIDTH, 700])
        running = (self.bar, label("Run on", "muted"), self.scheduler, self.runner, self.canceller)
        tools = row(self.studies, self.adder, self.renamer, self.deleter, self.status, *running)
        tools.setContentsMargins(10, 6, 8, 2)
        tools.setStretchFactor(self.status, 1)
        column(tools, halves, on=self, gap=0).setStretch(1, 1)
        # It has the window's height while in front, and must not claim that from the other tabs.
        self.setMinimumSize(1, 1)

    def choose(self, name: str) -> None:
        self.study = name
        self._follow()

    def showEvent(self, event: QShowEvent) -> None:
        self._follow()

    def _follow(self) -> None:
        if not self.isVisible():
            return
        design = self.workspace.document.design
        names = list(design.studies)
        if self.study not in names:
            place = min(max(self.studies.currentIndex(), 0), len(names) - 1)
            self.study = names[place] if names else ""
        self._list(names)
        subject = (self.study, edits.kind_of(design, self.study)) if names else None
        if subject != ((self.setup.study, self.setup.kind) if self.setup else None):
            self._turn_to(Setup(self.workspace, self.study) if names else None)
        if self.setup:
            self.setup.refresh()
        for widget in (self._scroll, self.renamer, self.deleter):
            widget.setVisible(bool(names))
        self._follow_run()

    def _list(self, names: list[str]) -> None:
        kinds = (edits.kind_of(self.workspace.document.design, name) for name in names)
        titles = [f"{n}  ·  {k.label}" if k else n for n, k in zip(names, kinds, strict=True)]
        if titles != [self.studies.itemText(place) for place in range(self.studies.count())]:
            self.studies.clear()
            for title, name in zip(titles, names, strict=True):
                self.studies.addItem(title, name)
            self.studies.view().setMinimumWidth(self.studies.view().sizeHintForColumn(0) + 20)
        self.studies.setCurrentIndex(self.studies.findData(self.study))

    def _turn_to(self, setup: Setup | None) -> None:
        old, self.setup = self.setup, setup
        if old:
            self._scroll.takeWidget()
            old.setParent(self)
            discard(old)
        if setup:
            self._scroll.setWidget(setup)

    def _follow_run(self) -> None:
        if not self.isVisible():
            return
        runs, running = self._runs, bool(self._runs.running)
        ready = self.setup is not None and not runs.verdict(self.study).problems
        self.runner.setVisible(not running)
        self.runner.setEnabled(ready)
        self.runner.setDefault(ready)
        self.canceller.setVisible(running)
        self.bar.setVisible(running)
        self.bar.setMaximum(WHOLE if runs.progress else 0)
        if runs.progress:
            self.bar.setValue(WHOLE * runs.progress.done // max(runs.progress.total, 1))
        self.status.setText(self._progress_text() if running else self._count_text())
        restyle(self.status, "role", "muted" if running or ready else "error")
        self._show_results()

    def _progress_text(self) -> str:
        runs = self._runs
        lead = "" if self.study in runs.running else f"{runs.running[-1]}: "
        if runs.stopping or runs.progress is None:
            return lead + ("Stopping…" if runs.stopping else "Starting…")
        return f"{lead}{runs.progress.done:,} of {runs.progress.total:,}, {runs.progress.time_left}"

    def _count_text(self) -> str:
        if self.setup is None:
            return ""
        count, problems = self._runs.verdict(self.study)
        if problems:
            return f"{len(problems)} thing{'s' * (len(problems) > 1)} to set right first"
        return f"{count:,} designs to run" if count > 1 else "Ready to run"

    def _show_results(self) -> None:
        finished = self._runs.finished.get(self.study) if self.setup else None
        failure = self._runs.failures.get(self.study, "")
        waiting = "The study is running." if self.study in self._runs.running else NOT_RUN
        self.hint.setText(failure or (waiting if self.setup else NO_STUDIES))
        restyle(self.hint, "role", "error" if failure else "muted")
        self._stack.setCurrentWidget(self.results if finished and not failure else self.hint)
        if finished:
            self.results.show_study(self.study, finished)

    def _offer_kinds(self, menu: QMenu) -> None:
        for kind in study_kinds().values():
            pickers.offer(menu, kind.label, edits.about(kind), partial(edits.add, self.workspace, kind))

    def _rename(self) -> None:
        if self.setup:
            self._scroll.ensureVisible(0, 0)
            self.setup.name.setFocus()
            self.setup.name.selectAll()

    def _delete(self) -> None:
        edits.delete(self.workspace, self.study)

    def _run(self) -> None:
        finish_typing(self.window())
        address = self.scheduler.text().strip()
        self.workspace.settings.setValue("scheduler", address)
        self._runs.run(self.study, address)
