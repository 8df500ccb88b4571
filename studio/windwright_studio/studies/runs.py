"""Runs the document's studies off the window's thread, and keeps their results."""

import threading
from collections.abc import Mapping
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from windwright import (
    Design,
    DesignError,
    Problem,
    StudyProgress,
    StudyResult,
    WindwrightError,
    run_study,
)
from windwright.studies.running import resolve_study
from windwright_studio.document import Document
from windwright_studio.studies.finished import Finished
from windwright_studio.worker import Task, Worker

OWNER_PREFIX = "studies."


class Verdict(NamedTuple):
    """How many runs a study takes, or else what is wrong with it."""

    runs: int
    problems: list[Problem]


class StudyRuns(QObject):
    """One study runs at a time. Results outlive a deletion or a renaming, which may be undone."""

    changed = Signal()
    progressed = Signal()
    ended = Signal(str)
    """A study has come to its end, well or not. It gives that in words."""
    chosen = Signal()
    """Something wants the study ``in_hand`` shown."""

    def __init__(self, document: Document, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.finished: dict[str, Finished] = {}
        self.failures: dict[str, str] = {}
        self.running: list[str] = []
        """Every name that the study under way has had."""
        self.progress: StudyProgress | None = None
        self._document, self._stop = document, threading.Event()
        self._wanted: list[str] = []
        self._verdicts: dict[str, tuple[Design, Verdict]] = {}
        self._worker = Worker(self)
        self._worker.progressed.connect(self._advance)
        self._worker.finished.connect(self._finish)
        self._worker.failed.connect(self._fail)
        document.opened.connect(self._start_afresh)

    @property
    def in_hand(self) -> str:
        """The study that was last chosen, of those that exist. Blank if there is none."""
        studies = self._document.design.studies
        return next((name for name in (*self._wanted, *studies) if name in studies), "")

    @property
    def stopping(self) -> bool:
        return self._stop.is_set()

    def choose(self, name: str) -> None:
        self._wanted = [name, *(each for each in self._wanted if each != name)]
        self.chosen.emit()

    def current(self) -> list[StudyResult]:
        """The results that are of the design as it stands."""
        design = self._document.design
        return [each.named(n) for n, each in self._listed().items() if each.matches(design, n)]

    def outdated(self) -> list[str]:
        """The studies whose results are of an earlier design or set-up."""
        design = self._document.design
        return [name for name, each in self._listed().items() if not each.matches(design, name)]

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
        with self._document.editing(f"Use a design of the study {name}") as draft:
            draft.design = self.finished[name].adopt(row, draft.design)
        self.changed.emit()

    def to_save(self) -> list[StudyResult]:
        return [each.to_save(self._document.design, n) for n, each in self._listed().items()]

    def restore(self, results: Mapping[str, StudyResult]) -> None:
        """Take the results that were saved with the design that has just been opened."""
        design = self._document.design
        self.finished = {n: Finished.from_saved(result, design) for n, result in results.items()}
        self._wanted = [*results]
        self.changed.emit()

    def _listed(self) -> dict[str, Finished]:
        names = self._document.design.studies
        return {name: self.finished[name] for name in names if name in self.finished}

    def _start_afresh(self) -> None:
        self._worker.cancel()
        self.finished, self.failures, self._verdicts = {}, {}, {}
        self.running, self._wanted = [], []
        self.changed.emit()

    def _advance(self, progress: StudyProgress) -> None:
        self.progress = progress
        self.progressed.emit()

    def _finish(self, finished: Finished) -> None:
        # A study that was cancelled before its first row must not cost the earlier results.
        if finished.result.rows or not finished.result.cancelled:
            self.finished.update(dict.fromkeys(self.running, finished))
            self._document.history.resetClean()
        self._end("was cancelled" if finished.result.cancelled else "has finished")

    def _fail(self, error: Exception) -> None:
        expected = isinstance(error, WindwrightError)
        message = str(error) if expected else f"it failed unexpectedly: {error!r}"
        self.failures.update(dict.fromkeys(self.running, message))
        self._end("did not run")
        if not expected:
            raise error

    def _end(self, how: str) -> None:
        name, self.running = self.running[-1], []
        self.changed.emit()
        self.ended.emit(f"The study {name} {how}.")


def _judge(design: Design, name: str) -> Verdict:
    try:
        study, start = resolve_study(design, name)
    except DesignError as error:
        return Verdict(0, list(error.problems))
    return Verdict(study.count(start), [])
