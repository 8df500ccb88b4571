"""Starts and cancels the study in hand, and says how far it has come."""

from PySide6.QtWidgets import QLineEdit, QProgressBar, QPushButton, QWidget

from windwright_studio import display_units
from windwright_studio.remark import Remark
from windwright_studio.studies import edits
from windwright_studio.studies.runs import OWNER_PREFIX
from windwright_studio.widgets import finish_typing, restyle, row, sentence, tip
from windwright_studio.workspace import Workspace

WHOLE = 1000


class RunBar(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._runs = workspace, workspace.studies
        self.status, self.bar = Remark(), QProgressBar(textVisible=False)
        self.bar.setFixedWidth(90)
        self.runner, self.canceller = QPushButton("Run study"), QPushButton("Cancel")
        self.runner.setToolTip(tip("Run the chosen study (Ctrl+F5)"))
        self.runner.clicked.connect(self._run)
        self.canceller.setToolTip(tip("Stop, and keep the rows that have finished"))
        self.canceller.clicked.connect(self._runs.cancel)
        self.scheduler = QLineEdit(str(workspace.settings.value("scheduler", "")))
        self.scheduler.setPlaceholderText("on this computer")
        about = "To use a cluster, give the address of its dask scheduler: tcp://HOST:8786"
        self.scheduler.setToolTip(tip(about))
        self.scheduler.setAccessibleName("Scheduler")
        self.scheduler.setFixedWidth(150)
        self.scheduler.textEdited.connect(self._keep_address)
        parts = (self.runner, self.canceller, self.scheduler, self.bar, self.status)
        row(*parts, on=self, gap=8).setStretchFactor(self.status, 1)
        self._runs.progressed.connect(self._show_progress)

    def refresh(self) -> None:
        running, name = bool(self._runs.running), self._runs.in_hand
        count, problems = self._runs.verdict(name)
        idle, busy = [self.runner, self.scheduler], [self.canceller, self.bar]
        coming, going = (busy, idle) if running else (idle, busy)
        for widget in coming:
            widget.show()
        # Qt would pass the focus of a hidden button on to the next, which is Delete.
        if self.window().focusWidget() in going:
            coming[0].setFocus()
        for widget in going:
            widget.hide()
        self.runner.setDefault(not problems)
        restyle(self.status, "role", "warning" if problems and not running else "muted")
        if running:
            self._show_progress()
        elif problems:
            first = str(problems[0]).removeprefix(f"{OWNER_PREFIX}{name}.")
            self.status.setText(sentence(display_units.in_text(first)))
        else:
            self.status.setText(f"{count:,} runs" if count > 1 else "")

    def _show_progress(self) -> None:
        runs, progress = self._runs, self._runs.progress
        self.bar.setMaximum(WHOLE if progress else 0)
        text = "Starting…"
        if progress:
            self.bar.setValue(WHOLE * progress.done // max(progress.total, 1))
            text = f"{progress.done:,} of {progress.total:,}, {progress.time_left}"
        lead = "" if runs.in_hand in runs.running else f"{runs.running[-1]}: "
        self.status.setText(lead + ("Stopping…" if runs.stopping else text))

    def _keep_address(self, text: str) -> None:
        self._workspace.settings.setValue("scheduler", text.strip())

    def _run(self) -> None:
        finish_typing(self.window())
        edits.run(self._workspace)
