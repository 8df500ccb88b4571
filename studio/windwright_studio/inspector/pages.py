"""The inspector's pages: one owner's heading and form, or the project's own."""

import inspect
from functools import partial

from PySide6.QtCore import QEvent, QObject, Signal
from PySide6.QtWidgets import QLineEdit, QPlainTextEdit, QWidget

from windwright.design.schema import Parameter
from windwright.records.synthetic.sun import SyntheticSun
from windwright.records.synthetic.temperature import SyntheticTemperature
from windwright_studio import display_units
from windwright_studio.inspector import months, rows, series, tables, turbine, weather
from windwright_studio.inspector.binding import Binding, Owner, schema_of, values_of
from windwright_studio.inspector.form import Fold, Form
from windwright_studio.inspector.held_data import HeldData
from windwright_studio.inspector.priority_lists import Priorities
from windwright_studio.inspector.starters import MONTHLY_WIND
from windwright_studio.widgets import column, discard, label, link, row, sentence
from windwright_studio.workspace import Workspace

EDITOR_MODULES = (months, rows, series, tables, turbine, weather)
"""Importing a module registers its editors."""
WIRE_HELP = "With nothing set, sources serve loads first, then stores do, then backups."


class Page(QWidget):
    sought = Signal(QWidget)
    """A part of it should be scrolled to."""
    form: Form | None = None

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.workspace, self.document = workspace, workspace.document

    def refresh(self) -> None:
        raise NotImplementedError

    def folds(self) -> dict[str, Fold]:
        return self.form.folds if self.form else {}


class OwnerPage(Page):
    """A component, a wire or a section."""

    def __init__(self, workspace: Workspace, owner: Owner) -> None:
        super().__init__(workspace)
        self.owner, self.schema = owner, schema_of(self.document.design, owner)
        self.lines = column(on=self, margin=10, gap=8)
        self.add_heading()
        about = inspect.getdoc(self.schema) if self.schema else ""
        about = WIRE_HELP if isinstance(owner, int) else (about or "").split("\n\n")[0]
        self.problems = label(role="warning", wrap=True)
        self.removers: dict[str, QWidget] = {}
        self.remedies = column()
        self.lines.addLayout(
            column(label(" ".join(about.split()), "muted", True), self.problems, self.remedies)
        )
        if self.schema:
            self.form = Form(self.schema, partial(Binding, workspace, owner))
            self.lines.addWidget(self.form)
        self.lines.addStretch(1)

    def add_heading(self) -> None:
        """A section needs none, as its tab names it."""

    def refresh(self) -> None:
        known = self.schema.parameters if self.schema else {}
        problems = [p for p in self.workspace.problems_of(self.owner) if p.parameter not in known]
        lines = (f"{p.parameter}: {p.message}" if p.parameter else p.message for p in problems)
        self.problems.setText(display_units.in_text("\n".join(map(sentence, lines))))
        self.problems.setVisible(bool(problems))
        if self.form:
            self._offer_removal(values_of(self.document.design, self.owner).keys() - known.keys())
            self.form.refresh()

    def _offer_removal(self, unknown: set[str]) -> None:
        """A misspelt parameter from a file has no field in which to clear it."""
        for name in self.removers.keys() - unknown:
            discard(self.removers.pop(name))
        for name in sorted(unknown - self.removers.keys()):
            self.removers[name] = link(f"Remove '{name[:30]}'", "", partial(self._remove, name))
            self.remedies.addWidget(self.removers[name])

    def _remove(self, name: str) -> None:
        stray = Parameter("", default=None)
        stray.name = name
        with self.workspace.reporting():
            Binding(self.workspace, self.owner, stray).write(None)


class SitePage(OwnerPage):
    """Under the weather it offers the quick ways to do without a file."""

    QUICK = (
        ("Monthly wind", "wind_speed", MONTHLY_WIND.label),
        ("Sun", "ghi", SyntheticSun.label),
        ("Temperature", "temperature", SyntheticTemperature.label),
    )

    def __init__(self, workspace: Workspace, owner: Owner) -> None:
        super().__init__(workspace, owner)
        assert self.form
        self.links = {
            text: link(text, title, partial(self._start, name, title))
            for text, name, title in self.QUICK
        }
        offer = QWidget()
        line = row(label("Or type in", "muted"), *self.links.values(), None, on=offer, gap=0)
        line.insertSpacing(1, 3)
        self.form.fields["weather"].add_below(offer)

    def _start(self, name: str, title: str) -> None:
        assert self.form
        self.form.unfold(name)
        editor = self.form.fields[name].editor
        assert isinstance(editor, series.SeriesEditor)
        editor.start(next(each for each in editor.starters() if each.label == title))
        self.sought.emit(self.form.fields[name])


class WirePage(OwnerPage):
    def __init__(self, workspace: Workspace, owner: Owner) -> None:
        super().__init__(workspace, owner)
        self.priorities = Priorities(workspace, owner)
        self.lines.insertWidget(self.lines.count() - 1, self.priorities)

    def add_heading(self) -> None:
        self._title = label(role="title", wrap=True)
        self.lines.addWidget(self._title)

    def refresh(self) -> None:
        self._title.setText(str(self.document.design.wires[int(self.owner)]))
        self.priorities.refresh()
        self.priorities.setVisible(bool(self.priorities.lists))
        super().refresh()


class ProjectPage(Page):
    """Shown while no single thing is selected."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.title = QLineEdit(placeholderText="What this project is called")
        self.description = QPlainTextEdit(placeholderText="What it is for, and what it assumes")
        self.description.setFixedHeight(190)
        self.description.setTabChangesFocus(True)
        self._hint = label(role="muted", wrap=True)
        heading = label("Project", "title")
        fields = (label("Title"), self.title, label("Description"), self.description)
        self.priorities = Priorities(workspace, None)
        self.order = Fold("Priorities", [], self.priorities)
        self.order.button.toggled.connect(self.refresh)
        self.data = HeldData(workspace)
        self._held = Fold("Imported data", [], self.data)
        self._held.button.setChecked(True)
        column(heading, self._hint, *fields, self._held, self.order, None, on=self, margin=10)
        self._opened = False
        self.title.editingFinished.connect(self._commit)
        self.description.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.FocusOut:
            self._commit()
        return False

    def refresh(self) -> None:
        design, count = self.document.design, len(self.document.selection.owners)
        self._show_priorities()
        self._held.setVisible(bool(design.records))
        self.data.refresh()
        lead = f"{count} items are selected. " if count else ""
        self._hint.setText(f"{lead}Select one component or wire to edit it.")
        if not self.title.isModified() and self.title.text() != design.title:
            self.title.setText(design.title)
            self.title.setCursorPosition(0)
        typed = self.description.document().isModified()
        if not typed and self.description.toPlainText() != design.description:
            self.description.setPlainText(design.description)

    def _show_priorities(self) -> None:
        """A design's own priorities are in sight from the start."""
        wires = self.document.design.wires
        ranked = any(wire.values.keys() & {"give_priority", "take_priority"} for wire in wires)
        if ranked and not self._opened:
            self._opened = True
            self.order.button.setChecked(True)
        if self.order.button.isChecked():
            self.priorities.refresh()
        self.priorities.setVisible(bool(self.priorities.lists))
        self.order.setVisible(len(wires) > 1)

    def _commit(self) -> None:
        with self.document.editing("Describe the project") as draft:
            if self.title.isModified():
                draft.design.title = self.title.text()
            if self.description.document().isModified():
                draft.design.description = self.description.toPlainText()
            self.title.setModified(False)
            self.description.document().setModified(False)
