"""What the studio's reports are made from, and the writing of them off the window's thread."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject

from windwright import Problem, Result, WindwrightError, simulate
from windwright.report.content import Report
from windwright.report.settings import Settings
from windwright.report.subject import Baseline, Subject
from windwright.report.writing import check_target, save_report
from windwright.studies.standing import same_system
from windwright_studio import display_units
from windwright_studio.report.painting import prepare
from windwright_studio.worker import Worker
from windwright_studio.workspace import Workspace


class Source:
    """The project as it stood when this was made. ``report`` may be called in another thread."""

    def __init__(self, workspace: Workspace, earlier: "Source | None" = None) -> None:
        """It takes over the slow work of an earlier one, if that is of the same system."""
        prepare()
        document, outcome = workspace.document, workspace.simulation.current
        self.design = replace(document.design, title=document.design.title or document.name)
        self._result: Result | None = outcome.result if outcome else None
        self._studies = workspace.studies.current()
        pinned = workspace.baseline.pinned
        self._baseline = (
            Baseline(pinned.label, pinned.outcome.result) if pinned and pinned.outcome else None
        )
        self._kept: dict[object, object] = {}
        if earlier and same_system(earlier.design, self.design):
            self._result, self._kept = self._result or earlier._result, earlier._kept

    def report(
        self,
        settings: Settings,
        series: Sequence[str] | None = None,
        cancel: Callable[[], bool] | None = None,
    ) -> Report:
        from windwright.report.assembling import assemble_report

        if self._result is None:
            self._result = simulate(self.design, keep=["*"], cancel=cancel)
        parts = self._studies, self._baseline, cancel, self._kept
        return assemble_report(Subject(self.design, self._result, settings, *parts), series)


def settings_of(workspace: Workspace) -> Settings:
    """The project's. Its units are the screen's until others are chosen.

    A wrong value in a file gives way to the default, which the dialog shows and can replace.
    """
    sound: dict[str, Any] = {"units": display_units.current()}
    for name, value in workspace.document.design.report.items():
        with suppress(WindwrightError):
            Settings.of({name: value})
            sound[name] = value
    return Settings.of(sound)


class Export(QObject):
    """Writes one file, and says how that went. Closing the window waits for it."""

    def __init__(
        self, workspace: Workspace, path: Path, make: Callable[[], Report], only: str | None = None
    ) -> None:
        check_target(path, only)
        super().__init__(workspace)
        self._workspace, self._path, self._worker = workspace, path, Worker(self)
        self._worker.finished.connect(self._finish)
        self._worker.failed.connect(self._fail)
        workspace.closing.connect(self._worker.close)
        workspace.tell(f"Writing {path.name}…")
        self._worker.submit(lambda task: save_report(path, make(), only))

    def _finish(self, warnings: Sequence[Problem]) -> None:
        but = "".join(f", but {each}" for each in warnings)
        self._workspace.tell(f"Saved {self._path}{but}", failure=bool(but))
        self.deleteLater()

    def _fail(self, error: Exception) -> None:
        self._workspace.tell(f"{self._path.name} was not saved: {error}", failure=True)
        self.deleteLater()
        if not isinstance(error, WindwrightError):
            raise error
