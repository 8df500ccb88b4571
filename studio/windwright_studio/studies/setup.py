"""A study's set-up: its name, and a form that is generated from its kind's schema."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLineEdit, QWidget

from windwright import Problem
from windwright_studio import display_units
from windwright_studio.inspector.form import Form
from windwright_studio.inspector.tab_order import next_stop
from windwright_studio.studies import cards, edits, figure_editors, plain_editors
from windwright_studio.studies.binding import StudyBinding
from windwright_studio.studies.runs import OWNER_PREFIX
from windwright_studio.widgets import column, label, sentence, tip
from windwright_studio.workspace import Workspace

EDITOR_MODULES = (cards, figure_editors, plain_editors)
"""Importing a module registers its editors."""
MOST_PROBLEMS = 4


class Setup(QWidget):
    def __init__(self, workspace: Workspace, study: str) -> None:
        super().__init__()
        self._workspace, self.study = workspace, study
        self.kind = kind = edits.kind_of(workspace.document.design, study)
        self.name = QLineEdit(study)
        self.name.setProperty("role", "title")
        self.name.setToolTip(tip("The study's name. Type to change it."))
        self.name.editingFinished.connect(self._rename)
        self._about, self.problems = label("", "muted", True), label("", "error", True)
        self.form = Form(kind, partial(StudyBinding.of, workspace, study)) if kind else None
        heading = column(self.name, self._about, self.problems, gap=2)
        column(heading, self.form or QWidget(), None, on=self, margin=10)

    def refresh(self) -> None:
        note = self._workspace.document.design.studies[self.study].get("note")
        about = f"{self.kind.label}. {note or edits.about(self.kind)}" if self.kind else ""
        self._about.setText(about)
        problems = self._workspace.studies.verdict(self.study).problems
        lines = [sentence(str(each)) for each in problems if not self._has_field(each)]
        self.problems.setText(display_units.in_text("\n".join(lines[:MOST_PROBLEMS])))
        self.problems.setVisible(bool(lines))
        if self.form:
            self.form.refresh()

    def focusNextPrevChild(self, onward: bool) -> bool:
        if stop := next_stop(self, onward):
            stop.setFocus(Qt.FocusReason.TabFocusReason)
        return stop is not None or super().focusNextPrevChild(onward)

    def _has_field(self, problem: Problem) -> bool:
        own = problem.component == OWNER_PREFIX + self.study
        return own and self.form is not None and problem.parameter in self.form.fields

    def _rename(self) -> None:
        new = self.name.text().strip()
        self.name.setText(self.study)
        if new != self.study and self.study in self._workspace.document.design.studies:
            with self._workspace.reporting("Not renamed"):
                edits.rename(self._workspace, self.study, new)
