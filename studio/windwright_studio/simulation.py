"""Keeps the results in step with the document."""

from dataclasses import dataclass
from enum import Enum
from functools import cached_property

from PySide6.QtCore import QObject, QTimer, Signal

from windwright import Design, DesignError, Problem, Progress, Result, WindwrightError, simulate
from windwright.engine.kernel.loader import needs_compiling
from windwright.results.explain import Spell, worst_spells
from windwright.studies.standing import same_system
from windwright_studio.document import Document
from windwright_studio.worker import Task, Worker

GRACE_MILLISECONDS = 100
"""A run may go on this long after an edit. Else a steady drag would cancel every one of them."""


@dataclass(frozen=True, eq=False)
class Outcome:
    """A result, with the design that gave it."""

    design: Design
    result: Result

    @cached_property
    def spells(self) -> list[Spell]:
        return worst_spells(self.result)


class State(Enum):
    EMPTY = ""
    COMPILING = "Preparing the engine, this once…"
    RUNNING = "Running"
    CURRENT = "Results are up to date"
    STALE = "The design has changed: press Run"
    STOPPED = "Stopped"
    REFUSED = "Cannot run: see Problems"


class Simulation(QObject):
    changed = Signal()
    """The state, the outcome or the problems have changed."""
    progressed = Signal(object)

    def __init__(self, document: Document, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.live = True
        self.state = State.EMPTY
        self.outcome: Outcome | None = None
        """The latest, which may be of an earlier design."""
        self.problems: list[Problem] = []
        self._document, self._seen = document, document.design
        self._worker = Worker(self)
        self._worker.progressed.connect(self._progress)
        self._worker.finished.connect(self._finish)
        self._worker.failed.connect(self._fail)
        self._rerun = QTimer(self, singleShot=True, interval=GRACE_MILLISECONDS)
        self._rerun.timeout.connect(self.run)
        document.changed.connect(self._follow)
        document.opened.connect(self._start_afresh)

    @property
    def current(self) -> Outcome | None:
        """The outcome, if it is that of the design as it stands."""
        return (
            self.outcome if self.outcome and same_system(self.outcome.design, self._seen) else None
        )

    @property
    def running(self) -> bool:
        return self.state in (State.COMPILING, State.RUNNING)

    def set_live(self, live: bool) -> None:
        self.live = live
        if live and self.state is State.STALE:
            self.run()

    def run(self) -> None:
        """An empty design runs too, which readies the engine while the user draws."""
        design = self._document.design

        def job(task: Task) -> Outcome:
            result = simulate(design, keep=["*"], progress=task.report, cancel=task.cancelled)
            outcome = Outcome(design, result)
            _ = outcome.spells  # Here, as a long run's would hold up the window.
            return outcome

        self._rerun.stop()
        self._worker.submit(job)
        self._enter(State.COMPILING if needs_compiling() else State.RUNNING)

    def stop(self) -> None:
        if self.running:
            self._cancel()
            self._enter(State.STOPPED)

    def close(self) -> None:
        self._cancel()
        self._worker.close()

    def _cancel(self) -> None:
        self._rerun.stop()
        self._worker.cancel()

    def _follow(self) -> None:
        before, self._seen = self._seen, self._document.design
        if same_system(before, self._seen):
            return
        # Mistakes that need no run are shown at once. Others stay until a run clears them.
        found = self._document.resolution.problems
        if any(problem.severity == "error" for problem in found) or not self.live:
            self.problems = list(found)
        if not self.live:
            self._cancel()
            self._enter(State.STALE)
        elif not self.running:
            self.run()
        else:
            if not self._rerun.isActive():
                self._rerun.start()
            self.changed.emit()

    def _start_afresh(self) -> None:
        self.outcome, self.problems = None, list(self._document.resolution.problems)
        if self.live:
            self.run()
        else:
            self._cancel()
            self._enter(State.STALE if self._seen.components else State.EMPTY)

    def _progress(self, progress: Progress) -> None:
        if self.state is State.COMPILING:
            self._enter(State.RUNNING)
        if progress.done < progress.steps:
            self.progressed.emit(progress)

    def _finish(self, outcome: Outcome) -> None:
        self.outcome = outcome if outcome.design.components else None
        if self._rerun.isActive():
            self.run()
            return
        self.problems = list(outcome.result.warnings)
        self._enter(State.CURRENT if self.outcome else State.EMPTY)

    def _fail(self, error: Exception) -> None:
        if self._rerun.isActive():
            self.run()
            return
        expected = isinstance(error, WindwrightError)
        message = str(error) if expected else f"the run failed unexpectedly: {error!r}"
        self.problems = [*error.problems] if isinstance(error, DesignError) else [Problem(message)]
        self._enter(State.REFUSED)
        if not expected:
            raise error

    def _enter(self, state: State) -> None:
        self.state = state
        self.changed.emit()
