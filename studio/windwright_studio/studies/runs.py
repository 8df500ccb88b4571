"""Runs the document's studies off the window's thread, and keeps their results."""

import threading
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from windwright import (
    Design,
    DesignError,
    Problem,
    StudyProgress,
    StudyResult,
    WindwrightError,
    apply_row,
    run_study,
)
from windwright.studies.running import resolve_study
from windwright_studio.document import Document
from windwright_studio.simulation import same_system
from windwright_studio.worker import Task, Worker

OWNER_PREFIX = "studies."
OUTDATED = "outdated"
"""Marks the saved summary of a study that is not of the design saved with it."""


@dataclass(eq=False)
class Finished:
    """A study's result, with the design that it was run on, if that is known."""

    design: Design | None
    result: StudyResult
    adopted: dict[int, Design] = field(default_factory=dict)
    """The rows that have been made the design."""

    def row_of(self, design: Design) -> int | None:
        """Which adopted row a design is, the latest first."""
        rows = reversed(self.adopted.items())
        return next((row for row, each in rows if same_system(each, design)), None)

    def matches(self, design: Design, name: str) -> bool:
        if self.design is None:
            return False
        then, now = self.design.studies.get(self.result.name, {}), design.studies.get(name, {})
        same_study = {**then, "note": ""} == {**now, "note": ""}
        return same_study and (same_system(self.design, design) or self.row_of(design) is not None)

    def design_of(self, row: int, design: Design) -> Design:
        """The design with a row's changes, and with none left over from another row."""
        start, earlier = design.copy(), self.row_of(design)
        if self.design and earlier is not None:
            for part in ("components", "site", "run", "economics"):
                setattr(start, part, getattr(self.design, part))
        return apply_row(start, self.result.rows[row])


class Verdict(NamedTuple):
    """How many runs a study takes, or else what is wrong with it."""

    runs: int
    problems: list[Problem]


class StudyRuns(QObject):
    """One study runs at a time. Results outlive a deletion or a renaming, which may be undone."""

    changed = Signal()
    asked_for = Signal(str)
    """Something wants a study shown."""

    def __init__(self, document: Document, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.finished: dict[str, Finished] = {}
        self.failures: dict[str, str] = {}
        self.running: list[str] = []
        """Every name that the study under way has had."""
        self.progress: StudyProgress | None = None
        self._document, self._stop = document, threading.Event()
        self._verdicts: dict[str, tuple[Design, Verdict]] = {}
        self._worker = Worker(self)
        self._worker.progressed.connect(self._advance)
        self._worker.finished.connect(self._finish)
        self._worker.failed.connect(self._fail)
        document.opened.connect(self._start_afresh)

    @property
    def stopping(self) -> bool:
        return self._stop.is_set()

    def verdict(self, name: str) -> Verdict:
        design = self._document.design
        if name not in self._verdicts or self._verdicts[name][0] is not design:
            self._verdicts[name] = design, _judge(design, name)
        return self._verdicts[name][1]

    def run(self, name: str, scheduler: str = "") -> None:
        design, stop = self._document.design, threading.Event()

        def job(task: Task) -> Finished:
            # The worker's own cancel discards the result, while ``stop`` keeps the finished rows.
            result = run_study(
                design,
                name,
                scheduler=scheduler or None,
                progress=task.report,
                cancel=lambda: stop.is_set() or task.cancelled(),
            )
            return Finished(design, result)

        self.running, self.progress, self._stop = [name], None, stop
        self.failures.pop(name, None)
        self._worker.submit(job)
        self.changed.emit()

    def cancel(self) -> None:
        self._stop.set()
        self.changed.emit()

    def close(self) -> None:
        self._worker.close()

    def follow_renaming(self, old: str, new: str) -> None:
        self.finished.pop(new, None)
        if old in self.finished:
            self.finished[new] = self.finished[old]
        if old in self.running:
            self.running.append(new)

    def adopt(self, name: str, row: int) -> None:
        """Make a row the design, as one undo step."""
        finished = self.finished[name]
        design = finished.design_of(row, self._document.design)
        if finished.matches(self._document.design, name):
            finished.adopted.pop(row, None)
            finished.adopted[row] = design
        with self._document.editing(f"Use a design of the study {name}") as draft:
            draft.design = design
        self.changed.emit()

    def to_save(self) -> list[StudyResult]:
        design, results = self._document.design, []
        for name in design.studies:
            if finished := self.finished.get(name):
                same = finished.design is not None and same_system(finished.design, design)
                marks = {} if same and finished.matches(design, name) else {OUTDATED: True}
                summary = {**finished.result.summary, "name": name, **marks}
                results.append(replace(finished.result, summary=summary))
        return results

    def restore(self, results: Mapping[str, StudyResult]) -> None:
        """Take the results that were saved with the design that has just been opened."""
        for name, result in results.items():
            design = None if result.summary.get(OUTDATED) else self._document.design
            self.finished[name] = Finished(design, result)
        self.changed.emit()

    def _start_afresh(self) -> None:
        self._worker.cancel()
        self.finished, self.failures, self.running, self._verdicts = {}, {}, [], {}
        self.changed.emit()

    def _advance(self, progress: StudyProgress) -> None:
        self.progress = progress
        self.changed.emit()

    def _finish(self, finished: Finished) -> None:
        # A study that was cancelled before its first row must not cost the earlier results.
        if finished.result.rows or not finished.result.cancelled:
            self.finished.update(dict.fromkeys(self.running, finished))
            self._document.history.resetClean()
        self.running = []
        self.changed.emit()

    def _fail(self, error: Exception) -> None:
        self.failures.update(dict.fromkeys(self.running, str(error) or repr(error)))
        self.running = []
        self.changed.emit()
        with suppress(WindwrightError):
            raise error


def _judge(design: Design, name: str) -> Verdict:
    try:
        study, start = resolve_study(design, name)
    except DesignError as error:
        return Verdict(0, list(error.problems))
    return Verdict(study.count(start), [])
