"""The Studies tab: the project's studies, the set-up of one of them, its run and its results."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette, QShowEvent
from PySide6.QtWidgets import QScrollArea, QSplitter, QStackedWidget, QToolButton

from windwright_studio import display_units
from windwright_studio.inspector.editors import combo_box
from windwright_studio.panels.base import Panel
from windwright_studio.studies import edits, pickers
from windwright_studio.studies.results import StudyResults
from windwright_studio.studies.room import Room
from windwright_studio.studies.run_bar import RunBar
from windwright_studio.studies.setup import Setup
from windwright_studio.widgets import column, discard, label, link, restyle, row, sentence, tip
from windwright_studio.workspace import Workspace

NO_STUDIES = (
    "A study runs the design many times: to size it, or to see how sure its results are.\n\n"
    "Press New study, or right-click a number in the inspector and choose Vary this."
)
NOT_RUN = "Set the study up, then press Run study."
SETUP_WIDTH = 320


class StudiesPanel(Panel):
    title = "Studies"
    needs_outcome = False

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._runs, self._room = workspace.studies, Room(self)
        self.setup: Setup | None = None
        self.results, self.hint = StudyResults(workspace), label(role="muted", wrap=True)
        self.hint.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.hint.setMargin(20)
        self._make_controls()
        self._arrange()
        for signal in (
            *(self._runs.changed, self._runs.chosen, workspace.document.changed),
            *(workspace.simulation.changed, display_units.events().changed),
        ):
            signal.connect(self._follow)
        self._runs.ended.connect(self._announce)

    def _make_controls(self) -> None:
        self.studies, self.run_bar = combo_box(), RunBar(self.workspace)
        self.studies.setFixedWidth(200)
        self.studies.setAccessibleName("Study")
        self.studies.activated.connect(lambda: self._runs.choose(self.studies.currentData()))
        fill = partial(pickers.fill_with_kinds, chosen=partial(edits.add, self.workspace))
        self.adder = pickers.menu_button("+ New study", "Add a study", fill)
        self.deleter = link("Delete", "Delete this study", self._delete)
        self.setup_switch = self._switch("Set-up", "Show the set-up beside the results")
        self.room_switch = self._switch("Tall", "Give this tab most of the window's height")
        self.room_switch.setChecked(self.workspace.settings.value("tall_studies") != "no")

    def _switch(self, text: str, help: str) -> QToolButton:
        button = link(text, help, self._switched)
        button.setCheckable(True)
        button.setChecked(True)
        return button

    def _arrange(self) -> None:
        self._scroll = QScrollArea(widgetResizable=True)
        self._scroll.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._scroll.viewport().setBackgroundRole(QPalette.ColorRole.Base)
        self._scroll.setMinimumWidth(SETUP_WIDTH)
        self._stack, halves = QStackedWidget(), QSplitter(childrenCollapsible=False)
        self._stack.addWidget(self.hint)
        self._stack.addWidget(self.results)
        halves.addWidget(self._scroll)
        halves.addWidget(self._stack)
        halves.setStretchFactor(1, 1)
        halves.setSizes([SETUP_WIDTH, 700])
        switches = (self.deleter, self.setup_switch, self.room_switch)
        tools = row(self.studies, self.adder, self.run_bar, None, *switches)
        tools.setContentsMargins(10, 5, 8, 2)
        tools.setStretchFactor(self.run_bar, 100)
        column(tools, halves, on=self, gap=0).setStretch(1, 1)
        # It has the window's height while in front, and must not claim that from the other tabs.
        self.setMinimumSize(1, 1)

    def caption(self) -> str:
        return f"{self.title} (running)" if self._runs.running else self.title

    def showEvent(self, event: QShowEvent) -> None:
        self._follow()

    def _announce(self, message: str) -> None:
        if not self.isVisible():
            self.workspace.tell(message)

    def _switched(self) -> None:
        tall = self.room_switch.isChecked()
        self.workspace.settings.setValue("tall_studies", "yes" if tall else "no")
        self._follow()

    def _follow(self) -> None:
        if not self.isVisible():
            return
        design, name = self.workspace.document.design, self._runs.in_hand
        self._list_studies()
        subject = (name, edits.kind_of(design, name)) if name else None
        if subject != ((self.setup.study, self.setup.kind) if self.setup else None):
            self._turn_to(Setup(self.workspace, name) if name else None)
        for widget in (self.studies, self.deleter, self.setup_switch, self.room_switch):
            widget.setVisible(bool(name))
        self.run_bar.setVisible(bool(name or self._runs.running))
        self._scroll.setVisible(bool(name) and self.setup_switch.isChecked())
        self._room.want(bool(name) and self.room_switch.isChecked())
        if self.setup:
            self.setup.refresh()
        self.run_bar.refresh()
        self._show_results(name)

    def _list_studies(self) -> None:
        design, box = self.workspace.document.design, self.studies
        names = list(design.studies)
        if names != [box.itemData(place) for place in range(box.count())]:
            box.clear()
            for place, name in enumerate(names):
                box.addItem(name, name)
                kind = edits.kind_of(design, name)
                box.setItemData(place, tip(kind.label if kind else ""), Qt.ItemDataRole.ToolTipRole)
        box.setCurrentIndex(box.findData(self._runs.in_hand))

    def _turn_to(self, setup: Setup | None) -> None:
        old, self.setup = self.setup, setup
        if old:
            self._scroll.takeWidget()
            old.setParent(self)
            discard(old)
        if setup:
            self._scroll.setWidget(setup)
            if setup.study not in self._runs.finished:
                self.setup_switch.setChecked(True)

    def _show_results(self, name: str) -> None:
        finished, failure = self._runs.finished.get(name), self._runs.failures.get(name, "")
        failure = failure and f"The study did not run. {sentence(failure)}"
        waiting = "The study is running." if name in self._runs.running else NOT_RUN
        self.hint.setText(failure or (waiting if name else NO_STUDIES))
        restyle(self.hint, "role", "error" if failure else "muted")
        self._stack.setCurrentWidget(self.results if finished else self.hint)
        if finished:
            self.results.show_study(name, finished, failure)

    def _delete(self) -> None:
        edits.delete(self.workspace, self._runs.in_hand)
