"""The import dialog. Any change reads the file again, off the window's thread."""

from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QFontDatabase, QKeyEvent
from PySide6.QtWidgets import QPlainTextEdit, QProgressBar, QScrollArea, QStackedWidget, QTabBar

from windwright import WindwrightError
from windwright.records.readers.reading import Kind
from windwright_studio.edits import Place
from windwright_studio.importing.attempt import (
    Attempt,
    attempt,
    first_lines,
    in_site_time,
    likeliest_kind,
)
from windwright_studio.importing.options import LABEL_WIDTH, OptionsForm
from windwright_studio.importing.question import QuestionBox
from windwright_studio.importing.review import Review
from windwright_studio.importing.targets import Target, targets_in
from windwright_studio.inspector.binding import Binding
from windwright_studio.inspector.editors import combo_box
from windwright_studio.widgets import column, finish_typing, label, row
from windwright_studio.worker import Task
from windwright_studio.working_dialog import WorkingDialog
from windwright_studio.workspace import Workspace

KINDS: dict[Kind, str] = {
    "weather": "Weather",
    "load": "A load or other series",
    "curve": "A power curve",
}
HINT = "Grey values were found in the file. Choose or type another to change one."


class ImportDialog(WorkingDialog):
    """The data goes to ``wanted``; or else to ``node``, or to a new component at ``place``.

    With none of these, it goes to the design's only load or turbine, if there is one.
    """

    def __init__(
        self,
        workspace: Workspace,
        path: Path,
        wanted: Binding | None = None,
        node: str = "",
        place: Place | None = None,
    ) -> None:
        super().__init__(workspace, f"Import {path.name}", "Import", (1120, 660))
        self._path, self._wanted, self._node, self._place = path, wanted, node, place
        self._attempt = Attempt()
        self._targets: list[Target] = []
        self.form: OptionsForm | None = None
        self.kind, self.target = combo_box(), combo_box()
        self.question, self.review = QuestionBox(path.name), Review(workspace)
        self.status, self._progress = label(role="muted"), QProgressBar(maximum=0)
        self.tabs, self._shown = QTabBar(drawBase=False, expanding=False), QStackedWidget()
        self.text = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self._texts: dict[object, str] = {}
        self._scroll = QScrollArea(widgetResizable=True)
        self._arrange()
        self.kind.activated.connect(self._change_kind)
        self.target.activated.connect(self._read)
        self.worker.finished.connect(self._receive)
        self.worker.failed.connect(self._fail)
        workspace.document.changed.connect(self._follow_design)
        self._set_reading(True)
        if wanted:
            self._receive(Target(wanted).kind)
        else:
            self.worker.submit(lambda task: likeliest_kind(path))

    def _arrange(self) -> None:
        for kind, text in KINDS.items():
            self.kind.addItem(text, kind)
        self.kind.setCurrentIndex(-1)
        settings = column()
        for title, box in (("Read as", self.kind), ("Use for", self.target)):
            heading = label(title, "strong")
            heading.setFixedWidth(LABEL_WIDTH)
            box.setAccessibleName(title)
            settings.addLayout(row(heading, box, gap=4))
        self._scroll.setFixedWidth(330)
        self._scroll.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        settings.addWidget(self._scroll, 1)
        self.text.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
        self.text.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        for title, page in (("What was read", self.review), ("The file's first lines", self.text)):
            self.tabs.addTab(title)
            self._shown.addWidget(page)
        self.tabs.currentChanged.connect(self._shown.setCurrentIndex)
        self.tabs.setTabEnabled(0, False)
        self._progress.setFixedWidth(90)
        self._progress.setTextVisible(False)
        findings = column(self.question, self.tabs, self._shown)
        findings.setStretch(2, 1)
        body = row(settings, findings, gap=14)
        body.setStretch(1, 1)
        self.lay_out(body, self._progress, self.status)

    @property
    def chosen(self) -> Target:
        return self._targets[self.target.currentIndex()]

    def _change_kind(self) -> None:
        kind = self.kind.currentData()
        if self.form is None or self.form.kind != kind:
            if self.form:
                self.form.edited.disconnect()
            self.form = OptionsForm(kind)
            self.form.setContentsMargins(0, 0, 4, 0)
            self.form.edited.connect(self._read)
            self.question.answered.connect(self.form.answer)
            self._scroll.setWidget(self.form)
            self._list_targets()
            self._read()

    def _list_targets(self) -> bool:
        """Whether the target that was chosen is still there."""
        before = self.chosen if self._targets else None
        found = targets_in(self.workspace, self._wanted, self._node, dropped=bool(self._place))
        self._targets = [each for each in found if each.kind == self.kind.currentData()]
        self.target.clear()
        self.target.addItems([each.label for each in self._targets])
        self.target.view().setMinimumWidth(self.target.view().sizeHintForColumn(0) + 24)
        if before is None or before not in self._targets:
            return False
        self.target.setCurrentIndex(self._targets.index(before))
        return True

    def _follow_design(self) -> None:
        """The window stays in use, so a target may go, or the site's time zone change."""
        if self.form and self.isVisible():
            self._list_targets()
            self._read()

    def _read(self) -> None:
        assert self.form
        try:
            options = self.form.options()
        except WindwrightError as error:
            self.worker.cancel()
            self._show(Attempt(mistake=str(error)))
            return
        path, kind, unit = self._path, self.chosen.kind, self.chosen.unit
        document = self.workspace.document
        design, site = document.design, document.resolution.owners.get("site")
        self._set_reading(True)
        texts, view = self._texts, (options.sheet, options.encoding)

        def job(task: Task) -> Attempt:
            found = attempt(path, kind, unit, in_site_time(options, design, site, kind))
            if view not in texts:
                texts[view] = first_lines(path, options)
            return found._replace(text=texts[view])

        self.worker.submit(job)

    def _set_reading(self, reading: bool) -> None:
        self._progress.setVisible(reading)
        self.status.setText(f"Reading {self._path.name}…" if reading else HINT)
        self.question.setEnabled(not reading)
        settled = self._attempt.reading is not None and self._attempt.question is None
        self.accepter.setEnabled(settled and not reading)

    def _receive(self, found: Attempt | Kind) -> None:
        if isinstance(found, Attempt):
            self._show(found)
        else:
            self.kind.setCurrentIndex(self.kind.findData(found))
            self._change_kind()

    def _fail(self, error: Exception) -> None:
        self._show(Attempt(mistake=f"Reading failed unexpectedly: {error!r}"))
        raise error

    def _show(self, found: Attempt) -> None:
        self._attempt = reading, question, mistake, text = found
        self._set_reading(False)
        self.question.hide()
        if text and text != self.text.toPlainText():
            self.text.setPlainText(text)
        if bool(reading) != self.tabs.isTabEnabled(0):
            self.tabs.setTabEnabled(0, bool(reading))
            self.tabs.setCurrentIndex(0 if reading else 1)
        if mistake:
            self.question.complain(mistake)
        if not self.form:
            return
        if reading:
            notes = self.chosen.consequences(reading)
            if question:
                notes.insert(0, "Until you choose, long gaps are drawn as straight lines.")
            self.form.show_reading(reading)
            self.review.show_reading(reading, self.chosen.binding.parameter.label, notes)
        self.form.ask(*((question.option, question.choices) if question else ()))
        if question:
            self.question.ask(question)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter in a field applies that field, and must not import what nobody has seen yet."""
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter) or self.accepter.hasFocus():
            super().keyPressEvent(event)

    def accept(self) -> None:
        finish_typing(self)
        if self.accepter.isEnabled() and (reading := self._attempt.reading):
            target = self.chosen
            super().accept()
            target.take(reading, self._path.name, self._place or (0.0, 0.0))
            self.workspace.tell(f"Imported {self._path.name}. The project now holds its data.")
