"""The report's settings beside its preview."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QPushButton

from windwright import WindwrightError
from windwright.report.drawing.shapes import Drawing
from windwright_studio import dialogs
from windwright_studio.report.form import SettingsForm
from windwright_studio.report.pages import pages_of
from windwright_studio.report.preview import Preview
from windwright_studio.report.source import Export, Source, settings_of
from windwright_studio.widgets import label, row
from windwright_studio.working_dialog import WorkingDialog
from windwright_studio.workspace import Workspace

KINDS = {
    "pdf": "PDF document (*.pdf)",
    "html": "Web page (*.html)",
    "xlsx": "Excel workbook (*.xlsx)",
}
PAUSE_MILLISECONDS = 300


class ReportDialog(WorkingDialog):
    """A setting goes into the project as it is changed. The preview follows the design."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, "Report", "Save as PDF…", (1180, 900))
        self._source, self._gesture = Source(workspace), object()
        self.form = SettingsForm(workspace, self._source.design.title)
        self.form.setFixedWidth(320)
        self.preview, self.status = Preview(), label(role="muted")
        self.savers = {"pdf": self.accepter}
        for ending, text in (("html", "Save as web page…"), ("xlsx", "Save as workbook…")):
            self.savers[ending] = QPushButton(text, autoDefault=False)
            self.savers[ending].clicked.connect(partial(self._save, ending))
        self.canceller.setText("Close")
        body = row(self.form, self.preview, gap=14)
        self.lay_out(body, self.savers["html"], self.savers["xlsx"], self.status)
        self._pause = QTimer(self, singleShot=True, interval=PAUSE_MILLISECONDS)
        self._pause.timeout.connect(self._refresh)
        self.finished.connect(self._pause.stop)
        self.form.edited.connect(self._keep)
        self.worker.finished.connect(self._show)
        self.worker.failed.connect(self._fail)
        for part in (workspace.document, workspace.studies, workspace.baseline):
            part.changed.connect(self._follow)
        self.form.title.setFocus()
        self.preview.show_pages((), "Preparing the report…")
        self._refresh()

    def accept(self) -> None:
        self._save("pdf")

    def _save(self, ending: str, *_: object) -> None:
        workspace = self.workspace
        name = f"{workspace.document.name}.{ending}"
        path = dialogs.file_to_save(
            self, workspace.settings, "Save the report", name, KINDS[ending]
        )
        if path:
            with workspace.reporting():
                Export(workspace, path, partial(self._current().report, settings_of(workspace)))
                super().accept()

    def _keep(self, name: str, value: Any) -> None:
        with self.workspace.document.editing("Change the report", self._gesture) as draft:
            changed = {**draft.design.report, name: value}
            draft.design.report = {key: each for key, each in changed.items() if each is not None}

    def _follow(self) -> None:
        if self.isVisible():
            self._pause.start()

    def _current(self) -> Source:
        self._source = Source(self.workspace, self._source)
        return self._source

    def _refresh(self) -> None:
        source, settings = self._current(), settings_of(self.workspace)
        self.form.show_settings(settings)
        self.status.setText("Updating…")
        self.worker.submit(lambda task: pages_of(source.report(settings, cancel=task.cancelled)))

    def _show(self, pages: Sequence[Drawing]) -> None:
        self.preview.show_pages(pages)
        status = f"{len(pages)} page{'s' * (len(pages) > 1)}"
        if outdated := self.workspace.studies.outdated():
            status += f". Studies left out until they are run again: {len(outdated)}"
        self.status.setText(status)
        self._allow_saving(True)

    def _fail(self, error: Exception) -> None:
        self.preview.show_pages((), f"There can be no report until this is mended:\n\n{error}")
        self.status.setText("")
        self._allow_saving(False)
        if not isinstance(error, WindwrightError):
            raise error

    def _allow_saving(self, allowed: bool) -> None:
        for button in self.savers.values():
            button.setEnabled(allowed)
