"""The inspector's pages: one owner's heading and form, or the project's own."""

import inspect
from functools import partial

from PySide6.QtCore import QEvent, QObject
from PySide6.QtWidgets import QLineEdit, QPlainTextEdit, QWidget

from windwright.design.schema import Parameter
from windwright_studio import edits, icons, theme
from windwright_studio.inspector import rows, series, tables, weather
from windwright_studio.inspector.binding import Binding, Owner, schema_of, values_of
from windwright_studio.inspector.form import Form
from windwright_studio.widgets import column, discard, label, link, row, sentence, tip
from windwright_studio.workspace import Workspace

EDITOR_MODULES = (rows, series, tables, weather)
"""Importing a module registers its editors."""
WIRE_HELP = "With nothing set, sources serve loads first, then stores do, then backups."


class Page(QWidget):
    form: Form | None = None

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.workspace, self.document = workspace, workspace.document

    def refresh(self) -> None:
        raise NotImplementedError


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
        self._stray_lines = column()
        self.lines.addLayout(
            column(label(" ".join(about.split()), "muted", True), self.problems, self._stray_lines)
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
        self.problems.setText("\n".join(map(sentence, lines)))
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
            self._stray_lines.addWidget(self.removers[name])

    def _remove(self, name: str) -> None:
        stray = Parameter("", default=None)
        stray.name = name
        with self.workspace.reporting():
            Binding(self.workspace, self.owner, stray).write(None)


class ComponentPage(OwnerPage):
    def add_heading(self) -> None:
        name = str(self.owner)
        kind = edits.kind_of(self.document.design, name)
        picture, colour = label(), theme.component_colours(self.document.design)[name]
        picture.setPixmap(icons.icon(icons.kind_file(kind), colour).pixmap(36))
        self.name = QLineEdit(name)
        self.name.setProperty("role", "title")
        self.name.setToolTip(tip("Its name. Wires and formulas follow a change."))
        self.name.editingFinished.connect(self._rename)
        kind_label = label(kind.label if kind else "Unknown kind", "muted")
        kind_label.setIndent(3)
        self.lines.addLayout(row(picture, column(self.name, kind_label, gap=0), gap=8))

    def _rename(self) -> None:
        old, new = str(self.owner), self.name.text().strip()
        self.name.setText(old)
        if old != new and old in self.document.design.components:
            with self.workspace.reporting("Not renamed"):
                edits.rename(self.document, old, new)


class WirePage(OwnerPage):
    def add_heading(self) -> None:
        self._title = label(role="title", wrap=True)
        self.lines.addWidget(self._title)

    def refresh(self) -> None:
        self._title.setText(str(self.document.design.wires[int(self.owner)]))
        super().refresh()


class ProjectPage(Page):
    """Shown while no single thing is selected."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.title = QLineEdit(placeholderText="What this project is called")
        self.description = QPlainTextEdit(placeholderText="What it is for, and what it assumes")
        self.description.setFixedHeight(230)
        self.description.setTabChangesFocus(True)
        self._hint = label(role="muted", wrap=True)
        heading = label("Project", "title")
        fields = (label("Title"), self.title, label("Description"), self.description)
        column(heading, self._hint, *fields, None, on=self, margin=10)
        self.title.editingFinished.connect(self._commit)
        self.description.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.FocusOut:
            self._commit()
        return False

    def refresh(self) -> None:
        design, count = self.document.design, len(self.document.selection.owners)
        lead = f"{count} items are selected. " if count else ""
        self._hint.setText(f"{lead}Select one component or wire to edit it.")
        if not self.title.isModified() and self.title.text() != design.title:
            self.title.setText(design.title)
            self.title.setCursorPosition(0)
        typed = self.description.document().isModified()
        if not typed and self.description.toPlainText() != design.description:
            self.description.setPlainText(design.description)

    def _commit(self) -> None:
        with self.document.editing("Describe the project") as draft:
            if self.title.isModified():
                draft.design.title = self.title.text()
            if self.description.document().isModified():
                draft.design.description = self.description.toPlainText()
            self.title.setModified(False)
            self.description.document().setModified(False)
